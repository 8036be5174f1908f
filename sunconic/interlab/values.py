"""What goes into a comparison: the labs' values and, where there is one, a reference."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from sunconic.errors import InputError

LARGEST = 1e50
"""Beyond this, or below its inverse for an uncertainty, squared weights overflow."""


@dataclass(frozen=True)
class LabValue:
    """One lab's result for one sample and condition, in any unit that all labs share."""

    lab: str
    value: float
    standard_uncertainty: float | None = None
    """Of `value`, with the replicates' standard error in it. None, NaN and 0 mean not stated."""
    replicates: tuple[float, ...] = ()
    """The single results behind `value`. Only `precision` reads them."""
    counts: bool = True
    """False for a result that is scored, but is never part of the consensus."""
    coverage_factor: float = 2.0
    """Only En against a reference reads it, as that takes the expanded uncertainty as reported."""

    def __post_init__(self) -> None:
        plain = {
            "lab": str(self.lab),
            "value": finite(self.value, f"the value of {self.lab}"),
            "standard_uncertainty": stated_uncertainty(self.standard_uncertainty, self.lab),
            "replicates": tuple(finite(r, f"a replicate of {self.lab}") for r in self.replicates),
            "counts": bool(self.counts),
            "coverage_factor": positive(self.coverage_factor, f"the coverage factor of {self.lab}"),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_replicates(
        cls,
        lab: str,
        replicates: Iterable[float],
        standard_uncertainty: float | None = None,
        *,
        counts: bool = True,
    ) -> Self:
        """The mean of n replicates, with u^2 = u_stated^2 + s^2 / n.

        The stated uncertainty is common to the replicates, so it does not average away. Where none
        is stated the result has none: repeatability alone says nothing of a lab's bias.
        """
        results = tuple(finite(r, f"a replicate of {lab}") for r in replicates)
        if not results:
            raise InputError(f"{lab} has no result")
        uncertainty = stated_uncertainty(standard_uncertainty, lab)
        if uncertainty is not None and len(results) > 1:
            uncertainty = math.sqrt(uncertainty**2 + statistics.variance(results) / len(results))
        return cls(lab, statistics.fmean(results), uncertainty, results, counts)


@dataclass(frozen=True)
class Reference:
    """A value known independently of the labs, such as a certified one."""

    value: float
    standard_uncertainty: float

    def __post_init__(self) -> None:
        uncertainty = not_negative(self.standard_uncertainty, "the reference's uncertainty")
        object.__setattr__(self, "value", finite(self.value, "the reference value"))
        object.__setattr__(self, "standard_uncertainty", uncertainty)


def distinct_labs(values: Iterable[LabValue]) -> tuple[LabValue, ...]:
    values = tuple(values)
    for lab, times in Counter(value.lab for value in values).items():
        if times > 1:
            raise InputError(
                f"{lab} has {times} values; give replicates as one, by LabValue.from_replicates"
            )
    return values


def stated_uncertainty(number: float | None, lab: str) -> float | None:
    if number is None or math.isnan(number) or number == 0:
        return None
    return positive(number, f"the uncertainty of {lab}")


def finite(number: float, what: str) -> float:
    if not abs(number) < LARGEST:
        raise InputError(f"{what} must be a finite number of ordinary size, not {number}")
    return float(number)


def positive(number: float, what: str) -> float:
    if finite(number, what) < 1 / LARGEST:
        raise InputError(f"{what} must be above 0, not {number:g}")
    return float(number)


def not_negative(number: float, what: str) -> float:
    if finite(number, what) < 0:
        raise InputError(f"{what} must be 0 or more, not {number:g}")
    return float(number)
