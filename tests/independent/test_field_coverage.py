"""Published field values hold the truth, from the labs' spectra on. All mirrors are simulated.

This is a small part of `python -m benchmarks.coverage fields`.
"""

import numpy as np
import pytest

from tests.independent.cases import share
from tests.independent.fields import APERTURES, WIDEST_INTERVAL, demo_outcomes, independent_outcomes


@pytest.mark.slow
def test_the_demos_mirrors_are_held_within_a_useful_interval_over_seeds():
    outcomes = [each for seed in range(5) for each in demo_outcomes(seed)]
    assert share(each.holds for each in outcomes) >= 0.88
    assert not any(each.is_open for each in outcomes)
    for mirror, widest in WIDEST_INTERVAL.items():
        own = [each for each in outcomes if (each.mirror, each.plant) == (mirror, "surround")]
        assert np.median([2 * each.standard_uncertainty for each in own]) <= widest


@pytest.mark.slow
@pytest.mark.parametrize("apertures", APERTURES)
def test_independent_mirrors_are_held_whatever_the_labs_apertures(apertures):
    outcomes = [each for seed in range(9) for each in independent_outcomes(seed, apertures, 1)]
    for quantity in ("angle-weighted", "effective"):
        assert share(each.holds for each in outcomes if each.quantity == quantity) >= 0.88
