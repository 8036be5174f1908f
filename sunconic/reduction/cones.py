"""An entry's sun-conic values at the settings it measured, whether on the plan or off it."""

from collections.abc import Sequence

from sunconic.errors import InputError
from sunconic.optics import SUN_MRAD, Mirror, Scan
from sunconic.optics.scan import same_divergence
from sunconic.reduction.records import ReducedCone
from sunconic.reduction.settings import Setting

_SAME_INCIDENCE_DEG = 0.5


def cones_of(settings: Sequence[Setting], mirror: Mirror | None) -> tuple[ReducedCone, ...]:
    """Return the value at each sunlit setting that has another acceptance angle to compare with.

    Without a `mirror` to model them, only complete spectra give values.
    """
    fullest = {
        (each.scan.incidence_deg, each.scan.acceptance_mrad): each
        for each in sorted(settings, key=lambda each: each.complete)
        if each.quantity != "hemispherical" and same_divergence(each.scan.divergence_mrad, SUN_MRAD)
    }
    scans = [each.scan for each in fullest.values()]
    found = [_cone(each, mirror) for each in fullest.values() if _has_partner(each.scan, scans)]
    cones = [each for each in found if each]
    paired = [each for each in cones if _has_partner(each, cones)]
    return tuple(sorted(paired, key=lambda each: (each.incidence_deg, each.acceptance_mrad)))


def _has_partner(one: Scan | ReducedCone, others: Sequence[Scan | ReducedCone]) -> bool:
    return any(
        abs(other.incidence_deg - one.incidence_deg) <= _SAME_INCIDENCE_DEG
        and other.acceptance_mrad != one.acceptance_mrad
        for other in others
    )


def _cone(setting: Setting, mirror: Mirror | None) -> ReducedCone | None:
    scan = setting.scan
    assert scan.acceptance_mrad is not None
    angles = scan.incidence_deg, scan.acceptance_mrad
    if setting.weighted and setting.complete:
        return ReducedCone(*angles, setting.weighted.value, scan.standard_uncertainty)
    if mirror is None or mirror.hemispherical.scans[0].discrete:
        return None
    try:
        result = mirror.reflectance(*angles)
    except InputError:
        return None
    if result.partial:
        return None
    stated = result.spectrum.standard_uncertainty
    return ReducedCone(*angles, result.value, stated, result.model_uncertainty or 0.0)
