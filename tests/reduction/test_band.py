import numpy as np
import pytest

from sunconic.optics import Hemispherical, Scan, solar_weighted
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.reduction.band import rival_band
from tests.optics.mirrors import LOSSES, NM, THREE_NM, lossy, silvered, sphere


def band_of(*scans, whole=None):
    return rival_band(whole or sphere(), scans, "sun_conic", 15, STANDARD_WEIGHTING)


@pytest.mark.parametrize("cause", LOSSES)
def test_the_band_from_one_wavelength_reaches_each_cause(cause):
    band = band_of(lossy(cause, 10, [660]))
    truth = np.array([solar_weighted(NM, lossy(cause, a).value).value for a in band.incidence_deg])
    assert (band.low - 0.001 < truth).all()
    assert (truth < band.high + 0.001).all()


def test_the_advised_measurement_narrows_the_band_about_as_promised():
    first = lossy("haze", 10, THREE_NM, 0.04)
    before = band_of(first)
    advice = before.advice
    assert (before.widest_deg, advice.quantity, advice.incidence_deg) == (60, "sun_conic", 60)
    after = band_of(first, lossy("haze", 60, [advice.wavelength_nm], 0.04))
    assert after.half_width < before.half_width / 2
    assert after.half_width == pytest.approx(advice.half_width, rel=0.3)


def test_a_lab_with_only_visible_wavelengths_at_each_angle_is_sent_to_the_infrared():
    angles_deg = (10, 30, 45, 60)
    whole = Hemispherical([Scan(NM, sphere().predict(a).value, a) for a in angles_deg])
    band = band_of(*(lossy("haze", a, [450], 0.05) for a in angles_deg), whole=whole)
    assert band.advice.wavelength_nm > 600


def test_there_is_no_advice_where_full_spectra_have_been_measured():
    whole = Hemispherical([Scan(NM, sphere().predict(a).value, a) for a in (8, 30, 45, 60)])
    assert band_of(*(lossy("haze", a) for a in (10, 30, 45, 60)), whole=whole).advice is None


def test_scans_beyond_the_hemispherical_spectrum_give_no_band():
    assert band_of(Scan(NM + 3000, silvered(), 10, 15)) is None
