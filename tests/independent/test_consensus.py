"""A quick part of `benchmarks.coverage`: the assigned value's interval, for simulated labs."""

import math

import pytest

from tests.independent.lab_rounds import compared, coverage, mean_uncertainty, signal_rate
from tests.independent.labs import HONEST, ONE_OFF, OTHERS, WITH_TARGETS

ROUNDS = 200


def allowance(share):
    """Two standard errors of a share, so that the outcome does not hang on the seed."""
    return 2 * math.sqrt(share * (1 - share) / ROUNDS)


@pytest.mark.parametrize("name", WITH_TARGETS)
def test_the_robust_interval_holds_the_truth(name):
    labs, target = WITH_TARGETS[name]
    assert coverage(compared(labs, "robust", ROUNDS)) >= target - allowance(target)


@pytest.mark.parametrize(
    "name", ["4 that scatter by 0.78 and state none", "2 that scatter by 0.78"]
)
def test_it_does_so_without_uncertainties_and_for_two_labs(name):
    assert coverage(compared(OTHERS[name], "robust", ROUNDS)) >= 0.88 - allowance(0.88)


def test_the_majority_does_not_and_warns_of_most_of_its_misses():
    rounds = compared(WITH_TARGETS["4 that scatter by 0.78"][0], "majority", ROUNDS)
    missed = [each for each in rounds if not coverage([each])]
    assert len(missed) > 0.2 * ROUNDS
    assert sum(bool(each.warnings) for each in missed) > len(missed) / 2


def test_honest_labs_pay_little_for_it():
    rounds = compared(HONEST, "robust", ROUNDS)
    assert mean_uncertainty(rounds) <= 1.4 * 0.35 / math.sqrt(4)
    assert signal_rate(rounds, slice(None)) <= 0.05


def test_a_lab_that_is_off_gets_a_signal_and_the_others_seldom():
    rounds = compared(ONE_OFF, "robust", ROUNDS)
    assert signal_rate(rounds, slice(1)) >= 0.75 - allowance(0.75)
    assert signal_rate(rounds, slice(1, None)) <= 0.05 + allowance(0.05) / math.sqrt(3)
