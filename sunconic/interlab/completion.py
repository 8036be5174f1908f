"""The completion of a nearly whole spectrum with the shape of the other labs' spectra."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.checks import is_flat
from sunconic.interlab.observations import median_of_known
from sunconic.optics.sampling import covers
from sunconic.optics.weighting import (
    LATEST_START_NM,
    LEAST_COVERAGE,
    SolarWeighted,
    Weighting,
    solar_weighted,
)

_JOIN_WIDTH = 0.02  # of the wavelength: short on silver's steep edge, long in the noisy infrared
_DARKEST_JOIN = 0.05  # below this reflectance, a ratio of two spectra is mostly noise
_SHAPE_UNCERTAINTY = 0.03
"""The standard uncertainty of the reflectance filled in, however well the other labs agree."""
_BORROWED_SHAPE_UNCERTAINTY = 0.1
"""The same, where their spectra were measured under another condition."""


@dataclass(frozen=True, eq=False)
class LabSpectrum:
    """One entry's spectrum of a sample under one condition, with its wavelengths ascending."""

    lab: str
    """A label that all entries of one lab share."""
    condition: Hashable
    wavelength_nm: FloatArray
    reflectance: FloatArray


@dataclass(frozen=True)
class Completion:
    """What completing a spectrum does to its solar-weighted value. Both are fractions."""

    shift: float
    standard_uncertainty: float

    def widened(self, standard_uncertainty: float | None) -> float | None:
        """Return a value's uncertainty with the completion's added. None stays None."""
        return standard_uncertainty and math.hypot(standard_uncertainty, self.standard_uncertainty)


def can_complete(weighted: SolarWeighted) -> bool:
    """Return whether a spectrum is partial, but lacks at most 2 % of the solar weight."""
    return weighted.partial and weighted.coverage >= LEAST_COVERAGE


def consequence(weighted: SolarWeighted) -> str:
    """Return a sentence on what an evaluation does with a partial spectrum; "" for a whole one."""
    if not weighted.partial:
        return ""
    lacking = 100 * (1 - weighted.coverage)
    lacks = f"It lacks {'under 0.1' if lacking < 0.1 else f'{lacking:.1f}'} % of the solar weight"
    if can_complete(weighted):
        return f"{lacks}, so it counts only once another lab's spectrum can complete it."
    return f"{lacks}, more than the 2 % that can be completed, so it is scored but will not count."


def complete(
    own: LabSpectrum, measured: Iterable[LabSpectrum], weighting: Weighting
) -> Completion | None:
    """Return what completing a partial spectrum does to its value, or None if it cannot be done.

    `measured` are the sample's measured spectra. Each other lab lends its first one under the same
    condition. If those cannot complete it, all their spectra of the sample serve, with a larger
    uncertainty: a modelled value may be at an angle that no lab has measured.
    """
    if not can_complete(solar_weighted(own.wavelength_nm, own.reflectance, weighting)):
        return None
    takes_flat = is_flat(own.wavelength_nm, own.reflectance)  # else it has no shape to lend
    others: dict[tuple[str, Hashable], LabSpectrum] = {}
    for each in measured:
        if each.lab != own.lab and (
            takes_flat or not is_flat(each.wavelength_nm, each.reflectance)
        ):
            others.setdefault((each.lab, each.condition), each)
    alike = [each for each in others.values() if each.condition == own.condition]
    return _completed(own, alike, weighting, _SHAPE_UNCERTAINTY) or _completed(
        own, list(others.values()), weighting, _BORROWED_SHAPE_UNCERTAINTY
    )


def _completed(
    own: LabSpectrum, others: Sequence[LabSpectrum], weighting: Weighting, least: float
) -> Completion | None:
    """Fill each missing stretch with the median of the others' spectra, scaled to meet this one.

    The uncertainty has three parts: the scatter among the others' shapes; what the scaling itself
    moves, since a wavelength error at the join passes for a difference in level; and `least`.
    """
    if not others:
        return None
    grid_nm, _ = weighting.grid
    given = _on_grid(own, grid_nm)
    as_measured = np.array([_on_grid(each, grid_nm) for each in others])
    joined = np.full_like(as_measured, np.nan)
    for stretch in _missing_stretches(given):
        joined[:, stretch] = _joined(as_measured, given, stretch, grid_nm)
    filling = median_of_known(joined)
    whole = np.where(np.isnan(given), filling, given)
    known, filled = ~np.isnan(whole), ~np.isnan(filling)
    if not filled.any() or solar_weighted(grid_nm[known], whole[known], weighting).partial:
        return None

    weights, own_weights = (_shares(weighting, each) for each in (known, ~np.isnan(given)))
    lending = ~np.isnan(joined).all(axis=1)
    apart = np.nan_to_num(joined[lending] - filling) @ weights
    scatter = math.sqrt(apart @ apart / max(len(apart) - 1, 1))
    of_join = np.nan_to_num(filling - median_of_known(as_measured)) @ weights
    return Completion(
        shift=float(np.nan_to_num(whole) @ weights - np.nan_to_num(given) @ own_weights),
        standard_uncertainty=math.hypot(scatter, of_join, least * weights[filled].sum()),
    )


def _on_grid(spectrum: LabSpectrum, grid_nm: FloatArray) -> FloatArray:
    values = np.interp(grid_nm, spectrum.wavelength_nm, spectrum.reflectance)
    covered = covers(spectrum.wavelength_nm, grid_nm)
    if 0 < spectrum.wavelength_nm[0] - grid_nm[0] <= LATEST_START_NM:  # this counts as whole
        covered |= grid_nm < spectrum.wavelength_nm[0]
    return np.where(covered, values, np.nan)


def _missing_stretches(values: FloatArray) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2)]


def _joined(
    others: FloatArray, given: FloatArray, stretch: slice, grid_nm: FloatArray
) -> FloatArray:
    """Return each other spectrum over the stretch, scaled to meet `given` beside it.

    A row is NaN where that spectrum does not reach, and throughout if it does not reach the join.
    """
    beside = np.zeros(grid_nm.size, dtype=bool)
    for edge in (stretch.start - 1, stretch.stop):
        if 0 <= edge < grid_nm.size:
            beside |= np.abs(grid_nm / grid_nm[edge] - 1) <= _JOIN_WIDTH
    beside &= ~np.isnan(given)
    level, levels = given[beside].mean(), others[:, beside].mean(axis=1)
    scales = np.maximum(level, _DARKEST_JOIN) / np.maximum(levels, _DARKEST_JOIN)
    return np.asarray(others[:, stretch] * scales[:, None]).clip(0, max(level, 1))


def _shares(weighting: Weighting, covered: NDArray[np.bool_]) -> FloatArray:
    power = weighting.power(covered)
    return np.asarray(power / power.sum())
