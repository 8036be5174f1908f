import subprocess
import sys

import numpy as np
import pytest

from sunconic import fields
from sunconic.errors import InputError
from sunconic.fields import ReflectanceTable, field_reflectance


@pytest.fixture(scope="module")
def trough(sky):
    return fields.angle_distribution(fields.EUROTROUGH, sky)


def test_a_lone_point_shifts_the_fuller_curve_and_keeps_its_trend():
    table = ReflectanceTable([10, 30, 60, 10], [0.94, 0.93, 0.90, 0.935], [15, 15, 15, 12.3])
    assert table.at([10, 30, 60], 12.3) == pytest.approx([0.935, 0.925, 0.895])
    assert table.at(45, 13.65) == pytest.approx(0.9125)
    assert (table.near_normal.acceptance_mrad, table.near_normal.reflectance) == (15, 0.94)


def test_a_lone_point_at_8_degrees_is_compared_with_10_degrees():
    table = ReflectanceTable([10, 60, 8], [0.94, 0.90, 0.93], [15, 15, 7])
    assert table.at(60, [7, 15]) == pytest.approx([0.89, 0.90])


def test_a_lone_point_far_beyond_the_curve_lengthens_it_and_shifts_nothing():
    table = ReflectanceTable([10, 60, 75], [0.94, 0.90, 0.80], [15, 15, 12.3])
    assert table.at([10, 60, 75], 12.3) == pytest.approx([0.94, 0.90, 0.80])


def test_true_acceptance_angles_that_all_differ_still_form_one_curve():
    table = ReflectanceTable([60, 10, 30], [0.90, 0.94, 0.93], [15.2, 14.8, 15.0])
    assert table.at([10, 30, 60], 20) == pytest.approx([0.94, 0.93, 0.90])


def test_any_scattered_table_passes_through_its_points():
    random = np.random.default_rng(0)
    for _ in range(30):
        cell = random.choice(35, random.integers(1, 15), replace=False)
        theta, phi, rho = cell // 5 * 12, cell % 5 * 4 + 5, random.uniform(0.8, 1, len(cell))
        assert ReflectanceTable(theta, rho, phi).at(theta, phi) == pytest.approx(rho)


def test_repeated_points_are_averaged_with_a_warning():
    table = ReflectanceTable([10, 10], [0.9, 0.92])
    assert table.at(10) == pytest.approx(0.91)
    assert "averaged" in table.warnings[0]


@pytest.mark.parametrize(
    ("theta", "rho"),
    [([], []), ([10, 20], [1, 1, 1]), ([95], [0.9]), ([10], [94]), ([10], [np.nan])],
)
def test_a_table_that_is_none_is_refused(theta, rho):
    with pytest.raises(InputError):
        ReflectanceTable(theta, rho)


def test_a_correlated_uncertainty_does_not_average_away_but_cancels_in_the_difference(trough):
    result = field_reflectance(
        ReflectanceTable([0, 30, 60, 90], 0.95 - np.arange(4) / 30, None, 0.003), trough
    )
    assert result.standard_uncertainty == pytest.approx(0.003)
    assert result.difference_from_near_normal == pytest.approx(-trough.mean_incidence_deg / 900)
    assert result.difference_uncertainty == pytest.approx(0, abs=1e-12)
    assert (result.share_above_measured, result.warnings) == (0, ())


def test_the_extrapolation_uncertainty_is_what_the_last_slope_would_change(trough):
    result = field_reflectance(ReflectanceTable([0, 40], [0.95, 0.91], None, 0.003), trough)
    missed = result.reflectance - (0.95 - trough.mean_incidence_deg / 1000)
    assert result.extrapolation_uncertainty == pytest.approx(missed)
    assert result.standard_uncertainty == pytest.approx(np.hypot(0.003, missed))
    assert "above the largest measured" in result.warnings[0]


def test_no_uncertainty_is_claimed_where_none_was_stated(trough):
    result = field_reflectance(ReflectanceTable(10, 0.9, 15), trough)
    assert result.standard_uncertainty is None
    assert result.share_outside_acceptance == pytest.approx(1)
    assert "One incidence angle" in " ".join(result.warnings)


def test_a_model_lends_its_shape_outside_the_measurements_but_not_its_level(trough):
    def truth(theta, phi):
        return (0.95 - theta / 900) * (0.9 + phi / 500)

    theta, phi = np.array([[10.0], [30.0]]), np.array([14.0, 15.0])
    table = ReflectanceTable(theta, truth(theta, phi), phi)
    result = field_reflectance(table, trough, lambda theta, phi: truth(theta, phi) / 2)
    whole = truth(trough.incidence_nodes_deg[:, None], trough.acceptance_nodes_mrad)
    assert result.reflectance == pytest.approx((whole * trough.weight).sum(), abs=1e-7)
    assert result.outside_measured == "model"
    effect = result.reflectance - field_reflectance(table, trough).reflectance
    assert result.extrapolation_uncertainty == pytest.approx(abs(effect) / np.sqrt(3))
    with pytest.raises(InputError, match="not a reflectance"):
        field_reflectance(table, trough, lambda theta, phi: np.nan)


def test_the_soltrace_table_runs_from_zero_in_mrad(trough):
    assert fields.soltrace_table(ReflectanceTable([15, 60], [0.94, 0.9]), trough).split() == [
        "0.000,0.940000", "261.799,0.940000", "1047.198,0.900000", "1570.796,0.900000",
    ]  # fmt: skip


def test_importing_the_package_loads_neither_pvlib_nor_pandas():
    code = "import sys, sunconic.fields; sys.exit(bool({'pvlib', 'pandas'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(("angles_deg", "warned"), [([10, 60], True), ([10, 30, 60], False)])
def test_a_long_way_between_measured_angles_is_warned_of(trough, angles_deg, warned):
    warnings = field_reflectance(ReflectanceTable(angles_deg, 0.9), trough).warnings
    assert any("Nothing was measured between" in text for text in warnings) == warned


def test_the_slope_in_acceptance_is_continued_logarithmically():
    sky = fields.clear_sky(fields.Site(37, 0), step_minutes=240)
    at_5_mrad = fields.Tower(fields.Layout(0, 600), 800, 2000 * np.tan(0.005))
    table = ReflectanceTable(10, [0.90, 0.93], [10, 20])
    result = field_reflectance(table, fields.angle_distribution(at_5_mrad, sky))
    assert (result.reflectance, result.extrapolation_uncertainty) == pytest.approx((0.90, 0.03))
