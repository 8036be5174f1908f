"""The worked examples of ISO 13528, ISO 5725-2, ASTM E691 and NIST."""

import math
from dataclasses import replace

import numpy as np

from sunconic.interlab import LabValue, Reference, compare, estimators, outliers, precision
from tests.interlab import worked_examples


def check(expected, figures):
    assert figures.keys() == expected.keys()
    for key, (value, tolerance) in expected.items():
        np.testing.assert_allclose(figures[key], value, 0, tolerance * (1 + 1e-9), err_msg=key)


def labs(x, u=None):
    return [LabValue(str(i), value, u and u[i]) for i, value in enumerate(x)]


def replicated(level):
    return [LabValue.from_replicates(str(i + 1), results) for i, results in enumerate(level)]


def each(items, name):
    return [getattr(item, name) for item in items]


def test_robust_estimates_of_atrazine():
    given, expected = worked_examples.ATRAZINE
    values, root_p = labs(given["x"]), math.sqrt(len(given["x"]))
    robust, middle = (compare(values, consensus=name) for name in ("algorithm-a", "median"))
    niqr = estimators.normalised_iqr(np.array(given["x"]))
    check(expected, {
        "x_star": robust.assigned_value, "s_star": robust.spread,
        "u_xpt": robust.standard_uncertainty, "median": middle.assigned_value,
        "MADe": middle.spread, "nIQR": niqr, "u_median_from_nIQR": 1.25 * niqr / root_p,
        "mean": middle.all_lab_value, "sd": middle.standard_deviation,
        "u_mean": middle.standard_deviation / root_p,
    })  # fmt: skip


def test_scores_of_mercury_against_a_reference():
    given, expected = worked_examples.MERCURY
    rows = zip(given["lab"], given["x"], given["U"], given["k"], strict=True)
    result = compare(
        [LabValue(lab, x, expanded / k, coverage_factor=k) for lab, x, expanded, k in rows],
        sigma_pt=given["sigma_pt"],
        reference=Reference(given["x_pt"], given["U_xpt"] / given["k_xpt"]),
    )
    check(expected, {
        "z": each(result.labs, "z"), "z_prime": each(result.labs, "z_prime"),
        "zeta": each(result.labs, "zeta"), "En": each(result.labs, "en"),
        "x_star": result.algorithm_a.value, "s_star": result.algorithm_a.spread,
        "u_x_star": result.algorithm_a.standard_uncertainty,
    })  # fmt: skip


def test_precision_of_sulfur_with_unequal_replicates():
    given, expected = worked_examples.SULFUR
    levels = [precision(replicated(level)) for level in given["levels_labs_replicates"]]
    check(expected, {
        "m": each(levels, "mean"), "s_r": each(levels, "repeatability"),
        "s_L": each(levels, "between_labs"), "s_R": each(levels, "reproducibility"),
    })  # fmt: skip


def test_outlier_tests_and_exclusions_of_creosote():
    given, expected = worked_examples.CREOSOTE
    levels = [replicated(level) for level in given["levels_labs_replicates"]]
    everyone = [precision(level) for level in levels]
    kept = [
        precision(replace(lab, counts=lab.lab not in excluded) for lab in level)
        for level, excluded in zip(levels, [{"1"}] * 4 + [{"1", "6"}], strict=True)
    ]
    check(expected, {
        "grubbs_low": each(each(everyone, "grubbs_low"), "statistic"),
        "grubbs_high": each(each(everyone, "grubbs_high"), "statistic"),
        "cochran_levels_4_5": each(each(everyone[3:], "cochran"), "statistic"),
        "m": each(kept, "mean"), "s_r": each(kept, "repeatability"),
        "s_R": each(kept, "reproducibility"),
    })  # fmt: skip
    verdicts = each(each(everyone, "grubbs_high"), "verdict")
    assert verdicts == ["none", "none", "outlier", "outlier", "none"]


def test_mandel_statistics_of_glucose():
    given, expected = worked_examples.GLUCOSE
    materials = [replicated(level) for level in given["materials_labs_replicates"]]
    found = [precision(material) for material in materials]
    s_r = np.array(each(found, "repeatability"))
    s_means = np.array([compare(material).standard_deviation for material in materials])
    check(expected, {
        "h": [each(p.mandel_h, "statistic") for p in found],
        "k": [each(p.mandel_k, "statistic") for p in found],
        "mean": each(found, "mean"), "s_r": s_r, "sd_means": s_means,
        "s_R_untruncated": np.sqrt(s_means**2 + s_r**2 * 2 / 3),
        "s_R": each(found, "reproducibility"),
        "h_crit_0.005": outliers.mandel_h_limit(8, 0.005),
        "k_crit_0.005": outliers.mandel_k_limit(8, 3, 0.005),
    })  # fmt: skip


def test_critical_values():
    given, expected = worked_examples.CRITICAL_VALUES
    figures = {
        "cochran": [outliers.cochran_limit(*row) for row in given["cochran_p_n_alpha"]],
        "h_p9": [outliers.mandel_h_limit(9, alpha) for alpha in (0.01, 0.05)],
        "k_p9_n2": [outliers.mandel_k_limit(9, 2, alpha) for alpha in (0.01, 0.05)],
    }
    for name, alpha in {"1pct": 0.01, "5pct": 0.05}.items():
        figures[f"grubbs_{name}"] = [outliers.grubbs_limit(p, alpha) for p in given["grubbs_p"]]
        figures[f"h_grid_{name}"] = [outliers.mandel_h_limit(p, alpha) for p in given["grid_p"]]
        figures[f"k_grid_{name}"] = [
            [outliers.mandel_k_limit(p, n, alpha) for p in given["grid_p"]] for n in given["grid_n"]
        ]
    check(expected, figures)


def test_random_effects_and_degrees_of_equivalence_of_pcb28():
    given, expected = worked_examples.PCB28
    values = labs(given["x"], given["u"])
    dl, pm = (compare(values, consensus=name) for name in ("dersimonian-laird", "paule-mandel"))
    left_out = [
        compare([replace(v, counts=v is not out) for v in values], consensus=dl.consensus).labs[i]
        for i, out in enumerate(values)
    ]
    check(expected, {
        "Q": dl.chi_squared.statistic, "tau_DL": dl.spread, "mu_DL": dl.assigned_value,
        "DL_mu_u_tau": [dl.assigned_value, dl.standard_uncertainty, dl.spread],
        "PM_mu_u_tau": [pm.assigned_value, pm.standard_uncertainty, pm.spread],
        "d": each(dl.labs, "deviation"), "u_d_with_tau": each(dl.labs, "deviation_uncertainty"),
        "d_leave_one_out": each(left_out, "deviation"),
        "u_d_leave_one_out_with_tau": each(left_out, "deviation_uncertainty"),
    })  # fmt: skip


def test_pcb28_with_one_lab_excluded_but_scored():
    given, expected = worked_examples.PCB28_LESS_ONE_LAB
    rows = zip(given["lab"], given["x"], given["u"], given["include"], strict=True)
    values = [LabValue(lab, x, u, counts=counts) for lab, x, u, counts in rows]
    result = compare(values, consensus="dersimonian-laird")
    check(expected, {
        "Q": result.chi_squared.statistic, "tau": result.spread, "mu": result.assigned_value,
        "u_mu": result.standard_uncertainty, "interval95": result.interval,
        "d": each(result.labs, "deviation"),
        "sqrt_u2_plus_tau2": np.hypot(given["u"], result.spread),
    })  # fmt: skip


def test_chi_squared_of_kudzu():
    given, expected = worked_examples.KUDZU
    result = compare(labs(given["x"], given["u"]), consensus="weighted-mean")
    check(expected, {
        "chi2": result.chi_squared.statistic, "p_value": result.chi_squared.p_value,
        "mean_u": [result.assigned_value, result.standard_uncertainty],
        "u_d": each(result.labs, "deviation_uncertainty"),
        "d_over_u_d": [lab.deviation / lab.deviation_uncertainty for lab in result.labs],
        "birge": result.chi_squared.birge_ratio,
    })  # fmt: skip


def test_algorithm_a_misses_a_gross_error_among_few_labs():
    given, expected = worked_examples.GROSS_ERROR
    results = [compare(labs(x), consensus="algorithm-a") for x in given["sets"]]
    check(expected, {
        "x_star": each(results, "assigned_value"), "s_star": each(results, "spread"),
        "z_last_lab": [result.labs[-1].deviation / result.spread for result in results],
    })  # fmt: skip
