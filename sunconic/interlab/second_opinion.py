"""The check of another method's uncertainty by the `robust` consensus."""

import math
from collections.abc import Sequence

from sunconic.interlab.consensus import Assignment
from sunconic.interlab.majority import FEWEST_LABS
from sunconic.interlab.ranking import outranked
from sunconic.interlab.robust import median_of_few, posterior_of
from sunconic.interlab.values import LabValue

LARGEST_FACTOR = 1.8
"""The widening above which an interval gets a warning. Even labs that agree need 1.3 to 1.5."""


def second_opinion(
    counting: Sequence[LabValue], assigned: Assignment, extra_uncertainty: float
) -> tuple[str, ...]:
    """Return a warning if the k = 2 interval must be much wider to hold that of `robust`.

    The sentence has no unit, so it serves for fractions and percent alike.
    """
    value, uncertainty = assigned.value, assigned.standard_uncertainty
    if assigned.method in ("robust", "reference") or len(counting) < FEWEST_LABS:
        return ()
    if value is None or not uncertainty:
        return ()
    left_out = outranked(counting)
    better = [each for each in counting if each.lab not in left_out]
    posterior = posterior_of(better)
    found = posterior.estimate if posterior else median_of_few(better)
    needed = abs(found.value - value) + 2 * math.hypot(
        found.standard_uncertainty, extra_uncertainty
    )
    factor = needed / (2 * math.hypot(uncertainty, extra_uncertainty))
    if factor <= LARGEST_FACTOR:
        return ()
    return (
        "The uncertainty of the assigned value is probably too small. It would have to be "
        f"{factor:.1f} times as large to cover the 95 % interval of the robust consensus.",
    )
