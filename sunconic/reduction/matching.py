"""Which condition of the plan a measurement counts for."""

import math
from collections.abc import Iterable

from sunconic.reduction.records import Target, Tolerance

_ROUNDING = 1e-9  # 15 - 12.3 is not exactly 2.7 in binary


def match_target(
    quantity: str,
    incidence_deg: float,
    acceptance_mrad: float | None,
    targets: Iterable[Target],
    tolerance: Tolerance,
) -> Target | None:
    """Return the nearest target of the same quantity within the tolerance, or None.

    A spectrum counts once in each light, so give only targets of one: see `same_light`.
    """

    def away(target: Target) -> tuple[float, float, float]:
        # Ties go to the smaller angles, so that the order of the plan never matters.
        gap = distance(incidence_deg, acceptance_mrad, target, tolerance)
        return gap, target.incidence_deg, target.acceptance_mrad or 0

    nearest = min((each for each in targets if each.quantity == quantity), key=away, default=None)
    return nearest if nearest and math.isfinite(away(nearest)[0]) else None


def same_light(target: Target, plan: Iterable[Target]) -> list[Target]:
    """Return the targets of the same wavelength or band, or all the solar-weighted ones."""
    light = target.wavelength_nm, target.band
    return [each for each in plan if (each.wavelength_nm, each.band) == light]


def describe_angles(quantity: str, incidence_deg: float, acceptance_mrad: float | None) -> str:
    if quantity == "hemispherical" or acceptance_mrad is None:
        return f"{incidence_deg:g} degrees"
    return f"{incidence_deg:g} degrees and {acceptance_mrad:g} mrad"


def distance(
    incidence_deg: float, acceptance_mrad: float | None, target: Target, tolerance: Tolerance
) -> float:
    """Return how far true angles lie from a target's, in tolerances; infinity beyond either."""
    gaps = [abs(incidence_deg - target.incidence_deg) / (tolerance.incidence_deg + _ROUNDING)]
    if target.quantity != "hemispherical" and target.acceptance_mrad is not None:
        if acceptance_mrad is None:
            return math.inf
        gap_mrad = abs(acceptance_mrad - target.acceptance_mrad)
        gaps.append(gap_mrad / (tolerance.acceptance_mrad + _ROUNDING))
    return math.hypot(*gaps) if max(gaps) <= 1 else math.inf
