"""Finding the tables in a sheet: each has title lines, a header of a few rows, and a body."""

import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from sunconic.results_table.headings import (
    DESCRIBING_ROLES,
    SETTING_ROLES,
    is_plain_value,
    read_heading,
)
from sunconic.results_table.numbers import is_blank, is_number, read_numbers
from sunconic.results_table.settings import tidy
from sunconic.tables import Sheet
from sunconic.tables.delimited import SPACES

Cell = tuple[int, int]

_MOST_TITLE_ROWS = 100
_MOST_TEXT_ROWS = 100  # between a header and its first number


@dataclass(frozen=True, eq=False)
class Block:
    sheet: Sheet
    cells: Sequence[Sequence[str]]
    """The whole sheet's tidied cells, in rows of equal length."""
    titles: range
    header: range
    body: range
    anchors: Mapping[Cell, Cell]
    """For each cell that a workbook has merged into another, the one that holds their text."""
    _typical: dict[int, float] = field(default_factory=dict, init=False)

    def anchor(self, row: int, column: int) -> Cell:
        return self.anchors.get((row, column), (row, column))

    def shown(self, row: int, column: int) -> str:
        """Return the text that is seen at a cell, which may be part of a merged one."""
        row, column = self.anchor(row, column)
        return self.cells[row][column]

    def text(self, row: int) -> str:
        """Return a row as one text. A line of prose that was split at its commas is whole again."""
        cells = self.cells[row]
        if self.sheet.separator == "," and not any(map(is_number, cells)):
            return tidy(re.sub(",,+", ",", ",".join(self.sheet.rows[row])).strip(", "))
        return " ".join(filter(None, cells))

    def typical(self, column: int) -> float:
        """Return the median size of a column's numbers, or 0 if it has none."""
        if column not in self._typical:
            numbers = filter(None, (read_numbers(self.cells[row][column]) for row in self.body))
            sizes = [abs(value.amount) for value, _ in numbers]
            self._typical[column] = statistics.median_high(sizes or [0])
        return self._typical[column]

    def line(self, row: int) -> int:
        return row + self.sheet.first_line

    @property
    def size(self) -> int:
        """The number of cells in the body that hold a number."""
        return sum(is_number(cell) for row in self.body for cell in self.cells[row])


def find_blocks(sheet: Sheet) -> list[Block]:
    """Return the sheet's tables, from top to bottom."""
    width = max(map(len, sheet.rows), default=0)
    rows = map(_rejoined, sheet.rows) if sheet.separator == SPACES else sheet.rows
    cells = [[*map(tidy, row), *[""] * (width - len(row))] for row in rows]
    anchors = _anchors(sheet, width)
    headers: list[range] = []
    for row in _header_rows(cells):
        earliest = headers[-1].stop if headers else 0
        if row >= earliest:
            headers.append(_whole_header(cells, row, earliest))
    starts = [0, *(_first_title(cells, header.start) for header in headers[1:]), len(cells)]
    blocks = [
        Block(sheet, cells, range(start, header.start), header, range(header.stop, stop), anchors)
        for header, start, stop in zip(headers, starts, starts[1:], strict=False)
    ]
    return [block for block in blocks if block.size]


def _rejoined(words: Sequence[str]) -> Sequence[str]:
    """Return a header that spaces separate with each unit at its heading, and no leading "#"."""
    joined = re.sub(r"\0(?=[(\[])", " ", "\0".join(words).removeprefix("#\0")).split("\0")
    return joined if not _numbers(words) and _names_columns(joined) else words


def _anchors(sheet: Sheet, width: int) -> dict[Cell, Cell]:
    height = len(sheet.rows)
    covered = (
        (cell, (rows.start, columns.start))
        for rows, columns in sheet.merged
        for cell in product(
            range(height)[rows.start : rows.stop], range(width)[columns.start : columns.stop]
        )
    )
    return dict(islice(covered, height * width))  # only a damaged file's spans overlap


def _header_rows(cells: Sequence[Sequence[str]]) -> list[int]:
    """Return the rows that surely head a table, or else the one that most likely does."""
    wide = any(_count(row) > 2 and any(map(is_number, row)) for row in cells)
    numbered = [n for n, row in enumerate(cells) if _numbers(row)]
    near = sorted({above for n in numbered for above in range(max(n - _MOST_TEXT_ROWS, 0), n)})
    possible = [n for n in near if _count(cells[n]) > 1 and _may_be_header(cells[n])]
    sure = [n for n in possible if _names_columns(cells[n])]
    # Beside a wider table, two cells are a title's label and value, such as "Sample: glass".
    sure = [n for n in sure if not wide or _count(cells[n]) > 2 or _is_group_row(cells, n)]
    # Further down, a row with whole numbers is data, even of a sample that is called "Mirror".
    sure = [n for n in sure if _numbers(cells[n]) in ([], _numbers(cells[sure[0]]))]
    cornered = [n for n in possible if _has_empty_corner(cells, n)]
    if found := sure or cornered:
        return found
    early = [n for n in possible if n < _MOST_TITLE_ROWS]
    return [max(early, key=lambda n: (_count(cells[n]), n))] if early else []


def _count(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _numbers(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if is_number(cell)]


def _may_be_header(row: Sequence[str]) -> bool:
    """Whether a row has no readings. Its numbers may count spots or labs, or state a setting."""
    numbers = _numbers(row)
    if all(cell.isdecimal() for cell in numbers) and _names_columns(row):
        return not numbers or not any(cell.endswith(":") for cell in row)
    counting = all(cell == str(n) for n, cell in enumerate(numbers, 1)) and len(numbers) != 1
    repeating = set(numbers) <= set("123456789") and numbers[:2] == ["1", "2"]
    return (counting or repeating) and sum(not is_blank(cell) for cell in row) > 1


def _names_columns(row: Sequence[str]) -> bool:
    headings = [read_heading(cell) for cell in row if cell and not is_number(cell)]
    named = any(h.role in ("lab", "sample", "specimen") and h.text[-1] != ":" for h in headings)
    described = any(heading.role in DESCRIBING_ROLES for heading in headings)
    return named or (described and any(map(is_plain_value, headings)))


def _has_empty_corner(cells: Sequence[Sequence[str]], row: int) -> bool:
    first = next(column for column, cell in enumerate(cells[row]) if cell)
    return any(any(below[:first]) for below in cells[row + 1 : row + 4])


def _is_group_row(cells: Sequence[Sequence[str]], row: int) -> bool:
    return row + 1 < len(cells) and _continues_header(cells[row], cells[row + 1])


def _continues_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether a row holds the units or the sub-headings of the row above."""
    first = next(column for column, cell in enumerate(upper) if cell)
    if not any(lower) or (any(map(is_number, lower)) and not _may_be_header(lower)):
        return False
    return is_blank(lower[first]) or lower[first][0] in "([" or lower[first] == upper[first]


def _whole_header(cells: Sequence[Sequence[str]], row: int, earliest: int) -> range:
    start, stop = row, row + 1
    while stop < min(len(cells), row + 3) and _continues_header(cells[row], cells[stop]):
        stop += 1
    while start > max(earliest, row - 2) and _spans_columns(cells[start - 1], cells[row]):
        start -= 1
    return range(start, stop)


def _spans_columns(upper: Sequence[str], header: Sequence[str]) -> bool:
    """Whether a row's cells stand over groups of a header's columns, and so are no title."""
    first = next(column for column, cell in enumerate(header) if cell)
    repeats = len(set(filter(None, header))) < _count(header)
    if any(map(is_number, upper)) or not any(upper[first + 1 :]):
        return False
    return not any(upper[: first + 1]) or (repeats and _count(upper) > 1)


def _first_title(cells: Sequence[Sequence[str]], header: int) -> int:
    """Return the first of the lines of text that stand between a header and the table above."""
    row = header
    while row > 0 and _is_prose(cells[row - 1]):
        row -= 1
    return row


def _is_prose(row: Sequence[str]) -> bool:
    """Whether a row is empty, text, or a label with its value, such as "Wavelength; 660"."""
    filled = list(filter(None, row))
    if len(filled) == 2 and (
        filled[0].endswith(":") or read_heading(filled[0]).role in SETTING_ROLES
    ):
        return True
    return not _numbers(row)
