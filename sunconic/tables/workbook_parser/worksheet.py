"""What is known of one sheet, and the text of its cells that hold no plain number."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cache
from itertools import product
from typing import Any

from python_calamine import CellError

from .number_formats import shows_percent

REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")
_ERROR = re.compile(r"#(N/A|[\w/]+[!?])")


@dataclass
class Worksheet:
    """One sheet. Rows and columns are counted from 0, and a span includes its last one."""

    name: str
    hidden: bool
    rows: list[list[Any]] = field(default_factory=list)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """The first row and column of each span, then the last."""
    percent_cells: list[tuple[int, list[int]]] = field(default_factory=list)
    """Rows, each with the columns whose numbers are shown as percent."""
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    hidden_rows: list[tuple[int, int]] = field(default_factory=list)
    hidden_columns: list[tuple[int, int]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def places_between(self, first: str, last: str) -> list[tuple[int, int]]:
        """Return the row and column of each of the sheet's cells in a range such as B2:D9."""
        (top, left), (bottom, right) = place_of(first), place_of(last)
        rows, columns = range(len(self.rows)), range(self.width)
        return list(product(rows[top : bottom + 1], columns[left : right + 1]))

    def holds(self, row: int, column: int) -> bool:
        return row < len(self.rows) and column < len(self.rows[row])

    def apply_format(self, row: int, column: int, code: str) -> None:
        """Note the cell if it holds a number that this number format shows as percent."""
        value = self.rows[row][column] if self.holds(row, column) else None
        if isinstance(value, (float, int)) and shows_percent(code, value):
            if not self.percent_cells or self.percent_cells[-1][0] != row:
                self.percent_cells.append((row, []))
            self.percent_cells[-1][1].append(column)

    def put(self, row: int, column: int, value: object) -> None:
        if self.holds(row, column):
            self.rows[row][column] = value

    def drop_formula(self, row: int, column: int) -> None:
        """Blank a formula that was never calculated, and note it."""
        self.uncalculated.append((row, column))
        self.put(row, column, "")


def place_of(reference: str) -> tuple[int, int]:
    """Return the row and column of a cell such as AB12."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, column_of(letters)


@cache
def column_of(letters: str) -> int:
    return sum((int(c, 36) - 9) * 26**power for power, c in enumerate(reversed(letters))) - 1


def cell_text(value: object) -> str:
    """Return the text of an error, a date, a time or a duration."""
    if isinstance(value, CellError):
        return error_text(value.value)
    if isinstance(value, timedelta):
        return _duration_text(value)
    # In a column formatted as times of day, 24:00 is stored as the first day of the calendar.
    if value in (date(1900, 1, 1), datetime(1900, 1, 1)):  # noqa: DTZ001
        return "24:00:00"
    return str(value)


def error_text(text: str) -> str:
    """Return an error such as #DIV/0! as it is, and a rare one such as Err:502 as #VALUE!."""
    return text if _ERROR.fullmatch(text) else "#VALUE!"


def _duration_text(duration: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(duration) / timedelta(milliseconds=1)), 60_000)
    sign = "-" if duration < timedelta() else ""
    text = f"{sign}{minutes // 60:02}:{minutes % 60:02}:{milliseconds / 1000:06.3f}"
    return text.removesuffix(".000")
