import math

import pytest

from sunconic.errors import InputError
from sunconic.interlab import LabValue, compare, drift, pairwise_differences, precision, youden
from sunconic.interlab.outliers import cochran_limit, grubbs_limit


def replicated(*results):
    return [LabValue.from_replicates("ABCDE"[i], own) for i, own in enumerate(results)]


def test_a_balanced_design_gives_the_variances_of_a_one_way_analysis():
    found = precision(replicated([9, 11], [12, 14], [15, 17]))
    variances = [s**2 for s in (found.repeatability, found.between_labs, found.reproducibility)]
    assert variances == pytest.approx([2, 8, 10])
    assert [h.statistic for h in found.mandel_h] == pytest.approx([-1, 0, 1])
    assert [k.statistic for k in found.mandel_k] == pytest.approx([1, 1, 1])


def test_labs_that_agree_better_than_their_replicates_have_no_variance_between_them():
    found = precision(replicated([9, 11], [9, 11], [9, 11]))
    assert (found.between_labs, found.reproducibility) == (0, pytest.approx(math.sqrt(2)))
    assert (found.mandel_h, found.grubbs_high) == ((), None)


def test_single_results_give_grubbs_but_no_repeatability():
    found = precision(replicated([94.0], [94.2], [94.1], [99.0]))
    assert (found.repeatability, found.cochran, found.mandel_k) == (None, None, ())
    assert (found.grubbs_high.lab, found.grubbs_high.verdict) == ("D", "outlier")


def test_cochran_names_the_lab_that_scatters():
    test = precision(replicated([1, 2, 3], [1, 2, 3], [-18, 2, 22])).cochran
    assert (test.lab, test.statistic, test.verdict) == ("C", pytest.approx(400 / 402), "outlier")


def test_limits_are_those_printed_in_iso_5725():
    assert cochran_limit(8, 3, 0.05) == pytest.approx(0.516, abs=5e-4)
    assert grubbs_limit(9, 0.01) == pytest.approx(2.387, abs=1e-3)


def test_each_pair_of_labs_has_a_difference_and_en_where_both_state_an_uncertainty():
    ab, ac, _ = pairwise_differences(
        map(LabValue, "ABC", [95, 94, 93], [0.3, 0.4, None], strict=True)
    )
    assert (ab.first, ab.second, ab.difference, ab.en) == ("A", "B", 1, pytest.approx(1))
    assert (ac.difference, ac.en) == (2, None)


def test_youden_puts_a_bias_on_the_diagonal_and_skips_a_lab_with_one_sample():
    first = compare(map(LabValue, "ABCD", [93, 94, 95, 94], strict=True))
    second = compare(map(LabValue, "ABC", [87, 88, 89], strict=True))
    plot = youden(first, second)
    assert [(p.lab, p.systematic, p.random) for p in plot.points] == [
        ("A", -1, 0),
        ("B", 0, 0),
        ("C", 1, 0),
    ]
    assert (plot.systematic_deviation, plot.random_deviation) == (1, 0)


def test_youden_finds_no_bias_across_the_diagonal():
    plot = youden(
        *(compare(map(LabValue, "ABC", x, strict=True)) for x in ([93, 94, 95], [89, 88, 87]))
    )
    assert plot.systematic_deviation == 0
    assert plot.radius == pytest.approx(2.4477 * math.sqrt(2), rel=1e-4)


def test_a_drift_is_tested_against_the_pilots_replicates():
    found = drift([94.0, 94.1, 94.2], [93.4, 93.5, 93.6])
    assert (found.change, found.significant) == (pytest.approx(-0.6), True)
    assert found.change_uncertainty == pytest.approx(0.1 * math.sqrt(2 / 3))
    assert found.extra_uncertainty == pytest.approx(0.6 / math.sqrt(3))


def test_a_drift_of_single_results_is_judged_only_with_a_repeatability():
    assert drift(94.0, 93.8).significant is None
    assert drift(94.0, 93.8, repeatability=0.1).significant is False
    with pytest.raises(InputError, match="before and after"):
        drift([94.0], [])
