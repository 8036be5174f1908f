"""The model uncertainty against losses whose laws are written out here. All are simulated."""

import numpy as np
import pytest

from sunconic.optics import MODELS, Hemispherical, Mirror, Scan, solar_weighted
from sunconic.optics.spread import Spread
from sunconic.readers import read
from tests.optics.mirrors import LOSSES, NM, THREE_NM, lossy, silvered, sphere, tis


def mirror_of(cause, wavelength_nm, angles_deg=(10,), model="tis_e", depth=0.02):
    scans = [lossy(cause, angle, wavelength_nm, depth) for angle in angles_deg]
    return Mirror(sphere(), scans, model)


def california(folder, state):
    """Return the real mirror's hemispherical and near-specular spectra."""
    return (
        np.loadtxt(folder / f"mirrors/California10D_{name}_{state}.dat", skiprows=2)[::-1].T
        for name in ("Rh", "Rns")
    )


@pytest.mark.parametrize("cause", LOSSES)
@pytest.mark.parametrize("wavelength_nm", [[660], THREE_NM, NM], ids=len)
def test_twice_the_uncertainty_holds_each_cause_seen_near_normal(cause, wavelength_nm):
    mirror = mirror_of(cause, wavelength_nm)
    for angle_deg in (10, 30, 45, 60):
        result = mirror.reflectance(angle_deg, 15)
        error = result.value - solar_weighted(NM, lossy(cause, angle_deg).value).value
        assert result.measured or abs(error) < 2 * result.model_uncertainty < 0.06


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("cause", LOSSES)
def test_it_holds_between_measured_angles_under_each_model(cause, model):
    result = mirror_of(cause, THREE_NM, (10, 30, 60), model).reflectance(45, 15)
    error = result.value - solar_weighted(NM, lossy(cause, 45).value).value
    assert abs(error) < 2 * result.model_uncertainty


def test_measuring_at_the_angle_narrows_it():
    far, near = (mirror_of("haze", THREE_NM, a).reflectance(60, 15) for a in ([10], [10, 60]))
    assert near.model_uncertainty < far.model_uncertainty / 2


def test_it_changes_smoothly_with_the_data_even_where_the_fit_turns_poor():
    results = [
        mirror_of("waviness", NM, depth=depth).reflectance(60, 15)
        for depth in np.linspace(0.005, 0.03, 26)
    ]
    assert not results[0].poor_fit
    assert results[-1].poor_fit
    assert np.abs(np.diff([each.model_uncertainty for each in results])).max() < 0.0015


def test_data_that_no_rival_fits_get_a_wide_uncertainty():
    zigzag = Scan(THREE_NM, silvered(THREE_NM) * [1, 0.8, 1], 10, 15)
    assert 0.01 < Mirror(sphere(), [zigzag], "tis_e").reflectance(10, 15).model_uncertainty < 0.5


def test_fringes_widen_a_value_from_one_wavelength_at_another_angle_than_the_spheres():
    def uncertainty(ripple):
        whole = Hemispherical(Scan(NM, silvered() + ripple * np.sin(NM / 9), 8))
        scan = Scan([660], 0.99 * whole.scans[0].value[NM == 660], 15, 15)
        return Mirror(whole, [scan], "tis_e").reflectance(15, 15).model_uncertainty

    assert uncertainty(0.02) > 3 * uncertainty(0)


@pytest.mark.parametrize("sigma_nm", [2, 8, 14])
def test_three_visible_wavelengths_that_fit_well_are_not_marked(sigma_nm):
    scan = Scan(THREE_NM, silvered(THREE_NM) * tis(sigma_nm, 10, THREE_NM), 10, 15, 0.0035)
    result = Mirror(sphere(), [scan], "tis_e").reflectance(10, 15)
    assert (result.poor_fit, result.extrapolated, result.warnings) == (False, False, ())


def test_one_wavelength_is_marked_only_with_a_large_loss():
    small, large = (mirror_of("dust", [660], depth=d).reflectance(10, 15) for d in (0.02, 0.08))
    assert (small.extrapolated, large.extrapolated) == (False, True)
    assert "660 nm alone" in large.warnings[-1]


def test_the_real_soiled_mirror_from_660_nm_is_held_and_marked(reference_data):
    whole, near = california(reference_data, "soiled")
    red = Scan([660], [np.interp(660, *near)], 10, 12.3)
    result = Mirror(Hemispherical(Scan(*whole, 8)), [red], "tis_e").reflectance(10, 12.3)
    assert abs(result.value - solar_weighted(*near).value) < 2 * result.model_uncertainty
    assert result.extrapolated
    assert "Other causes of loss" in result.warnings[-1]


@pytest.mark.parametrize("wavelength_nm", [[660], THREE_NM, None])
def test_a_real_loss_that_grows_with_wavelength_is_held_at_other_angles(
    reference_data, wavelength_nm
):
    """ENEA's HS1 coupon, soiled with hair spray. No single cause has its spectrum."""
    spectra = {each.name: each for each in read(reference_data / "mirrors/HS1matrix.txt").series}
    whole, near = spectra["Rh_soil"], spectra["Rns1_soil"]
    wavelength_nm = near.wavelength_nm if wavelength_nm is None else wavelength_nm
    scan = Scan(wavelength_nm, np.interp(wavelength_nm, near.wavelength_nm, near.value), 15, 12.3)
    mirror = Mirror(Hemispherical(Scan(whole.wavelength_nm, whole.value, 8)), [scan], "tis_e")
    for incidence_deg, given in ((15, 0.81431), (30, 0.808901), (60, 0.765849)):
        result = mirror.reflectance(incidence_deg, 12.3)
        assert abs(result.value - given) < 2 * (result.model_uncertainty or 1e-6)


@pytest.mark.parametrize("stated", [None, 0.0035])
def test_the_real_clean_mirror_stays_narrow_at_60_degrees(reference_data, stated):
    whole, near = california(reference_data, "clean")
    for wavelength_nm in ([660], THREE_NM, near[0]):
        scan = Scan(wavelength_nm, np.interp(wavelength_nm, *near), 10, 12.3, stated)
        mirror = Mirror(Hemispherical(Scan(*whole, 8, None, stated)), [scan], "tis_e")
        assert mirror.reflectance(60, 12.3).model_uncertainty < 0.0045


def test_a_spread_has_the_quantiles_of_its_normal_parts():
    two = Spread(np.array([-10.0, 10]), np.array([0.5, 0.5]), 1)
    assert two.quantile(0.25) == pytest.approx(-10, abs=0.02)
    assert two.quantile(0.8413, folded=True) == pytest.approx(11, abs=0.05)
