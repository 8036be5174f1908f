import numpy as np
import pvlib
import pytest

from sunconic.collectors import (
    BeamOptics,
    Orientation,
    ProjectedAngles,
    fit_glazing,
    projected_angles,
    with_reflector,
)
from sunconic.errors import InputError


@pytest.mark.parametrize(("tilt", "azimuth"), [(0, 180), (45, 180), (30, 135), (90, 270), (20, 0)])
def test_projected_angles_agree_with_pvlib(tilt, azimuth):
    zenith, bearing = np.random.default_rng(0).uniform([0, 0], [90, 360], (500, 2)).T
    angles = projected_angles(zenith, bearing, Orientation(tilt, azimuth, "slope"))
    assert angles.incidence_deg == pytest.approx(
        pvlib.irradiance.aoi(tilt, azimuth, zenith, bearing)
    )
    assert angles.transverse_deg == pytest.approx(
        pvlib.shading.projected_solar_zenith_angle(zenith, bearing, tilt, azimuth)
    )
    front = angles.incidence_deg < 90
    again = ProjectedAngles.from_projections(
        angles.transverse_deg[front], angles.longitudinal_deg[front]
    )
    assert again.incidence_deg == pytest.approx(angles.incidence_deg[front])


def test_at_the_equinox_the_transverse_angle_stays_at_tilt_less_latitude():
    latitude, hour_angle = np.radians(60), np.radians(np.arange(-80.0, 81, 20))
    zenith = pvlib.solarposition.solar_zenith_analytical(latitude, hour_angle, 0)
    azimuth = pvlib.solarposition.solar_azimuth_analytical(latitude, hour_angle, 0, zenith)
    azimuth[4] = np.pi  # pvlib's formula is singular at noon
    angles = projected_angles(np.degrees(zenith), np.degrees(azimuth), Orientation(45))
    assert angles.transverse_deg == pytest.approx(-15)
    assert angles.longitudinal_deg[0] < 0 < angles.longitudinal_deg[-1]


def test_the_thesis_example_holds():
    angles = ProjectedAngles.from_projections(45, 45)
    glazing = BeamOptics(eta0b=1, b0=0.25)
    mareco = with_reflector(glazing, [-45, 45], np.array([0.3, 0.65]) * pvlib.iam.ashrae(45, 0.25))
    assert angles.incidence_deg == pytest.approx(54.7, abs=0.05)
    assert glazing.modifier(angles) == pytest.approx(0.82, abs=0.005)
    assert mareco.modifier(angles, "glazing_reflector") == pytest.approx(0.53, abs=0.005)
    assert mareco.modifier(angles, "product") == pytest.approx(0.52, abs=0.005)


def test_for_a_flat_plate_only_the_product_model_departs_from_a_single_b0():
    measured_deg = np.arange(-70, 71, 10)
    efficiency = 0.8 * pvlib.iam.ashrae(measured_deg, 0.2)
    fit = fit_glazing(measured_deg, efficiency)
    glazing = BeamOptics(fit.tau_alpha_normal.value, fit.b0.value)
    plate = with_reflector(glazing, measured_deg, efficiency)
    angles = ProjectedAngles.from_projections(*np.meshgrid([-60, -25, 45], [20, 45, 65]))
    expected = pvlib.iam.ashrae(angles.incidence_deg, 0.2)
    assert plate.modifier(angles, "single_b0") == pytest.approx(expected)
    assert plate.modifier(angles, "glazing_reflector") == pytest.approx(expected)
    twice = pvlib.iam.ashrae(angles.transverse_deg, 0.2)
    twice *= pvlib.iam.ashrae(angles.longitudinal_deg, 0.2)
    assert plate.modifier(angles, "product") == pytest.approx(twice)
    assert np.all(plate.modifier(angles, "product") < expected - 5e-4)


def test_an_asymmetric_reflector_keeps_its_two_sides():
    transverse_deg = np.array([-80, -60, -20, 0, 30, 60])
    reflector = np.array([1, 1, 1, 0.95, 0.4, 0.4])
    efficiency = 0.6 * pvlib.iam.ashrae(transverse_deg, 0.26) * reflector
    optics = with_reflector(BeamOptics(0.6, 0.26), transverse_deg, efficiency)
    assert optics.reflector.at([-30, 15, 30, 75]) == pytest.approx([1, 0.675, 0.4, 0.4])
    assert "too steep" in optics.warnings[0]


def test_measurements_on_one_side_are_mirrored_with_a_warning():
    optics = with_reflector(BeamOptics(0.5, 0), [0, 40], [0.5, 0.6])
    assert optics.reflector.at([-40, 40]) == pytest.approx([1.2, 1.2])
    assert "symmetric" in optics.warnings[0]


def test_a_projection_behind_the_collector_is_refused():
    with pytest.raises(InputError, match="above 90 degrees"):
        ProjectedAngles.from_projections(100, 0)
