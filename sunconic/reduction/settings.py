"""One unpolarised, averaged scan for each setting of an instrument."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import SUN_MRAD, Scan, SolarWeighted, Weighting, is_discrete, solar_weighted
from sunconic.optics.sampling import ascending, covers
from sunconic.optics.scan import same_divergence
from sunconic.reduction.records import Measurement, Quantity

NOMINAL_DIVERGENCE_MRAD = {"hemispherical": 0.0, "sun_conic": SUN_MRAD, "specular": 0.0}
_WIDEST_REPLICATE_SPREAD = 0.01
_ALIKE_COVERAGE = 0.02


@dataclass(frozen=True, eq=False)
class Setting:
    quantity: Quantity
    scan: Scan
    """The mean scan. Its uncertainty is the stated one with the replicates' standard error."""
    weighted: SolarWeighted | None
    """The scan's solar-weighted value, or None if it has only a few wavelengths."""
    replicate_values: tuple[float, ...]
    keys: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def complete(self) -> bool:
        return self.weighted is not None and not self.weighted.partial


@dataclass(frozen=True)
class Unusable:
    """Measurements at one setting that give no scan."""

    first: Measurement
    cause: str


@dataclass(frozen=True, eq=False)
class _Replicate:
    wavelength_nm: FloatArray
    value: FloatArray
    measurements: tuple[Measurement, ...]


def combine(
    measurements: Iterable[Measurement], weighting: Weighting
) -> tuple[list[Setting], list[Unusable]]:
    """Average the measurements into one scan per setting; return those and the unusable groups.

    Different true angles are different settings, however close: they are never averaged.
    """
    groups = defaultdict(list)
    for each in sorted(measurements, key=lambda each: (each.replicate, each.key)):
        acceptance_mrad = 0 if each.quantity == "hemispherical" else each.acceptance_mrad or 0
        angles = (round(each.incidence_deg, 6), round(acceptance_mrad, 6), _odd_beam_mrad(each))
        groups[each.quantity, angles, is_discrete(each.wavelength_nm)].append(each)
    settings, unusable = [], []
    for _, group in sorted(groups.items()):
        try:
            settings.append(_setting(group, weighting))
        except InputError as error:
            unusable.append(Unusable(group[0], str(error)))
    return settings, unusable


def _odd_beam_mrad(measurement: Measurement) -> tuple[float, ...]:
    """Return the beam divergence in a tuple, empty if it is the one that defines the quantity."""
    stated_mrad = measurement.beam_divergence_mrad
    if stated_mrad is None or measurement.quantity == "hemispherical":
        return ()
    nominal_mrad = NOMINAL_DIVERGENCE_MRAD[measurement.quantity]
    return () if same_divergence(stated_mrad, nominal_mrad) else (stated_mrad,)


def _setting(group: Sequence[Measurement], weighting: Weighting) -> Setting:
    first = group[0]
    near_specular = first.quantity != "hemispherical"
    if near_specular and first.acceptance_mrad is None:
        raise InputError("it has no acceptance angle")
    replicates, warnings = _unpolarised(group)
    if is_discrete(first.wavelength_nm):
        wavelength_nm, value, levels = _pool(replicates)
        weighted = None
    else:
        replicates = _without_partial(replicates, weighting, warnings)
        wavelength_nm, spectra = _on_shared_wavelengths(replicates)
        value = spectra.mean(axis=0)
        levels = [solar_weighted(wavelength_nm, each, weighting).value for each in spectra]
        weighted = solar_weighted(wavelength_nm, value, weighting)
    if levels and (spread := np.ptp(levels)) > _WIDEST_REPLICATE_SPREAD:
        warnings.append(
            f"The replicates differ by {100 * spread:.1f} %-p; check that all are of this setting."
        )
    nominal_mrad = NOMINAL_DIVERGENCE_MRAD[first.quantity]
    (divergence_mrad,) = _odd_beam_mrad(first) or (nominal_mrad,)
    if divergence_mrad != nominal_mrad:
        warnings.append(f"The beam divergence is {divergence_mrad:g} mrad, not {nominal_mrad:g}.")
    used = [each for replicate in replicates for each in replicate.measurements]
    scan = Scan(
        wavelength_nm,
        value,
        first.incidence_deg,
        first.acceptance_mrad if near_specular else None,
        _uncertainty(used, levels),
        divergence_mrad,
    )
    keys = tuple(each.key for each in used)
    values = tuple(levels) if weighted else ()
    return Setting(first.quantity, scan, weighted, values, keys, tuple(warnings))


def _unpolarised(group: Sequence[Measurement]) -> tuple[list[_Replicate], list[str]]:
    """Return unpolarised replicates, and warnings about any s or p scan without its partner.

    An s scan is averaged with the p scan of the same replicate number.
    """
    replicates = []
    halves: dict[int, dict[str, list[_Replicate]]] = defaultdict(lambda: {"s": [], "p": []})
    for each in group:
        single = _Replicate(*ascending(each.wavelength_nm, each.value), (each,))
        if each.polarisation == "unpolarised":
            replicates.append(single)
        else:
            halves[each.replicate][each.polarisation].append(single)
    unpaired = []
    for number, sides in halves.items():
        for s, p in zip(sides["s"], sides["p"], strict=False):
            wavelength_nm, spectra = _on_shared_wavelengths([s, p])
            both = s.measurements + p.measurements
            replicates.append(_Replicate(wavelength_nm, spectra.mean(axis=0), both))
        if len(sides["s"]) != len(sides["p"]):
            has, lacks = "sp" if len(sides["s"]) > len(sides["p"]) else "ps"
            unpaired.append(f"replicate {number} has its {has} but not its {lacks} polarisation")
    if not replicates:
        raise InputError(", and ".join(unpaired))
    return replicates, [f"Left out: {cause}." for cause in unpaired]


def _without_partial(
    replicates: list[_Replicate], weighting: Weighting, warnings: list[str]
) -> list[_Replicate]:
    """Return the complete replicates, or else the widest, and add a warning for each other one.

    One short scan must not cut the range of the rest.
    """

    def reach(replicate: _Replicate) -> float:
        try:
            weighted = solar_weighted(replicate.wavelength_nm, replicate.value, weighting)
        except InputError:
            return 0
        return weighted.coverage if weighted.partial else math.inf

    reaches = {each: reach(each) for each in replicates}
    kept = [each for each in replicates if reaches[each] >= max(reaches.values()) - _ALIKE_COVERAGE]
    warnings.extend(
        f"Left out: replicate {each.measurements[0].replicate} has a partial range."
        for each in replicates
        if each not in kept
    )
    return kept


def _on_shared_wavelengths(replicates: Sequence[_Replicate]) -> tuple[FloatArray, FloatArray]:
    shared_nm = np.unique(np.concatenate([each.wavelength_nm for each in replicates]))
    for each in replicates:
        if is_discrete(each.wavelength_nm):
            shared_nm = np.intersect1d(shared_nm, each.wavelength_nm)
        else:
            shared_nm = shared_nm[covers(each.wavelength_nm, shared_nm)]
    if not shared_nm.size:
        raise InputError("its replicates or polarisations share no wavelengths")
    return shared_nm, np.array([np.interp(shared_nm, r.wavelength_nm, r.value) for r in replicates])


def _pool(replicates: Sequence[_Replicate]) -> tuple[FloatArray, FloatArray, list[float]]:
    """Pool replicates of a few wavelengths, which may have come one wavelength at a time.

    Return the wavelengths, the mean at each, and the mean level of each replicate that has all.
    """
    wavelength_nm, value = ascending(
        np.concatenate([each.wavelength_nm for each in replicates]),
        np.concatenate([each.value for each in replicates]),
    )
    levels = [float(each.value.mean()) for each in replicates if each.value.size == value.size]
    return wavelength_nm, value, levels


def _uncertainty(measurements: Sequence[Measurement], levels: Sequence[float]) -> float | None:
    """Return the stated uncertainty combined with the replicates' standard error, or None.

    A stated uncertainty is fully correlated, so it is averaged and does not shrink.
    """
    stated = [each.standard_uncertainty for each in measurements if each.standard_uncertainty]
    if not stated:
        return None
    error = np.std(levels, ddof=1) / math.sqrt(len(levels)) if len(levels) > 1 else 0
    return math.hypot(np.mean(stated), error)
