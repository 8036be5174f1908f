"""JCAMP-DX's ways of writing numbers.

In its compressed forms a letter stands for a number's sign and first digit, and says whether the
number is a value (SQZ), a difference from the last (DIF) or a count of repeats (DUP).
"""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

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
_SAMPLED_LINES = 50


class Ordinates(NamedTuple):
    """The y values of a table, and the x that starts each line."""

    values: FloatArray
    line_x: FloatArray
    line_index: list[int]
    """The index among the values of each line's first one."""


def decode_points(lines: Sequence[Line], width: int, file: str) -> tuple[FloatArray, FloatArray]:
    """Return the x and y values of the form (XY..XY), or of (XYW..XYW), whose `width` is 3.

    In "300,9300 350,9300" a comma parts x from y, as the standard says. In "300,5 93,1" it is a
    decimal mark, which shows in that only this reading puts the x values in order.
    """
    sample = lines[:_SAMPLED_LINES]
    if _may_have_decimal_commas(sample) and (
        _order(_with_points(sample), width) > _order(sample, width) + 0.1
    ):
        lines = _with_points(lines)
    numbers: list[float] = []
    for number, text in lines:
        tokens = _tokens(_PLAIN, text.replace("(", " ").replace(")", " "), file, number)
        if len(tokens) % width:
            raise ReadError(
                f"{quoted(text)} lacks a number of its last point. The file may be cut short: "
                "export or copy it again.",
                file,
                number,
            )
        numbers += map(_float, tokens)
    return np.array(numbers[0::width]), np.array(numbers[1::width])


def decode_ordinates(lines: Sequence[Line], declared: float, file: str) -> Ordinates:
    """Decode the form (X++(Y..Y)), in which each line starts with an x.

    Commas are decimal marks only if that gives the `declared` number of points.
    """
    if _may_have_decimal_commas(lines):
        with suppress(ReadError):
            if len((found := _ordinates(_with_points(lines), file)).values) == declared:
                return found
    return _ordinates(lines, file)


def _ordinates(lines: Sequence[Line], file: str) -> Ordinates:
    # An E is an exponent only if no letter could mean anything else.
    exponents = r"(?<=[\d.])[Ee](?=[-+]\d)|\.\d*[Ee](?=\d)"
    compressed = any(re.search(r"[@%A-Za-s]", re.sub(exponents, "", text)) for _, text in lines)
    values: list[float] = []
    line_x, line_index = [], []
    repeats_last = False
    for number, text in lines:
        tokens = _tokens(_COMPRESSED if compressed else _PLAIN, text, file, number)
        try:
            line_x.append(_float(tokens[0]))
            row, ends_in_difference = _expand(tokens[1:], file)
        except (ValueError, IndexError) as error:
            raise error if isinstance(error, ReadError) else _unread(text, file, number) from None
        line_index.append(len(values) - repeats_last)
        if repeats_last and row:
            # After a difference the next line repeats the value as a check. Some end with a 0.
            check = row.pop(0)
            if abs(check - values[-1]) > 1 and (row or check):
                raise ReadError(
                    "the file is damaged: this line's check value is not the last value of the "
                    "line before. Export or copy it again.",
                    file,
                    number,
                )
        values += row
        repeats_last = ends_in_difference
        limits.POINTS.check(len(values), file)
    return Ordinates(np.array(values), np.array(line_x), line_index)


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


def _may_have_decimal_commas(lines: Sequence[Line]) -> bool:
    text = "\n".join(text for _, text in lines)
    return "." not in text and bool(re.search(r"\d,\d", text)) and not re.search(r",\d+,\d", text)


def _with_points(lines: Sequence[Line]) -> list[Line]:
    return [(number, re.sub(r"(?<=\d),(?=\d)", ".", text)) for number, text in lines]


def _order(lines: Sequence[Line], width: int) -> float:
    """Return the share of the steps in x that go the commoner way: 1 if they are all in order."""
    steps = np.diff([_float(x) for _, text in lines for x in _PLAIN.findall(text)[::width]])
    return float(max(np.mean(steps > 0), np.mean(steps < 0))) if steps.size else 0.0


def _tokens(pattern: re.Pattern[str], text: str, file: str, number: int) -> list[str]:
    if pattern.sub("", text).strip(" \t,;"):
        raise _unread(text, file, number)
    return pattern.findall(text)


def _float(token: str) -> float:
    return math.nan if token == "?" else float(token)


def _unread(text: str, file: str, number: int) -> ReadError:
    return ReadError(
        f"{quoted(text)} cannot be read as numbers in any form of JCAMP-DX. Correct the line, or "
        "export the spectrum as plain text.",
        file,
        number,
    )
