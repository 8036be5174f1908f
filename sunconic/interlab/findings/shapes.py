"""Tests of the shape of each entry's measured spectra, for one quantity.

An instrument's fault shows in all its spectra, so an entry's trait is its median over the cells.
That is set against the other labs' traits, whose spread is never taken as less than a floor.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.interlab.findings import features
from sunconic.interlab.findings.contrasts import CLEAR_Z
from sunconic.interlab.findings.evidence import (
    Evidence,
    above_or_below,
    points,
    quantity_in_words,
    two_sided,
)
from sunconic.interlab.findings.features import Feature
from sunconic.interlab.majority import FEWEST_LABS
from sunconic.interlab.observations import Observation, median_of_known
from sunconic.interlab.spectra import BANDS
from sunconic.optics.weighting import Weighting

ORDINARY_SHIFT_NM = 0.3
ORDINARY_STEP = 0.0005
ORDINARY_UNCERTAINTY = 0.0035
"""The floor of the labs' spread in a band, where no lab states an uncertainty."""
MOST_STEPS = 3
FURTHER_STEP_Z = 4.5
"""The z from which a step is named beside the clearest one."""
BAND_RANGES = ("below 400 nm", "400 to 780 nm", "above 780 nm")


@dataclass(frozen=True, eq=False)
class Spectra:
    """One entry's spectra, and each kind's feature with a row for each of them."""

    observations: list[Observation]
    features: dict[str, list[Feature]]


@dataclass(frozen=True)
class Peak:
    """The place at which an entry stands out most."""

    best_seen: Observation
    place: int
    size: float
    z: float
    searched: int
    sizes: FloatArray
    """The size at every place."""
    scores: FloatArray
    """The z at every place."""


def shape_evidence(
    cells: Sequence[Sequence[Observation]], weighting: Weighting
) -> Iterator[Evidence]:
    even = replace(weighting, rule="5nm")
    entries = _measure(cells, even)
    stated = [
        o.standard_uncertainty
        for entry in entries.values()
        for o in entry.observations
        if o.standard_uncertainty
    ]
    typical = float(np.median(stated)) if stated else ORDINARY_UNCERTAINTY
    places_nm = features.step_places_nm(even.grid[0])
    for peak in _peaks(entries, "spectral_band", typical):
        yield _evidence(
            "spectral_band",
            peak,
            f"lie {points(peak.size)} further {above_or_below(peak.size)} the other labs' in the "
            f"{BANDS[peak.place]} ({BAND_RANGES[peak.place]}) than elsewhere.",
        )
    for peak in _peaks(entries, "wavelength_shift", ORDINARY_SHIFT_NM):
        yield _evidence(
            "wavelength_shift",
            peak,
            f"have their short-wave edge at {abs(peak.size):.1f} nm "
            f"{'longer' if peak.size > 0 else 'shorter'} wavelengths than the other labs'.",
        )
    for peak in _peaks(entries, "detector_step", ORDINARY_STEP):
        if places := _step_places(peak):
            steps = " and ".join(
                f"{'up' if peak.sizes[place] > 0 else 'down'} by {points(peak.sizes[place])} near "
                f"{round(places_nm[place], -1):.0f} nm"
                for place in sorted(places)
            )
            yield _evidence("detector_step", peak, f"step {steps}, where the other labs' do not.")


def _step_places(peak: Peak) -> list[int]:
    """Return the places of the entry's steps, the peak's first, or none if such jumps recur.

    An instrument changes its detector or grating at a few wavelengths only. More jumps of a like
    size are a ripple of some shape, or noise.
    """
    alike = (np.abs(peak.sizes) > abs(peak.size) / 2) & (np.abs(peak.scores) > CLEAR_Z)
    scores = np.where(alike, np.abs(peak.scores), 0)
    places = []
    while scores.any():
        places.append(place := int(scores.argmax()))
        reach = features.STEP_WINDOW // 2  # every window that holds a jump shows a part of it
        scores[max(place - reach, 0) : place + reach + 1] = 0
    if len(places) > MOST_STEPS:
        return []
    return [
        place for place in places if abs(peak.scores[place]) >= min(abs(peak.z), FURTHER_STEP_Z)
    ]


def _evidence(kind: str, peak: Peak, predicate: str) -> Evidence:
    statement = f"Its {quantity_in_words(peak.best_seen)} spectra {predicate}"
    p_value = two_sided(peak.z, peak.searched)
    return Evidence(kind, peak.best_seen, peak.size, p_value, statement, peak.z, place=peak.place)


def _measure(cells: Sequence[Sequence[Observation]], weighting: Weighting) -> dict[str, Spectra]:
    grid_nm, power = weighting.grid
    entries: dict[str, Spectra] = defaultdict(lambda: Spectra([], defaultdict(list)))
    for cell in cells:
        spectra = {
            o: spectrum
            for o in cell
            if not o.modelled and (spectrum := o.spectrum_at(grid_nm)) is not None
        }
        counting = np.array([spectrum for o, spectrum in spectra.items() if o.counts])
        if len(counting) < FEWEST_LABS:
            continue
        base = median_of_known(counting)
        base[np.count_nonzero(~np.isnan(counting), axis=0) < FEWEST_LABS] = np.nan
        difference = np.array(list(spectra.values())) - base
        counts = np.array([o.counts for o in spectra])
        found = {
            "spectral_band": features.band_excess(grid_nm, power, base, difference),
            "wavelength_shift": features.shift_nm(grid_nm, base, difference),
            "detector_step": features.step(grid_nm, difference, counts),
        }
        for row, observation in enumerate(spectra):
            entry = entries[observation.lab]
            entry.observations.append(observation)
            for kind, (value, error) in found.items():
                entry.features[kind].append(Feature(value[row], error[row]))
    return entries


def _peaks(entries: Mapping[str, Spectra], kind: str, floor: float) -> Iterator[Peak]:
    by_cell = [np.array(entry.features[kind]) for entry in entries.values()]
    traits = np.array([median_of_known(rows) for rows in by_cell])
    groups = np.array([entry.observations[0].group or lab for lab, entry in entries.items()])
    counts = np.array([any(o.counts for o in entry.observations) for entry in entries.values()])
    for index, entry in enumerate(entries.values()):
        others = traits[counts & (groups != groups[index]), 0]
        if len(others) < 2:
            continue
        value, error = traits[index]
        size = value - median_of_known(others)
        z = size / np.hypot(_spread(others, floor), error)
        if searched := int(np.count_nonzero(~np.isnan(z))):
            place = int(np.nanargmax(np.abs(z)))
            best = entry.observations[np.nanargmax(by_cell[index][:, 0, place] * size[place])]
            yield Peak(best, place, float(size[place]), float(z[place]), searched, size, z)


def _spread(others: FloatArray, floor: float) -> FloatArray:
    """Return the standard deviation expected of one more lab about the others' median."""
    robust = 1.483 * median_of_known(np.abs(others - median_of_known(others)))
    return np.maximum(robust, floor) * math.sqrt(1 + 1 / len(others))
