"""The rule by which measurements outrank models under the `robust` consensus."""

from collections.abc import Sequence

from sunconic.interlab.values import LabValue

FEWEST_BETTER = 2


def outranked(values: Sequence[LabValue]) -> frozenset[str]:
    """Return the labs whose doubtful values stay out, because two labs that count have better.

    A value that a coordinator has admitted stays in, but outranks no other.
    """
    counting = [value for value in values if value.counts]
    if sum(not value.doubtful for value in counting) < FEWEST_BETTER:
        return frozenset()
    return frozenset(value.lab for value in counting if value.doubtful and not value.admitted)
