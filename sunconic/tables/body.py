"""A fast path for the usual export, which is plain numbers but for a few lines at either end."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray

_FEWEST_ROWS = 100
_MOST_LINES_AROUND = 200
_POWERS = np.array([float(10**n) for n in range(16)])  # a float holds any integer of 15 digits
_PIECE_CHARACTERS = 500_000  # its working arrays then fit the processor's cache
_NUMBERS = re.compile(r"\s*[-+]?[\d.,]+[\t ,;|]+[-+.]*\d[-+\d.,eE\t ;|]*+")


@dataclass(frozen=True, eq=False)
class Body:
    """Consecutive rows of equal length in which every cell is a number."""

    start: int
    values: FloatArray

    @property
    def stop(self) -> int:
        return self.start + len(self.values)


def find_body(lines: Sequence[str], separator: str | None, decimal_mark: str) -> Body | None:
    """Return the block of plain numbers in these lines.

    Return None if anything is irregular; the cells are then read one by one.
    """
    if len(lines) < _FEWEST_ROWS or len(separator or "") > 1:
        return None
    reach = range(min(_MOST_LINES_AROUND, len(lines) // 2))
    start = next((n for n in reach if _NUMBERS.fullmatch(lines[n][:500])), None)
    after = next((n for n in reach if _NUMBERS.fullmatch(lines[-1 - n][:500])), None)
    if start is None or after is None:
        return None
    body = lines[start : len(lines) - after]
    if separator and body[0].endswith(separator):  # as a Cary ends each line
        body = [line.removesuffix(separator) for line in body]
    step = _PIECE_CHARACTERS // len(body[0]) + 1
    pieces: list[FloatArray] = []
    for piece in (body[n : n + step] for n in range(0, len(body), step)):
        text = "\n".join(piece)
        values = _bare_decimals(text, separator or " ", decimal_mark)
        if values is None:
            values = _any_numbers(text, separator, decimal_mark)
        if values is None or values.shape != (len(piece), (pieces or [values])[0].shape[1]):
            return None
        pieces.append(values)
    return Body(start, np.concatenate(pieces))


def _any_numbers(text: str, separator: str | None, decimal_mark: str) -> FloatArray | None:
    if (decimal_mark == "," and "." in text) or not text.strip():
        return None
    lines = text.replace(decimal_mark, ".").split("\n")
    try:
        values = np.loadtxt(lines, delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _bare_decimals(text: str, separator: str, decimal_mark: str) -> FloatArray | None:
    """Parse cells such as -12.345 as integers over powers of ten, or return None.

    That is three times as quick as parsing floats, and gives the very same ones: both numbers are
    exact, and a division rounds correctly.
    """
    raw, mark, gap = f"{text}\n".encode(), decimal_mark.encode(), separator.encode()
    if mark == gap or raw.translate(None, b"0123456789-\n" + mark + gap):
        return None
    codes = np.frombuffer(raw, np.uint8)
    ends = np.flatnonzero((codes == ord(gap)) | (codes == ord("\n")))
    starts = np.concatenate([[0], ends[:-1] + 1])
    marks = np.flatnonzero(codes == ord(mark))
    marked, negative = np.searchsorted(ends, marks), codes[starts] == ord("-")
    digits, decimals = ends - starts - negative, np.zeros_like(ends)
    digits[marked] -= 1
    decimals[marked] = ends[marked] - marks - 1
    width = raw.count(gap, 0, raw.index(b"\n")) + 1
    rectangular = (
        raw.count(b"\n") * width == len(ends)
        and (codes[ends[width - 1 :: width]] == ord("\n")).all()
    )
    well_formed = raw.count(b"-") == negative.sum() and np.diff(marked).all()
    if not (rectangular and well_formed and 1 <= digits.min() <= digits.max() < len(_POWERS)):
        return None
    integers = np.fromstring(raw.replace(gap, b" ").translate(None, mark), np.int64, sep=" ")
    return (integers / _POWERS[decimals]).reshape(-1, width)
