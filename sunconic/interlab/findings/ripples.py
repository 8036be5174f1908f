"""The removal of ripples, such as interference fringes, from differences between spectra."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sunconic.arrays import FloatArray
from sunconic.interlab.observations import median_of_known

SHORTEST_PERIOD_NM = 10.0
LONGEST_PATH_NM = 100_000.0
"""The largest optical path difference of fringes. Their period is λ² over it."""
MOST_RIPPLES = 3
LEAST_SHARE = 0.15
"""The share of a curve's fine structure that a plain wave must explain to be fitted in full."""
MOST_LEFT = 0.8
"""A ripple is taken out only if at most this share of the median fine structure then remains.

A step is local and hardly moves that median, so it is never taken for a ripple.
"""

_FEWEST_POINTS = 80
_TREND_POINTS = 17
_TRIALS_PER_CYCLE = 4
_ENVELOPE_DEGREE = 3


def without_ripples(grid_nm: FloatArray, difference: FloatArray, counts: np.ndarray) -> FloatArray:
    """Return each row of `difference` less its ripples, periodic in wavelength or in wavenumber.

    The rows are differences from the median of those that `counts` marks, on an even grid.
    """
    if grid_nm.size < _FEWEST_POINTS:
        return difference
    for _ in range(MOST_RIPPLES):
        ripples = _strongest_ripples(grid_nm, difference)
        if not ripples.any():
            break
        difference = difference - ripples
        # One lab's ripple is partly in the median too, and through it in every row.
        difference -= median_of_known(difference[counts])
    return difference


def _strongest_ripples(grid_nm: FloatArray, difference: FloatArray) -> FloatArray:
    """Return the strongest ripple of each row, or zeros where it has none."""
    phases, waves = _trial_waves(tuple(grid_nm))
    fine = _fine_structure(difference)
    known = ~np.isnan(fine)
    fine[~known] = 0
    power = ((fine.astype(waves.dtype) @ waves) ** 2).sum(axis=0)
    share_is_large = 2 * power.max(axis=1) > LEAST_SHARE * known.sum(axis=1) * (fine**2).sum(axis=1)
    # An envelope lets the amplitude change, and the period stray from the trial's.
    envelopes = np.vander(np.linspace(-1, 1, grid_nm.size), _ENVELOPE_DEGREE + 1).T
    ripples = np.zeros_like(difference)
    for row in np.flatnonzero(share_is_large & (known.sum(axis=1) >= _FEWEST_POINTS)):
        phase = phases[power[row].argmax()]
        terms = np.vstack([envelopes * np.cos(phase), envelopes * np.sin(phase)])
        design, data = _fine_structure(terms).T[known[row]], fine[row, known[row]]
        coefficients = np.linalg.lstsq(design, data, rcond=None)[0]
        if np.median(np.abs(data - design @ coefficients)) < MOST_LEFT * np.median(np.abs(data)):
            ripples[row] = coefficients @ terms
    return ripples


@lru_cache(maxsize=2)
def _trial_waves(grid: tuple[float, ...]) -> tuple[FloatArray, np.ndarray]:
    """Return the phases of the waves to try, and their cosines and sines by point and wave."""
    grid_nm = np.array(grid)
    phases = []
    for axis, highest in ((grid_nm, 1 / SHORTEST_PERIOD_NM), (1 / grid_nm, LONGEST_PATH_NM)):
        frequencies = np.arange(1 / np.ptp(axis), highest, 1 / (_TRIALS_PER_CYCLE * np.ptp(axis)))
        phases.append(2 * np.pi * np.outer(frequencies, axis))
    phase = np.vstack(phases)
    inner = phase.T[_TREND_POINTS // 2 : -(_TREND_POINTS // 2)]
    return phase, np.array([np.cos(inner), np.sin(inner)], dtype=np.float32)


def _fine_structure(curves: FloatArray) -> FloatArray:
    """Return the curves less their running means, without the ends that have no such mean."""
    windows = sliding_window_view(curves, _TREND_POINTS, axis=-1)
    return windows[..., _TREND_POINTS // 2] - windows.mean(axis=-1)
