"""Conditions at one wavelength, and in the ultraviolet bands."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pvlib.spectrum import get_reference_spectra

from sunconic.optics import Weighting
from sunconic.reduction import Target, reduce_sample
from tests.optics.mirrors import NM, silvered, tis
from tests.reduction.test_sample import AT_10, AT_60, SPHERE, conic, three_wavelengths

AT_660 = replace(AT_10, key="660", wavelength_nm=660)
GUIDELINE_NM = {"uv": (280, 400), "uva": (315, 400), "uvb": (280, 315)}
PLAIN_SUMS = Weighting(rule="5nm")


def ramp(wavelength_nm):
    return 0.5 + np.asarray(wavelength_nm) / 10_000


def edge(wavelength_nm):
    """Like silver's: dark at 300 nm and bright at 400."""
    return 0.5 + 0.45 * np.tanh((np.asarray(wavelength_nm) - 335) / 20)


def scan(shape, start_nm, end_nm, step_nm=5, **options):
    wavelength_nm = np.arange(start_nm, end_nm + 0.1, step_nm)
    return conic(f"from {start_nm}", shape(wavelength_nm), 15, wavelength_nm, **options)


def in_band(band):
    return replace(AT_10, key=band, band=band)


def value_at(target, *measurements, **options):
    (value,) = reduce_sample(measurements, [target], **options).values
    return value


def why_missing(target, *measurements, **options):
    return reduce_sample(measurements, [target], **options).missing[target.key]


def test_a_spectrum_is_interpolated_and_is_not_partial_where_it_covers_the_wavelength():
    value = value_at(AT_660, scan(ramp, 403, 803, 10))
    assert (value.value, value.partial, value.warnings) == (pytest.approx(0.566), False, ())
    assert (value.origin, value.spectrum, value.wavelength_nm) == ("measured", None, None)


def test_replicates_and_their_standard_error_are_those_at_the_wavelength():
    spikes = [np.where(NM == 660, level, 0.9) for level in (0.88, 0.90, 0.92)]
    value = value_at(
        AT_660,
        *(conic(str(n), v, replicate=n, standard_uncertainty=0.003) for n, v in enumerate(spikes)),
    )
    assert value.replicate_values == pytest.approx((0.88, 0.90, 0.92))
    assert value.standard_uncertainty == pytest.approx(math.hypot(0.003, 0.02 / math.sqrt(3)))


def test_a_short_replicate_counts_at_the_wavelengths_that_it_covers():
    scans = conic("whole", 0.9), scan(np.ones_like, 600, 800, replicate=2)
    assert value_at(AT_660, *scans).replicate_values == pytest.approx((0.9, 1))
    assert value_at(replace(AT_660, wavelength_nm=450), *scans).value == pytest.approx(0.9)


def test_a_wavelength_beyond_the_spectrum_or_in_a_gap_has_no_value():
    assert "does not cover 660 nm" in why_missing(AT_660, scan(ramp, 700, 2500))
    gapped = conic("gapped", 0.9, wavelength_nm=NM[(NM <= 600) | (NM >= 720)])
    assert "does not cover 660 nm" in why_missing(AT_660, gapped)


def test_a_coarse_spectrum_says_between_which_points_it_is_read():
    assert "between 650 and 700 nm" in value_at(AT_660, scan(ramp, 300, 2500, 50)).warnings[0]


def test_separate_readings_count_within_2_nm_and_are_never_interpolated():
    assert value_at(AT_660, conic("few", [0.8, 0.9, 0.7], 15, [640, 658, 680])).value == 0.9
    assert "within 2 nm of 660 nm" in why_missing(AT_660, conic("few", 0.9, 15, [657, 663]))


def test_readings_that_come_one_wavelength_at_a_time_pair_by_wavelength():
    readings = [("a", 450, "s", 0.5), ("b", 660, "s", 0.9), ("c", 660, "p", 0.8)]
    scans = [conic(key, v, 15, [nm], polarisation=side) for key, nm, side, v in readings]
    value = value_at(AT_660, *scans)
    assert (value.value, value.measurement_keys) == (pytest.approx(0.85), ("b", "c"))


def test_a_spectrum_and_a_separate_reading_are_not_averaged():
    value = value_at(AT_660, conic("whole", 0.9), conic("diode", 0.8, 15, [660]))
    assert value.value == pytest.approx(0.9)
    assert "the separate reading at 660 nm" in value.warnings[0]


def test_a_spectrum_serves_every_light_though_one_condition_is_nearer():
    plan = [replace(AT_10, incidence_deg=12), AT_660, replace(in_band("uva"), incidence_deg=9)]
    reduction = reduce_sample([scan(ramp, 280, 2500)], plan)
    assert [each.target_key for each in reduction.values] == ["10", "660", "uva"]


@pytest.mark.parametrize("band", GUIDELINE_NM)
@pytest.mark.parametrize("sun", ["direct", "global"])
def test_a_band_is_weighted_by_the_guidelines_sums_whatever_the_campaigns_range(band, sun):
    start_nm, end_nm = GUIDELINE_NM[band]
    at_nm = np.arange(start_nm, end_nm + 1, 5.0)
    expected = np.average(edge(at_nm), weights=get_reference_spectra()[sun].loc[at_nm])
    weighting = Weighting(sun, (450, 2000), "5nm")
    # The scan covers the band and no more: for UVB, that is eight points.
    value = value_at(in_band(band), scan(edge, start_nm, end_nm), weighting=weighting)
    assert (value.value, value.partial, value.spectrum) == (pytest.approx(expected), False, None)


def test_a_band_follows_the_native_rule_too():
    sun = get_reference_spectra()["direct"].loc[315:400]
    expected = np.trapezoid(edge(sun.index) * sun, sun.index) / np.trapezoid(sun, sun.index)
    assert value_at(in_band("uva"), scan(edge, 280, 400, 0.5)).value == pytest.approx(expected)


@pytest.mark.parametrize("rule", ["native", "5nm"])
@pytest.mark.parametrize("band", ["uv", "uvb"])
def test_a_spectrum_from_300_nm_serves_every_band(rule, band):
    whole, cut = (
        value_at(in_band(band), scan(edge, first_nm, 2500), weighting=Weighting(rule=rule))
        for first_nm in (280, 300)
    )
    assert (cut.value, cut.warnings) == (pytest.approx(whole.value, abs=2e-4), ())


@pytest.mark.parametrize(
    ("band", "start_nm", "sun"),
    [("uvb", 305, "direct"), ("uva", 320, "direct"), ("uv", 300, "extraterrestrial")],
)
def test_part_of_a_band_gives_no_value_that_could_be_scored(band, start_nm, sun):
    why = why_missing(in_band(band), scan(edge, start_nm, 2500), weighting=Weighting(sun))
    assert "measure from a shorter wavelength" in why


@pytest.mark.parametrize("model", [None, "tis_e"])
def test_a_spectrum_outside_the_band_gives_a_reason(model):
    sphere = replace(scan(edge, 320, 2500), quantity="hemispherical")
    target = Target("uvb", "hemispherical", 10, band="uvb")
    assert "covers nothing of 280 to 315 nm" in why_missing(target, sphere, model=model)


def test_a_few_diodes_give_no_band():
    diodes = conic("diodes", 0.9, 15, [310, 365, 405])
    assert "cannot be weighted from 315 to 400 nm" in why_missing(in_band("uva"), diodes)


def test_a_scan_of_the_ultraviolet_serves_the_band_beside_one_for_sunlight():
    scans = scan(edge, 280, 400), scan(edge, 320, 2500)
    solar, uv = reduce_sample(scans, [AT_10, in_band("uv")], weighting=PLAIN_SUMS).values
    assert (solar.measurement_keys, uv.measurement_keys) == (("from 320",), ("from 280",))


def test_the_model_gives_a_wavelength_from_the_same_fit_with_that_wavelengths_uncertainty():
    plan = [AT_60, *(replace(AT_60, key=str(nm), wavelength_nm=nm) for nm in (400, 1500))]
    reduction = reduce_sample([SPHERE, three_wavelengths()], plan, model="tis_e")
    solar, blue, infrared = reduction.values
    assert blue.fit.subject == solar.fit.subject
    assert blue.value == pytest.approx(np.interp(400, solar.wavelength_nm, solar.spectrum))
    assert blue.model_uncertainty > 2 * solar.model_uncertainty > 2 * infrared.model_uncertainty
    assert blue.standard_uncertainty == pytest.approx(math.hypot(0.003, blue.model_uncertainty))


def test_the_model_fills_in_between_the_wavelengths_that_were_read():
    target = replace(AT_10, wavelength_nm=800)
    value = value_at(target, SPHERE, three_wavelengths(), model="tis_e")
    assert (value.origin, value.extrapolated, value.spectrum) == ("modelled", False, None)
    assert value.value == pytest.approx(np.interp(800, NM, silvered() * tis(10, 10, NM)), abs=1e-4)


def test_a_value_far_from_the_only_wavelength_is_extrapolated():
    diode = conic("diode", np.interp(660, NM, silvered()) - 0.005, 15, [660])
    plan = [replace(AT_10, key=str(nm), wavelength_nm=nm) for nm in (660, 635, 450)]
    own, near, far = reduce_sample([SPHERE, diode], plan, model="tis_e").values
    assert (own.origin, near.extrapolated, far.extrapolated) == ("measured", False, True)


def test_aluminium_is_not_carried_to_another_angle_in_the_ultraviolet():
    plan = [Target(str(nm), "hemispherical", 60, wavelength_nm=nm) for nm in (340, 400)]
    reduction = reduce_sample([SPHERE], plan, model="tis_e", mirror="aluminium")
    assert [each.target_key for each in reduction.values] == ["400"]
    assert "measure a hemispherical spectrum at 60 degrees" in reduction.missing["340"]
