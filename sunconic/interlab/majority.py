"""The consistent majority of a small group of labs, and En against it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.interlab.estimators import chi_squared
from sunconic.interlab.values import LabValue, Yardstick

FEWEST_LABS = 3
"""The fewest labs that make a consensus: of two that differ, nothing says which is off."""


@dataclass(frozen=True)
class Majority:
    labs: frozenset[str]
    yardsticks: dict[str, Yardstick]
    """What En compares each lab with that states an uncertainty, inside the majority or not."""


def consistent_majority(values: Sequence[LabValue], extra_uncertainty: float) -> Majority | None:
    """Return the labs that agree among those that count and state an uncertainty, or None.

    While chi-squared fails at 5 %, the lab with the largest |En| is taken out, down to
    floor(p / 2) + 1 labs. Labs that tie go together, so that their order decides nothing.
    """
    stated = [value for value in values if value.standard_uncertainty is not None]
    x, u = as_arrays(stated)
    u = np.hypot(u, extra_uncertainty)
    inside = np.array([value.counts for value in stated], dtype=bool)
    if inside.sum() < FEWEST_LABS:
        return None
    smallest = inside.sum() // 2 + 1
    while inside.sum() >= smallest:
        difference, uncertainty = _from_the_others(x, u, inside)
        en = difference / (2 * uncertainty)
        if chi_squared(x[inside], u[inside]).p_value >= 0.05:
            labs = [value.lab for value in stated]
            members = frozenset(lab for lab, kept in zip(labs, inside, strict=True) if kept)
            found = map(Yardstick, difference.tolist(), uncertainty.tolist(), strict=True)
            return Majority(members, dict(zip(labs, found, strict=True)))
        inside &= np.abs(en) < np.abs(en[inside]).max() * (1 - 1e-9)
    return None


def as_arrays(values: Sequence[LabValue]) -> tuple[FloatArray, FloatArray]:
    """Return the values and their uncertainties, with NaN where none is stated."""
    return (
        np.array([value.value for value in values], dtype=float),
        np.array([value.standard_uncertainty or math.nan for value in values], dtype=float),
    )


def _from_the_others(
    x: FloatArray, u: FloatArray, inside: np.ndarray
) -> tuple[FloatArray, FloatArray]:
    """Return each lab's difference from the weighted mean of the others `inside`, and its u.

    They give the same En as the degree of equivalence does, with u_d^2 = u^2 - u_m^2 inside the
    mean and u^2 + u_m^2 outside, but lose no digits when one lab carries nearly all the weight.
    """
    weight = np.where(inside, u**-2, 0.0)
    centred = x - np.median(x[inside])
    others = _sum_of_others(weight)
    return centred - _sum_of_others(weight * centred) / others, np.sqrt(u**2 + 1 / others)


def _sum_of_others(terms: FloatArray) -> FloatArray:
    before = np.concatenate([[0.0], np.cumsum(terms[:-1])])
    after = np.concatenate([np.cumsum(terms[:0:-1])[::-1], [0.0]])
    return before + after
