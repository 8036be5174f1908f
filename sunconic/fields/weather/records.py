"""The records that each weather format's reader returns, and the parsing that they share."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.fields.site import Site
from sunconic.fields.weather.series import Instants
from sunconic.tables import Sheet
from sunconic.tables.cells import Kind, parse_number, parse_numbers
from sunconic.tables.sheet import quoted

HEADER_ROWS = 60
TYPICAL_YEAR = 2023


@dataclass(frozen=True, eq=False)
class Records:
    format: str
    site: Site
    instants: Instants
    """The instant that each row's irradiance stands for, on the file's own clock."""
    utc_offset_h: float
    dni: FloatArray
    ghi: FloatArray | None
    dhi: FloatArray | None
    temperature: FloatArray | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Body:
    """The data rows of a sheet."""

    sheet: Sheet
    rows: Sequence[int]
    header: Sequence[str]

    @classmethod
    def below(cls, sheet: Sheet, header_row: int) -> Body:
        """Return the data rows below a header row.

        They start with a digit, unlike legends, remarks and empty rows.
        """
        rows = [
            row
            for row in range(header_row + 1, len(sheet.rows))
            if len(cells := sheet.rows[row]) > 2 and "".join(cells).lstrip(" '-")[:1].isdigit()
        ]
        if not rows:
            raise sheet.error("there are no rows of weather under the header.", header_row)
        return cls(sheet, rows, headings(sheet, header_row))

    def texts(self, column: int) -> list[str]:
        return [self.sheet.cell(row, column) for row in self.rows]

    def numbers(self, column: int) -> FloatArray:
        """Return a column's numbers, with NaN where a cell is empty or marked as missing."""
        cells = self.texts(column)
        values, kinds = parse_numbers(cells, self.sheet.decimal_mark)
        for index in np.flatnonzero(kinds == Kind.TEXT)[:1]:
            raise self.error(f"{quoted(cells[index])} is not a number. Correct it.", index)
        return values

    def named(self, *names: str) -> FloatArray | None:
        column = column_of(self.header, names)
        return None if column is None else self.numbers(column)

    def required(self, *names: str) -> FloatArray:
        return self.numbers(self.column(*names))

    def column(self, *names: str) -> int:
        if (column := column_of(self.header, names)) is None:
            raise self.sheet.error(f"no column is headed {names[0]}, which the result needs.")
        return column

    def matched(self, column: int, pattern: str, what: str) -> FloatArray:
        """Match each cell of a column, and return the numbers with a row per pattern group."""
        groups = []
        for index, cell in enumerate(self.texts(column)):
            if not (match := re.fullmatch(pattern, cell)):
                raise self.error(f"{quoted(cell)} is not {what}. Correct it.", index)
            groups.append(match.groups())
        return np.array(groups, dtype=float).T

    def instants(
        self, year: FloatArray, month: FloatArray, day: FloatArray, hours: FloatArray
    ) -> Instants:
        # Typical years are often stamped with a placeholder year, such as 0 or 9999.
        year = np.where((year >= 1900) & (year <= 2200), year, TYPICAL_YEAR)
        valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31) & (np.abs(hours - 12) <= 13)
        if valid.all():
            months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
            days = months.astype("datetime64[D]") + (day - 1).astype(np.int64)
            valid = days.astype("datetime64[M]") == months
        if not valid.all():
            raise self.error("the date or time does not exist. Correct it.", valid.argmin())
        return days + duration(hours)

    def error(self, cause: str, index: int | np.integer) -> ReadError:
        return self.sheet.error(cause, self.rows[int(index)])


def duration(hours: FloatArray | float) -> np.ndarray:
    return np.rint(np.multiply(hours, 3600)).astype(np.int64).astype("timedelta64[s]")


def headings(sheet: Sheet, row: int) -> list[str]:
    return [unicodedata.normalize("NFKC", cell).strip().casefold() for cell in sheet.rows[row]]


def column_of(header: Sequence[str], names: Sequence[str]) -> int | None:
    """Return the index of the column with one of these headings, or None.

    A heading may end in a unit in brackets.
    """
    bare = [re.sub(r"\s*[(\[].*", "", heading).replace("_", " ") for heading in header]
    for name in map(str.casefold, names):
        for candidates in (header, bare):
            if name in candidates:
                return candidates.index(name)
    return None


def row_with(sheet: Sheet, *names: str) -> int | None:
    """Return the index of the first of the top rows that has one of these headings, or None."""
    top = range(min(len(sheet.rows), HEADER_ROWS))
    return next((row for row in top if column_of(headings(sheet, row), names) is not None), None)


def closing_numbers(sheet: Sheet, rows: range, what: str) -> list[float]:
    """Return the four numbers that end a station's row.

    They are counted from the end, since a comma in the station's name moves them along.
    """
    for row in rows:
        last = [parse_number(cell) for cell in sheet.rows[row] if cell.strip()][-4:]
        if len(numbers := [number for number in last if number is not None]) == 4:
            return numbers
    raise sheet.error(f"the header lacks the station's {what}. Download the file again.")


def header_number(sheet: Sheet, row: int, column: int | None, what: str) -> float:
    if column is None or (value := parse_number(sheet.cell(row, column))) is None:
        raise sheet.error(f"the header gives no {what}. Add it, or download the file again.", row)
    return value


def stated(sheet: Sheet, label: str) -> float | None:
    """Return the number after `label` and a colon, anywhere in the top rows, or None."""
    for cells in sheet.rows[:HEADER_ROWS]:
        line = ",".join(cell.strip() for cell in cells)
        if match := re.search(rf"(?i){re.escape(label)}[^:]*:[\s,]*([-+−]?\d+(?:[.,]\d+)?)", line):
            return parse_number(match[1])
    return None
