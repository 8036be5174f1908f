"""JCAMP-DX's ways of writing numbers.

In its compressed forms a letter stands for a number's sign and first digit, and says whether the
number is a value (SQZ), a difference from the last (DIF) or a count of repeats (DUP).
"""

import math
import re
from collections.abc import Sequence

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.sheet import quoted

Line = tuple[int, str]
"""A line's number and its text."""

_VALUE = {c: str(d) for d, c in enumerate("ihgfedcba@ABCDEFGHI", start=-9)}
_DIFFERENCE = {c: str(d) for d, c in enumerate("rqponmlkj%JKLMNOPQR", start=-9)}
_REPEAT = {c: str(d) for d, c in enumerate("STUVWXYZs", start=1)}
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d+)?|\?")
_COMPRESSED = re.compile(r"[-+@%A-Za-s][\d.]*|[\d.]+|\?")


def decode_pairs(lines: Sequence[Line], file: str) -> tuple[FloatArray, FloatArray]:
    """Return the x and y values of a table in the form (XY..XY)."""
    numbers: list[float] = []
    for number, text in _with_points(lines):
        tokens = _tokens(_PLAIN, text, file, number)
        if len(tokens) % 2:
            raise _damaged(text, file, number)
        numbers += map(_float, tokens)
    return np.array(numbers[0::2]), np.array(numbers[1::2])


def decode_ordinates(lines: Sequence[Line], file: str) -> FloatArray:
    """Return the y values of the form (X++(Y..Y)), in which each line starts with an x."""
    # An E is an exponent only if no letter could mean anything else.
    exponents = r"(?<=[\d.])[Ee](?=[-+]\d)|\.\d*[Ee](?=\d)"
    compressed = any(re.search(r"[@%A-Za-s]", re.sub(exponents, "", text)) for _, text in lines)
    values: list[float] = []
    repeats_last = False
    for number, text in _with_points(lines):
        tokens = _tokens(_COMPRESSED if compressed else _PLAIN, text, file, number)
        try:
            row, ends_in_difference = _expand(tokens[1:], file)
        except (ValueError, IndexError) as error:
            raise error if isinstance(error, ReadError) else _damaged(text, file, number) from None
        if repeats_last and row:
            # After a difference the next line repeats the value as a check. Some end with a 0.
            check = row.pop(0)
            if abs(check - values[-1]) > 1 and (row or check):
                raise _damaged(text, file, number)
        values += row
        repeats_last = ends_in_difference
        limits.POINTS.check(len(values), file)
    return np.array(values)


def _expand(tokens: Sequence[str], file: str) -> tuple[list[float], bool]:
    row: list[float] = []
    difference: float | None = None
    for token in tokens:
        letter, digits = token[0], token[1:]
        if letter in _REPEAT:
            count = int(_REPEAT[letter] + digits)
            limits.POINTS.check(len(row) + count, file)
            row += [row[-1] + (difference or 0) * step for step in range(1, count)]
        elif letter in _DIFFERENCE:
            difference = float(_DIFFERENCE[letter] + digits)
            row.append(row[-1] + difference)
        else:
            difference = None
            row.append(_float(_VALUE.get(letter, letter) + digits))
    return row, difference is not None


def _with_points(lines: Sequence[Line]) -> Sequence[Line]:
    """Replace any decimal commas by points. In the standard, a comma separates numbers."""
    text = "\n".join(text for _, text in lines[:50])
    if "." not in text and re.search(r"\d,\d+(,\s|[ \t])\s*[-+]?\d+,\d", text):
        return [(number, re.sub(r"(?<=\d),(?=\d)", ".", text)) for number, text in lines]
    return lines


def _tokens(pattern: re.Pattern[str], text: str, file: str, number: int) -> list[str]:
    if pattern.sub("", text).strip(" \t,;"):
        raise _damaged(text, file, number)
    return pattern.findall(text)


def _float(token: str) -> float:
    return math.nan if token == "?" else float(token)


def _damaged(text: str, file: str, number: int) -> ReadError:
    return ReadError(
        f"{quoted(text)} is damaged or cut short. Export the file again.", file, number
    )
