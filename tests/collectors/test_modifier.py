import json

import numpy as np
import pvlib
import pytest
from scipy import optimize, stats

from sunconic.collectors import b0_modifier, fit_modifier, optical_loss, outdoor_reflectance
from sunconic.collectors.curve_files import read_reflectance_curve
from sunconic.collectors.modifier import b0_uncertainty
from sunconic.errors import InputError
from sunconic.optics import Irradiance

ANGLES = np.array([0, 10, 20, 30, 40, 50, 60])


def on_tians_line(incidence_deg):
    return 1 - (0.915 - 0.0196 * (1 / np.cos(np.radians(incidence_deg)) - 1))


def noisy(seed, dust=0.0):
    noise = np.random.default_rng(seed).normal(0, 0.003, len(ANGLES))
    return on_tians_line(ANGLES) + dust + noise


def test_points_on_tians_line_give_the_papers_values():
    fit = fit_modifier(ANGLES, on_tians_line(ANGLES))
    assert fit.tau_alpha_normal.value == pytest.approx(0.915)
    assert fit.b0.value == pytest.approx(0.0214, abs=5e-5)
    assert fit.r_squared == pytest.approx(1)
    assert fit.warnings == ()


@pytest.mark.parametrize("b0", [0, 0.0214, 0.25])
def test_the_modifier_agrees_with_pvlib(b0):
    angles = np.arange(-180, 180, 0.5)
    assert b0_modifier(angles, b0) == pytest.approx(pvlib.iam.ashrae(angles, b0))


def test_uncertainties_agree_with_a_nonlinear_fit_of_b0_itself():
    values, covariance = optimize.curve_fit(
        lambda angle, normal, b0: normal * pvlib.iam.ashrae(angle, b0), ANGLES, 1 - noisy(1), [1, 0]
    )
    fit = fit_modifier(ANGLES, noisy(1))
    for found, value, variance in zip(
        [fit.tau_alpha_normal, fit.b0], values, np.diag(covariance), strict=True
    ):
        assert found.interval == pytest.approx(
            stats.t.interval(0.95, 5, value, variance**0.5), rel=1e-4
        )
    line = stats.linregress(1 / np.cos(np.radians(ANGLES)), noisy(1))
    assert fit.r_squared == pytest.approx(line.rvalue**2)


def test_steep_angles_are_left_out_with_a_warning():
    fit = fit_modifier([90, *ANGLES, 80], [1, *on_tians_line(ANGLES), 0.4])
    assert fit.b0.value == pytest.approx(0.0196 / 0.915)
    assert fit.incidence_deg[~fit.used].tolist() == [80, 90]
    assert fit.warnings == ("left out as too steep for the b0 model (above 70°): 80°, 90°",)


def test_two_points_give_a_line_without_an_uncertainty():
    result = json.loads(json.dumps(fit_modifier([0, 60], [0.1, 0.19]).as_dict(), allow_nan=False))
    assert result["b0"] == pytest.approx(0.1)
    assert result["b0_uncertainty"] is result["b0_interval"] is None
    assert "third angle" in result["warnings"][0]


@pytest.mark.parametrize(
    ("angles", "reflectance", "warning"),
    [
        ([0, 10, 20], [0.1, 0.101, 0.104], "angles end at 20°"),
        ([0, 45, 60], [0.2, 0.159, 0.1], "b0 is negative"),
        ([0, 30, 45, 60], [0.1, 0.11, 0.09, 0.1], "cannot be told from zero"),
    ],
)
def test_a_doubtful_fit_says_why(angles, reflectance, warning):
    assert warning in " ".join(fit_modifier(angles, reflectance).warnings)


@pytest.mark.parametrize(
    ("angles", "reflectance", "message"),
    [
        ([0, 30, 95], [0.1, 0.1, 0.1], "95° is above 90 degrees"),
        ([30, 30, -30], [0.1, 0.11, 0.1], "only a single angle, 30°"),
        ([], [], "at least two different angles"),
        ([30, 80, 85], [0.1, 0.4, 0.6], "too steep"),
        ([0, 30], [8.5, 9], "as a fraction"),
        ([0, 30], [0.1, np.nan], "must be a number"),
        ([0, 30], [0.1], "2 angles but 1"),
        ([0, 30], [1, 1], "b0 is undefined"),
    ],
)
def test_points_that_give_no_line_are_refused(angles, reflectance, message):
    with pytest.raises(InputError, match=message):
        fit_modifier(angles, reflectance)


def test_the_loss_to_dust_is_the_fall_at_normal_incidence():
    clean = on_tians_line(ANGLES)
    loss = optical_loss(fit_modifier(ANGLES, clean), fit_modifier(ANGLES, 1 - 0.92 * (1 - clean)))
    assert loss.relative.value == pytest.approx(0.08)
    assert loss.absolute.value == pytest.approx(0.915 * 0.08)
    assert loss.b0_change.value == pytest.approx(0, abs=1e-12)


def test_the_interval_of_the_loss_holds_the_truth_19_times_in_20():
    def holds(seed):
        fits = fit_modifier(ANGLES, noisy(seed)), fit_modifier(ANGLES, noisy(seed + 1, dust=0.05))
        low, high = optical_loss(*fits).relative.interval
        return low < 0.05 / 0.915 < high

    assert 0.93 < np.mean([holds(seed) for seed in range(0, 1200, 2)]) < 0.98


def test_the_outdoor_correction_is_tians_equation_7():
    wavelength_nm = np.arange(300.0, 1101)
    reflectance = wavelength_nm / 1e4
    tilted = Irradiance(wavelength_nm, wavelength_nm / 1000)
    reference = Irradiance(wavelength_nm, np.full_like(wavelength_nm, 0.5))
    found = outdoor_reflectance(wavelength_nm, reflectance, tilted, reference, (350, 1000))
    assert found.value == pytest.approx((1000**3 - 350**3) / 3e7 / (0.5 * 650), rel=1e-5)
    with pytest.raises(InputError, match="does not cover 350 to 1000 nm"):
        outdoor_reflectance(wavelength_nm[:500], reflectance[:500], tilted, reference, (350, 1000))


def test_a_stated_uncertainty_gives_b0_the_spread_that_simulated_labs_show():
    angles_deg, stated = np.array([8, 30, 45, 60]), 0.0035
    truth = 1 - 0.915 * (1 - 0.1 * (1 / np.cos(np.radians(angles_deg)) - 1))
    draw = np.random.default_rng(1).normal
    errors = (draw(size=(2000, 4)) + draw(size=(2000, 1))) * stated / np.sqrt(2)
    spread = np.std([fit_modifier(angles_deg, truth + each).b0.value for each in errors])
    assert b0_uncertainty(fit_modifier(angles_deg, truth), stated) == pytest.approx(
        spread, rel=0.05
    )


def test_a_wide_scatter_about_the_line_outweighs_the_stated_uncertainty():
    fit = fit_modifier([0, 30, 45, 60], [0.08, 0.13, 0.07, 0.12])
    assert b0_uncertainty(fit, 0.001) == pytest.approx(fit.b0.standard_uncertainty, rel=1e-3)


@pytest.mark.parametrize(
    ("reflectance", "doubt"),
    [([0.085, 0.2, 0.09, 0.1], "fit is poor"), ([0.5, 0.56, 0.67, 0.9], "their unit")],
)
def test_points_that_no_cover_gives_are_questioned(reflectance, doubt):
    assert doubt in fit_modifier([0, 30, 45, 60], reflectance).warnings[-1]


def test_the_relative_loss_has_the_uncertainty_of_a_quotient():
    before, after = (
        fit_modifier(ANGLES, on_tians_line(ANGLES) + 0.002 * np.sin(ANGLES) + dust)
        for dust in (0, 0.4)
    )
    old, new = before.tau_alpha_normal, after.tau_alpha_normal
    relative = np.hypot(*(each.standard_uncertainty / each.value for each in (old, new)))
    found = optical_loss(before, after).relative.standard_uncertainty
    assert found == pytest.approx(new.value / old.value * relative)


def test_a_curve_may_be_in_radians_and_percent():
    curve = read_reflectance_curve(b"angle (rad),reflectance\n0,8.5\n1,10\n", "cover.csv")
    assert (*curve.angle_deg, *curve.value) == pytest.approx((0, 57.29578, 0.085, 0.1))
