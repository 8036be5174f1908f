import numpy as np
import pytest

from sunconic.errors import InputError
from sunconic.optics import MODELS, Cover, Hemispherical, Mirror, Scan, Scatter, solar_weighted
from tests.optics.mirrors import NM, THREE_NM, at_three_wavelengths, silvered, sphere, tis

DIFFUSIVE = Scatter("coupled", 8, exponent=0.7)
ANGLES_DEG = (10, 30, 60)


def true_scan(incidence_deg, acceptance_mrad):
    return DIFFUSIVE.near_specular(sphere(), incidence_deg, acceptance_mrad)


def true_value(incidence_deg):
    return solar_weighted(NM, true_scan(incidence_deg, 15).value).value


def test_for_a_diffusive_mirror_tis_e_rises_with_angle_where_the_coupled_model_falls():
    near_normal = [at_three_wavelengths(true_scan(10, mrad)) for mrad in (5, 10, 15, 30)]
    plain, coupled = (
        [Mirror(sphere(), near_normal, model).reflectance(angle, 15).value for angle in ANGLES_DEG]
        for model in ("tis_e", "coupled")
    )
    assert plain[0] < plain[1] < plain[2] - 0.02
    assert coupled[0] > coupled[1] > coupled[2] + 0.005


@pytest.mark.parametrize("model", MODELS)
def test_three_wavelengths_at_each_angle_give_the_solar_weighted_values(model):
    mirror = Mirror(sphere(), [at_three_wavelengths(true_scan(a, 15)) for a in ANGLES_DEG], model)
    for angle_deg in ANGLES_DEG:
        result = mirror.reflectance(angle_deg, 15)
        assert result.value == pytest.approx(true_value(angle_deg), abs=5e-4)
        assert result.model == model


def test_a_mirror_knows_where_it_is_measured_and_where_modelled():
    mirror = Mirror(sphere(), [true_scan(10, 9), true_scan(10, 15)])
    assert mirror.reflectance(10, 15).measured
    assert mirror.reflectance(8).measured
    assert mirror.reflectance(45).model == "stack"
    between, beyond = mirror.reflectance(10, 12), mirror.reflectance(60, 7)
    assert (between.model, between.warnings) == ("coupled", ())
    assert "Sigma is extrapolated" in beyond.warnings[0]
    assert "up to 10 degrees" in beyond.warnings[1]
    assert beyond.model_uncertainty > 3 * between.model_uncertainty


def test_the_coupled_model_names_the_aperture_that_60_degrees_needs():
    with pytest.raises(InputError, match=r"9\.1 mrad near normal"):
        Mirror(sphere(), [true_scan(10, 15)]).reflectance(60, 15)


def smeared_by_rays(acceptance_mrad):
    """Sun-conic reflectance of sigma = 12 nm (phi / 15)^-0.7, by following rays of the sun."""
    radius = 4.7 * np.sqrt((np.arange(40) + 0.5) / 40)[:, None]
    turn = (np.arange(40) + 0.5) * np.pi / 40
    to_rim = np.sqrt(acceptance_mrad**2 - (radius * np.sin(turn)) ** 2) - radius * np.cos(turn)
    return silvered() * tis(12 * (to_rim.reshape(-1, 1) / 15) ** -0.7, 10).mean(axis=0)


def test_specular_scans_give_sun_conic_values_and_the_reverse():
    def specular(mrad):
        return silvered() * tis(12 * (mrad / 15) ** -0.7, 10)

    laser = [Scan(NM, specular(mrad), 10, mrad, divergence_mrad=0) for mrad in (5, 20)]
    sun = [Scan(NM, smeared_by_rays(mrad), 10, mrad) for mrad in (7, 20)]
    there = Mirror(sphere(), laser, "tis_e").reflectance(10, 7)
    back = Mirror(sphere(), sun, "tis_e").reflectance(10, 7, divergence_mrad=0)
    assert there.value == pytest.approx(solar_weighted(NM, smeared_by_rays(7)).value, abs=5e-4)
    assert back.value == pytest.approx(solar_weighted(NM, specular(7)).value, abs=5e-4)
    assert back.value > there.value + 0.01


def test_a_modelled_values_uncertainty_is_what_shifting_each_input_by_its_own_gives():
    def modelled(sphere_shift=0.0, scan_shift=0.0):
        whole = Hemispherical(Scan(NM, silvered() + sphere_shift, 8, None, 0.006), rivals=False)
        few = silvered(THREE_NM) * tis(10, 10, THREE_NM) + scan_shift
        return Mirror(whole, [Scan(THREE_NM, few, 10, 15, 0.002)], "tis_e").reflectance(10, 15)

    plain = modelled()
    moves = [modelled(sphere_shift=0.006).value, modelled(scan_shift=0.002).value]
    expected = np.linalg.norm(np.subtract(moves, plain.value))
    assert plain.standard_uncertainty == pytest.approx(expected, rel=0.02)


def test_the_stack_adds_only_the_uncertainty_that_the_fit_does_not_make_up_for():
    covered = sphere(mirror="aluminium", rivals=False)
    bare = sphere(mirror="aluminium", cover=Cover(1 + 1e-9))
    scan = at_three_wavelengths(Scatter("tis_e", 25).near_specular(covered, 60, 15))
    best, rival = (Mirror(each, [scan], "tis_e").reflectance(60, 15) for each in (covered, bare))
    expected = abs(rival.value - best.value) / np.sqrt(3)
    assert best.model_uncertainty == pytest.approx(expected, rel=0.05)


def test_the_uncertainty_of_a_poor_fit_holds_its_error():
    dusty = Mirror(sphere(), [Scan(NM, 0.8 * silvered(), 10, 15)], "tis_e").reflectance(30, 15)
    assert dusty.poor_fit
    error = dusty.value - 0.8 * Mirror(sphere()).reflectance(30).value
    assert error / 2 < dusty.model_uncertainty < error
