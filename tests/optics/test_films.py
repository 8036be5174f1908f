import numpy as np
import pytest
import tmm

from sunconic.optics import Hemispherical, Scan, solar_weighted
from sunconic.optics.films import film_reflectance
from sunconic.optics.metals import ALUMINIUM
from tests.optics.mirrors import NM

COARSE_NM = NM[::2]


def by_tmm(films, incidence_deg, polarisation):
    """Aluminium under films, each an index and a thickness in nm, from the metal outwards."""
    indices, thicknesses = zip(*reversed(films), strict=True)
    layers, angle = [np.inf, *thicknesses, np.inf], np.radians(incidence_deg)
    return np.array(
        [
            tmm.coh_tmm(polarisation, [1, *indices, metal], layers, angle, nm)["R"]
            for nm, metal in zip(COARSE_NM, ALUMINIUM.index(COARSE_NM), strict=True)
        ]
    )


def unpolarised(films, incidence_deg):
    return np.mean([by_tmm(films, incidence_deg, each) for each in "sp"], axis=0)


@pytest.mark.parametrize("incidence_deg", [0, 45, 80])
def test_the_films_agree_with_tmm(incidence_deg):
    films = [(1.46, 85), (2.3, 58), (1.4, 120)]
    ours = film_reflectance(incidence_deg, COARSE_NM, 1, films, ALUMINIUM.index(COARSE_NM))
    theirs = [by_tmm(films, incidence_deg, each) for each in "sp"]
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    "films",
    [[(1.46, 85), (2.35, 58)], [(1.46, 70), (2.2, 50), (1.45, 40)], [(1.65, 4)]],
    ids=["enhanced", "top coat", "own oxide"],
)
def test_twice_the_stacks_uncertainty_holds_coated_aluminium(films):
    whole = Hemispherical(Scan(COARSE_NM, unpolarised(films, 8), 8), "aluminium")
    for angle_deg in (30, 45, 60):
        miss = whole.predict(angle_deg).value - unpolarised(films, angle_deg)
        error = abs(solar_weighted(COARSE_NM, miss).value)
        assert error < 2 * whole.model_uncertainty(angle_deg) < 0.01 + 2 * error


def test_a_spectrum_at_a_large_angle_takes_most_of_the_films_uncertainty_away():
    near, steep = (Scan(COARSE_NM, unpolarised([(1.46, 85), (2.35, 58)], a), a) for a in (8, 60))
    alone, both = (Hemispherical(scans, "aluminium") for scans in (near, [near, steep]))
    assert both.model_uncertainty(55) < alone.model_uncertainty(55) / 5
