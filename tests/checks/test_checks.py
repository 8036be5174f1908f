from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from portal.demo.campaigns import SEED
from sunconic.checks import (
    check_certificate,
    check_curve,
    check_repeats,
    check_settings,
    data_digest,
)
from sunconic.readers import read
from sunconic.reduction import Measurement
from sunconic.simulation import simulate_round_robin

NM = np.arange(320.0, 2501, 5)
SILVER = 0.95 - 0.85 * np.exp(-(NM - 320) / 18) - 0.04 * np.exp(-(((NM - 1050) / 300) ** 2))


def noise(sd):
    return np.random.default_rng(1).normal(0, sd, NM.size)


def cone(key, level, acceptance_mrad=15, incidence_deg=10, **fields):
    curve = NM, np.full(NM.size, level)
    return Measurement(key, "sun_conic", incidence_deg, acceptance_mrad, *curve, **fields)


SPHERE = replace(cone("sphere", 0.94, None, 8), quantity="hemispherical")


@pytest.mark.parametrize(("at_nm", "size"), [(720, 0.008), (860, -0.008), (1800, 0.02)])
def test_a_step_is_found_wherever_the_detector_changes(at_nm, size):
    (warning,) = check_curve(NM, SILVER + noise(0.0001) + size * (at_nm < NM))
    assert f"{'up' if size > 0 else 'down'} by {100 * abs(size):.1f} %-p at {at_nm + 2}" in warning


def test_a_spike_and_fringes_are_neither_step_nor_noise():
    assert check_curve(NM, SILVER + 0.03 * (NM == 900)) == ()
    assert check_curve(NM, SILVER + 0.04 * np.sin(30_000 / NM)) == ()


@pytest.mark.parametrize("at_nm", [900, 2500])
def test_a_wild_point_in_a_spectrum_is_named(at_nm):
    (warning,) = check_curve(NM, np.where(at_nm == NM, 4.9, SILVER))
    assert f"{at_nm} nm is 490.0 %" in warning


@pytest.mark.parametrize(("typed", "shown"), [(9.41, "941 %"), (0.0941, "9.41 %")])
def test_a_slipped_decimal_mark_among_a_few_values_is_named(typed, shown):
    (warning,) = check_curve([320, 550, 660, 850], [0.08, 0.932, typed, 0.927])
    assert f"660 nm is {shown}" in warning


@pytest.mark.parametrize(("noisy", "where"), [(NM > 2300, "above 2400"), (NM < 450, "below 420")])
def test_a_noisy_end_is_named(noisy, where):
    (warning,) = check_curve(NM, SILVER + noise(0.06) * noisy)
    assert f"noisy {where} nm" in warning


def test_noise_outside_the_weighted_range_does_not_matter():
    assert check_curve(NM, SILVER + noise(0.06) * (NM > 2300), (320, 2200)) == ()


def test_a_cone_above_the_hemisphere_warns_only_beyond_the_uncertainty():
    assert check_settings([SPHERE, cone("c", 0.949)]) == {}  # 2 x hypot(0.35, 0.35) = 0.99 %-p
    assert "hemispherical reflectance by 1.2" in check_settings([SPHERE, cone("c", 0.952)])["c"][0]
    assert check_settings([SPHERE, cone("c", 0.952, standard_uncertainty=0.006)]) == {}
    assert check_settings([SPHERE, cone("c", 0.96, incidence_deg=70)]) == {}


def test_a_few_wavelengths_are_compared_with_the_spectrum_there():
    few = replace(cone("c", 0), wavelength_nm=[550, 660], value=[0.96, 0.96])
    assert "by 2.0 %-p" in check_settings([SPHERE, few])["c"][0]


def test_reflectance_must_not_fall_as_the_cone_widens():
    found = check_settings([cone("a", 0.90, 7), cone("b", 0.93, 15), cone("c", 0.91, 30)])
    assert list(found) == ["b"]
    assert "grows to 30 mrad, by 2.0 %-p" in found["b"][0]


def test_an_s_needs_the_p_of_its_own_replicate():
    s, p = (cone(side, 0.9, polarisation=side) for side in "sp")
    assert check_settings([s, p]) == {}
    assert "has no p spectrum" in check_settings([s, replace(p, replicate=2)])["s"][0]


def test_a_sun_conic_beam_must_be_the_suns():
    assert check_settings([cone("c", 0.9, beam_divergence_mrad=4.65)]) == {}
    assert "9.4 mrad" in check_settings([cone("c", 0.9, beam_divergence_mrad=9.4)])["c"][0]


def test_a_certificate_holds_at_its_own_angle_and_anywhere_near_normal():
    assert check_certificate((8, "unpolarised"), (12, "s")) == ()
    assert check_certificate((60, "s"), (60, "s")) == ()
    assert "scan is at 60° (p)" in check_certificate((60, "s"), (60, "p"))[0]


def test_the_same_numbers_are_found_whether_saved_as_percent_or_fractions():
    values = {"a": SILVER, "b": SILVER * 100 / 100, "c": SILVER + 1e-5}
    found = check_repeats({key: (data_digest(NM, v), key.upper()) for key, v in values.items()})
    assert list(found) == ["a", "b"]
    assert "those of B" in found["a"]
    assert "those of A" in found["b"]


@pytest.mark.parametrize("seed", [SEED, SEED + 1])
def test_the_demo_raises_no_alarm(seed):
    for _, group in groupby(simulate_round_robin(seed), lambda each: (each.lab, each.sample)):
        measurements = [each.as_measurement() for each in group]
        assert check_settings(measurements) == {}
        assert not any(check_curve(each.wavelength_nm, each.value) for each in measurements)


def test_clean_real_mirrors_raise_no_alarm(reference_data):
    folder = reference_data / "mirrors"
    sphere, conic = (read(folder / f"California10D_{q}_clean.dat").select() for q in ("Rh", "Rns"))
    matrix = [each for each in read(folder / "HS1matrix.txt").series if "clean" in each.name]
    for series in (sphere, conic, *matrix):
        assert check_curve(series.wavelength_nm, series.value) == ()
    pair = [replace(SPHERE, value=sphere.value), replace(cone("c", 0), value=conic.value)]
    assert check_settings(pair) == {}


def test_replicates_may_differ_as_far_as_their_uncertainties_allow():
    def warned(highest):  # 2 sqrt(2) times 0.35 %-p is 0.99 %-p
        levels = {"a": 0.905, "b": 0.9, "c": highest}
        return check_settings([cone(k, levels[k], replicate=n) for n, k in enumerate(levels, 1)])

    assert warned(0.9098) == {}
    assert warned(0.91).keys() == {"b", "c"}
    assert "Replicates 2 and 3 differ by 1.0 %-p" in warned(0.91)["b"][0]
