"""The conversion of a relative scan to absolute reflectance. Nothing here extrapolates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import ascending, covers

Curve = tuple[ArrayLike, ArrayLike]
"""Wavelengths in nm, and values as fractions."""

_LEAST_SPAN = 1e-3  # a fraction of the baselines' median distance; below it all is noise


@dataclass(frozen=True, eq=False)
class Absolute:
    wavelength_nm: FloatArray
    value: FloatArray
    steps: tuple[str, ...]
    """What was done, in order, as sentences."""
    warnings: tuple[str, ...]


def make_absolute(
    wavelength_nm: ArrayLike,
    value: ArrayLike,
    *,
    reference: Curve | None = None,
    zero: Curve | None = None,
    full: Curve | None = None,
) -> Absolute:
    """Return R = (S - S0) / (S100 - S0) x reference, on the scan's own wavelengths.

    `zero` and `full` are the 0 % and 100 % baseline scans; a missing one counts as 0 or as 1.
    `reference` is the reference mirror's certified spectrum at the scan's angle and polarisation.
    The scan is trimmed, with a warning, to what all of them cover.
    """
    scan_nm, signal = ascending(wavelength_nm, value)
    warnings: list[str] = []
    dark = _at(scan_nm, zero, 0, "the 0 % baseline", warnings)
    bright = _at(scan_nm, full, 1, "the 100 % baseline", warnings)
    certified = _at(scan_nm, reference, 1, "the reference mirror's certificate", warnings)
    kept = np.isfinite(dark + bright + certified)
    if not kept.any():
        raise InputError("the scan, its baselines and the certificate share no wavelengths")
    if not 0 < np.median(certified[kept]) <= 1:
        raise InputError("the reference mirror's certificate must hold fractions from 0 to 1")
    span = bright - dark
    if (usual_span := np.median(span[kept])) <= 0:
        raise InputError("the 100 % baseline is not above the 0 % baseline; are they swapped?")
    if (blind := kept & (span < _LEAST_SPAN * usual_span)).any():
        warnings.append(f"Left out {blind.sum()} of the wavelengths, where the baselines meet.")
        kept &= ~blind
    steps = (
        (zero, "Took off the 0 % baseline."),
        (full, "Divided by the 100 % baseline."),
        (reference, "Multiplied by the reference mirror's certified reflectance."),
    )
    return Absolute(
        scan_nm[kept],
        (signal - dark)[kept] / span[kept] * certified[kept],
        tuple(step for curve, step in steps if curve is not None),
        tuple(warnings),
    )


def _at(
    scan_nm: FloatArray, curve: Curve | None, default: float, name: str, warnings: list[str]
) -> FloatArray:
    """Return the curve at the scan's wavelengths, with NaN where it does not reach."""
    if curve is None:
        return np.full_like(scan_nm, default)
    curve_nm, values = ascending(*curve)
    covered = covers(curve_nm, scan_nm)
    reach = f"{name} runs from {curve_nm[0]:g} to {curve_nm[-1]:g} nm"
    if not covered.any():
        raise InputError(f"{reach} and covers nothing of the scan")
    if not covered.all():
        warnings.append(
            f"Left out {(~covered).sum()} of the wavelengths: {reach} and does not cover them."
        )
    return np.where(covered, np.interp(scan_nm, curve_nm, values), np.nan)
