"""One unpolarised, averaged scan for each setting of an instrument."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import SUN_MRAD, Scan, SolarWeighted, is_discrete
from sunconic.optics.light import Light, Monochromatic, Sunlight
from sunconic.optics.sampling import ascending, covers
from sunconic.optics.scan import same_divergence
from sunconic.reduction.records import Measurement, Quantity
from sunconic.reduction.replicates import Replicates, mean_of_specimens, specimen_order

NOMINAL_DIVERGENCE_MRAD = {"hemispherical": 0.0, "sun_conic": SUN_MRAD, "specular": 0.0}
_ALIKE_COVERAGE = 0.02


@dataclass(frozen=True, eq=False)
class Setting:
    quantity: Quantity
    scan: Scan
    """The mean scan. Its uncertainty is the stated one with the replicates' standard error."""
    weighted: SolarWeighted | None
    """The scan's value in the light asked for. None for a few wavelengths in sunlight."""
    replicates: Replicates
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

    @property
    def specimen(self) -> str:
        return self.measurements[0].specimen


def combine(
    measurements: Iterable[Measurement], light: Light
) -> tuple[list[Setting], list[Unusable]]:
    """Average the measurements into one scan per setting; return those and the unusable groups.

    Different true angles are different settings, however close: they are never averaged.
    At the same angles a spectrum comes first, and then the reading of the nearest wavelength.
    """
    groups, unlit = defaultdict(list), []
    for whole in sorted(measurements, key=lambda each: (each.replicate, each.key)):
        try:
            each, off_nm = _part_in(light, whole)
        except InputError as error:
            unlit.append(Unusable(whole, str(error)))
            continue
        acceptance_mrad = 0 if each.quantity == "hemispherical" else each.acceptance_mrad or 0
        angles = (round(each.incidence_deg, 6), round(acceptance_mrad, 6), _odd_beam_mrad(each))
        kind = is_discrete(whole.wavelength_nm), abs(off_nm), off_nm
        groups[each.quantity, angles, kind].append(each)
    settings, unusable = [], []
    for _, group in sorted(groups.items()):
        try:
            settings.append(_setting(group, light))
        except InputError as error:
            unusable.append(Unusable(group[0], str(error)))
    return settings, unusable + unlit


def _part_in(light: Light, measurement: Measurement) -> tuple[Measurement, float]:
    """Return the part of a measurement that counts, and how many nm it lies off the light.

    Raise InputError if none does. In sunlight all of it counts, since a model may use any part.
    """
    if isinstance(light, Sunlight):
        return measurement, 0.0
    wavelength_nm, value = ascending(measurement.wavelength_nm, measurement.value)
    weights = light.weights(wavelength_nm)
    if not (isinstance(light, Monochromatic) and is_discrete(wavelength_nm)):
        return measurement, 0.0
    nearest = [weights.argmax()]
    point = replace(measurement, wavelength_nm=wavelength_nm[nearest], value=value[nearest])
    return point, round(float(weights @ wavelength_nm) - light.wavelength_nm, 6)


def _odd_beam_mrad(measurement: Measurement) -> tuple[float, ...]:
    """Return the beam divergence in a tuple, empty if it is the one that defines the quantity."""
    stated_mrad = measurement.beam_divergence_mrad
    if stated_mrad is None or measurement.quantity == "hemispherical":
        return ()
    nominal_mrad = NOMINAL_DIVERGENCE_MRAD[measurement.quantity]
    return () if same_divergence(stated_mrad, nominal_mrad) else (stated_mrad,)


def _setting(group: Sequence[Measurement], light: Light) -> Setting:
    first = group[0]
    near_specular = first.quantity != "hemispherical"
    if near_specular and first.acceptance_mrad is None:
        raise InputError("it has no acceptance angle")
    replicates, warnings = _unpolarised(group)
    if isinstance(light, Sunlight) and is_discrete(first.wavelength_nm):
        wavelength_nm, value, levels = _pool(replicates)
        weighted = None
    else:
        replicates = _without_partial(replicates, light, warnings)
        wavelength_nm, spectra = _on_shared_wavelengths(replicates)
        specimens = tuple(each.specimen for each in replicates)
        value = mean_of_specimens(spectra, specimens)
        levels = Replicates(tuple(light.read(wavelength_nm, s).value for s in spectra), specimens)
        weighted = light.read(wavelength_nm, value)
    warnings += levels.warnings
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
        levels.uncertainty(each.standard_uncertainty for each in used),
        divergence_mrad,
    )
    keys = tuple(each.key for each in used)
    return Setting(first.quantity, scan, weighted, levels, keys, tuple(warnings))


def _unpolarised(group: Sequence[Measurement]) -> tuple[list[_Replicate], list[str]]:
    """Return unpolarised replicates, and warnings about any s or p scan without its partner.

    An s scan is averaged with the p scan of the same specimen and replicate number.
    """
    replicates = []
    halves: dict[tuple[str, int], dict[str, list[_Replicate]]]
    halves = defaultdict(lambda: {"s": [], "p": []})
    for each in group:
        single = _Replicate(*ascending(each.wavelength_nm, each.value), (each,))
        if each.polarisation == "unpolarised":
            replicates.append(single)
        else:
            halves[each.specimen, each.replicate][each.polarisation].append(single)
    unpaired = []
    for sides in halves.values():
        for s, p in zip(sides["s"], sides["p"], strict=False):
            wavelength_nm, spectra = _on_shared_wavelengths([s, p])
            both = s.measurements + p.measurements
            replicates.append(_Replicate(wavelength_nm, spectra.mean(axis=0), both))
        if len(sides["s"]) != len(sides["p"]):
            has, lacks = "sp" if len(sides["s"]) > len(sides["p"]) else "ps"
            unpaired.append(
                f"{_name(sides[has][0])} has its {has} but not its {lacks} polarisation"
            )
    if not replicates:
        raise InputError(", and ".join(unpaired))
    order = specimen_order([r.value.mean() for r in replicates], [r.specimen for r in replicates])
    return [replicates[index] for index in order], [f"Left out: {cause}." for cause in unpaired]


def _name(replicate: _Replicate) -> str:
    of_specimen = " of one specimen" if replicate.specimen else ""
    return f"replicate {replicate.measurements[0].replicate}{of_specimen}"


def _without_partial(
    replicates: list[_Replicate], light: Light, warnings: list[str]
) -> list[_Replicate]:
    """Return each specimen's complete replicates, or else its widest, and warn of the others.

    One short scan must not cut the range of the rest. But no specimen is dropped for its range, as
    it may be the one that differs.
    """

    def reach(replicate: _Replicate) -> float:
        try:
            weighted = light.read(replicate.wavelength_nm, replicate.value)
        except InputError:
            return 0
        return weighted.coverage if weighted.partial else math.inf

    reaches = {each: reach(each) for each in replicates}
    widest = {each.specimen: reaches[each] for each in sorted(replicates, key=reaches.__getitem__)}
    kept = [r for r in replicates if reaches[r] >= widest[r.specimen] - _ALIKE_COVERAGE]
    warnings.extend(
        f"Left out: {_name(each)} has a partial range." for each in replicates if each not in kept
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


def _pool(replicates: Sequence[_Replicate]) -> tuple[FloatArray, FloatArray, Replicates]:
    """Pool replicates of a few wavelengths, which may have come one wavelength at a time.

    Return the wavelengths, the mean at each, and the mean level of each replicate that has all.
    """
    by_specimen = defaultdict(list)
    for each in replicates:
        by_specimen[each.specimen].append((each.wavelength_nm, each.value))
    means = [ascending(*np.hstack(curves)) for curves in by_specimen.values()]
    wavelength_nm, value = ascending(*np.hstack(means))
    whole = [each for each in replicates if each.value.size == value.size]
    levels = tuple(float(each.value.mean()) for each in whole)
    return wavelength_nm, value, Replicates(levels, tuple(each.specimen for each in whole))
