"""A few seeds of the demo's error model. `benchmarks/findings.py` runs two hundred."""

import pytest

from sunconic.interlab import diagnose
from sunconic.simulation.reduced import PLANTED, demo_observations, named

pytestmark = pytest.mark.slow

SEEDS = range(5)


def test_the_planted_effects_are_named_and_nothing_else():
    campaigns = [named(diagnose(demo_observations(seed))) for seed in SEEDS]
    assert set.union(*campaigns) == PLANTED.keys()
    for finding, share in PLANTED.items():
        assert sum(finding in found for found in campaigns) >= share * len(SEEDS)


def test_with_nothing_planted_nothing_is_named():
    assert [diagnose(demo_observations(seed, planted=False)) for seed in SEEDS] == [[]] * len(SEEDS)
