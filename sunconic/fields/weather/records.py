"""The records that each weather format's reader returns, and the rows that they come from."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.fields.site import Site
from sunconic.fields.weather.clocks import calendar_dates, duration
from sunconic.fields.weather.headers import column_of, headings
from sunconic.fields.weather.irradiance import in_w_m2
from sunconic.fields.weather.series import Instants
from sunconic.tables import Sheet
from sunconic.tables.cells import Kind, looks_numeric, parse_numbers
from sunconic.tables.sheet import quoted
from sunconic.tables.times import read_stamp

TYPICAL_YEAR = 2023


@dataclass(frozen=True, eq=False)
class Records:
    format: str
    site: Site
    instants: Instants
    """The instant that each row's irradiance stands for, on the file's own clock."""
    utc_offset_h: float | None
    """The zone of that clock, or None if it keeps true solar time."""
    dni: FloatArray | None
    ghi: FloatArray | None
    dhi: FloatArray | None
    temperature: FloatArray | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Body:
    """The data rows of a sheet, and the warnings that reading them gives rise to."""

    sheet: Sheet
    rows: Sequence[int]
    header: Sequence[str]
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def below(cls, sheet: Sheet, header_row: int) -> Body:
        """Return the data rows below a header row.

        They start with a digit, unlike legends, remarks and empty rows.
        """
        header = headings(sheet, header_row)
        rows, strays = [], []
        for row in range(header_row + 1, len(sheet.rows)):
            cells = sheet.rows[row]
            starts_with_digit = "".join(cells).lstrip(" '-")[:1].isdigit()
            if starts_with_digit and len(cells) >= min(3, len(header)):
                rows.append(row)
            elif starts_with_digit or any(map(looks_numeric, cells)):
                strays.append(row)
        if not rows:
            raise sheet.error("there are no rows of weather under the header.", header_row)
        return cls(sheet, rows, header, [_left_out(sheet, strays)] if strays else [])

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

    def irradiance(
        self,
        units: Mapping[str, str],
        step_h: FloatArray | float,
        no_data: Sequence[float] = (),
    ) -> list[FloatArray | None]:
        """Return the columns that `units` names, in W/m2. One that the file lacks is None."""
        values = {
            heading: np.where(np.isin(column, no_data), np.nan, column)
            for heading in units
            if (column := self.named(heading)) is not None
        }
        converted, warnings = in_w_m2(values, units, step_h)
        self.warnings.extend(warnings)
        return [converted.get(heading) for heading in units]

    def matched(self, column: int, pattern: str, what: str) -> FloatArray:
        """Match each cell of a column, and return the numbers with a row per pattern group."""
        groups = []
        for index, cell in enumerate(self.texts(column)):
            if not (match := re.fullmatch(pattern, cell)):
                raise self.error(f"{quoted(cell)} is not {what}. Correct it.", index)
            groups.append(match.groups())
        return np.array(groups, dtype=float).T

    def stamps(
        self,
        dates: Sequence[str],
        clocks: Sequence[str] | None = None,
        *,
        day_first: bool = False,
        zone_h: float = 0.0,
    ) -> Instants:
        """Return the times in a column of dates with times, or in one of dates and one of clocks.

        `day_first` is the format's own order. A time with a UTC offset is moved to `zone_h`.
        """
        days, hours = [], np.empty(len(dates))
        for index, date in enumerate(dates):
            cells = date, clocks[index] if clocks else None
            if (stamp := read_stamp(*cells)) is None:
                written = quoted(" ".join(filter(None, cells)))
                raise self.error(f"{written} is not a date and time. Correct it.", index)
            days.append(stamp.day)
            hours[index] = stamp.seconds / 3600
            if stamp.utc_offset_h is not None:
                hours[index] += zone_h - stamp.utc_offset_h
        (year, month, day), warnings = calendar_dates(days, day_first=day_first)
        self.warnings.extend(warnings)
        # A spreadsheet may show the 24:00 that ends a day as 0:00.
        hours[1:][(hours[1:] == 0) & (hours[:-1] >= 23) & (np.diff(day) == 0)] = 24
        return self.instants(year, month, day, np.zeros(len(day))) + duration(hours)

    def instants(
        self, year: FloatArray, month: FloatArray, day: FloatArray, hours: FloatArray
    ) -> Instants:
        # Typical years are often stamped with a placeholder year, such as 0 or 9999.
        year = np.where((year >= 1900) & (year <= 2200), year, TYPICAL_YEAR)
        valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31) & (np.abs(hours - 12) <= 13)
        if valid.all():
            months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
            days = months + (day - 1).astype(np.int64).astype("timedelta64[D]")
            valid = days.astype("datetime64[M]") == months
        if not valid.all():
            raise self.error("the date or time does not exist. Correct it.", valid.argmin())
        return days + duration(hours)

    def error(self, cause: str, index: int | np.integer) -> ReadError:
        return self.sheet.error(cause, self.rows[int(index)])


def _left_out(sheet: Sheet, rows: Sequence[int]) -> str:
    more = f", as were {len(rows) - 1:,} more" if len(rows) > 1 else ""
    text = quoted(" ".join(sheet.rows[rows[0]]))
    return (
        f"Line {rows[0] + sheet.first_line}, {text}, is no step of weather and was left out{more}."
    )
