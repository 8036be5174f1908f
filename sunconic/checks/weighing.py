"""The causes of the warnings that come with the values taken from a spectrum."""

from collections.abc import Iterable, Iterator

from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.checks.concerns import Cause, Concern
from sunconic.errors import InputError
from sunconic.optics import Weighting, solar_weighted
from sunconic.optics.light import Light, Monochromatic
from sunconic.optics.sampling import ascending
from sunconic.optics.weighting import (
    LEAST_COVERAGE,
    coarse_warnings,
    outside_warnings,
    solar_weights,
)
from sunconic.reduction import Target


def weighing_concerns(
    wavelength_nm: ArrayLike,
    reflectance: ArrayLike,
    weighting: Weighting,
    plan: Iterable[Target] = (),
) -> tuple[Concern, ...]:
    """Return the warnings of `solar_weighted`, and those at the `plan`'s wavelengths and bands."""
    curve, plan = ascending(wavelength_nm, reflectance), list(plan)
    named_nm = sorted({target.wavelength_nm for target in plan if target.wavelength_nm})
    at_named = (each for nm in named_nm for each in _at_wavelength(*curve, nm))
    bands = {target.band: target.light(weighting) for target in plan if target.band}
    in_bands = (each for light in bands.values() for each in _in_band(*curve, light))
    return (*_in_sunlight(*curve, weighting), *at_named, *in_bands)


def _in_band(wavelengths: FloatArray, values: FloatArray, band: Light) -> Iterator[Concern]:
    if band.is_covered_by(wavelengths):
        level = band.read(wavelengths, values).value
        if not 0 <= level <= 1:
            text = f"The value from {band} is {100 * level:.4g} %, outside 0 to 100 %."
            yield Concern(Cause.OUTSIDE_LIMITS, text)


def _at_wavelength(wavelengths: FloatArray, values: FloatArray, at_nm: float) -> Iterator[Concern]:
    try:
        found = Monochromatic(at_nm).read(wavelengths, values)
    except InputError:  # the spectrum gives no such value
        return
    cause = Cause.COARSE if 0 <= found.value <= 1 else Cause.OUTSIDE_LIMITS
    yield from (Concern(cause, text) for text in found.warnings)


def _in_sunlight(
    wavelengths: FloatArray, values: FloatArray, weighting: Weighting
) -> tuple[Concern, ...]:
    try:
        weighted = solar_weighted(wavelengths, values, weighting)
    except InputError:
        return ()
    of_range = Cause.PARTIAL if weighted.coverage < LEAST_COVERAGE else Cause.SMALL_GAP
    outside = outside_warnings(wavelengths, values, solar_weights(wavelengths, weighting))
    causes = dict.fromkeys(outside, Cause.OUTSIDE_LIMITS)
    causes |= dict.fromkeys(coarse_warnings(wavelengths, values, weighting), Cause.COARSE)
    return tuple(Concern(causes.get(text, of_range), text) for text in weighted.warnings)
