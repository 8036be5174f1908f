"""Mirrors in order of effective reflectance, as far as their uncertainties tell them apart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.fields.caveats import COVERAGE_FACTOR
from sunconic.fields.weighting import FieldReflectance


@dataclass(frozen=True)
class Rank:
    index: int
    """The result's place among those given."""
    rank: int | None
    """One more than the number of results that are clearly higher. None if it is open downward."""
    tied_with: tuple[int, ...]


def ranked(results: Sequence[FieldReflectance]) -> list[Rank]:
    """Rank the results, the highest first. Two tie where their intervals at k = 2 overlap.

    Ties do not chain: the middle one of three may tie with two that differ from each other.
    A result that states no uncertainty has only that of its extrapolation. Those whose interval is
    open downward come last, and are set against no other.
    """
    value = np.array([result.effective_reflectance for result in results])
    reach = COVERAGE_FACTOR * np.array(
        [each.effective_uncertainty or each.effective_extrapolation_uncertainty for each in results]
    )
    is_open = np.array([result.effective_open_downward for result in results])
    compared = ~is_open[:, None] & ~is_open
    below = (value + reach)[:, None] < value - reach
    tied = compared & ~below & ~below.T
    order = np.lexsort((-value, is_open)).tolist()
    return [
        Rank(
            i,
            None if is_open[i] else 1 + int((below & compared)[i].sum()),
            tuple(j for j in order if j != i and tied[i, j]),
        )
        for i in order
    ]
