import json
from dataclasses import asdict

import numpy as np
import pytest
from scipy import stats

from sunconic import InputError, homogeneity

ALIKE = {"a": [94.0, 94.1, 93.9], "b": [94.1, 94.2, 94.0], "c": [93.9, 94.1, 94.0]}


@pytest.mark.parametrize("counts", [(2, 2, 2, 2), (3,) * 10, (2, 5, 3, 1, 4)])
def test_the_figures_are_those_of_a_one_way_analysis_of_variance(counts):
    rng = np.random.default_rng()
    groups = [rng.normal(rng.normal(94, 0.5), 0.1, count) for count in counts]
    found = homogeneity(dict(enumerate(groups)))
    anova = stats.f_oneway(*groups)
    assert (found.f, found.p_value) == pytest.approx((anova.statistic, anova.pvalue), rel=1e-6)
    # The mean squares, from a least-squares fit of one level to each specimen.
    values, design = np.concatenate(groups), np.repeat(np.eye(len(counts)), counts, axis=0)
    within = np.linalg.lstsq(design, values)[1][0] / (sum(counts) - len(counts))
    n_0 = (sum(counts) - sum(n * n for n in counts) / sum(counts)) / (len(counts) - 1)
    assert found.s_w == pytest.approx(within**0.5)
    assert found.s_s**2 == pytest.approx(max(0, (anova.statistic - 1) * within / n_0))
    if len(set(counts)) == 1:  # as ISO 13528 writes it
        assert found.s_s**2 == pytest.approx(max(0, found.s_x**2 - found.s_w**2 / counts[0]))


def test_one_of_four_that_is_low_fails_by_name():
    found = homogeneity({**ALIKE, "d": [92.5, 92.6, 92.4]}, sigma_pt=0.5)
    assert (found.passes, found.odd, found.limit) == (False, ("d",), 0.15)
    assert homogeneity(ALIKE, sigma_pt=0.5).passes


def test_it_is_named_whatever_the_noise_happens_to_be():
    rng, named = np.random.default_rng(), 0
    for _ in range(300):
        levels = rng.normal([94, 94, 92.5, 94], 0.05)
        readings = {label: rng.normal(x, 0.1, 2) for label, x in zip("abcd", levels, strict=True)}
        named += homogeneity(readings, sigma_pt=0.5).odd == ("c",)
    assert named >= 297


def test_two_odd_specimens_do_not_hide_each_other():
    readings = {**ALIKE, "d": [94.0, 94.1], "e": [92.5, 92.6], "f": [92.4, 92.5]}
    assert homogeneity(readings, sigma_pt=0.5).odd == ("e", "f")


def test_none_is_named_where_all_scatter_or_only_two_were_read():
    spread = {str(x): [x, x + 0.02] for x in (93.0, 93.6, 94.1, 94.8)}
    for readings in (spread, {"a": [94, 94.1], "b": [92, 92.1]}):
        found = homogeneity(readings, sigma_pt=0.5)
        assert (found.passes, found.odd) == (False, ())


def test_without_sigma_pt_the_f_test_decides():
    assert homogeneity(ALIKE).passes is True
    assert homogeneity({**ALIKE, "d": [92.5, 92.6]}).odd == ("d",)


def test_single_readings_give_an_upper_limit():
    found = homogeneity({"a": [94.0], "b": [94.2], "c": [94.4]})
    assert (found.s_s, found.s_w, found.passes) == (pytest.approx(0.2), None, None)


def test_readings_of_few_digits_give_no_infinity():
    same, differing = ({"a": [94.1] * 3, "b": [level] * 2} for level in (94.1, 94.3))
    assert (homogeneity(same).s_s, homogeneity(same).passes) == (0, True)
    assert homogeneity(differing).s_s == pytest.approx(0.2 / 2**0.5)
    json.dumps(asdict(homogeneity(differing)), allow_nan=False)


@pytest.mark.parametrize(
    "readings", [{"a": [1, 2]}, {"a": [1], "b": []}, {"a": [1], "b": [np.nan]}]
)
def test_what_cannot_be_tested_is_refused(readings):
    with pytest.raises(InputError):
        homogeneity(readings)
