import json
import math
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.stats.meta_analysis import combine_effects

from sunconic.errors import InputError
from sunconic.interlab import CONSENSUS_METHODS, LabValue, Reference, compare, precision


def labs(*values, u=0.35):
    return [LabValue("ABCDEFGHIJ"[i], value, u) for i, value in enumerate(values)]


def signals(comparison):
    return [lab.signal for lab in comparison.labs]


@pytest.mark.parametrize("sigma_pt", [None, 0.5])
def test_one_wild_lab_among_four_is_singled_out_and_does_not_move_the_value(sigma_pt):
    result = compare(labs(94.0, 94.2, 94.1, 99.0), sigma_pt=sigma_pt)
    assert signals(result) == ["none", "none", "none", "action"]
    assert result.assigned_value == pytest.approx(94.1)
    assert [lab.in_consensus for lab in result.labs] == [True, True, True, False]
    assert (result.outcome, result.indicative) == ("majority", True)
    assert result.all_lab_value == pytest.approx(95.325)
    assert result.standard_deviation == pytest.approx(2.77984 / 1.134, abs=1e-5)


def test_en_allows_for_a_labs_own_part_in_the_mean():
    first, *_, last = compare(labs(94.0, 94.2, 94.1, 99.0)).labs
    assert first.en == pytest.approx(-0.1 / (2 * 0.35 * math.sqrt(2 / 3)))
    assert last.en == pytest.approx(4.9 / (2 * 0.35 * math.sqrt(4 / 3)))


def test_the_majority_has_a_student_interval():
    half_width = 4.302653 * 0.35 / math.sqrt(3)
    interval = compare(labs(94.0, 94.2, 94.1, 99.0)).interval
    assert interval == pytest.approx((94.1 - half_width, 94.1 + half_width))


def test_z_is_taken_from_the_median_and_its_limits_are_not_passed_by_rounding():
    result = compare(labs(94.0, 94.0, 94.0, 94.2, 93.7, 93.69, 94.0, u=None), sigma_pt=0.1)
    assert [lab.z for lab in result.labs[3:6]] == pytest.approx([2, -3, -3.1])
    assert signals(result)[3:6] == ["none", "warning", "action"]


def test_two_equal_camps_have_no_majority_and_en_blames_nobody():
    result = compare(labs(94.0, 94.1, 97.0, 97.1))
    assert result.outcome == "no_consistent_majority"
    assert result.assigned_value == pytest.approx(95.55)
    assert math.hypot(result.spread, 0.35) == pytest.approx(result.standard_deviation)
    assert all(lab.in_consensus and lab.en is None for lab in result.labs)


def test_labs_that_tie_as_the_worst_are_treated_alike():
    result = compare(labs(93.3, 94.0, 94.7))
    assert result.outcome == "no_consistent_majority"
    assert result.assigned_value == pytest.approx(94.0)


def test_a_result_that_does_not_count_is_scored_and_changes_nothing():
    result = compare([*labs(94.0, 94.2, 94.1), LabValue("second", 95.1, 0.35, counts=False)])
    assert (result.outcome, result.assigned_value) == ("consistent", pytest.approx(94.1))
    assert (result.labs[-1].in_consensus, result.labs[-1].signal) == (False, "warning")


def test_with_no_counting_lab_nothing_is_assigned():
    result = compare([LabValue("A", 94.0, 0.35, counts=False)])
    assert (result.outcome, result.assigned_value) == ("no_labs", None)
    assert (result.labs[0].value, result.labs[0].deviation) == (94.0, None)


def test_one_lab_is_assigned_its_own_value():
    result = compare(labs(94.0), sigma_pt=0.5)
    assert (result.outcome, result.assigned_value) == ("one_lab", 94.0)
    assert (result.standard_uncertainty, result.labs[0].z) == (0.35, None)


@pytest.mark.parametrize(("second", "uncertainty"), [(94.2, 0.35 / math.sqrt(2)), (99.0, 2.5)])
def test_two_labs_get_their_midpoint_and_difference_but_no_signal(second, uncertainty):
    result = compare(labs(94.0, second), sigma_pt=0.5)
    assert (result.outcome, signals(result)) == ("two_labs", ["none", "none"])
    assert result.assigned_value == pytest.approx((94.0 + second) / 2)
    assert result.standard_uncertainty == pytest.approx(uncertainty)
    assert result.difference.en == pytest.approx((94.0 - second) / (0.7 * math.sqrt(2)))


def test_a_reference_scores_even_a_single_lab():
    (lab,) = compare(labs(95.0, u=0.3), reference=Reference(94.0, 0.4), sigma_pt=0.3).labs
    assert (lab.en, lab.zeta, lab.z_prime, lab.z) == pytest.approx((1, 2, 2, 1 / 0.3))
    assert (lab.in_consensus, lab.signal) == (False, "action")


@pytest.mark.parametrize("unstated", [None, math.nan, 0])
def test_a_missing_uncertainty_gives_the_median_and_the_others_keep_their_en(unstated):
    result = compare([*labs(94.0, 94.2, 94.1, 99.0), LabValue("E", 94.3, unstated)])
    assert (result.outcome, result.consensus) == ("missing_uncertainties", "median")
    assert result.assigned_value == 94.2
    assert signals(result) == ["none", "none", "none", "action", "none"]


@pytest.mark.parametrize("method", [each for each in CONSENSUS_METHODS if each != "robust"])
def test_equal_values_do_not_make_the_value_exact(method):
    result = compare(labs(94.1, 94.1, 94.1), consensus=method)
    assert (result.assigned_value, result.spread) == (94.1, 0)
    assert result.standard_uncertainty == pytest.approx(0.35 / math.sqrt(3))
    assert "tie" in result.outcome_text


def test_algorithm_a_keeps_a_spread_when_most_values_tie():
    result = compare(labs(*[94.0] * 9, 95.0, u=None), consensus="algorithm-a")
    assert (result.assigned_value, result.spread) == pytest.approx((94.0, math.sqrt(0.1)))


def test_a_samples_drift_widens_the_uncertainty_and_every_score():
    values = labs(94.0, 94.0, 94.0, 95.2, u=0.3)
    assert signals(compare(values, sigma_pt=0.3))[-1] == "action"
    result = compare([*values[:3], LabValue("D", 95.2, 0.3, counts=False)], extra_uncertainty=0.4)
    assert result.standard_uncertainty == pytest.approx(math.sqrt(0.03 + 0.16))
    last = compare(values, sigma_pt=0.3, extra_uncertainty=0.4).labs[-1]
    assert (last.en, last.z) == pytest.approx((1.2 / math.sqrt(4 / 3), 1.2 / 0.5))


@pytest.mark.parametrize(("ours", "theirs"), [("paule-mandel", "pm"), ("dersimonian-laird", "dl")])
def test_random_effects_agree_with_statsmodels(ours, theirs):
    x, u = np.array([93.1, 94.2, 94.1, 95.6, 94.4]), np.array([0.2, 0.35, 0.5, 0.3, 0.1])
    peer = combine_effects(x, u**2, method_re=theirs)
    result = compare(map(LabValue, "ABCDE", x, u, strict=True), consensus=ours)
    assert (result.assigned_value, result.spread**2, result.standard_uncertainty) == pytest.approx(
        (peer.mean_effect_re, peer.tau2, peer.sd_eff_w_re), rel=1e-4
    )


def test_replicates_add_their_standard_error_to_a_stated_uncertainty_only():
    lab = LabValue.from_replicates("A", [93.6, 94.4], 0.3)
    assert (lab.value, lab.standard_uncertainty) == pytest.approx((94.0, 0.5))
    assert LabValue.from_replicates("A", [93.6, 94.4]).standard_uncertainty is None


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: LabValue("A", math.nan), "value of A must be a finite"),
        (lambda: LabValue("A", 94, -1), "uncertainty of A must be above 0"),
        (lambda: compare(labs(94) * 2), "A has 2 values"),
        (lambda: compare(labs(94), sigma_pt=0), "sigma_pt must be above 0"),
        (lambda: compare(labs(94), consensus="mode"), "one of majority"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(
    st.lists(
        st.tuples(
            st.lists(st.sampled_from([0, 94.0, 94.1, 94.2, 99, -3e8]), min_size=1, max_size=3),
            st.sampled_from([None, 1e-12, 0.35, 0.35, 0.35, 1e6]),
            st.sampled_from([True, True, True, False]),
        ),
        max_size=9,
    ),
    st.sampled_from(list(CONSENSUS_METHODS)),
)
def test_any_cell_gives_valid_json_whatever_the_order_of_its_labs(rows, method):
    values = [
        LabValue.from_replicates(str(i), results, u, counts=counts)
        for i, (results, u, counts) in enumerate(rows)
    ]
    result, reverse = (compare(v, consensus=method, sigma_pt=0.5) for v in (values, values[::-1]))
    json.dumps([asdict(result), asdict(precision(values))], allow_nan=False)
    assert (reverse.outcome, signals(reverse)[::-1]) == (result.outcome, signals(result))


@pytest.mark.parametrize(
    ("en", "signal"), [(0.99, "none"), (1.01, "warning"), (1.49, "warning"), (1.51, "action")]
)
def test_en_warns_above_1_and_calls_for_action_above_one_and_a_half(en, signal):
    # U = 0.6 and 0.8, so that En is the deviation.
    assert signals(compare(labs(94 + en, u=0.3), reference=Reference(94, 0.4))) == [signal]


@pytest.mark.parametrize("count", [4, 5, 7, 8])
def test_a_value_is_firm_from_five_labs_and_has_algorithm_a_beside_it_from_eight(count):
    result = compare(labs(*(94 + np.arange(count) / 20)))
    assert (result.indicative, result.algorithm_a is None) == (count < 5, count < 8)


def test_the_all_lab_value_is_paule_and_mandels_with_the_outlier_in_it():
    x, u = np.array([94.0, 94.2, 94.1, 99.0]), np.array([0.2, 0.3, 0.4, 0.5])
    theirs = combine_effects(x, u**2, method_re="pm").mean_effect_re
    result = compare(map(LabValue, "ABCD", x, u, strict=True))
    assert result.all_lab_value == pytest.approx(theirs, abs=1e-4)


def test_drift_widens_both_labs_of_a_pair():
    pair = compare(labs(94, 95, u=0.3), extra_uncertainty=0.4).difference
    assert pair.standard_uncertainty == pytest.approx(0.5 * math.sqrt(2))
