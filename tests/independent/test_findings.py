"""A few campaigns on independent mirrors. `benchmarks/findings.py` runs two hundred of each."""

import pytest

from tests.independent.campaigns import FAULTS, diagnosed_campaign

pytestmark = pytest.mark.slow


def outcomes(count, fault=None, **options):
    return [diagnosed_campaign(seed, fault, stacks=2, **options) for seed in range(count)]


@pytest.mark.parametrize("modelling", [0, 1, 3])
def test_faultless_campaigns_seldom_show_a_false_finding(modelling):
    found = outcomes(10, modelling=modelling)
    assert sum(bool(outcome.unexplained) for outcome in found) <= 2
    assert any(outcome.real for outcome in found) == bool(modelling)


@pytest.mark.parametrize("kind", FAULTS)
def test_a_planted_fault_is_named_and_no_other_lab_is_blamed(kind):
    found = outcomes(5, kind)
    assert sum(outcome.names(kind) for outcome in found) >= 3
    assert sum(outcome.blames_another_lab for outcome in found) <= 1


def test_a_ripple_is_not_named_a_detector_step():
    assert not any(outcome.names("detector_step") for outcome in outcomes(10, "ripple"))
