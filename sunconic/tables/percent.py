"""Deciding whether values are in percent or are fractions."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray

ValueUnit = Literal["percent", "fraction"]

# "50 %" in a sample's name is no unit.
_PERCENT = re.compile(r"(?<![\d ])\s*%|^\s*%|%\s?[RT]\b|per ?cent|prozent|pct\b|0-100\b", re.I)
_FRACTION = re.compile(r"fraction|[(\[]\s*(-|1|0\s*(-|–|\.\.|to)\s*1)\s*[)\]]", re.I)
LARGEST_FRACTION = 1.5


def stated_unit(heading: str) -> ValueUnit | None:
    if _PERCENT.search(heading):
        return "percent"
    return "fraction" if _FRACTION.search(heading) else None


def bulk(values: FloatArray) -> float:
    """Return the level that four fifths of the values stay under. Spikes do not move it."""
    rank = round(0.8 * (len(values) - 1))
    return float(np.partition(values, rank)[rank])


def stray_unit_warnings(values: FloatArray, lines: Sequence[int]) -> list[str]:
    """Return a warning for each fraction among percentages, or percentage among fractions."""
    known = np.sort(values[~np.isnan(values)])
    usual = known[known.size // 2]
    return [
        f"Line {line} has {value:g} among values near {usual:g}: is it in the same unit?"
        for line, value in zip(lines, values, strict=True)
        if 70 * usual < value < 140 * usual or 70 * value < usual < 140 * value
    ]
