"""From text to rows of cells, finding the separator and the decimal mark."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from sunconic.tables import limits
from sunconic.tables.aligned import with_gaps
from sunconic.tables.body import find_body
from sunconic.tables.cells import PLUS_MINUS, find_decimal_mark, looks_numeric, parse_number
from sunconic.tables.sheet import Sheet

SPACES = " "
_COMMA_AND_SPACE = ", "  # tells a separator from a decimal comma, as in "176,36, 95,2"
_CERTAIN = ("\t", ";", "|")  # never part of a number
_SAMPLE_LINES = 16
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_STARTS_WITH_NUMBER = re.compile(r"""[\s,;|"']*[-+]?[.,]?\d""")
_SPACED_PERCENT = re.compile(r"(?<=\d) %(?!\S)")
_MOST_LINES_IN_A_CELL = 6


def split_text(
    text: str,
    file: str,
    first_line: int = 1,
    *,
    expect_numbers: bool = False,
    expect_names: bool = False,
) -> Sheet:
    """Split text into a sheet. `first_line` is the line number in the file at which it starts.

    `expect_numbers` changes no result. It makes a sheet's `values` quicker and its `rows` slower.
    `expect_names` is for cells such as "Lab 2" or "94.1 ± 0.3", whose spaces separate nothing.
    """
    lines = text.split("\n")
    sample = _sample(lines)
    separator = (expect_names and _separator_between_names(lines)) or _find_separator(sample)
    if len(text) > limits.CELLS.most // 50:
        _check_size(text, lines, separator, file)
    mark = _decimal_mark(sample, separator)
    ends_mid_line = bool(lines[-1].strip())
    if '"' in text:
        _join_quoted_lines(lines, separator)
    if separator == "\t":
        _restore_tabs(lines)
    body = find_body(lines, _delimiter(separator), mark) if expect_numbers else None
    rows: Sequence[list[str]]
    if body:
        rows = _RowsOnDemand(lines, separator)
    elif '"' in text or separator == SPACES:
        rows = [split_line(line, separator) for line in lines]
        if separator == SPACES:
            rows = with_gaps(lines, rows)
    else:
        rows = [line.split(separator) for line in lines]
    return Sheet(rows, file, "", mark, separator, first_line, ends_mid_line, body=body)


@dataclass(frozen=True)
class _RowsOnDemand(Sequence[list[str]]):
    """A text's rows, of which each is split once, when it is first needed."""

    lines: list[str]
    separator: str
    _rows: dict[int, list[str]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self.lines))[index]]
        if index not in self._rows:
            self._rows[index] = split_line(self.lines[index], self.separator)
        return self._rows[index]


def _decimal_mark(sample: Sequence[str], separator: str) -> str:
    joined = "".join(sample)
    if "," not in joined or (separator == "," and '"' not in joined):
        return "."
    cells = chain.from_iterable(split_line(line, separator)[:40] for line in sample)
    return find_decimal_mark(cells, default_to_point=separator == ",")


def _delimiter(separator: str) -> str | None:
    return None if separator == SPACES else separator


def _check_size(text: str, lines: list[str], separator: str, file: str) -> None:
    """Check the size limits before splitting, since cells take far more memory than their text."""
    width = len(max(lines, key=len).split(_delimiter(separator), limits.COLUMNS.most))
    limits.COLUMNS.check(width, file)
    limits.CELLS.check(width * len(lines) if separator == SPACES else text.count(separator), file)


def _sample(lines: Sequence[str]) -> list[str]:
    """Return lines from all over the file: those that start with a number, if enough of them do."""
    spread = [line[:500] for line in lines[:: len(lines) // (5 * _SAMPLE_LINES) + 1] if line]
    numeric = [line for line in spread if _STARTS_WITH_NUMBER.match(line)]
    chosen = numeric if len(numeric) >= max(2, len(spread) // 20) else spread
    return chosen[:: len(chosen) // _SAMPLE_LINES + 1]


def _find_separator(sample: Sequence[str]) -> str:
    """Return the separator that leaves most of the text as numbers."""
    joined = "\n".join(sample)
    present = [mark for mark in (*_CERTAIN, ",", _COMMA_AND_SPACE, SPACES) if mark in joined]
    if len(present) == 1 or (
        present in (["\t", ","], [";", ","]) and all(present[0] in line for line in sample)
    ):
        return present[0]
    scores = {separator: _numeric_lengths(sample, separator) for separator in present}
    if not any(map(any, scores.values())):
        return max((",", *_CERTAIN), key=joined.count)
    most_lines = max(sum(map(bool, lengths)) for lengths in scores.values())
    for separator in _CERTAIN:
        if sum(map(bool, scores.get(separator, ()))) > 0.6 * most_lines:
            # Unless tabs only indent or pad columns that spaces also separate.
            padded = separator == "\t" and re.search(r"\d[.,]\d+ +[-+]?\d+[.,]\d", joined)
            return SPACES if padded else separator
    return max(scores, key=lambda separator: sum(scores[separator]))


def _separator_between_names(lines: Sequence[str]) -> str:
    """Return the separator, other than spaces, that sets numbers apart in most lines, or ""."""
    sample = [line[:500] for line in lines[:: len(lines) // 200 + 1]]
    has_plain_comma = any(re.search(r"(?<!\d),|,(?!\d)", line[:500]) for line in lines[:200])
    counts = {
        separator: sum(
            any(looks_numeric(PLUS_MINUS.split(cell)[0]) for cell in split_line(line, separator))
            for line in sample
            if separator in line
        )
        for separator in (*_CERTAIN, *"," * has_plain_comma)
    }
    return next((mark for mark, n in counts.items() if n > 0.6 * max(counts.values())), "")


def _numeric_lengths(sample: Sequence[str], separator: str) -> list[int]:
    """Return how many characters of each line are numbers when it is split on this separator.

    A comma that ends a cell, as in "0, 0.0853" split on spaces, does not count.
    """
    rows = (
        [cell.strip() for cell in split_line(line, separator) if cell.strip()] for line in sample
    )
    return [
        sum(len(cell.rstrip(",")) for cell in row if looks_numeric(cell)) if len(row) > 1 else 0
        for row in rows
    ]


def split_line(line: str, separator: str) -> list[str]:
    """Return a line's cells. A separator inside quotes separates nothing."""
    if '"' not in line:
        spaced_percent = separator == SPACES and "%" in line
        return (_SPACED_PERCENT.sub("%", line) if spaced_percent else line).split(
            _delimiter(separator)
        )
    if separator == SPACES:
        return [in_quotes or bare for in_quotes, bare in _WORD.findall(line)]
    try:
        return next(csv.reader([line], delimiter=separator[0], skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def _restore_tabs(lines: list[str]) -> None:
    """Put tabs, in place, into each row of numbers that was retyped with spaces.

    It must resemble the row next to it, or it is a header such as "300 2500".
    """
    for index in [index for index, line in enumerate(lines) if "\t" not in line]:
        if not _STARTS_WITH_NUMBER.match(lines[index]):
            continue
        numbers = [parse_number(word) for word in lines[index].split()]
        for neighbour in lines[index + 1 : index + 2] + lines[index - 1 : index]:
            others = [parse_number(cell) for cell in neighbour.strip().split("\t")]
            if len(numbers) == len(others) > 1 and all(
                map(_are_alike, numbers, others, strict=True)
            ):
                lines[index] = "\t".join(lines[index].split())


def _are_alike(one: float | None, other: float | None) -> bool:
    """Whether two numbers could stand next to each other in a column of wavelengths or values."""
    if one is None or other is None:
        return False
    small, large = sorted(map(abs, (one, other)))
    return large <= 130 or large < 1.5 * small


def _join_quoted_lines(lines: list[str], separator: str) -> None:
    """Join, in place, the lines of each quoted cell that holds line breaks.

    Only a few lines are joined, so that a stray quote cannot swallow the table.
    """
    opens = re.compile(rf'(^|{re.escape(separator)})"[^"]*$')
    closes = re.compile(rf'[^"]+"({re.escape(separator)}|$)')
    for first in [index for index, line in enumerate(lines) if line.count('"') % 2]:
        for last in range(first + 1, min(first + _MOST_LINES_IN_A_CELL, len(lines))):
            if lines[first].count('"') % 2 == 0 or not opens.search(lines[first]):
                break
            if closes.match(lines[last]):
                lines[first : last + 1] = [" ".join(lines[first : last + 1])] + [""] * (
                    last - first
                )
