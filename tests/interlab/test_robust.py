import math

import numpy as np
import pytest
from scipy import stats

import sunconic
from sunconic.errors import InputWarning
from sunconic.interlab import LabValue, Reference, compare


def labs(values, uncertainties=0.35, **fields):
    stated = np.broadcast_to(np.array(uncertainties, float), len(values))
    return [
        LabValue(f"L{i}", x, u, **fields)
        for i, (x, u) in enumerate(zip(values, stated, strict=True))
    ]


def robust(values, **options):
    return compare(values, consensus="robust", **options)


def modelled(lab, value, model_uncertainty=1.0, **fields):
    total = math.hypot(0.35, model_uncertainty)
    return LabValue(lab, value, total, model_uncertainty=model_uncertainty, **fields)


def by_brute_force(x, u, m):
    """The manual's model on an even grid, from SciPy's densities: the value and its uncertainty."""
    mu = np.arange(min(x) - 25, max(x) + 25, 0.01)
    density = np.zeros_like(mu)
    for tau in stats.halfcauchy.ppf((np.arange(300) + 0.5) / 300, scale=0.85 * m):
        sd = np.hypot(u, tau)[:, None]
        usual = stats.norm.pdf(np.array(x)[:, None], mu, sd)
        gross = stats.cauchy.pdf(np.array(x)[:, None], mu, np.hypot(sd, 10 * m))
        density += (0.9 * usual + 0.1 * gross).prod(axis=0)
    density /= density.sum()
    median = np.interp(0.5, np.cumsum(density) - density / 2, mu)
    order = np.argsort(abs(mu - median))
    return median, np.interp(0.95, np.cumsum(density[order]), abs(mu - median)[order]) / 2


@pytest.mark.parametrize(
    ("x", "u"),
    [
        ([94.0, 94.2, 94.1, 99.0], [0.35] * 4),
        ([94.0, 95.5, 94.9], [0.35, 0.35, 3.0]),
        ([93.1, 94.0, 94.3, 94.4, 95.9], [0.03, 0.35, 0.2, 0.5, 0.35]),
    ],
)
def test_the_value_and_en_agree_with_a_plain_sum_of_the_model(x, u):
    result = robust(labs(x, u))
    value, uncertainty = by_brute_force(x, u, np.median(u))
    assert result.assigned_value == pytest.approx(value, abs=0.003)
    assert result.standard_uncertainty == pytest.approx(uncertainty, rel=0.015)
    assert result.interval == pytest.approx(
        (value - 2 * uncertainty, value + 2 * uncertainty), abs=0.03
    )
    others, of_others = by_brute_force(x[1:], u[1:], np.median(u))
    en = (x[0] - others) / (2 * math.hypot(u[0], of_others))
    assert result.labs[0].en == pytest.approx(en, abs=0.02)


@pytest.mark.parametrize(
    ("fixed", "u", "steepest"),
    [
        ([94.0, 95.5], [0.35, 0.35, 3.0], 0.2),
        ([94.0, 94.2, 94.1], 0.35, 1),
        ([94.0, 94.1, 96.0], [0.03, 0.35, 0.35, 0.03], 2),
        ([94.0, 94.0, 96.0, 96.0], 0.35, 2),
        ([94.0, 94.3, 96.0], math.nan, 1),
    ],
)
def test_moving_a_lab_moves_the_value_without_a_jump(fixed, u, steepest):
    moved = np.arange(92, 98, 0.1)
    values = [robust(labs([*fixed, each], u)).assigned_value for each in moved]
    assert np.abs(np.diff(values)).max() <= 0.1 * steepest


@pytest.mark.parametrize("wrong", [99.0, 50.0, 0.941, 9410.0, 1e30])
def test_a_gross_error_of_any_size_leaves_the_value_and_is_the_only_one_blamed(wrong):
    result = robust(labs([94.0, 94.2, 94.1, wrong]), sigma_pt=0.5)
    assert result.assigned_value == pytest.approx(94.1, abs=0.03)
    assert result.standard_uncertainty < 0.35
    assert [lab.signal for lab in result.labs] == ["none", "none", "none", "action"]
    assert all(lab.in_consensus for lab in result.labs)


def test_neither_the_unit_nor_the_order_of_the_labs_matters():
    x, u = np.array([93.1, 94.0, 94.3, 95.9]), np.array([0.03, 0.35, 0.2, 0.5])
    percent, fraction = robust(labs(x, u)), robust(labs(x[::-1] / 100, u[::-1] / 100))
    assert 100 * fraction.assigned_value == pytest.approx(percent.assigned_value, rel=1e-12)
    assert 100 * fraction.standard_uncertainty == pytest.approx(percent.standard_uncertainty)
    assert [lab.en for lab in fraction.labs[::-1]] == pytest.approx(
        [lab.en for lab in percent.labs]
    )


def test_equal_values_are_no_more_certain_than_their_weighted_mean():
    result = robust(labs([94.1] * 3))
    assert result.assigned_value == pytest.approx(94.1, abs=1e-12)
    assert result.standard_uncertainty > 0.35 / math.sqrt(3)


def test_a_lab_without_an_uncertainty_takes_the_largest_and_has_no_en():
    x = [94.0, 94.4, 94.1, 95.0]
    silent, stated = robust(labs(x, [0.2, 0.5, 0.3, 0])), robust(labs(x, [0.2, 0.5, 0.3, 0.5]))
    assert silent.assigned_value == stated.assigned_value
    assert (silent.outcome, silent.labs[3].en) == ("missing_uncertainties", None)


def test_without_any_uncertainty_the_median_has_students_interval():
    result = robust(labs([94.0, 94.2, 95.0], 0))
    spread = 1.134 * np.std([94.0, 94.2, 95.0], ddof=1)  # Algorithm A clips none of three
    assert result.assigned_value == 94.2
    assert 2 * result.standard_uncertainty == pytest.approx(4.3027 * 1.25 * spread / 3**0.5, 1e-4)


@pytest.mark.parametrize("consensus", ["robust", "majority", "median"])
@pytest.mark.parametrize("reference", [None, Reference(94.3, 0.1)])
def test_every_score_follows_from_the_figures_beside_it(consensus, reference):
    given = [*labs([94.0, 94.6, 94.1, 96.0]), LabValue("B", 93.0, 0.2, counts=False)]
    result = compare(
        given, consensus=consensus, sigma_pt=0.4, reference=reference, extra_uncertainty=0.3
    )
    for lab in result.labs:
        assert lab.z == pytest.approx((lab.value - result.z_centre) / 0.5)
        assert lab.en == pytest.approx((lab.value - lab.en_centre) / (2 * lab.en_uncertainty))
    if consensus == "robust":
        assert result.z_centre == result.assigned_value


def test_doubtful_values_are_scored_against_two_better_ones():
    given = [*labs([90.0, 90.2]), *(modelled(lab, 93.5, doubtful=True) for lab in "CDE")]
    result = robust(given, sigma_pt=0.5)
    assert result.assigned_value == pytest.approx(90.1)
    assert (result.outcome, result.counting_labs) == ("two_labs", 2)
    assert [lab.outranked for lab in result.labs] == [False, False, True, True, True]
    assert [lab.in_consensus for lab in result.labs] == [lab.counts for lab in result.labs]
    assert [lab.z for lab in result.labs] == [None, None, *[pytest.approx(3.4 / 0.5)] * 3]
    assert "3 extrapolated or poorly fitted values do not count" in result.outcome_text


def test_the_other_methods_rank_nothing_but_warn():
    given = [*labs([90.0, 90.2]), *labs([0, 0, 93.5, 93.5, 93.5], doubtful=True)[2:]]
    result = compare(given)
    assert result.assigned_value == 93.5
    assert "too small" in result.warnings[0]


def test_an_admitted_value_counts_but_outranks_no_other():
    doubtful = [modelled("C", 91.0, doubtful=True, admitted=True), modelled("D", 91, doubtful=True)]
    beside_two, beside_one = (robust([*labs(x), *doubtful]) for x in ([90.0, 90.2], [90.0]))
    assert [lab.counts for lab in beside_two.labs] == [True, True, True, False]
    assert all(lab.counts for lab in beside_one.labs)


@pytest.mark.parametrize("count", [2, 3, 8, 30])
@pytest.mark.parametrize("stated", [True, False])
def test_the_error_that_models_share_does_not_average_down(count, stated):
    total = math.hypot(0.35, 1.0) if stated else None
    given = [LabValue(f"L{i}", 93 + i / 100, total, model_uncertainty=1.0) for i in range(count)]
    assert 0.97 <= robust(given).standard_uncertainty < 1.5


def test_two_models_do_not_outvote_one_measurement():
    given = [*labs([90.0]), *(modelled(lab, 93.5, 2.0, doubtful=True) for lab in "BC")]
    result = robust(given, sigma_pt=0.5)
    assert all(lab.in_consensus for lab in result.labs)
    assert abs(result.assigned_value - 90.0) < 0.5
    assert result.labs[0].signal == "none"


def test_the_default_keeps_its_numbers_and_warns_where_they_are_too_sure():
    with pytest.warns(InputWarning, match="probably too small"):
        result = sunconic.compare(labs([94.0, 95.5, 94.9], [0.35, 0.35, 3]))
    weights = np.array([0.35, 3]) ** -2
    assert result.assigned_value == pytest.approx(np.average([95.5, 94.9], weights=weights))
    assert compare(labs([94.0, 94.2, 94.1, 99.0])).warnings == ()
