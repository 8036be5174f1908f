import math
from dataclasses import replace

import numpy as np
import pytest

from sunconic.optics import MODELS, solar_weighted
from sunconic.reduction import Measurement, Target, Tolerance, match_target, reduce_sample
from tests.optics.mirrors import NM, THREE_NM, silvered, tis

SPHERE = Measurement("sphere", "hemispherical", 8, None, NM, silvered(), standard_uncertainty=0.003)
AT_10, AT_60 = (Target(str(angle), "sun_conic", angle, 15) for angle in (10, 60))


def conic(key, value, acceptance_mrad=15, wavelength_nm=NM, **options):
    values = np.broadcast_to(value, np.shape(wavelength_nm))
    return Measurement(key, "sun_conic", 10, acceptance_mrad, wavelength_nm, values, **options)


def three_wavelengths(acceptance_mrad=15):
    value = silvered(THREE_NM) * tis(10, 10, THREE_NM)
    return conic("few", value, acceptance_mrad, THREE_NM, standard_uncertainty=0.003)


def only_value(*measurements, **options):
    (value,) = reduce_sample(measurements, [AT_10], **options).values
    return value


def test_a_measurement_counts_for_the_nearest_target_within_the_tolerance():
    targets = [AT_10, Target("narrow", "sun_conic", 10, 12.3), Target("h", "hemispherical", 10)]
    wide = Tolerance(2, 2.7)
    assert match_target("sun_conic", 8, 14.8, targets, wide) == AT_10
    assert match_target("sun_conic", 10, 12.3, targets, wide).key == "narrow"
    assert match_target("sun_conic", 10, 12.3, [AT_10], wide) == AT_10
    assert match_target("hemispherical", 8, None, targets, wide).key == "h"
    assert match_target("sun_conic", 12.1, 15, targets, wide) is None
    assert match_target("specular", 10, 15, targets, wide) is None


def test_two_settings_that_match_one_target_are_not_averaged():
    value = only_value(conic("far", 0.8, 12.3), conic("near", 0.9, 14.8), tolerance=Tolerance(2, 3))
    assert value.value == pytest.approx(0.9)
    assert (value.acceptance_mrad, value.measurement_keys) == (14.8, ("near",))
    assert "Left out: the sun-conic spectrum at 10 degrees and 12.3 mrad" in value.warnings[0]


def test_s_and_p_pair_up_even_on_different_wavelengths():
    p = conic("p", 0.8, wavelength_nm=np.arange(300, 2600, 7), polarisation="p")
    value = only_value(conic("s", 0.9, polarisation="s"), p)
    assert (value.value, value.coverage) == pytest.approx((0.85, 1))
    assert len(value.replicate_values) == 1


def test_an_s_without_its_p_is_not_a_value():
    lonely = conic("s", 0.5, polarisation="s", replicate=2)
    assert "its s but not its p" in reduce_sample([lonely], [AT_10]).missing["10"]
    value = only_value(lonely, conic("whole", 0.9))
    assert value.value == pytest.approx(0.9)
    assert "replicate 2" in value.warnings[0]


def test_replicates_add_their_standard_error_and_the_stated_uncertainty_does_not_shrink():
    levels = (0.90, 0.91, 0.92)
    value = only_value(
        *(conic(str(n), v, replicate=n, standard_uncertainty=0.003) for n, v in enumerate(levels))
    )
    assert value.replicate_values == pytest.approx(levels)
    assert value.standard_uncertainty == pytest.approx(math.hypot(0.003, 0.01 / math.sqrt(3)))


def test_a_short_replicate_does_not_cut_the_complete_one():
    value = only_value(conic("a", 0.9), conic("b", 0.5, wavelength_nm=NM[:40], replicate=2))
    assert (value.partial, value.measurement_keys) == (False, ("a",))


def test_a_partial_spectrum_is_marked_and_a_model_completes_it():
    short = conic("short", (silvered() * tis(10, 10))[10:60], wavelength_nm=NM[10:60])
    assert only_value(SPHERE, short).partial
    completed = only_value(SPHERE, short, model="tis_e")
    assert (completed.partial, completed.origin) == (False, "modelled")


def test_a_few_wavelengths_need_a_model_and_a_hemispherical_spectrum():
    few = three_wavelengths()
    assert "scatter model" in reduce_sample([SPHERE, few], [AT_10]).missing["10"]
    assert "hemispherical" in reduce_sample([few], [AT_10], model="tis_e").missing["10"]
    value = only_value(SPHERE, few, model="tis_e")
    assert value.value == pytest.approx(solar_weighted(NM, silvered() * tis(10, 10)).value)
    assert (value.origin, value.measurement_keys) == ("modelled", ("sphere", "few"))


def test_wavelengths_given_one_at_a_time_are_fitted_together():
    values = three_wavelengths().value
    singles = [conic(str(nm), v, 15, [nm]) for nm, v in zip(THREE_NM, values, strict=True)]
    (fit,) = reduce_sample([SPHERE, *singles], []).fits
    assert (fit.sigma_nm, len(fit.measurement_keys)) == (pytest.approx(10), 3)


def test_a_modelled_value_holds_the_models_uncertainty():
    (value,) = reduce_sample([SPHERE, three_wavelengths(14.2)], [AT_60], model="tis_e").values
    assert value.acceptance_mrad == 14.2
    assert value.model_uncertainty > 0.001
    assert value.standard_uncertainty == pytest.approx(math.hypot(0.003, value.model_uncertainty))


@pytest.mark.parametrize(("model", "lack"), [("tis_f", "two incidence"), ("coupled", "9.1 mrad")])
def test_a_model_that_cannot_reach_a_target_says_what_to_measure(model, lack):
    result = reduce_sample([SPHERE, three_wavelengths()], [AT_10, AT_60], model=model)
    assert [value.target_key for value in result.values] == ["10"]
    assert lack in result.missing["60"]


def test_a_beam_that_is_not_the_suns_is_not_averaged_with_one_that_is():
    odd = conic("odd", 0.8, beam_divergence_mrad=1)
    assert "1 mrad, not 4.7" in only_value(odd).warnings[0]
    assert only_value(odd, conic("sun", 0.9, beam_divergence_mrad=5)).value == pytest.approx(0.9)


@pytest.mark.parametrize("model", [None, *MODELS])
@pytest.mark.parametrize(
    "poor",
    [
        conic("nan", np.nan),
        conic("dark", 0.0),
        conic("negative", -0.2),
        conic("percent", 94.0),
        conic("infrared", 0.9, wavelength_nm=NM + 3000),
        conic("empty", 0.9, wavelength_nm=[]),
        conic("no aperture", 0.9, None),
        Measurement("grazing", "sun_conic", 89, 15, NM, silvered()),
        Measurement("dark sphere", "hemispherical", 0, None, NM, 0 * NM),
        Measurement("sparse sphere", "hemispherical", 0, None, [550], [0.9]),
    ],
    ids=lambda measurement: measurement.key,
)
@pytest.mark.filterwarnings("error")
def test_poor_data_give_a_finite_value_or_a_reason(poor, model):
    for others in ([], [SPHERE], [three_wavelengths(9)], [SPHERE, three_wavelengths(9)]):
        result = reduce_sample([poor, *others], [AT_10, AT_60], model=model)
        assert len(result.values) + len(result.missing) == 2
        numbers = [n for r in result.values + result.fits for n in vars(r).values()]
        assert all(math.isfinite(n) for n in numbers if isinstance(n, float))


def test_the_california_mirror_is_fitted_even_off_the_plan(reference_data):
    whole, near = (
        np.loadtxt(reference_data / f"mirrors/California10D_{name}_clean.dat", skiprows=1).T
        for name in ("Rh", "Rns")
    )
    measurements = [
        Measurement("h", "hemispherical", 8, None, *whole),
        Measurement("c", "sun_conic", 10, 12.3, *near),
    ]
    (fit,) = reduce_sample(measurements, [AT_60]).fits
    assert (fit.model, fit.verdict, fit.measurement_keys) == ("tis_e", "good", ("c",))
    assert fit.sigma_nm == pytest.approx(2.42109, rel=1e-3)


def test_a_modelled_value_says_whether_it_is_extrapolated_or_rests_on_a_poor_fit():
    steep_sphere = Target("h", "hemispherical", 60)
    targets = [AT_10, AT_60, steep_sphere]
    clean = reduce_sample([SPHERE, three_wavelengths()], targets, model="tis_e").values
    assert [value.extrapolated for value in clean] == [False, True, True]
    assert not any(value.poor_fit for value in clean)
    dusty = reduce_sample([SPHERE, conic("dusty", 0.8 * silvered())], targets, model="tis_e").values
    assert [value.poor_fit for value in dusty] == [False, True, False]


def test_going_down_from_a_steep_angle_is_extrapolation_too():
    steep = Measurement("steep", "hemispherical", 60, None, NM, silvered())
    (value,) = reduce_sample([steep], [Target("h", "hemispherical", 8)], model="tis_e").values
    assert value.extrapolated
    assert "no less than 60 degrees" in value.warnings[0]


def test_the_fits_are_tis_e_at_each_setting_and_then_those_that_values_rest_on():
    measurements = [SPHERE, three_wavelengths(), conic("narrow", silvered() * tis(14, 10), 9)]
    result = reduce_sample(measurements, [AT_10, AT_60], model="coupled")
    kinds = [(fit.model, fit.joint) for fit in result.fits]
    assert kinds == [("tis_e", False), ("tis_e", False), ("coupled", False), ("coupled", True)]
    assert [value.fit for value in result.values] == list(result.fits[2:])


def test_a_known_fit_is_kept_until_its_hemispherical_spectrum_changes():
    known = reduce_sample([SPHERE, three_wavelengths()], []).fits
    wider = conic("wider", silvered() * tis(5, 10), 30)
    fits = reduce_sample([SPHERE, three_wavelengths(), wider], [], known_fits=known).fits
    assert (fits[0], fits[1].sigma_nm) == (known[0], pytest.approx(5, rel=1e-4))
    brighter = Measurement("brighter", "hemispherical", 8, None, NM, silvered() + 0.01)
    (fit,) = reduce_sample([brighter, three_wavelengths()], [], known_fits=known).fits
    assert fit.sigma_nm > 10.5


def test_what_is_no_mirror_is_neither_fitted_nor_modelled():
    targets = [AT_60, Target("h", "hemispherical", 60)]
    result = reduce_sample([SPHERE, three_wavelengths()], targets, model="tis_e", mirror=None)
    assert (result.values, result.fits) == ((), ())


def test_a_value_from_one_wavelength_says_that_its_model_is_unchecked():
    value = only_value(SPHERE, conic("red", 0.9, wavelength_nm=[660]), model="tis_e")
    assert "unchecked" in value.warnings[0]
    assert only_value(SPHERE, three_wavelengths(), model="tis_e").warnings == ()


def test_a_dark_sample_gets_no_coupled_sigma_and_no_unremarked_value():
    dark = Measurement("dark", "hemispherical", 8, None, NM, 0 * NM + 0.035)
    few = conic("few", 0.028, wavelength_nm=THREE_NM)
    assert "too dark" in reduce_sample([dark, few], [AT_10], model="coupled").missing["10"]
    value = only_value(dark, few, model="tis_e")
    assert value.poor_fit
    assert "reflects 3.5 %" in value.warnings[0]


def test_wide_apertures_that_see_no_scatter_give_no_value_at_a_narrow_one():
    wide = [
        conic(str(mrad), silvered(THREE_NM), mrad, THREE_NM, standard_uncertainty=0.003)
        for mrad in (100, 200)
    ]
    assert "too little" in reduce_sample([SPHERE, *wide], [AT_10], model="tis_e").missing["10"]


def test_tis_f_needs_no_second_angle_between_apertures_at_one():
    conics = [conic(str(mrad), silvered() * tis(150 / mrad, 10), mrad) for mrad in (10, 30)]
    value = only_value(SPHERE, *conics, model="tis_f")
    assert value.value == pytest.approx(
        solar_weighted(NM, silvered() * tis(10, 10)).value, abs=1e-5
    )


def test_of_two_partial_replicates_the_wider_counts_and_not_their_overlap():
    infrared = conic("infrared", 0.5, wavelength_nm=NM[75:], replicate=2)
    value = only_value(conic("visible", 0.9, wavelength_nm=NM[:80]), infrared)
    assert (value.value, value.partial) == (pytest.approx(0.9), True)
    assert "replicate 2" in value.warnings[-1]


def test_replicates_far_apart_are_remarked_on():
    value = only_value(conic("a", 0.9), conic("b", 0.7, replicate=2))
    assert "differ by 20.0 %-p" in value.warnings[0]


def test_replicates_and_their_stated_uncertainties_are_plainly_averaged():
    given = [(0.900, 0.002), (0.900, 0.002), (0.906, 0.005)]
    value = only_value(
        *(conic(str(i), x, standard_uncertainty=u) for i, (x, u) in enumerate(given))
    )
    assert value.value == pytest.approx(0.902)
    assert value.standard_uncertainty == pytest.approx(math.hypot(0.003, 0.002))


def test_replicates_at_a_few_wavelengths_add_their_standard_error_too():
    few = three_wavelengths()
    pair = [replace(few, key=str(shift), value=few.value + shift) for shift in (-0.004, 0.004)]
    value = only_value(SPHERE, *pair, model="tis_e")
    expected = math.hypot(0.003, 0.004, value.model_uncertainty)
    assert value.standard_uncertainty == pytest.approx(expected)


def test_a_complete_spectrum_goes_before_a_nearer_partial_one():
    value = only_value(conic("short", 0.8, 15, NM[NM > 400]), conic("whole", 0.9, 14.5))
    assert (value.measurement_keys, value.partial) == (("whole",), False)


def test_a_few_wavelengths_are_modelled_at_their_true_angle_as_a_spectrum_would_be_taken():
    few = replace(three_wavelengths(), incidence_deg=12)
    value = only_value(SPHERE, few, model="tis_e")
    expected = solar_weighted(NM, silvered() * tis(10, 10)).value
    assert (value.incidence_deg, value.value) == (12, pytest.approx(expected))


def test_specular_reflectance_never_passes_for_sun_conic():
    laser = replace(three_wavelengths(), quantity="specular")
    assert "second one" in reduce_sample([SPHERE, laser], [AT_10], model="tis_e").missing["10"]


def test_a_value_modelled_from_the_infrared_alone_is_extrapolated():
    infrared_nm = NM[NM >= 1500]
    offset = conic("infrared", 0.98 * silvered(infrared_nm), 15, infrared_nm)
    value = only_value(SPHERE, offset, model="tis_e")
    assert value.value < 0.98 * solar_weighted(NM, silvered()).value - 0.05
    assert value.extrapolated
    assert "1500 nm and more" in value.warnings[0]
