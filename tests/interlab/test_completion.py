import numpy as np
import pytest

import sunconic
from sunconic.interlab.completion import LabSpectrum, complete, consequence
from sunconic.optics import Weighting, solar_weighted
from tests.independent.mirrors import draw_mirror
from tests.independent.sun import WAVELENGTH_NM, solar_mean

NATIVE = Weighting()
SILVER = 0.95 / (1 + np.exp(-(WAVELENGTH_NM - 335) / 8))


def spectrum(lab, values, *, start_nm=300, end_nm=2500, condition=8, nm=WAVELENGTH_NM):
    kept = (nm >= start_nm) & (nm <= end_nm)
    return LabSpectrum(lab, condition, nm[kept], values[kept])


def completed(own, others, weighting=NATIVE):
    completion = complete(own, others, weighting)
    partial = solar_weighted(own.wavelength_nm, own.reflectance, weighting).value
    return partial + completion.shift, completion.standard_uncertainty


def test_the_shape_is_the_others_and_the_level_its_own():
    own = spectrum("a", 0.97 * SILVER, start_nm=360)
    value, _ = completed(own, [spectrum("b", SILVER), spectrum("c", 1.02 * SILVER)])
    assert value == pytest.approx(0.97 * solar_mean(SILVER), abs=1e-9)


def test_one_odd_shape_of_three_moves_only_the_uncertainty():
    own, alike = spectrum("a", SILVER, start_nm=360), [spectrum(lab, SILVER) for lab in "bc"]
    bright = spectrum("d", 0.95 - 3 / WAVELENGTH_NM**0.8)
    (_, narrow), (value, wide) = completed(own, alike), completed(own, [*alike, bright])
    assert value == pytest.approx(solar_mean(SILVER), abs=1e-9)
    assert wide > 3 * narrow > 0


def test_both_ends_and_a_gap_are_filled():
    whole = SILVER * (1 - 0.3 * (WAVELENGTH_NM / 2500) ** 6)
    kept = (WAVELENGTH_NM < 1800) | (WAVELENGTH_NM > 1940)
    own = spectrum("a", whole[kept], start_nm=335, end_nm=2400, nm=WAVELENGTH_NM[kept])
    assert completed(own, [spectrum("b", whole)])[0] == pytest.approx(solar_mean(whole), abs=1e-9)


@pytest.mark.parametrize(
    ("start_nm", "others"),
    [
        (335, []),
        (335, [spectrum("a", SILVER, condition=30)]),  # its own lab's
        (335, [spectrum("b", SILVER, start_nm=330)]),
        (335, [spectrum("b", np.full_like(SILVER, 0.94))]),  # a number sent as a line
        (400, [spectrum("b", SILVER)]),  # it lacks over 3 %
        (320, [spectrum("b", SILVER)]),  # it lacks nothing
    ],
)
def test_what_is_not_completed(start_nm, others):
    assert complete(spectrum("a", SILVER, start_nm=start_nm), others, NATIVE) is None


@pytest.mark.parametrize("rule", ["native", "5nm"])
def test_a_spectrum_that_counts_as_whole_can_complete_another(rule):
    other = spectrum("b", SILVER, start_nm=321, nm=WAVELENGTH_NM + 1)
    assert complete(spectrum("a", SILVER, start_nm=335), [other], Weighting(rule=rule))


def test_spectra_of_another_condition_serve_last_and_are_trusted_less():
    own = spectrum("a", SILVER, start_nm=350)
    alike, other = spectrum("b", SILVER), spectrum("c", SILVER**2, condition=60)
    assert completed(own, [other, alike]) == completed(own, [alike])
    borrowed = completed(own, [spectrum("c", SILVER, condition=60)])
    assert borrowed[1] > 3 * completed(own, [alike])[1]


def test_the_consequence_tells_the_two_kinds_of_partial_apart():
    def said(start_nm):
        own = spectrum("a", SILVER, start_nm=start_nm)
        return consequence(solar_weighted(own.wavelength_nm, own.reflectance))

    assert said(320) == ""
    assert "0.3 %" in said(335)
    assert "complete it" in said(335)
    assert "will not count" in said(400)


@pytest.mark.parametrize("start_nm", [325, 335, 350, 365])
def test_real_spectra_of_one_product_complete_each_other(reference_data, start_nm):
    """A clean mirror's hemispherical spectrum, from its near-specular one and its soiled twin's."""
    names = ("Rh_clean", "Rns_clean", "Rh_soiled")
    own, *others = (
        sunconic.read(reference_data / f"mirrors/California10D_{name}.dat").series[0]
        for name in names
    )
    value, uncertainty = completed(
        spectrum("a", own.value, start_nm=start_nm, nm=own.wavelength_nm),
        [spectrum(str(n), each.value, nm=each.wavelength_nm) for n, each in enumerate(others)],
    )
    error = value - solar_weighted(own.wavelength_nm, own.value).value
    assert abs(error) < min(0.0002, 2 * uncertainty)


def errors_and_uncertainties(rng, mirrors, rounds):
    """Labs that differ in level, slope, wavelength scale and noise, on mirrors from `tmm`."""

    def measured(truth):
        shifted = np.interp(WAVELENGTH_NM + rng.normal(0, 1), WAVELENGTH_NM, truth)
        in_the_uv = np.exp(-(WAVELENGTH_NM - 300) / 60)
        gain = 1 + rng.normal(0, 0.005) + rng.normal(0, 0.02) * in_the_uv
        return shifted * gain + rng.normal(0, 0.001 + 0.005 * in_the_uv)

    for _ in range(mirrors):
        mirror = draw_mirror(rng)
        for _ in range(rounds):
            borrows = rng.random() < 0.3
            own = measured(mirror.spectrum(WAVELENGTH_NM, *((60, 15) if borrows else (8,))))
            others = [
                spectrum(lab, measured(mirror.spectrum(WAVELENGTH_NM, 8)))
                for lab in "bcd"[: rng.integers(1, 4)]
            ]
            cut = spectrum("a", own, start_nm=rng.uniform(325, 370), condition=60 if borrows else 8)
            value, uncertainty = completed(cut, others)
            yield value - solar_mean(own), uncertainty


@pytest.mark.slow
def test_twice_the_uncertainty_holds_the_whole_spectrums_value():
    error, uncertainty = np.transpose([*errors_and_uncertainties(np.random.default_rng(), 30, 20)])
    assert np.mean(np.abs(error) <= 2 * uncertainty) > 0.93
    assert np.median(uncertainty) < 0.001
