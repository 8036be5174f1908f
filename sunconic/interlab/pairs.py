"""Pairwise differences between labs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from sunconic.interlab.values import LabValue, distinct_labs, not_negative


@dataclass(frozen=True)
class PairDifference:
    """The difference between two labs' values, such as `Comparison.difference`.

    Attributes
    ----------
    first : str
        The lab that was given first.
    second : str
        The other lab.
    difference : float
        The first lab's value minus the second's, in the unit of the values.
    standard_uncertainty : float or None
        The difference's standard uncertainty (k = 1), sqrt(u_1^2 + u_2^2 + 2 u_extra^2), where
        u_extra is the comparison's `extra_uncertainty`. None unless both labs state one.
    en : float or None
        The difference over twice its standard uncertainty. The labs agree if abs(En) is at most 1.
        None unless both labs state an uncertainty.

    Examples
    --------
    >>> import sunconic
    >>> labs = [sunconic.LabValue("A", 94.5, 0.3), sunconic.LabValue("B", 94.0, 0.4)]
    >>> pair = sunconic.compare(labs).difference
    >>> pair.difference, round(pair.standard_uncertainty, 6), round(pair.en, 6)
    (0.5, 0.5, 0.5)
    """

    first: str
    second: str
    difference: float
    standard_uncertainty: float | None
    en: float | None


def pairwise_differences(
    values: Iterable[LabValue], *, extra_uncertainty: float = 0.0
) -> tuple[PairDifference, ...]:
    """Return d = x_i - x_j for each pair of labs, with u_d^2 = u_i^2 + u_j^2 and En = d / (2 u_d).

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
