"""The drift of a sample during a round, from a pilot lab's repeated measurement."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from sunconic.errors import InputError
from sunconic.interlab.estimators import NORMAL_95
from sunconic.interlab.values import positive


@dataclass(frozen=True)
class Drift:
    change: float
    """The mean after the round minus the mean before it."""
    change_uncertainty: float | None
    """The standard uncertainty from repeatability alone: the pilot's bias is alike on both days."""
    significant: bool | None
    """Whether the change is significant at 5 %. None where the repeatability is unknown."""
    extra_uncertainty: float
    """The sample's standard uncertainty for `compare`, whether or not the change is significant."""


def drift(before: ArrayLike, after: ArrayLike, *, repeatability: float | None = None) -> Drift:
    """Return a sample's drift from a pilot lab's result, or replicates, before and after a round.

    Nobody knows when the sample changed, so the change is taken as the half-width of a rectangular
    distribution: u = |change| / sqrt(3) (GUM, 4.3.7). `repeatability` is the standard deviation
    of one result; by default the replicates' pooled one serves, with Student's t.
    """
    first, last = (np.asarray(results, dtype=float).ravel() for results in (before, after))
    if not (first.size and last.size and np.isfinite(first).all() and np.isfinite(last).all()):
        raise InputError("a drift needs finite results from both before and after the round")
    change = float(last.mean() - first.mean())
    extra = abs(change) / math.sqrt(3)
    if repeatability is not None:
        deviation, factor = positive(repeatability, "the repeatability"), NORMAL_95
    elif np.ptp(first) or np.ptp(last):
        freedom = first.size + last.size - 2
        deviation = math.sqrt((first.size * first.var() + last.size * last.var()) / freedom)
        factor = float(special.stdtrit(freedom, 0.975))
    else:
        return Drift(change, None, None, extra)
    uncertainty = deviation * math.sqrt(1 / first.size + 1 / last.size)
    return Drift(change, uncertainty, abs(change) > factor * uncertainty, extra)
