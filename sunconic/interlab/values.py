"""What goes into a comparison: the labs' values and, where there is one, a reference."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from sunconic.errors import InputError

LARGEST = 1e50
"""The largest number accepted.

Beyond it, or below its inverse for an uncertainty, squared weights overflow.
"""


@dataclass(frozen=True)
class LabValue:
    """One lab's result for one sample under one condition, as `compare` takes it.

    Parameters
    ----------
    lab : str
        The lab's name or code, which must be unique in a comparison.
    value : float
        The result, in any unit that all labs share: fractions and percent both serve.
    standard_uncertainty : float, optional
        The standard uncertainty (k = 1) of `value` in the same unit, including the standard error
        of any replicates. None, NaN and 0 mean that none is stated, and are kept as None.
    replicates : tuple of float, optional
        The single results behind `value`, for repeatability statistics. `compare` does not read
        them: `from_replicates` computes the value and its uncertainty from them.
    counts : bool, default True
        False for a result that is scored, but is never part of the consensus.
    coverage_factor : float, default 2.0
        The k of the expanded uncertainty that the lab reported. Only En against a `Reference`
        uses it, to multiply `standard_uncertainty`. It never divides the uncertainty given.
    model_uncertainty : float, default 0.0
        The part of `standard_uncertainty` that comes from a model. The "robust" consensus takes it
        to be an error that all modelled values share, which does not average down.
    doubtful : bool, default False
        True for a modelled value that is extrapolated or poorly fitted. The "robust" consensus
        scores it, but keeps it out of the assigned value if two labs that count are not doubtful.
    admitted : bool, default False
        True to let a doubtful value count all the same.

    Raises
    ------
    InputError
        If a number is not finite, the uncertainty is negative, or the coverage factor is not
        above 0.

    Examples
    --------
    A lab reports 94.0 % with an expanded uncertainty of 0.7 %-p at k = 2:

    >>> import sunconic
    >>> sunconic.LabValue("A", 94.0, standard_uncertainty=0.7 / 2).standard_uncertainty
    0.35
    """

    lab: str
    value: float
    standard_uncertainty: float | None = None
    replicates: tuple[float, ...] = ()
    counts: bool = True
    coverage_factor: float = 2.0
    model_uncertainty: float = 0.0
    doubtful: bool = False
    admitted: bool = False

    def __post_init__(self) -> None:
        plain = {
            "lab": str(self.lab),
            "value": finite(self.value, f"the value of {self.lab}"),
            "standard_uncertainty": stated_uncertainty(self.standard_uncertainty, self.lab),
            "replicates": tuple(finite(r, f"a replicate of {self.lab}") for r in self.replicates),
            "counts": bool(self.counts),
            "coverage_factor": positive(self.coverage_factor, f"the coverage factor of {self.lab}"),
            "model_uncertainty": not_negative(
                self.model_uncertainty, f"the model uncertainty of {self.lab}"
            ),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)

    @property
    def measurement_uncertainty(self) -> float | None:
        """The standard uncertainty without the model's part. None if nothing else is stated."""
        variance = (self.standard_uncertainty or 0.0) ** 2 - self.model_uncertainty**2
        return math.sqrt(variance) if variance > 0 else None

    @classmethod
    def from_replicates(
        cls,
        lab: str,
        replicates: Iterable[float],
        standard_uncertainty: float | None = None,
        *,
        counts: bool = True,
    ) -> Self:
        """Make a lab's result from the mean of its replicates.

        Parameters
        ----------
        lab : str
            The lab's name or code.
        replicates : iterable of float
            One or more single results, in the unit that all labs share.
        standard_uncertainty : float, optional
            The lab's stated standard uncertainty (k = 1), without the scatter of the replicates.
        counts : bool, default True
            False for a result that is scored, but is never part of the consensus.

        Returns
        -------
        LabValue
            The mean, with its combined standard uncertainty and a `coverage_factor` of 2.

        Raises
        ------
        InputError
            If there is no replicate, a number is not finite, or the uncertainty is negative.

        Notes
        -----
        For n replicates with the standard deviation s, u^2 = u_stated^2 + s^2 / n. The stated
        uncertainty is common to the replicates, so it does not average away. Where none is stated
        the result has none: repeatability alone says nothing of a lab's bias.

        Examples
        --------
        >>> import sunconic
        >>> lab = sunconic.LabValue.from_replicates("A", [93.7, 94.3], standard_uncertainty=0.4)
        >>> round(lab.value, 6), round(lab.standard_uncertainty, 6)
        (94.0, 0.5)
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
    """A value known independently of the labs, such as a certified one.

    Given to `compare`, it is the assigned value in place of a consensus.

    Parameters
    ----------
    value : float
        The reference value, in the unit of the labs' values.
    standard_uncertainty : float
        Its standard uncertainty (k = 1) in the same unit, 0 or more. Divide a certificate's
        expanded uncertainty by its coverage factor.

    Raises
    ------
    InputError
        If a number is not finite, or the uncertainty is negative.

    Examples
    --------
    Against a reference even one lab is scored. Here En = 0.5 / sqrt(0.6^2 + 0.8^2):

    >>> import sunconic
    >>> certified = sunconic.Reference(94.0, standard_uncertainty=0.4)
    >>> comparison = sunconic.compare([sunconic.LabValue("A", 94.5, 0.3)], reference=certified)
    >>> comparison.assigned_value, round(comparison.labs[0].en, 6)
    (94.0, 0.5)
    """

    value: float
    standard_uncertainty: float

    def __post_init__(self) -> None:
        uncertainty = not_negative(self.standard_uncertainty, "the reference's uncertainty")
        object.__setattr__(self, "value", finite(self.value, "the reference value"))
        object.__setattr__(self, "standard_uncertainty", uncertainty)


class Yardstick(NamedTuple):
    """A lab's difference from what its En compares it with, and that difference's standard u."""

    difference: float
    uncertainty: float


def distinct_labs(values: Iterable[LabValue]) -> tuple[LabValue, ...]:
    """Return the values as a tuple, or raise InputError if a lab appears twice."""
    values = tuple(values)
    for lab, times in Counter(value.lab for value in values).items():
        if times > 1:
            raise InputError(
                f"{lab} has {times} values; give replicates as one, by LabValue.from_replicates"
            )
    return values


def stated_uncertainty(number: float | None, lab: str) -> float | None:
    """Return the checked uncertainty, or None if it is None, NaN or 0."""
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
