import math

import pytest

from sunconic.checks import uncertainty_warning


@pytest.mark.parametrize("coverage_factor", [1, 2])
@pytest.mark.parametrize("stated_points", [0.1, 0.3, 0.7, 1.5, 3])
def test_an_ordinary_uncertainty_is_not_questioned(stated_points, coverage_factor):
    assert uncertainty_warning(stated_points / 100 / coverage_factor) is None


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("0.007", "below the usual 0.7 %-p. Was a fraction given in place of percentage points"),
        ("0.012", "and 1.2 %-p meant?"),
        ("0.07", "repeatability alone"),
        ("7", "above the usual 0.7 %-p. Is its decimal mark misplaced, and was 0.7 %-p meant?"),
        ("70", "percentage points given in place of a fraction, and 0.7 %-p meant?"),
        ("0.0001", "Check its unit"),
    ],
)
def test_a_slip_is_named_with_the_figure(typed, words):
    warning = uncertainty_warning(float(typed) / 100 / 2)
    assert f", {typed} %-p at k = 2," in warning
    assert words in warning


@pytest.mark.parametrize("figure", [0, -1, math.nan, math.inf])
def test_a_figure_that_states_nothing_is_passed_over(figure):
    assert uncertainty_warning(figure) is None
