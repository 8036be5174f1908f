"""The causes of the warnings that come with a solar-weighted value."""

import numpy as np
from numpy.typing import ArrayLike

from sunconic.checks.concerns import Cause, Concern
from sunconic.errors import InputError
from sunconic.optics import Weighting, solar_weighted
from sunconic.optics.sampling import ascending


def weighing_concerns(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, weighting: Weighting
) -> tuple[Concern, ...]:
    """Return the warnings of `solar_weighted` with their causes; none if it gives no value.

    A warning's cause is what must be taken away to silence it.
    """
    wavelengths, values = ascending(wavelength_nm, reflectance)
    try:
        weighted = solar_weighted(wavelengths, values, weighting)
    except InputError:
        return ()
    if not weighted.warnings:
        return ()
    of_range = solar_weighted(wavelengths, np.zeros_like(values), weighting).warnings
    when_clipped = solar_weighted(wavelengths, values.clip(0, 1), weighting).warnings

    def cause(text: str) -> Cause:
        if text in of_range:
            return Cause.PARTIAL if weighted.partial else Cause.SMALL_GAP
        return Cause.COARSE if text in when_clipped else Cause.OUTSIDE_LIMITS

    return tuple(Concern(cause(text), text) for text in weighted.warnings)
