"""Checks that compare one lab's measurements of one sample with each other."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations

import numpy as np
from numpy.typing import ArrayLike

from sunconic.checks.concerns import Cause, Concern
from sunconic.checks.uncertainties import USUAL_UNCERTAINTY
from sunconic.errors import InputError
from sunconic.optics import SUN_MRAD, Weighting, is_discrete, solar_weighted
from sunconic.optics.sampling import ascending, covers
from sunconic.optics.scan import same_divergence
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.reduction import Measurement

_NEAR_NORMAL_DEG = 15  # up to here neither angle nor polarisation changes a mirror's reflectance
_SAME_ANGLE_DEG = 2.5


def check_settings(
    measurements: Sequence[Measurement], weighting: Weighting = STANDARD_WEIGHTING
) -> dict[str, tuple[str, ...]]:
    """Return warnings on measurements that are inconsistent, by each measurement's key.

    They cover more light in a cone than in a wider one or in the whole hemisphere, replicates that
    disagree, an s without its p, and a sun-conic beam that is not the sun's. Measurements of
    different specimens may differ, and are not compared.
    """
    found = setting_concerns(measurements, weighting)
    return {key: tuple(each.text for each in concerns) for key, concerns in found.items()}


def setting_concerns(
    measurements: Sequence[Measurement], weighting: Weighting = STANDARD_WEIGHTING
) -> dict[str, tuple[Concern, ...]]:
    """Return the warnings of `check_settings`, each with its cause."""
    curves = {each: _Curve(each.wavelength_nm, each.value, weighting) for each in measurements}
    found = defaultdict(list)
    for check in (
        _excesses(curves),
        _disagreements(curves),
        _unpaired(measurements),
        _beams(measurements),
    ):
        for key, concern in check:
            found[key].append(concern)
    return {key: tuple(concerns) for key, concerns in found.items()}


def check_certificate(certified: tuple[float, str], scanned: tuple[float, str]) -> tuple[str, ...]:
    """Return a warning if a reference mirror's certificate does not hold for a scan.

    Each argument is an incidence angle in degrees and a polarisation.
    """
    if _same_light(certified, scanned) or max(certified[0], scanned[0]) <= _NEAR_NORMAL_DEG:
        return ()
    return (
        f"The reference mirror is certified at {certified[0]:g}° ({certified[1]}), but the scan is "
        f"at {scanned[0]:g}° ({scanned[1]}), where it reflects differently.",
    )


def _same_light(one: tuple[float, str], other: tuple[float, str]) -> bool:
    return abs(one[0] - other[0]) <= _SAME_ANGLE_DEG and one[1] == other[1]


def _allowed(one: Measurement, other: Measurement) -> float:
    """Return the expanded uncertainty (k = 2) of the difference between two measurements."""
    return 2 * math.hypot(*(m.standard_uncertainty or USUAL_UNCERTAINTY for m in (one, other)))


def _disagreements(curves: dict[Measurement, _Curve]) -> Iterator[tuple[str, Concern]]:
    """Yield warnings for the highest and the lowest replicate, if they differ by too much.

    They are still averaged.
    """
    alike = defaultdict(list)
    for m in curves:
        alike[m.quantity, m.incidence_deg, m.acceptance_mrad, m.polarisation, m.specimen].append(m)
    for first, *others in alike.values():
        above = {first: 0.0} | {each: curves[each].excess_over(curves[first]) for each in others}
        low, high = min(above, key=above.__getitem__), max(above, key=above.__getitem__)
        if (gap := above[high] - above[low]) > (allowed := _allowed(low, high)):
            text = (
                f"Replicates {low.replicate} and {high.replicate} differ by {100 * gap:.1f} %-p, "
                f"where the uncertainties allow {100 * allowed:.1f}. They are averaged: if one is "
                "a correction or of another sample, it must not count beside the other."
            )
            yield from ((each.key, Concern(Cause.REPLICATES_DIFFER, text)) for each in (low, high))


def _excesses(curves: dict[Measurement, _Curve]) -> Iterator[tuple[str, Concern]]:
    """Yield a warning for each cone that collects significantly more light than a wider one.

    Only the largest excess over each quantity is reported.
    """
    largest: dict[tuple[str, str], tuple[float, Concern]] = {}
    for narrow, wide in permutations(curves, 2):
        if not _is_inside(narrow, wide):
            continue
        excess, allowed = curves[narrow].excess_over(curves[wide]), _allowed(narrow, wide)
        if excess > max(allowed, largest.get((narrow.key, wide.quantity), (0, ""))[0]):
            largest[narrow.key, wide.quantity] = excess, _excess_concern(wide, excess, allowed)
    return ((key, concern) for (key, _), (_, concern) in largest.items())


def _is_inside(narrow: Measurement, wide: Measurement) -> bool:
    """Whether `wide` collects all the light that `narrow` does."""
    if narrow.quantity == "hemispherical":
        return False
    if narrow.specimen and wide.specimen and narrow.specimen != wide.specimen:
        return False
    same_light = _same_light(*((each.incidence_deg, each.polarisation) for each in (narrow, wide)))
    if wide.quantity == "hemispherical":
        return same_light or max(narrow.incidence_deg, wide.incidence_deg) <= _NEAR_NORMAL_DEG
    wider = (wide.acceptance_mrad or 0) > (narrow.acceptance_mrad or 0)
    return same_light and wider and narrow.quantity == wide.quantity


class _Curve:
    def __init__(self, wavelength_nm: ArrayLike, value: ArrayLike, weighting: Weighting) -> None:
        self.wavelength_nm, self.value = ascending(wavelength_nm, value)
        self.weighting = weighting

    @cached_property
    def level(self) -> float:
        """The solar-weighted value, or the plain mean of a few wavelengths."""
        if is_discrete(self.wavelength_nm):
            return float(self.value.mean())
        try:
            return solar_weighted(self.wavelength_nm, self.value, self.weighting).value
        except InputError:  # no sunlight falls there
            return 0.0

    def excess_over(self, other: _Curve) -> float:
        """Return this curve's level less the other's, over the wavelengths that both cover."""
        if np.array_equal(self.wavelength_nm, other.wavelength_nm):
            return self.level - other.level
        at_nm = min(self.wavelength_nm, other.wavelength_nm, key=len)
        at_nm = at_nm[covers(self.wavelength_nm, at_nm) & covers(other.wavelength_nm, at_nm)]
        if not at_nm.size:
            return 0.0
        own, others = (np.interp(at_nm, each.wavelength_nm, each.value) for each in (self, other))
        return _Curve(at_nm, own - others, self.weighting).level


def _excess_concern(wide: Measurement, excess: float, allowed: float) -> Concern:
    size = f"{100 * excess:.1f} %-p, where the uncertainties allow {100 * allowed:.1f}"
    if wide.quantity == "hemispherical":
        return Concern(
            Cause.ABOVE_HEMISPHERICAL,
            f"It lies above the hemispherical reflectance by {size}. "
            "Check both calibrations, and that the files are not swapped.",
        )
    return Concern(
        Cause.ABOVE_WIDER_CONE,
        f"Reflectance falls as the acceptance angle grows to {wide.acceptance_mrad:g} mrad, by "
        f"{size}. A wider cone cannot collect less light: check the angles and the alignment.",
    )


def _unpaired(measurements: Sequence[Measurement]) -> Iterator[tuple[str, Concern]]:
    def place(each: Measurement) -> tuple[object, ...]:
        return (
            each.quantity,
            each.incidence_deg,
            each.acceptance_mrad,
            each.specimen,
            each.replicate,
        )

    present = {(place(each), each.polarisation) for each in measurements}
    for each in measurements:
        other = {"s": "p", "p": "s"}.get(each.polarisation)
        if other and (place(each), other) not in present:
            alike = "angles, specimen" if each.specimen else "angles"
            text = (
                f"This {each.polarisation} spectrum has no {other} spectrum with the same {alike} "
                "and replicate number. It counts once it has."
            )
            yield each.key, Concern(Cause.UNPAIRED, text)


def _beams(measurements: Sequence[Measurement]) -> Iterator[tuple[str, Concern]]:
    for each in measurements:
        beam_mrad = each.beam_divergence_mrad
        if each.quantity == "sun_conic" and beam_mrad is not None:
            if same_divergence(beam_mrad, SUN_MRAD):
                continue
            text = (
                f"The beam's divergence is {beam_mrad:g} mrad, but sun-conic reflectance is "
                f"defined for the sun's {SUN_MRAD:g} mrad. Both are half-angles."
            )
            yield each.key, Concern(Cause.BEAM, text)
