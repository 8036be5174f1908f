"""Mirrors in order of field reflectance, as far as their uncertainties tell them apart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.fields.weighting import FieldReflectance

COVERAGE_FACTOR = 2


@dataclass(frozen=True)
class Rank:
    index: int
    """The result's place among those given."""
    rank: int
    """One more than the number of results that are clearly higher."""
    tied_with: tuple[int, ...]


def ranked(results: Sequence[FieldReflectance]) -> list[Rank]:
    """Rank the results, the highest first. Two tie where their intervals at k = 2 overlap.

    Ties do not chain: the middle one of three may tie with two that differ from each other.
    A result that states no uncertainty has only that of its extrapolation.
    """
    value = np.array([result.reflectance for result in results])
    reach = COVERAGE_FACTOR * np.array(
        [result.standard_uncertainty or result.extrapolation_uncertainty for result in results]
    )
    below = (value + reach)[:, None] < value - reach
    tied = ~below & ~below.T
    order = np.argsort(-value, kind="stable").tolist()
    return [
        Rank(i, 1 + int(below[i].sum()), tuple(j for j in order if j != i and tied[i, j]))
        for i in order
    ]
