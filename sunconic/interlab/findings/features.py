"""Features of a difference between spectra: a band that is off, a shift, a step."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sunconic.arrays import FloatArray
from sunconic.interlab.findings.ripples import without_ripples
from sunconic.interlab.observations import median_of_known
from sunconic.interlab.spectra import BANDS, band_of

EDGE_BELOW_NM = 600.0
FEWEST_ON_EDGE = 20
LEAST_EDGE_SLOPE_PER_NM = 0.002
MISFIT_ALLOWANCE = 3.0
"""The factor on a fitted shift's standard error.

A misfit is smooth, so a least-squares error that takes it for noise is about this much low.
"""
STEP_RANGE_NM = (600.0, 2000.0)
STEP_WINDOW = 16
"""The grid points in the window of a step's fit, half on each side of the step."""
STEP_SURROUNDINGS = 24
"""The windows on either side of a step that show how restless the spectrum is there."""
RESTLESS = 1.5
"""The factor by which the error around a step must exceed the usual one to replace it."""


class Feature(NamedTuple):
    """A feature's values and standard errors, with NaN where they cannot be computed.

    There is a row for each entry, and a column for each place searched.
    """

    value: FloatArray
    error: FloatArray


def band_excess(
    grid_nm: FloatArray, power: FloatArray, base: FloatArray, difference: FloatArray
) -> Feature:
    """Return each band's mean difference, beyond what an offset or a factor on all explains."""
    weights = power[:, None] * (band_of(grid_nm)[:, None] == np.arange(len(BANDS)))
    covered = ~np.isnan(difference) @ weights
    covered[covered <= 0.8 * weights.sum(axis=0)] = np.nan
    mean = np.nan_to_num(difference) @ weights / covered
    level = np.maximum(np.nan_to_num(base) @ weights / covered, 0.01)
    beyond_offset = mean - median_of_known(mean.T)[:, None]
    beyond_factor = mean - median_of_known((mean / level).T)[:, None] * level
    readings = np.stack([mean, beyond_offset, beyond_factor])
    nearest_zero = np.clip(0.0, readings.min(axis=0), readings.max(axis=0))
    return Feature(nearest_zero, np.zeros_like(mean))


def shift_nm(grid_nm: FloatArray, base: FloatArray, difference: FloatArray) -> Feature:
    """Fit difference = -shift dR/dlambda + a + b R + c lambda across the short-wave edge.

    R is midway between the two spectra, which makes this right to second order in the shift.
    """
    value, error = np.full((2, len(difference), 1), np.nan)
    midway = base + difference / 2
    if grid_nm.size < FEWEST_ON_EDGE:
        return Feature(value, error)
    slopes = np.asarray(np.gradient(midway, grid_nm, axis=1, edge_order=2))
    for row, slope in enumerate(slopes):
        used = (grid_nm < EDGE_BELOW_NM) & ~np.isnan(slope + midway[row])
        if used.sum() < FEWEST_ON_EDGE or np.abs(slope[used]).max() < LEAST_EDGE_SLOPE_PER_NM:
            continue
        design = np.column_stack([-slope, np.ones_like(base), midway[row], grid_nm / 1000])
        value[row], error[row] = _first_coefficient(design[used], difference[row, used])
    return Feature(value, MISFIT_ALLOWANCE * error)


def step_places_nm(grid_nm: FloatArray) -> FloatArray:
    inside = _step_grid(grid_nm)
    if inside.sum() < STEP_WINDOW:
        return np.empty(0)
    return sliding_window_view(grid_nm[inside], STEP_WINDOW).mean(axis=-1)


def step(grid_nm: FloatArray, difference: FloatArray, counts: np.ndarray) -> Feature:
    """Fit a sloping line with a jump in its middle at each of `step_places_nm`; return the jump.

    A ripple's flank would pass for a jump, so ripples are taken out first. `counts` marks the rows
    from whose median all differ.
    """
    inside = _step_grid(grid_nm)
    if inside.sum() < STEP_WINDOW:
        return Feature(*np.empty((2, len(difference), 0)))
    position = np.linspace(-1, 1, STEP_WINDOW)
    design = np.column_stack([position > 0, np.ones(STEP_WINDOW), position])
    level = without_ripples(grid_nm[inside], difference[:, inside], counts)
    windows = sliding_window_view(level, STEP_WINDOW, axis=-1)
    value, error = _first_coefficient(design, np.ascontiguousarray(windows))
    # Among hundreds of windows, some are quiet by chance.
    usual = median_of_known(error.T)[:, None]
    # Fringes too fine for the spectrum's own grid leave a slow wave amid a restless stretch.
    padded = np.pad(error, [(0, 0), (STEP_SURROUNDINGS, STEP_SURROUNDINGS)], constant_values=np.nan)
    around = median_of_known(sliding_window_view(padded, 2 * STEP_SURROUNDINGS + 1, axis=-1).T).T
    return Feature(value, np.maximum(error, np.where(around > RESTLESS * usual, around, usual)))


def _step_grid(grid_nm: FloatArray) -> np.ndarray:
    return (grid_nm >= STEP_RANGE_NM[0]) & (grid_nm <= STEP_RANGE_NM[1])


def _first_coefficient(design: FloatArray, data: FloatArray) -> Feature:
    """Return the first coefficient and its standard error, of a fit along `data`'s last axis."""
    inverse = np.linalg.pinv(design)
    coefficients = data @ inverse.T
    misfit = data - coefficients @ design.T
    variance = (misfit**2).sum(axis=-1) / (design.shape[0] - design.shape[1])
    return Feature(coefficients[..., 0], np.sqrt(variance * (inverse[0] @ inverse[0])))
