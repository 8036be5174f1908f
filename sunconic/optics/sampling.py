"""Sorting, coverage and interpolation of sampled spectra."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError

WIDEST_GAP_NM = 100.0
FEWEST_IN_SPECTRUM = 10
_ROUNDING_NM = 1e-6  # 0.32 micrometres is not exactly 320 nm in binary


def finite(values: ArrayLike, what: str) -> FloatArray:
    try:
        if np.ma.is_masked(values):  # asarray would take what lies under the mask
            values = np.nan
        array = np.asarray(values, dtype=float)
    except TypeError, ValueError:
        raise InputError(f"{what} must be numbers") from None
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be finite numbers; remove empty and NaN entries")
    return array


def ascending(wavelength_nm: ArrayLike, value: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Return the spectrum in order of wavelength, with repeated wavelengths averaged."""
    wavelengths, values = finite(wavelength_nm, "wavelengths"), finite(value, "values")
    if wavelengths.ndim != 1 or values.shape != wavelengths.shape or not values.size:
        raise InputError(
            "a spectrum needs one value for each wavelength, but has "
            f"{values.size} values and {wavelengths.size} wavelengths"
        )
    if wavelengths.min() <= 0:
        raise InputError("wavelengths must be above 0 nm")
    unique, place, count = np.unique(wavelengths, return_inverse=True, return_counts=True)
    return unique, np.bincount(place, values) / count


def is_discrete(wavelength_nm: ArrayLike) -> bool:
    """Whether these are a few separate wavelengths, which only a model turns into a spectrum."""
    unique = np.unique(np.asarray(wavelength_nm, dtype=float))
    return unique.size < FEWEST_IN_SPECTRUM or bool(np.mean(np.diff(unique) > WIDEST_GAP_NM) > 0.5)


def covers(wavelength_nm: FloatArray, at_nm: FloatArray) -> NDArray[np.bool_]:
    """Return which of `at_nm` lie on a point of a sorted spectrum, or between two close ones."""
    edges = np.concatenate([[-np.inf], wavelength_nm, [np.inf]])
    place = np.searchsorted(edges, at_nm)
    below, above = edges[place - 1], edges[place]
    on_point = np.minimum(at_nm - below, above - at_nm) <= _ROUNDING_NM
    return on_point | (above - below <= WIDEST_GAP_NM + _ROUNDING_NM)


def gather(weights: FloatArray, at_nm: FloatArray, wavelength_nm: FloatArray) -> FloatArray:
    """Move weights from `at_nm` onto `wavelength_nm`, by the transpose of linear interpolation.

    So `gather(...) @ y == weights @ np.interp(at_nm, wavelength_nm, y)`.
    """
    size = wavelength_nm.size
    position = np.interp(at_nm, wavelength_nm, np.arange(size))
    below = position.astype(int)
    upper_share = position - below
    to_lower = np.bincount(below, weights * (1 - upper_share), size + 1)
    to_upper = np.bincount(below + 1, weights * upper_share, size + 1)
    return np.asarray(to_lower + to_upper, dtype=float)[:size]


def even_points(count: int, dimensions: int) -> FloatArray:
    """Return points (rows) that fill the unit cube evenly, with no random numbers.

    They are the multiples of the square roots of the primes, less their whole parts.
    """
    primes = [2, 3, 5, 7, 11, 13, 17, 19][:dimensions]
    return np.outer(np.arange(count) + 0.5, np.sqrt(primes)) % 1
