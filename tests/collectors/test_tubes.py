import numpy as np
import pytest

from sunconic.collectors import (
    Glass,
    Orientation,
    ProjectedAngles,
    flat_plate_share,
    projected_angles,
    tube_share,
)
from sunconic.collectors.day import SunDay
from sunconic.errors import InputError

CLEAR = Glass.measured([0, 90], [1, 1])
REAL = Glass.measured([0, 40, 60, 80], [0.92, 0.9, 0.84, 0.45])


@pytest.mark.parametrize("pitch_mm", [58, 75, 150])
@pytest.mark.parametrize("longitudinal_deg", [0, 35])
def test_clear_tubes_match_the_closed_form(pitch_mm, longitudinal_deg):
    angles = ProjectedAngles.from_projections(np.arange(-89, 90), longitudinal_deg)
    across = np.cos(np.radians(angles.transverse_deg))
    width_mm = np.minimum(58, pitch_mm * across) * np.cos(np.radians(angles.incidence_deg)) / across
    assert tube_share(angles, CLEAR, 58, pitch_mm) == pytest.approx(width_mm / pitch_mm, abs=1e-12)


@pytest.mark.parametrize(("transverse_deg", "longitudinal_deg"), [(0, 0), (55, 20), (-75, 40)])
def test_real_tubes_match_traced_rays(transverse_deg, longitudinal_deg):
    sun = np.r_[np.tan(np.radians([transverse_deg, longitudinal_deg])), 1]
    sun /= np.linalg.norm(sun)
    # Rays cross one pitch of the plane of the axes, and enter the tube nearest to the sun.
    start_mm = (np.arange(20_000) + 0.5) / 20_000 * 75
    from_axis_mm = start_mm[:, None] - 75 * np.arange(-5, 7)
    a, b = sun[0] ** 2 + sun[2] ** 2, from_axis_mm * sun[0]
    discriminant = b**2 - a * (from_axis_mm**2 - 29**2)
    root = np.sqrt(discriminant.clip(0))
    nearest = np.where(discriminant > 0, root - b, -np.inf).argmax(axis=1)
    cosine = root[np.arange(len(root)), nearest] / 29
    expected = REAL.transmittance.at(np.degrees(np.arccos(cosine))).mean() * sun[2]

    angles = ProjectedAngles.from_projections(transverse_deg, longitudinal_deg)
    assert tube_share(angles, REAL, 58, 75) == pytest.approx(expected, rel=5e-4)


def test_a_flat_plate_takes_transmittance_times_cosine():
    assert flat_plate_share(ProjectedAngles.from_projections(60, 0), REAL) == pytest.approx(0.42)


def test_a_sun_behind_the_collector_gives_nothing():
    behind = projected_angles([70, 85], [10, 300], Orientation(60, axis="slope"))
    assert not flat_plate_share(behind, CLEAR).any()
    assert not tube_share(behind, CLEAR, 58, 75).any()


def test_angles_that_seem_measured_from_the_surface_are_questioned():
    assert "elevation_deg" in Glass.measured([10, 90], [0.2, 0.9]).warnings[0]


def test_tubes_that_would_overlap_are_refused():
    with pytest.raises(InputError, match="centre to centre"):
        tube_share(ProjectedAngles.from_projections(0, 0), CLEAR, 58, 17)


def test_the_steady_sun_gives_a_clear_plate_24_over_pi_hours():
    day = SunDay.across_the_tubes()
    share = flat_plate_share(day.angles, Glass.measured([0, 90], [1, 1]))
    assert day.energy_kwh_m2(day.dni_w_m2 * share) == pytest.approx(24 / np.pi, rel=1e-3)
