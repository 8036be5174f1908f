"""Checks on a single spectrum: a wild value, a step at a detector change, and noisy ends."""

from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.checks.concerns import Cause, Concern
from sunconic.checks.effects import Effects, span_nm
from sunconic.checks.flatness import is_flat
from sunconic.optics import Weighting
from sunconic.optics.sampling import ascending
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.reduction import Target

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
    """Return warnings on the part of a spectrum, in fractions, that lies within `range_nm`.

    Every fault is named, however little it weighs. `curve_concerns` names those that matter.
    """
    faults = _faults(*_within(wavelength_nm, reflectance, range_nm), effects=None)
    return tuple(fault.text for fault in faults)


def curve_concerns(
    wavelength_nm: ArrayLike,
    reflectance: ArrayLike,
    weighting: Weighting = STANDARD_WEIGHTING,
    plan: Iterable[Target] = (),
) -> tuple[Concern, ...]:
    """Return the warnings on a spectrum that is flat, or has faults that can move a result.

    The results are its solar-weighted value, and those at the wavelengths and bands of the `plan`.
    """
    plan = list(plan)
    if is_flat(wavelength_nm, reflectance):
        text = (
            "The spectrum is a flat line, as no mirror's is. If it stands in for a number, "
            "report that value instead."
        )
        return (Concern(Cause.FLAT, text),)
    wavelengths, values = _within(wavelength_nm, reflectance, span_nm(weighting, plan))
    return _faults(wavelengths, values, Effects(wavelengths, weighting, plan))


def _within(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, range_nm: tuple[float, float]
) -> tuple[FloatArray, FloatArray]:
    wavelengths, values = ascending(wavelength_nm, reflectance)
    inside = (wavelengths >= range_nm[0]) & (wavelengths <= range_nm[1])
    return wavelengths[inside], values[inside]


def _faults(
    wavelength_nm: FloatArray, value: FloatArray, effects: Effects | None
) -> tuple[Concern, ...]:
    if wavelength_nm.size < 3 * _FEWEST_IN_END:
        found = {Cause.WILD_VALUE: _slips(wavelength_nm, value)}
    else:
        found = {
            Cause.WILD_VALUE: _spikes(wavelength_nm, value, effects),
            Cause.STEP: _steps(wavelength_nm, value, effects),
            Cause.NOISE: _noisy_ends(wavelength_nm, value, effects),
        }
    return tuple(Concern(cause, text) for cause, texts in found.items() for text in texts)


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


def _spikes(wavelength_nm: FloatArray, value: FloatArray, effects: Effects | None) -> list[str]:
    """Return a warning for the largest spike: one point far from two neighbours that agree."""
    before, after = np.r_[value[2], value[:-1]], np.r_[value[1:], value[-3]]
    height = np.abs(value - (before + after) / 2)
    height[np.abs(before - after) > height / 10] = 0
    height[0] *= value[0] > value[1]  # a low first point is silver's edge
    if effects:
        height *= effects.spikes_matter(height)
    if height.max() < SMALLEST_SPIKE:
        return []
    at = height.argmax()
    return [
        f"The value at {wavelength_nm[at]:.0f} nm is {100 * value[at]:.1f} %, far from its "
        "neighbours. It counts as it stands: if it is a fault, delete that line."
    ]


def _steps(wavelength_nm: FloatArray, value: FloatArray, effects: Effects | None) -> list[str]:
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
    notable = [
        at for at in found.tolist() if not effects or effects.step_matters(at + _SIDE + 1, jump[at])
    ]
    return [
        f"The spectrum steps {'up' if jump[at] > 0 else 'down'} by {100 * abs(jump[at]):.1f} %-p "
        f"at {wavelength_nm[at + _SIDE : at + _SIDE + 2].mean():.0f} nm. If the detector or "
        "grating changes there, check the alignment and repeat the baseline."
        for at in sorted(notable, key=lambda at: -abs(jump[at]))[:2]
    ]


def _noisy_ends(wavelength_nm: FloatArray, value: FloatArray, effects: Effects | None) -> list[str]:
    first = max(_FEWEST_IN_END, np.sum(wavelength_nm <= wavelength_nm[0] + _END_NM))
    last = max(_FEWEST_IN_END, np.sum(wavelength_nm >= wavelength_nm[-1] - _END_NM))
    ends = {
        f"below {wavelength_nm[first - 1]:.0f} nm": slice(first),
        f"above {wavelength_nm[-last]:.0f} nm": slice(-last, None),
    }
    return [
        f"The spectrum is noisy {where}: about {100 * noise:.1f} %-p from point to point. "
        "A longer integration time or a wider slit would help."
        for where, end in ends.items()
        if (noise := _noise(value[end])) > LOUDEST_END
        and (not effects or effects.noise_matters(end, noise))
    ]


def _noise(value: FloatArray) -> float:
    """Return the standard deviation of point-to-point noise, or 0 unless the values zigzag.

    Silver's edge and interference fringes also bend the curve, but smoothly.
    """
    bends = np.diff(value, 2)
    zigzags = np.mean(bends[1:] * bends[:-1] < 0) >= 0.5
    return float(_SD_PER_MEDIAN_BEND * np.median(np.abs(bends))) if zigzags else 0.0
