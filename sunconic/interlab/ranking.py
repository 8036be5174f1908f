"""The rule by which measurements outrank models under the `robust` consensus."""

from collections.abc import Sequence
from dataclasses import replace

from sunconic.interlab.values import LabValue

FEWEST_BETTER = 2


def is_doubtful(modelled: bool, extrapolated: bool, poor_fit: bool) -> bool:
    """Return whether a result with these marks gives way to better ones."""
    return modelled and (extrapolated or poor_fit)


def outranked(values: Sequence[LabValue]) -> frozenset[str]:
    """Return the labs whose doubtful values stay out, because two labs that count have better.

    A value that a coordinator has admitted stays in, but outranks no other.
    """
    counting = [value for value in values if value.counts]
    if sum(not value.doubtful for value in counting) < FEWEST_BETTER:
        return frozenset()
    return frozenset(value.lab for value in counting if value.doubtful and not value.admitted)


def ranked(values: Sequence[LabValue], consensus: str) -> tuple[LabValue, ...]:
    """Return the values with `counts` as this consensus has it. Only "robust" ranks them."""
    left_out = outranked(values) if consensus == "robust" else frozenset()
    return tuple(replace(each, counts=False) if each.lab in left_out else each for each in values)
