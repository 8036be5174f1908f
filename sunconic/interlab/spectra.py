"""The consensus spectrum of a cell, and where in the spectrum each lab's deviation arises."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.interlab.comparison import Comparison, compare
from sunconic.interlab.consensus import WEIGHTED
from sunconic.interlab.observations import Observation, median_of_known
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting

BANDS = ("ultraviolet", "visible", "near-infrared")
BAND_EDGES_NM = (400.0, 780.0)


@dataclass(frozen=True)
class BandSplit:
    """The parts of a lab's deviation, which sum to it."""

    ultraviolet: float
    visible: float
    near_infrared: float
    remainder: float
    """The part that the spectra do not show. It is 0 unless they cover different ranges."""


@dataclass(frozen=True, eq=False)
class SpectralDifference:
    lab: str
    wavelength_nm: FloatArray
    difference: FloatArray
    """The lab's spectrum minus the consensus, where both have data."""
    bands: BandSplit


@dataclass(frozen=True, eq=False)
class SpectralComparison:
    wavelength_nm: FloatArray
    consensus: FloatArray
    labs: tuple[SpectralDifference, ...]


def compare_spectra(
    observations: Iterable[Observation],
    comparison: Comparison | None = None,
    *,
    weighting: Weighting = STANDARD_WEIGHTING,
) -> SpectralComparison | None:
    """Return a cell's consensus spectrum and each lab's difference from it, or None without one.

    Both are on the weighting's wavelengths. `comparison` is that of the same observations, by
    default with the default consensus. The consensus spectrum combines the same labs with the
    same weights as the assigned value, or is their median where that has no weights. It is then
    scaled to weigh exactly the assigned value.
    """
    observations = tuple(observations)
    if len({observation.cell for observation in observations}) > 1:
        raise InputError("spectra are compared for one sample and condition at a time")
    comparison = comparison or compare(observation.lab_value for observation in observations)
    grid_nm, _ = weighting.grid
    spectra = {
        observation.lab: spectrum
        for observation in observations
        if (spectrum := observation.spectrum_at(grid_nm)) is not None
    }
    consensus = _combined(spectra, comparison)
    if consensus is None or comparison.assigned_value is None:
        return None
    known = ~np.isnan(consensus)
    if weight := sum(_band_parts(consensus, weighting)):
        consensus *= comparison.assigned_value / weight
    differences = tuple(
        _difference(lab.lab, spectra[lab.lab] - consensus, lab.deviation, weighting)
        for lab in comparison.labs
        if lab.lab in spectra and lab.deviation is not None
    )
    return SpectralComparison(grid_nm[known], consensus[known], differences)


def band_of(wavelength_nm: FloatArray) -> NDArray[np.intp]:
    """Return each wavelength's index into `BANDS`."""
    return np.digitize(wavelength_nm, BAND_EDGES_NM)


def _combined(spectra: Mapping[str, FloatArray], comparison: Comparison) -> FloatArray | None:
    by_reference = comparison.consensus == "reference"
    members = [
        lab
        for lab in comparison.labs
        if lab.lab in spectra and (lab.counts if by_reference else lab.in_consensus)
    ]
    if not members:
        return None
    rows = np.array([spectra[lab.lab] for lab in members])
    if comparison.consensus not in WEIGHTED or comparison.spread is None:
        return median_of_known(rows)
    u = np.array([lab.standard_uncertainty for lab in members], dtype=float)
    weights = 1 / (u**2 + comparison.spread**2)
    total = weights @ ~np.isnan(rows)
    return weights @ np.nan_to_num(rows) / np.where(total > 0, total, np.nan)


def _difference(
    lab: str, difference: FloatArray, deviation: float, weighting: Weighting
) -> SpectralDifference:
    known = ~np.isnan(difference)
    ultraviolet, visible, infrared = _band_parts(difference, weighting)
    remainder = round(deviation - ultraviolet - visible - infrared, 14) + 0.0
    split = BandSplit(ultraviolet, visible, infrared, remainder)
    return SpectralDifference(lab, weighting.grid[0][known], difference[known], split)


def _band_parts(curve: FloatArray, weighting: Weighting) -> list[float]:
    """Return the terms of the curve's solar-weighted mean, summed band by band."""
    power = weighting.power(~np.isnan(curve))
    terms = power * np.nan_to_num(curve) / (power.sum() or 1.0)
    return np.bincount(band_of(weighting.grid[0]), terms, len(BANDS)).tolist()
