"""Checks of single numbers that people type."""

import math

from sunconic.errors import InputError


def require_between(what: str, value: float, low: float, high: float, unit: str) -> None:
    if not low <= value <= high:
        raise InputError(f"the {what} must lie between {low:g} and {high:g} {unit}, not {value:g}")


def require_positive(what: str, value: float, unit: str = "m") -> None:
    if not 0 < value < math.inf:
        raise InputError(f"the {what} must be above 0 {unit}, not {value:g}")


def require_among(what: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"the {what} must be {' or '.join(choices)}, not {value!r}")
