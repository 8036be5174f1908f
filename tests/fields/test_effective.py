"""Effective reflectance against closed forms. `tests/independent` sets it against traced rays."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from sunconic import fields
from sunconic.errors import InputError
from sunconic.fields import (
    EUROTROUGH,
    Cleanliness,
    HemisphericalValue,
    Layout,
    LinearFresnel,
    ReflectanceTable,
    Tower,
    angle_distribution,
    field_reflectance,
)
from sunconic.fields.caveats import folded
from sunconic.fields.collectors import receivers
from sunconic.fields.interception import CONES_MRAD, blurred, strip_kernel
from sunconic.fields.packing import SIGNATURE

CONES = np.geomspace(1, 500, 60)
PERFECT = np.minimum(1, (CONES / 4.7) ** 2)
ANGLES = np.array([[0.0], [30], [60], [90]])
SURROUND = Tower(fields.generate_layout("surround", 195), 195, 16)
NORTH = Tower(fields.generate_layout("north", 100), 100, 12)
FRESNEL = LinearFresnel(12, 1.0, 8, 0.3)


@pytest.fixture(scope="module")
def trough(sky):
    return angle_distribution(EUROTROUGH, sky)


@pytest.fixture(scope="module")
def surround(sky):
    return angle_distribution(SURROUND, sky)


def scattering(share=0.1):
    """A mirror of 95 % that sends a share of its light into a lobe of 20 mrad."""
    value = 0.95 * (1 - share * np.exp(-((CONES / 20) ** 2) / 2)) * PERFECT
    return ReflectanceTable(ANGLES, value + 0 * ANGLES, CONES, 0.003)


def at_15_mrad(**more):
    return ReflectanceTable([10, 30, 60], [0.84, 0.84, 0.83], 15, 0.003, **more)


@pytest.mark.parametrize(("half_width", "blur", "lobe"), [(15, 5, 10), (4, 6, 3), (40, 0, 30)])
def test_a_strip_catches_a_gaussian_lobe_by_the_error_function(half_width, blur, lobe):
    kernel = strip_kernel(*np.array([[1.0], [1], [half_width], [blur]])).sum(axis=0)
    caught = kernel @ -np.expm1(-((CONES_MRAD / lobe) ** 2) / 2)
    assert caught == pytest.approx(2 * norm.cdf(half_width / np.hypot(blur, lobe)) - 1, abs=1e-3)


@pytest.mark.parametrize(("node", "blur", "lobe"), [(50, 4, 6), (38, 8, 2), (70, 1, 25)])
def test_a_blurred_cone_catches_a_gaussian_lobe_as_rayleigh_says(node, blur, lobe):
    cone = np.eye(len(CONES_MRAD))[node]
    kernel = blurred(cone[None, None], np.array([[blur]], float))[0]
    expected = -np.expm1(-(CONES_MRAD[node] ** 2) / (2 * (blur**2 + lobe**2)))
    assert kernel @ -np.expm1(-((CONES_MRAD / lobe) ** 2) / 2) == pytest.approx(expected, abs=2e-3)


def seen_area_m2(outline_m):
    return np.pi * (outline_m**2).mean()


@pytest.mark.parametrize(("azimuth_deg", "elevation_deg"), [(0, 10), (50, 30), (-70, 5)])
def test_an_outline_has_the_receivers_projected_area(azimuth_deg, elevation_deg):
    azimuth, elevation, tilt = np.radians([azimuth_deg, elevation_deg, 20])
    level = np.cos(elevation)
    to_aim = np.array([[-level * np.sin(azimuth)], [-level * np.cos(azimuth)], [np.sin(elevation)]])
    cosine = level * np.cos(azimuth) * np.cos(tilt) + np.sin(elevation) * np.sin(tilt)
    plate = receivers.flat_outline_m(to_aim, 12, 9, 0, 20)
    assert seen_area_m2(plate) == pytest.approx(12 * 9 * cosine, rel=0.02)
    side = receivers.cylinder_outline_m(to_aim, 16, 19)
    assert seen_area_m2(side) == pytest.approx(16 * 19 * level, rel=0.02)


@pytest.mark.parametrize("collector", [EUROTROUGH, FRESNEL, NORTH, SURROUND], ids=str)
@pytest.mark.parametrize("error_mrad", [0, 4, 100])
def test_spillage_is_never_booked_to_a_mirror_that_does_not_scatter(sky, collector, error_mrad):
    spoilt = replace(collector, slope_error_mrad=error_mrad / 2, shape_error_mrad=error_mrad)
    result = field_reflectance(scattering(0), angle_distribution(spoilt, sky))
    assert result.effective_reflectance == pytest.approx(0.95)
    assert result.effective_uncertainty == pytest.approx(0.003, abs=1e-4)
    assert np.isfinite(result.reflectance)


def test_errors_that_leave_no_acceptance_give_an_answer_and_a_warning(sky):
    angles = angle_distribution(replace(SURROUND, shape_error_mrad=6), sky)
    result = field_reflectance(scattering(0), angles)
    assert result.reflectance < 0.7
    assert "use the effective value" in " ".join(result.warnings)


def test_values_of_a_parallel_beam_in_a_narrow_cone_are_not_taken_for_sun_conic(surround):
    result = field_reflectance(ReflectanceTable(10, [0.90, 0.90], [2, 15]), surround)
    assert result.effective_reflectance == pytest.approx(0.90)
    assert "look specular" in " ".join(result.warnings)


def test_typical_values_are_named_and_give_what_they_would_if_typed(sky, surround):
    result = field_reflectance(scattering(), surround)
    assert result.assumed["slope_error_mrad"] == result.slope_error_mrad == 1.5
    assert result.assumed["receiver_shape"] == "cylinder"
    assert "slope error of 1.5 mrad, a cylindrical receiver" in " ".join(result.warnings)
    typed = field_reflectance(
        scattering(), angle_distribution(replace(SURROUND, **result.assumed), sky)
    )
    assert (typed.effective_reflectance, typed.assumed) == (result.effective_reflectance, {})
    assert NORTH.assumed()["receiver_shape"] == "flat"
    assert replace(EUROTROUGH, slope_error_mrad=0).assumed() == {}


def test_heliostats_behind_a_flat_receiver_are_named_and_do_not_count(sky):
    def effective(y_m):
        tower = Tower(Layout(0, y_m), 100, 10, receiver_shape="flat")
        return field_reflectance(scattering(), angle_distribution(tower, sky))

    both = effective([500, -150])
    assert both.effective_reflectance == pytest.approx(effective([500]).effective_reflectance, 1e-4)
    assert "50 % of the heliostats stand behind" in both.warnings[0]


@pytest.mark.parametrize(
    ("collector", "sizes", "cause"),
    [
        (EUROTROUGH, {"slope_error_mrad": -1}, "slope error"),
        (EUROTROUGH, {"slope_error_mrad": np.nan}, "slope error"),
        (EUROTROUGH, {"slope_error_mrad": 0.0025}, "not radians"),
        (NORTH, {"heliostat_height_m": 12_000}, "heliostat height"),
        (NORTH, {"receiver_shape": "round"}, "flat or cylinder"),
        (NORTH, {"receiver_shape": "cylinder", "receiver_tilt_deg": 10}, "upright"),
        (NORTH, {"receiver_tilt_deg": -10}, "tilt"),
        (NORTH, {"heliostat_width_m": 0}, "heliostat width"),
        (FRESNEL, {"row_width_m": 1.5}, "do not fit"),
    ],
)
def test_a_size_that_cannot_be_is_refused(collector, sizes, cause):
    with pytest.raises(InputError, match=cause):
        replace(collector, **sizes)


def test_cleanliness_lowers_the_effective_value_alone_and_more_than_its_reading(trough):
    clean = field_reflectance(scattering(), trough)
    soiled = field_reflectance(scattering(), trough, cleanliness=0.95)
    assert soiled.field_cleanliness == pytest.approx(0.94, abs=0.003)
    assert soiled.effective_reflectance == pytest.approx(
        clean.effective_reflectance * soiled.field_cleanliness
    )
    assert (soiled.reflectance, clean.field_cleanliness) == (clean.reflectance, None)
    assert Cleanliness(0.81, 60).at(np.array([0, 60])) == pytest.approx([0.9, 0.81])


@pytest.mark.parametrize("reading", [95, 0, -0.5, np.nan])
def test_a_cleanliness_that_is_no_fraction_is_refused(trough, reading):
    with pytest.raises(InputError, match="fraction"):
        field_reflectance(scattering(), trough, cleanliness=reading)


def test_months_and_heliostats_add_up_to_the_year(surround):
    given = {"table": scattering(), "distribution": surround, "cleanliness": 0.9}
    year = field_reflectance(**given).effective_reflectance
    months, each = fields.reflectance_by_month(**given), fields.reflectance_by_heliostat(**given)
    assert sum(m.effective_share * m.effective_reflectance for m in months) == pytest.approx(
        year, abs=1e-5
    )
    for heliostats in (each, each.merged(200)):
        assert heliostats.effective_share @ heliostats.effective_reflectance == pytest.approx(
            year, abs=1e-4
        )


def test_stored_angles_give_the_same_value_and_those_without_a_kernel_gain_one(surround):
    fresh = field_reflectance(scattering(), surround).effective_reflectance
    stored = surround.to_bytes()
    restored = fields.AngleDistribution.from_bytes(stored)
    assert field_reflectance(scattering(), restored).effective_reflectance == fresh
    assert stored.startswith(SIGNATURE)
    older = fields.AngleDistribution.from_bytes(stored.replace(b'["kernel"', b'["unused"', 1))
    assert older.stored_kernel is None
    assert field_reflectance(scattering(), older).effective_reflectance == pytest.approx(
        fresh, 1e-5
    )


def test_much_weight_below_the_measured_cones_opens_the_interval_downward(trough, surround):
    result = field_reflectance(at_15_mrad(), surround)
    assert (result.open_downward, result.effective_open_downward) == (True, True)
    assert "open downward" in result.warnings[0]
    reach = result.effective_upper_limit - result.effective_reflectance
    assert 2 * 0.003 < reach < result.effective_uncertainty
    assert not field_reflectance(at_15_mrad(), trough).effective_open_downward
    to_the_suns_edge = ReflectanceTable(10, [0.8, 0.84], [5.5, 15])
    tiny = angle_distribution(
        replace(SURROUND, receiver_size_m=4), fields.clear_sky(surround.site, 60)
    )
    assert not field_reflectance(to_the_suns_edge, tiny).effective_open_downward


def test_cones_that_would_hide_a_narrow_core_leave_a_north_field_open_downward(sky):
    north = angle_distribution(NORTH, sky)
    wide, narrow = (ReflectanceTable(10, [0.90, 0.91], [mrad, 15]) for mrad in (9.8, 7.5))
    assert field_reflectance(wide, north).effective_open_downward
    assert not field_reflectance(narrow, north).effective_open_downward


def test_the_hemispherical_value_bounds_what_wider_cones_can_add(trough):
    plain, close, far = (
        field_reflectance(at_15_mrad(hemispherical=limits), trough)
        for limits in ([], [HemisphericalValue(8, 0.842, 0.001)], [HemisphericalValue(8, 0.9)])
    )
    assert close.effective_uncertainty < 0.005 < plain.effective_uncertainty
    assert close.effective_reflectance < far.effective_reflectance < 0.9
    for result in (close, far):
        assert (result.reflectance, result.standard_uncertainty) == (
            plain.reflectance,
            plain.standard_uncertainty,
        )


@pytest.mark.parametrize(
    "rows", ["10,15,84,89\n60,15,83,\n", "10,15,84,89\n60,15,83,89\n", "60,15,83,\n10,15,84,0.89\n"]
)
def test_a_curve_file_states_its_hemispherical_value_once_or_in_every_row(rows):
    text = f"incidence_deg,acceptance_mrad,reflectance,Hemispherical\n{rows}"
    assert fields.read_curve(text.encode()).hemispherical == (HemisphericalValue(10, 0.89),)


@pytest.mark.parametrize("cell", ["0", "0.5", "890"])
def test_a_hemispherical_cell_that_cannot_be_one_is_refused_by_its_line(cell):
    text = f"incidence_deg,acceptance_mrad,reflectance,hemi\n10,15,0.84,0.89\n60,15,0.83,{cell}\n"
    with pytest.raises(InputError, match="hemispherical reflectance must lie"):
        fields.read_curve(text.encode())


def test_a_hemispherical_value_that_is_of_no_use_is_named_and_narrows_nothing(trough):
    too_low = field_reflectance(at_15_mrad(hemispherical=[HemisphericalValue(8, 0.8)]), trough)
    assert "above the hemi" in too_low.warnings[0]
    plain = field_reflectance(at_15_mrad(), trough)
    assert too_low.effective_uncertainty == plain.effective_uncertainty
    no_cone = ReflectanceTable(10, 0.84, hemispherical=[HemisphericalValue(8, 0.9)])
    assert "not used" in no_cone.warnings[0]


def test_warnings_come_by_their_effect_and_small_ones_are_folded_away(trough):
    texts = ("note", "small", "large", "doubt")
    table = at_15_mrad(warnings=texts, warning_effects={"note": 0, "small": 2e-4, "large": 0.2})
    result = field_reflectance(table, trough)
    shown, rest = folded(zip(result.warnings, result.warning_effects, strict=True))
    assert [text[:10] for text, _ in shown] == ["doubt", "large", "Only one a"]
    assert {"note", "small"} <= {text for text, _ in rest}
    assert list(result.warning_effects[1:]) == sorted(result.warning_effects[1:], reverse=True)
