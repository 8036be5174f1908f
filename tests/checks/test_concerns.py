from dataclasses import replace

import numpy as np
import pytest
from pvlib.spectrum import get_reference_spectra

from sunconic.checks import (
    check_curve,
    check_settings,
    curve_concerns,
    is_flat,
    setting_concerns,
    weighing_concerns,
)
from sunconic.checks.effects import SMALLEST_EFFECT
from sunconic.errors import ReadError
from sunconic.optics import Weighting
from sunconic.readers import read
from sunconic.reduction import Target
from tests.checks.test_checks import NM, SILVER, SPHERE, cone, noise


def causes(value, *plan, nm=NM):
    return [each.cause for each in curve_concerns(nm, value, plan=plan)]


def target(**light):
    return Target("t", "hemispherical", 8, **light)


@pytest.mark.parametrize("at_nm", [1502.5, 1802.5, 2202.5])
def test_a_step_is_named_once_it_moves_the_solar_weighted_value_by_the_threshold(at_nm):
    sun = get_reference_spectra(NM)["direct"]
    least = SMALLEST_EFFECT * sun.sum() / sun[at_nm < NM].sum()
    assert causes(SILVER - 1.1 * least * (at_nm < NM)) == ["step"]
    assert causes(SILVER - 0.9 * least * (at_nm < NM)) == []


def test_a_step_at_2372_nm_matters_only_where_the_plan_reads_beyond_it():
    stepped = SILVER - 0.03 * (NM > 2372)
    assert "at 2372 nm" in check_curve(NM, stepped)[0]
    assert causes(stepped) == causes(stepped, target(wavelength_nm=660)) == []
    assert causes(stepped, target(wavelength_nm=2400)) == ["step"]


def test_a_fault_below_the_solar_range_matters_to_an_ultraviolet_band():
    nm = np.arange(280.0, 2501)
    spiked = np.interp(nm, NM, SILVER) + 0.5 * (nm == 312)
    assert causes(spiked, nm=nm) == causes(spiked, target(band="uva"), nm=nm) == []
    assert causes(spiked, target(band="uvb"), nm=nm) == ["wild_value"]


def test_a_harmless_spike_does_not_hide_a_smaller_one_that_matters():
    (concern,) = curve_concerns(NM, SILVER + 3 * (NM == 2480) - 0.5 * (NM == 600))
    assert "at 600 nm" in concern.text


def test_noise_matters_in_the_ultraviolet_and_not_at_the_far_end():
    assert causes(SILVER + noise(0.06) * (NM > 2300)) == []
    assert causes(SILVER + noise(0.06) * (NM < 450)) == ["noise"]


@pytest.mark.parametrize(
    "line",
    [0 * NM, 0.941 + 0 * NM, 0.941 + noise(0.001), 0.941 + 1e-6 * NM, 0.941 + 1e-4 * (NM % 10)],
    ids=["zero", "constant", "noisy", "tilted", "zigzag"],
)
def test_a_line_that_stands_in_for_a_number_is_flat(line):
    assert is_flat(NM[::-1], line[::-1])
    assert causes(line) == ["flat"]


def test_a_few_readings_are_flat_only_if_they_draw_a_line_across_the_spectrum():
    assert is_flat([320, 2500], [0.94, 0.94])
    assert not is_flat([550, 660, 850], [0.94] * 3)
    assert not is_flat([660], [0.94])


def test_no_real_spectrum_is_flat(reference_data):
    found = []
    for path in [*reference_data.glob("instruments/*/*"), *reference_data.glob("mirrors/*")]:
        try:
            found += read(path).series
        except ReadError:
            continue
    assert len(found) > 80
    assert [each.name for each in found if is_flat(each.wavelength_nm, each.value)] == []


@pytest.mark.parametrize(
    ("kept", "factor", "expected"),
    [
        (NM >= 335, 1, ["small_gap"]),
        (NM <= 1200, 1, ["partial"]),
        (NM <= 1200, 1.2, ["partial", "outside_limits"]),
        (NM % 100 == 20, 1, ["coarse"]),
        (NM % 500 == 0, 1, []),
    ],
)
def test_each_warning_of_the_weighting_has_its_cause(kept, factor, expected):
    found = weighing_concerns(NM[kept], factor * SILVER[kept], Weighting())
    assert [each.cause for each in found] == expected


def test_specimens_may_differ_but_the_replicates_of_one_may_not():
    one, other = cone("a", 0.90, specimen="1"), cone("b", 0.93, specimen="2")
    assert check_settings([one, other]) == {}
    found = setting_concerns([one, other, cone("c", 0.92, specimen="1", replicate=2)])
    assert {key: [each.cause for each in found[key]] for key in found} == {
        "a": ["replicates_differ"],
        "c": ["replicates_differ"],
    }


def test_a_cone_is_not_compared_with_the_hemisphere_of_another_specimen():
    bright = cone("c", 0.96, specimen="1")
    assert check_settings([replace(SPHERE, specimen="2"), bright]) == {}
    assert "c" in check_settings([replace(SPHERE, specimen="1"), bright])


def test_an_s_is_not_paired_with_the_p_of_another_specimen():
    s, p = (cone(side, 0.9, polarisation=side, specimen=side) for side in "sp")
    assert check_settings([s, p]).keys() == {"s", "p"}


def test_a_reading_above_100_percent_is_named_where_the_plan_takes_it():
    def found(nm):
        return weighing_concerns([550, 660], [0.93, 1.04], Weighting(), [target(wavelength_nm=nm)])

    assert found(550) == found(850) == ()
    assert [each.cause for each in found(660)] == ["outside_limits"]
