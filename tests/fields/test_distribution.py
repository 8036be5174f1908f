from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest
from scipy.interpolate import RegularGridInterpolator

from sunconic import fields
from sunconic.errors import InputError
from sunconic.fields import EUROTROUGH, Layout, LinearFresnel, Site, Tower, Trough
from sunconic.fields.collectors.named import named_collector
from sunconic.fields.rays import Rays, unit_vectors

THETA, PHI = np.array([8, 30.3, 60, 75]), np.array([7, 12.3, 15, 30])
GRID = 0.95 - 0.1 * (THETA[:, None] / 75) ** 3 - 0.4 / PHI * (1 + THETA[:, None] / 100)
MIRROR = fields.ReflectanceTable(THETA[:, None], GRID, PHI)

_east, _north = np.random.default_rng(1).uniform([-300, -200], [900, 900], (300, 2)).T
TOWER = Tower(Layout(_east, _north, _east / 40), 120, 12)
FRESNEL = LinearFresnel(12, 1.1, 5, 0.2, axis_azimuth_deg=20)
COLLECTORS = [EUROTROUGH, Trough(2.2, 7.5, 0.045, 65), TOWER, FRESNEL]


def plain_angles(collector, sun):
    """From mirror normals as vectors: cos(incidence), acceptance, and the cosine that weights."""
    if isinstance(collector, Tower):
        layout = collector.layout
        aim = np.column_stack([-layout.x_m, -layout.y_m, collector.aim_height_m - layout.z_m])
        slant = np.linalg.norm(aim, axis=1)
        normal = (aim / slant[:, None])[:, None] + sun
        cos = (normal * sun).sum(axis=2) / np.linalg.norm(normal, axis=2)
        return cos, np.arctan(collector.receiver_size_m / 2 / slant), cos
    turn = np.radians(collector.axis_azimuth_deg)
    axis, up = np.array([np.sin(turn), np.cos(turn), 0]), np.array([0, 0, 1])
    facing = sun - np.outer(sun @ axis, axis)
    facing /= np.linalg.norm(facing, axis=1)[:, None]
    if isinstance(collector, Trough):
        f = collector.focal_length_m
        x = ((np.arange(300) + 0.5) / 300 - 0.5) * collector.aperture_m
        normal = facing - x[:, None, None] / (2 * f) * np.cross(axis, facing)
        acceptance = np.arcsin(collector.absorber_radius_m / np.hypot(x, f - x**2 / (4 * f)))
    else:
        x = (np.arange(collector.rows) - (collector.rows - 1) / 2) * collector.row_pitch_m
        aim = collector.receiver_height_m * up - np.outer(x, np.cross(axis, up))
        distance = np.linalg.norm(aim, axis=1)
        normal = (aim / distance[:, None])[:, None] + facing
        acceptance = np.arctan(collector.receiver_width_m / 2 / distance)
    cos = (normal * sun).sum(axis=2) / np.linalg.norm(normal, axis=2)
    return cos, acceptance, (facing * sun).sum(axis=1) if isinstance(collector, Trough) else cos


def plain_pairs(collector, weather, weighting="energy", month=None):
    lit = (weather.sun_zenith_deg < 90) & (weather.dni_w_m2 > 0)
    if month:
        lit &= weather.month == month
    sun = unit_vectors(weather.sun_zenith_deg[lit], weather.sun_azimuth_deg[lit]).T
    cos, acceptance, cosine = plain_angles(collector, sun)
    theta = np.degrees(np.arccos(cos.clip(0, 1))).clip(THETA[0], THETA[-1])
    phi = (1000 * acceptance).clip(PHI[0], PHI[-1])[:, None]
    rho = RegularGridInterpolator((THETA, PHI), GRID)((theta, phi))
    dni = weather.dni_w_m2[lit]
    weight = {"energy": dni * cosine, "dni": dni, "time": 1.0}[weighting]
    return rho, np.broadcast_to(weight, rho.shape)


def plain_mean(*arguments, axis=None, **options):
    rho, weight = plain_pairs(*arguments, **options)
    return np.average(rho, weights=weight, axis=axis)


@pytest.mark.parametrize("weighting", fields.WEIGHTINGS)
@pytest.mark.parametrize("collector", COLLECTORS, ids=str)
def test_a_curve_in_both_angles_agrees_with_the_sum_over_all_pairs(collector, weighting, sky):
    result = fields.field_reflectance(MIRROR, fields.angle_distribution(collector, sky, weighting))
    assert result.reflectance == pytest.approx(plain_mean(collector, sky, weighting), abs=5e-5)


@pytest.mark.parametrize("latitude_deg", [-28.5, 0, 70, -90])
def test_it_holds_in_the_south_the_tropics_and_at_the_poles(latitude_deg):
    sky = fields.clear_sky(Site(latitude_deg, 21), step_minutes=60)
    result = fields.field_reflectance(MIRROR, fields.angle_distribution(TOWER, sky))
    assert result.reflectance == pytest.approx(plain_mean(TOWER, sky), abs=5e-5)


@pytest.mark.parametrize("azimuth_deg", [0, 37, 90])
def test_aperture_angles_agree_with_pvlibs_tracker(azimuth_deg, sky):
    up = sky.sun_zenith_deg < 90
    zenith, azimuth = sky.sun_zenith_deg[up], sky.sun_azimuth_deg[up]
    tracker = pvlib.tracking.singleaxis(zenith, azimuth, axis_azimuth=azimuth_deg, backtrack=False)
    trough = replace(EUROTROUGH, axis_azimuth_deg=azimuth_deg)
    ours = trough.aperture_incidence_deg(Rays(unit_vectors(zenith, azimuth), np.ones(len(zenith))))
    assert ours == pytest.approx(tracker["aoi"], abs=1e-5)


@pytest.mark.parametrize("collector", COLLECTORS, ids=str)
def test_a_constant_mirror_returns_its_constant(collector, sky):
    mirror = fields.ReflectanceTable([10, 60], 0.93)
    result = fields.field_reflectance(mirror, fields.angle_distribution(collector, sky))
    assert result.reflectance == pytest.approx(0.93, abs=1e-12)


@pytest.mark.parametrize("collector", COLLECTORS, ids=str)
def test_a_stored_distribution_gives_the_same_result_and_each_month(collector, sky):
    fresh = fields.angle_distribution(collector, replace(sky, warnings=("Łódź\nnote",)))
    stored = fields.AngleDistribution.from_bytes(memoryview(fresh.to_bytes()))
    assert fields.field_reflectance(MIRROR, stored) == fields.field_reflectance(MIRROR, fresh)
    assert (stored.label, stored.warnings[0]) == ("clear sky", "Łódź\nnote")
    december = fields.reflectance_by_month(MIRROR, stored)[11]
    assert december.reflectance == pytest.approx(plain_mean(collector, sky, month=12), abs=5e-5)


def test_each_heliostat_of_a_stored_distribution_agrees_with_its_own_sum(sky):
    stored = fields.AngleDistribution.from_bytes(fields.angle_distribution(TOWER, sky).to_bytes())
    by_heliostat = fields.reflectance_by_heliostat(MIRROR, stored)
    assert by_heliostat.reflectance == pytest.approx(plain_mean(TOWER, sky, axis=1), abs=5e-5)


def test_damaged_bytes_and_other_versions_are_refused(sky):
    data = fields.angle_distribution(EUROTROUGH, sky).to_bytes()
    for bad in (b"", data[:-9], data.replace(b"distribution ", b"distribution 9", 1)):
        with pytest.raises(InputError, match="compute it again"):
            fields.AngleDistribution.from_bytes(bad)


def test_the_polar_night_has_no_monthly_value():
    angles = fields.angle_distribution(EUROTROUGH, fields.clear_sky(Site(78, 15), step_minutes=60))
    assert fields.reflectance_by_month(MIRROR, angles)[11].reflectance is None


def test_the_histogram_keeps_the_weight_and_its_mean(sky):
    angles = fields.angle_distribution(TOWER, sky)
    centres_deg, share = angles.incidence_histogram()
    assert share.sum() == pytest.approx(1)
    assert centres_deg @ share == pytest.approx(angles.mean_incidence_deg, abs=0.01)


def test_tracking_and_shape_errors_are_taken_off_the_acceptance(sky):
    trough = replace(EUROTROUGH, tracking_error_mrad=1, shape_error_mrad=3)
    assert fields.angle_distribution(trough, sky).acceptance_mrad == pytest.approx(
        (11.96 - 4, 20.47 - 4), abs=0.01
    )
    too_large = replace(EUROTROUGH, shape_error_mrad=13)
    assert too_large.acceptance_mrad()[[0, -1]] == pytest.approx([20.47 - 13, 0.1], abs=0.01)


def test_a_field_on_the_suns_side_of_the_tower_is_questioned(sky):
    tower = Tower(fields.generate_layout("south", 100), 100, 10)
    assert "sun's side" in fields.angle_distribution(tower, sky).warnings[-1]


def test_a_step_counts_by_its_length(sky):
    mornings = replace(sky, step_h=np.where(sky.sun_azimuth_deg < 180, 1.0, 0.25))
    dimmed = replace(sky, dni_w_m2=sky.dni_w_m2 * mornings.step_h)
    result = fields.field_reflectance(MIRROR, fields.angle_distribution(TOWER, mornings))
    assert result.reflectance == pytest.approx(plain_mean(TOWER, dimmed), abs=5e-5)


def test_a_named_collector_takes_its_axis():
    assert named_collector("eurotrough", {"axis_azimuth": 90}) == Trough(1.71, 5.77, 0.035, 90)


def test_a_troughs_most_frequent_angle_is_that_of_a_plain_histogram():
    times = pd.date_range("2023", "2024", freq="10min", tz="UTC", inclusive="left")
    sun = pvlib.solarposition.get_solarposition(times, 37.09, -2.36).query("apparent_elevation > 0")
    aperture_deg = pvlib.tracking.singleaxis(sun.apparent_zenith, sun.azimuth, backtrack=False).aoi
    x_m = np.linspace(-5.77 / 2, 5.77 / 2, 101)
    cos = np.outer(np.cos(np.radians(aperture_deg)), np.cos(np.arctan(x_m / (2 * 1.71))))
    counts, edges = np.histogram(np.degrees(np.arccos(cos)), range(91))
    found = fields.angle_distribution(EUROTROUGH, fields.clear_sky(Site(37.09, -2.36)), "time")
    assert found.mode_incidence_deg == pytest.approx(edges[counts.argmax()] + 0.5, abs=1)
