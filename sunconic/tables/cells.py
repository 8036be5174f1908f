"""From cells to numbers, in any of the ways that people write them."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray


class Kind(IntEnum):
    BLANK = 0
    NUMBER = 1
    MISSING = 2
    """A mark that stands for a number, such as NaN or #N/A."""
    TEXT = 3


Kinds = NDArray[np.int8]

PLUS_MINUS = re.compile(r"±|\+/?[-−]")
_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity|∞|1[.,]#\w+)|n[./]?a\.?|null|none|-+|[–—]|#(n/[ad]|nv|[\w/¡]+[!?])",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(?:'|=)?([-+]?[.,]?\d[\d.,'’\s]*?)([eEdD][-+]?\d+)?\s*(?:%|nm|°)?", re.A)
_SIMPLE = re.compile(r" *-?[0-9]+([.,][0-9]+)? *")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)['’ ](?=\d{3}(?!\d))")
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_OTHER_MARK = {".": ",", ",": "."}
_TYPOGRAPHY = str.maketrans(
    "−–\u00a0\u202f\u2009０１２３４５６７８９．，％－", "--   0123456789.,%-"
)
_LONGEST = 60
_CHUNK = 128


def parse_numbers(cells: Sequence[str], decimal_mark: str = ".") -> tuple[FloatArray, Kinds]:
    """Return a column's numbers, with NaN where a cell holds none, and the `Kind` of each cell."""
    values = np.full(len(cells), np.nan)
    kinds = np.zeros(len(cells), np.int8)
    other_is_decimal: bool | None = None
    for start in range(0, len(cells), _CHUNK):
        chunk = cells[start : start + _CHUNK]
        if not any(chunk):
            continue
        place = slice(start, start + len(chunk))
        if (plain := _plain_numbers(chunk, decimal_mark)) is not None:
            values[place], kinds[place] = plain, Kind.NUMBER
            continue
        if other_is_decimal is None:
            other_is_decimal = _used_as_decimal(_OTHER_MARK[decimal_mark], cells)
        parsed = [_parse(cell, decimal_mark, other_is_decimal) for cell in chunk]
        values[place], kinds[place] = zip(*parsed, strict=True)
    return values, kinds


def parse_number(cell: str) -> float | None:
    """Return the number in one cell, as in a header, or None. A lone comma is a decimal mark."""
    value, kind = _parse(cell, ".", other_is_decimal=True)
    return value if kind == Kind.NUMBER else None


def looks_numeric(cell: str) -> bool:
    return bool(_SIMPLE.fullmatch(cell)) or parse_number(cell) is not None


def find_decimal_mark(cells: Iterable[str], default_to_point: bool) -> str:
    """Return the decimal mark that the cells use. 1,234 is ambiguous, and only breaks a tie."""
    proofs = {".": 0, ",": 0}
    uses = {".": 0, ",": 0}
    for cell in cells:
        mark = "," if cell.rfind(",") > cell.rfind(".") else "."
        if mark in cell and len(cell) < _LONGEST and (number := _NUMBER.fullmatch(cell.strip())):
            uses[mark] += 1
            proofs[mark] += not _GROUPED[mark].fullmatch(number[1])
        if abs(proofs["."] - proofs[","]) > 5:
            break
    if any(proofs.values()) or default_to_point:
        return "," if proofs[","] > proofs["."] else "."
    return "," if uses[","] > uses["."] else "."


def _plain_numbers(chunk: Sequence[str], decimal_mark: str) -> FloatArray | None:
    joined = "\0".join(chunk)
    if "_" in joined or _OTHER_MARK[decimal_mark] in joined:  # float() takes 1_0 for 10
        return None
    try:
        values = np.array(
            chunk if decimal_mark == "." else joined.replace(",", ".").split("\0"), dtype=float
        )
    except ValueError:
        return None
    return values if len(values) == len(chunk) and np.isfinite(values).all() else None


def _used_as_decimal(mark: str, cells: Sequence[str]) -> bool:
    joined = "\n".join(cells)
    m = re.escape(mark)
    proof = rf"(?m)^ *[-+]?(0?{m}\d+|\d{{4,}}{m}\d+|\d+{m}(\d\d?|\d{{4,}})) *%?$"
    return mark in joined and re.search(proof, joined) is not None


def _parse(cell: str, decimal_mark: str, other_is_decimal: bool) -> tuple[float, Kind]:
    if not (cell := cell.strip()):
        return math.nan, Kind.BLANK
    if decimal_mark == "." and "_" not in cell:
        try:
            value = float(cell)
        except ValueError:
            pass
        else:
            return (value, Kind.NUMBER) if math.isfinite(value) else (math.nan, Kind.MISSING)
    if len(cell) < _LONGEST and (number := _NUMBER.fullmatch(cell.translate(_TYPOGRAPHY))):
        digits = _with_point(number[1], decimal_mark, other_is_decimal)
        try:
            value = float(f"{digits}e{number[2][1:]}" if number[2] else digits)
        except ValueError:
            return math.nan, Kind.TEXT
        return (value, Kind.NUMBER) if math.isfinite(value) else (math.nan, Kind.MISSING)
    return math.nan, Kind.MISSING if _MISSING.fullmatch(cell) else Kind.TEXT


def _with_point(digits: str, decimal_mark: str, other_is_decimal: bool) -> str:
    digits = _SPACED_THOUSANDS.sub("", digits)
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(digits):
            certain = _OTHER_MARK[mark] in digits or digits.count(mark) > 1
            if certain or (mark != decimal_mark and not other_is_decimal):
                return digits.replace(mark, "").replace(",", ".")
    return digits.replace(",", ".")
