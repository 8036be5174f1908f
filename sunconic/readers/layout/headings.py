"""The text above a block: column headings, units, names and titles."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sunconic.readers import labels
from sunconic.tables import Sheet
from sunconic.tables.cells import looks_numeric
from sunconic.tables.delimited import SPACES

_MOST_ROWS = 6
_SAMPLE_NAME = re.compile(r"(?i)sample(?: name)? ?:\s*(\S.*)")
_ABSORBANCE = re.compile(r"(?i)\babsorbance\b|(mode|units?)\W+abs\b")
_UNIT = re.compile(r"[(\[].*[)\]]|nm|[uµμ]m|cm-1|1/cm|Å", re.I)


@dataclass(frozen=True)
class Headings:
    axis_column: int
    header: Sequence[str]
    """The heading of each column, joined with its unit if units have a row of their own."""
    above: Sequence[Sequence[str]]
    """The rows above the header, the nearest first."""
    preamble: range = range(0)
    """The sheet's rows from the numbers up to the table before, the nearest first."""

    @property
    def has_header(self) -> bool:
        return bool(self.header)

    def label(self, column: int) -> str:
        return _at(self.header, column)

    def over(self, column: int) -> list[str]:
        """Return the text cells in this column above the header, the nearest first."""
        cells = (_at(row, column) for row in self.above if _is_tabular(row))
        return [cell for cell in cells if cell and not looks_numeric(cell)]

    def about(self, column: int) -> list[str]:
        """Return the texts that may give this column's quantity and unit, the best first."""
        units = [
            c for c in self.over(column) if re.match(r"%[RT]\b", c) or labels.is_only_a_unit(c)
        ]
        titles = " ".join(" ".join(row) for row in self.above)
        absorbance = _ABSORBANCE.search(titles) and not re.search(
            r"(?i)refle|%", titles + self.label(column)
        )
        return [self.label(column), *units, *(["absorbance"] if absorbance else [])]

    def title(self, last_column: int | None = None) -> str:
        """Return a stated sample name, or else the nearest lone text above the axis."""
        stop = None if last_column is None else last_column + 1
        rows = [row[self.axis_column : stop] for row in self.above if _at(row, self.axis_column)]
        named = (_SAMPLE_NAME.match(" ".join(row).strip()) for row in rows)
        alone = (row[0] for row in rows if not any(row[1:]))
        return next((name[1] for name in named if name), None) or next(alone, "")

    def across(self, column: int) -> list[tuple[str, str]]:
        """Return each row above as its heading and this column's cell, as in a row of angles."""
        return [(_at(row, self.axis_column), _at(row, column)) for row in self.above]


def read_headings(sheet: Sheet, first_row: int, column: int, previous_row: int) -> Headings:
    """Return the headings above the run of numbers that starts at `first_row`.

    `previous_row` is the last row of the table above in this column, or -1.
    """
    preamble = range(first_row - 1, max(previous_row, first_row - 60), -1)
    filled = (
        row for row in preamble if "".join(sheet.rows[row][column : column + 50]).strip(" \t-=_*")
    )
    rows = [
        _cells(sheet, row, first_row) for row, _ in zip(filled, range(_MOST_ROWS), strict=False)
    ]
    # A row of angles or dates may stand between the headings and the numbers.
    at = next((i for i, row in enumerate(rows[:3]) if _heads_axis(row, column)), 0)
    if not rows or not (_is_tabular(rows[at]) or _heads_axis(rows[at], column)):
        return Headings(column, (), rows, preamble)
    header, above = rows[at], rows[:at] + rows[at + 1 :]
    if at == 0 and above and _is_units_row(header, above[0], column):
        width = range(max(len(header), len(above[0])))
        header = [f"{_at(above[0], c)} {_at(header, c)}".strip() for c in width]
        above = above[1:]
    return Headings(column, header, above, preamble)


def _heads_axis(row: Sequence[str], column: int) -> bool:
    cell = _at(row, column)
    return _is_tabular(row) and labels.names_axis(cell) and not cell.endswith(":")


def _is_units_row(row: Sequence[str], above: Sequence[str], column: int) -> bool:
    return bool(_UNIT.fullmatch(_at(row, column))) and _heads_axis(above, column)


def _cells(sheet: Sheet, row: int, data_row: int) -> list[str]:
    cells = [cell.strip()[:300] for cell in sheet.rows[row]]
    width = len(sheet.rows[data_row])
    if sheet.separator and len(cells) == 1:  # headings set out with spaces over tabbed numbers
        words = _words(cells[0].split())
        tabular = labels.names_axis(words[0]) or all(map(looks_numeric, words[1:]))
        return words if len(words) == width and tabular else cells
    if sheet.separator != SPACES:
        return cells
    words = _words(cells)
    if len(words) > width > 1 and labels.names_axis(words[0]):
        each, spare = divmod(len(words) - 1, width - 1)  # as in "nm  Sample A  Sample B"
        if not spare:
            return [words[0], *(" ".join(words[n : n + each]) for n in range(1, len(words), each))]
    return words if len(words) == width else [" ".join(cells)]


def _words(cells: Sequence[str]) -> list[str]:
    """Return headings that were split on spaces, with each unit joined back to its heading."""
    joined = "\0".join(cells).removeprefix("#\0")
    return re.sub(r"\0(?=[(\[]|nm\b|%(\0|$))", " ", joined).split("\0")


def _is_tabular(row: Sequence[str]) -> bool:
    return sum(map(bool, row)) > 1 or (len(row) > 1 and not row[0])


def _at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""
