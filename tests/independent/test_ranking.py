"""Measurements outrank models in simulated rounds, from the spectra to the scores.

This is a small part of `python -m benchmarks.coverage ranking`.
"""

import numpy as np

from tests.independent.cases import STATED, share
from tests.independent.rounds import Plan, simulate_rounds

SEED = 0
HAZY = Plan("polymer", "haze", measuring=2, modelling=3)


def test_three_tis_e_labs_do_not_outvote_two_that_measure_a_hazy_polymer():
    rounds = simulate_rounds(HAZY, 10, SEED, stated=0.001)
    outcomes = [each.compared("robust") for each in rounds]
    assert min(lab.value - each.truth for each in rounds for lab in each.values[2:]) > 0.005
    assert max(abs(each.error) for each in outcomes) < 0.003
    assert not any(signal for each in outcomes for signal in each.measuring_signals)


def test_three_measuring_labs_are_scored_and_not_blamed_for_three_tis_e_labs():
    rounds = simulate_rounds(Plan("polymer", "haze", 3, 3), 10, SEED, STATED)
    labs = [lab for each in rounds for lab in each.compared("robust").measuring]
    assert all(lab.en is not None and lab.z is not None for lab in labs)
    assert share(lab.signal != "none" for lab in labs) <= 0.1


def test_the_one_lab_that_measures_aluminium_is_not_blamed():
    rounds = simulate_rounds(Plan("aluminium", "dust", 1, 2), 20, SEED, STATED)
    outcomes = [each.compared("robust") for each in rounds]
    assert share(each.holds for each in outcomes) >= 0.85
    assert share(signal for each in outcomes for signal in each.measuring_signals) <= 0.1


def test_the_error_that_modelling_labs_share_does_not_average_down():
    plan = Plan("polymer", "haze", 0, 6, ("3 wavelengths",))
    for each in simulate_rounds(plan, 5, SEED, STATED):
        outcome = each.compared("robust")
        shared = np.min([lab.model_uncertainty for lab in each.values])
        assert outcome.comparison.standard_uncertainty >= shared
        assert outcome.holds
