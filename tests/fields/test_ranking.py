from types import SimpleNamespace

import numpy as np
import pytest

from sunconic.fields import HeliostatReflectance
from sunconic.fields.ranking import Rank, ranked


def result(reflectance, standard_uncertainty, is_open=False):
    return SimpleNamespace(
        effective_reflectance=reflectance,
        effective_uncertainty=standard_uncertainty,
        effective_extrapolation_uncertainty=0.0,
        effective_open_downward=is_open,
    )


def test_an_interval_that_is_open_downward_gets_no_rank_and_moves_no_other():
    results = [result(0.90, 0.002), result(0.95, 0.002, True), result(0.901, 0.002, True)]
    assert ranked(results) == [Rank(0, 1, ()), Rank(1, None, ()), Rank(2, None, ())]


def test_ties_do_not_chain():
    results = [result(value, 0.002) for value in (0.930, 0.942, 0.936, 0.900)]
    assert ranked(results) == [
        Rank(1, 1, (2,)),
        Rank(2, 1, (1, 0)),
        Rank(0, 2, (2,)),
        Rank(3, 4, ()),
    ]


def test_a_result_without_uncertainty_ties_only_within_anothers():
    results = [result(0.93, 0.002), result(0.928, None), result(0.92, None)]
    assert [each.tied_with for each in ranked(results)] == [(1,), (0,), ()]


def test_heliostats_of_one_square_merge_by_their_weight():
    x_m, y_m, share, value = np.array([[9, 11, -20], [1, 2, 30], [0.1, 0.3, 0.6], [0.9, 0.94, 0.8]])
    merged = HeliostatReflectance(x_m, y_m, share, value, value, value).merged(10)
    rows = np.column_stack([merged.x_m, merged.y_m, merged.share, merged.reflectance])
    assert rows == pytest.approx(np.array([[-20, 30, 0.6, 0.8], [10, 0, 0.4, 0.93]]))
