"""The causes of the warnings that come with a solar-weighted value."""

from numpy.typing import ArrayLike

from sunconic.checks.concerns import Cause, Concern
from sunconic.errors import InputError
from sunconic.optics import Weighting, solar_weighted
from sunconic.optics.sampling import ascending
from sunconic.optics.weighting import (
    LEAST_COVERAGE,
    coarse_warnings,
    outside_warnings,
    solar_weights,
)


def weighing_concerns(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, weighting: Weighting
) -> tuple[Concern, ...]:
    """Return the warnings of `solar_weighted` with their causes; none if it gives no value."""
    wavelengths, values = ascending(wavelength_nm, reflectance)
    try:
        weighted = solar_weighted(wavelengths, values, weighting)
    except InputError:
        return ()
    of_range = Cause.PARTIAL if weighted.coverage < LEAST_COVERAGE else Cause.SMALL_GAP
    outside = outside_warnings(wavelengths, values, solar_weights(wavelengths, weighting))
    causes = dict.fromkeys(outside, Cause.OUTSIDE_LIMITS)
    causes |= dict.fromkeys(coarse_warnings(wavelengths, values, weighting), Cause.COARSE)
    return tuple(Concern(causes.get(text, of_range), text) for text in weighted.warnings)
