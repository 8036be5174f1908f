from dataclasses import astuple, replace

import numpy as np
import pytest

from sunconic.errors import InputError
from sunconic.interlab import CONSENSUS_METHODS, compare, compare_spectra
from sunconic.optics import Weighting, solar_weighted
from sunconic.simulation.faults import GRID_NM, HEMISPHERICAL, campaign, distorted, with_spectrum


@pytest.fixture
def cell():
    return campaign(3, labs=5, samples=1, plan=HEMISPHERICAL, spectra=True)


@pytest.mark.parametrize("method", CONSENSUS_METHODS)
@pytest.mark.parametrize("weighting", [Weighting(), Weighting(rule="5nm", range_nm=(350, 2000))])
def test_the_three_bands_sum_to_the_deviation(cell, method, weighting):
    cell = [
        replace(o, value=solar_weighted(GRID_NM, o.reflectance, weighting).value)
        for o in distorted(cell, 0.05 * np.sin(GRID_NM / 300))
    ]
    comparison = compare((o.lab_value for o in cell), consensus=method)
    spectra = compare_spectra(cell, comparison, weighting=weighting)
    for score, lab in zip(comparison.labs, spectra.labs, strict=True):
        assert sum(astuple(lab.bands)[:3]) == pytest.approx(score.deviation, abs=1e-14)
        assert lab.bands.remainder == 0


def test_a_loss_in_one_band_is_put_down_to_it_and_stays_out_of_the_consensus(cell):
    flat = [with_spectrum(o, np.full(GRID_NM.size, 0.9)) for o in cell]
    spectra = compare_spectra(distorted(flat, -0.2 * ((GRID_NM > 450) & (GRID_NM < 700))))
    np.testing.assert_allclose(spectra.consensus, 0.9)
    lab = spectra.labs[0]
    assert (lab.bands.ultraviolet, lab.bands.near_infrared) == pytest.approx((0, 0))
    assert np.interp(550, lab.wavelength_nm, lab.difference) == pytest.approx(-0.2)


def test_a_short_spectrum_is_compared_where_it_has_data_and_the_rest_is_named(cell):
    nm, reflectance = GRID_NM[20:], cell[0].reflectance[20:]
    value = solar_weighted(nm, reflectance).value
    cell[0] = replace(cell[0], value=value, counts=False, wavelength_nm=nm, reflectance=reflectance)
    lab = compare_spectra(cell).labs[0]
    assert (lab.wavelength_nm[0], lab.bands.ultraviolet) == (400, 0)
    assert lab.bands.remainder > 0.002  # it misses the dark ultraviolet, so reads high
    assert sum(astuple(lab.bands)) == pytest.approx(
        compare(o.lab_value for o in cell).labs[0].deviation
    )


def test_without_spectra_there_is_no_consensus_spectrum():
    assert compare_spectra(campaign(0, samples=1, plan=HEMISPHERICAL)) is None
    assert compare_spectra([]) is None


def test_cells_are_not_mixed():
    with pytest.raises(InputError, match="one sample and condition"):
        compare_spectra(campaign(0))


def test_the_consensus_spectrum_weights_labs_by_their_inverse_variance(cell):
    tilt = (GRID_NM - solar_weighted(GRID_NM, GRID_NM).value) / 1e5  # weighs nothing
    tilted = [
        replace(with_spectrum(o, 0.9 + share * tilt), standard_uncertainty=u)
        for o, share, u in zip(cell, (1, 0, 0), (0.001, 0.002, 0.002), strict=False)
    ]
    spectra = compare_spectra(tilted)
    expected = 0.9 + np.interp(spectra.wavelength_nm, GRID_NM, tilt) * 4 / 6
    np.testing.assert_allclose(spectra.consensus, expected)
