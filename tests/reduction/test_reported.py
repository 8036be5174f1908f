import math
from dataclasses import replace

import pytest

from sunconic.reduction import Reported, Target, Tolerance, reduce_sample
from tests.optics.mirrors import NM
from tests.reduction.test_sample import AT_10, AT_60, SPHERE, conic, only_value, three_wavelengths

AT_660 = replace(AT_10, key="660", wavelength_nm=660)


def reading(value, incidence_deg=10, **fields):
    return Reported(f"read {value}", "sun_conic", incidence_deg, 15, value, **fields)


def test_readings_are_replicates_whose_stated_uncertainty_does_not_shrink():
    stated = {0.90: 0.002, 0.91: 0.003, 0.92: 0.004}
    value = only_value(reported=[reading(v, standard_uncertainty=u) for v, u in stated.items()])
    assert (value.origin, value.spectrum, value.wavelength_nm) == ("reported", None, None)
    assert (value.value, value.replicate_values) == (pytest.approx(0.91), tuple(stated))
    assert value.standard_uncertainty == pytest.approx(math.hypot(0.003, 0.01 / math.sqrt(3)))


def test_scatter_alone_is_no_uncertainty():
    assert only_value(reported=[reading(0.90), reading(0.91)]).standard_uncertainty is None


def test_readings_at_different_angles_are_not_averaged():
    value = only_value(reported=[reading(0.8, 8), reading(0.9, 11)])
    assert (value.value, value.incidence_deg) == (0.9, 11)
    assert "reported at 8 degrees and 15 mrad" in value.warnings[0]


def test_the_campaigns_tolerance_decides_which_readings_count():
    readings = [reading(0.9, 15)]
    assert "10" in reduce_sample([], [AT_10], reported=readings).missing
    assert not reduce_sample([], [AT_10], reported=readings, tolerance=Tolerance(5, 1)).missing


def test_a_reading_counts_in_its_own_light_only():
    plan = [AT_10, AT_660, *(replace(AT_10, key=band, band=band) for band in ("uv", "uva"))]
    readings = [reading(0.95, wavelength_nm=662), reading(0.5, wavelength_nm=663)]
    reduction = reduce_sample([], plan, reported=[*readings, reading(0.7, band="uva")])
    assert {each.target_key: each.value for each in reduction.values} == {"660": 0.95, "uva": 0.7}
    assert set(reduction.missing) == {"10", "uv"}


def test_of_two_wavelengths_the_nearer_counts():
    readings = [reading(0.8, wavelength_nm=658), reading(0.9, wavelength_nm=661)]
    (value,) = reduce_sample([], [AT_660], reported=readings).values
    assert value.value == 0.9
    assert "658 nm" in value.warnings[0]


def test_a_complete_spectrum_wins_and_says_so():
    value = only_value(conic("whole", 0.9), reported=[reading(0.8)])
    assert (value.origin, value.value) == ("measured", pytest.approx(0.9))
    assert "the reported value of 80.00 %" in value.warnings[-1]


def test_a_reported_value_wins_over_a_partial_spectrum():
    value = only_value(conic("late", 0.9, wavelength_nm=NM[NM > 400]), reported=[reading(0.8)])
    assert (value.origin, value.value, value.partial) == ("reported", 0.8, False)


def test_a_reported_value_wins_over_the_model_and_changes_nothing_else():
    measurements = [SPHERE, three_wavelengths(7.5), replace(three_wavelengths(), key="wide")]
    plan = [AT_60, AT_10, Target("sphere", "hemispherical", 8)]
    without, mixed = (
        reduce_sample(measurements, plan, model="tis_e", reported=readings)
        for readings in ([], [reading(0.5, 60)])
    )
    assert [each.origin for each in mixed.values] == ["reported", "modelled", "measured"]
    assert [each.value for each in mixed.values[1:]] == [each.value for each in without.values[1:]]
    assert [fit.subject for fit in mixed.fits] == [fit.subject for fit in without.fits]
    assert mixed.cones == without.cones != ()
