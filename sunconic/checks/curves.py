"""Checks on a single spectrum: a wild value, a step at a detector change, and noisy ends."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.optics.sampling import ascending

SMALLEST_STEP = 0.005
SMALLEST_SPIKE = 0.3
LOUDEST_END = 0.03  # good near-specular spectra reach 1 to 2 %-p beyond 2400 nm

_SIDE = 6  # intervals on either side of a step, which give the trend and the noise there
_CLEAR_OF_NOISE = 3
_WIDEST_STEP_NM = 25
_BRIGHT_FROM_NM = 380  # silver is dark below
_DARK = 0.05
_SLIP = 5
_END_NM = 100
_FEWEST_IN_END = 12
_SD_PER_MEDIAN_BEND = 1.4826 / np.sqrt(6)  # white noise, from its absolute second differences


def check_curve(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, range_nm: tuple[float, float] = (320, 2500)
) -> tuple[str, ...]:
    """Return warnings on the part of a spectrum, in fractions, that lies within `range_nm`."""
    wavelengths, values = ascending(wavelength_nm, reflectance)
    inside = (wavelengths >= range_nm[0]) & (wavelengths <= range_nm[1])
    curve = wavelengths[inside], values[inside]
    if inside.sum() < 3 * _FEWEST_IN_END:
        return tuple(_slips(*curve))
    return (*_spikes(*curve), *_steps(*curve), *_noisy_ends(*curve))


def _slips(wavelength_nm: FloatArray, value: FloatArray) -> list[str]:
    """Return warnings for values, among a few typed ones, whose decimal mark seems misplaced."""
    bright = wavelength_nm >= _BRIGHT_FROM_NM
    if bright.sum() < 2 or (usual := np.median(value[bright])) < _DARK:
        return []
    wild = bright & ((value > _SLIP * usual) | (value < usual / _SLIP))
    return [
        f"The value at {nm:g} nm is {100 * level:.4g} %, far from the others. "
        "Check its decimal mark and its unit."
        for nm, level in zip(wavelength_nm[wild][:2], value[wild][:2], strict=True)
    ]


def _spikes(wavelength_nm: FloatArray, value: FloatArray) -> list[str]:
    """Return a warning for the largest spike: one point far from two neighbours that agree."""
    before, after = np.r_[value[2], value[:-1]], np.r_[value[1:], value[-3]]
    height = np.abs(value - (before + after) / 2)
    height[np.abs(before - after) > height / 10] = 0
    height[0] *= value[0] > value[1]  # a low first point is silver's edge
    if height.max() < SMALLEST_SPIKE:
        return []
    at = height.argmax()
    return [
        f"The value at {wavelength_nm[at]:.0f} nm is {100 * value[at]:.1f} %, far from its "
        "neighbours. It counts as it stands: if it is a fault, delete that line."
    ]


def _steps(wavelength_nm: FloatArray, value: FloatArray) -> list[str]:
    """Return warnings for the two largest steps: lasting jumps that stand clear of the noise."""
    widths = sliding_window_view(np.diff(wavelength_nm), 2 * _SIDE + 1)
    rises = sliding_window_view(np.diff(value), 2 * _SIDE + 1)
    trend = np.median(rises / widths, axis=1, keepdims=True)
    excess = rises - trend * widths
    jump = excess[:, _SIDE]
    noise = np.abs(np.delete(excess, _SIDE, axis=1)).max(axis=1)
    level = excess.cumsum(axis=1)
    shift = np.median(level[:, _SIDE:], axis=1) - np.median(level[:, :_SIDE], axis=1)
    found = np.flatnonzero(
        (np.abs(jump) >= _CLEAR_OF_NOISE * noise)
        & (np.minimum(np.abs(jump), np.abs(shift)) >= SMALLEST_STEP)
        & (np.abs(shift - jump) < np.abs(jump) / 2)
        & (widths[:, _SIDE] <= _WIDEST_STEP_NM)
    )
    return [
        f"The spectrum steps {'up' if jump[at] > 0 else 'down'} by {100 * abs(jump[at]):.1f} %-p "
        f"at {wavelength_nm[at + _SIDE : at + _SIDE + 2].mean():.0f} nm. If the detector or "
        "grating changes there, check the alignment and repeat the baseline."
        for at in sorted(found, key=lambda at: -abs(jump[at]))[:2]
    ]


def _noisy_ends(wavelength_nm: FloatArray, value: FloatArray) -> list[str]:
    first = max(_FEWEST_IN_END, np.sum(wavelength_nm <= wavelength_nm[0] + _END_NM))
    last = max(_FEWEST_IN_END, np.sum(wavelength_nm >= wavelength_nm[-1] - _END_NM))
    ends = {
        f"below {wavelength_nm[first - 1]:.0f} nm": value[:first],
        f"above {wavelength_nm[-last]:.0f} nm": value[-last:],
    }
    return [
        f"The spectrum is noisy {where}: about {100 * noise:.1f} %-p from point to point. "
        "A longer integration time or a wider slit would help."
        for where, end in ends.items()
        if (noise := _noise(end)) > LOUDEST_END
    ]


def _noise(value: FloatArray) -> float:
    """Return the standard deviation of point-to-point noise, or 0 unless the values zigzag.

    Silver's edge and interference fringes also bend the curve, but smoothly.
    """
    bends = np.diff(value, 2)
    zigzags = np.mean(bends[1:] * bends[:-1] < 0) >= 0.5
    return float(_SD_PER_MEDIAN_BEND * np.median(np.abs(bends))) if zigzags else 0.0
