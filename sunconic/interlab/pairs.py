"""Labs two at a time."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from sunconic.interlab.values import LabValue, distinct_labs, not_negative


@dataclass(frozen=True)
class PairDifference:
    first: str
    second: str
    difference: float
    """The first lab's value less the second's."""
    standard_uncertainty: float | None
    en: float | None


def pairwise_differences(
    values: Iterable[LabValue], *, extra_uncertainty: float = 0.0
) -> tuple[PairDifference, ...]:
    """d = x_i - x_j for each pair of labs, with u_d^2 = u_i^2 + u_j^2 and En = d / (2 u_d).

    These need no consensus. `extra_uncertainty` widens each lab's u, as in `compare`.
    """
    extra = not_negative(extra_uncertainty, "the extra uncertainty")
    return tuple(_difference(a, b, extra) for a, b in combinations(distinct_labs(values), 2))


def _difference(first: LabValue, second: LabValue, extra: float) -> PairDifference:
    difference = first.value - second.value
    if first.standard_uncertainty is None or second.standard_uncertainty is None:
        return PairDifference(first.lab, second.lab, difference, None, None)
    u = math.hypot(first.standard_uncertainty, second.standard_uncertainty, extra, extra)
    return PairDifference(first.lab, second.lab, difference, u, difference / (2 * u))
