"""Dates and times in a table's columns, as people, loggers and spreadsheets write them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from sunconic.errors import InputError, ReadError

DATE_ORDERS = ("day-first", "month-first", "year-first")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"""(?:^|(?<=\d)[t_]|[\s,]+)
    (?P<hour>\d\d?)[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?
    \s*(?:(?P<half>[ap])\.?m\.?)?
    \s*(?P<utc>z|utc|gmt)?\s*(?:(?P<hours>[+-]\d\d?)(?::?(?P<minutes>\d\d))?)?$""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"\d+([.,]\d+)?(e[+-]?\d+)?")
# A workbook holds 24:00 as one day, which a format for times of day shows as its first date.
_WHOLE_DAY = re.compile(r"(1899-12-31|1900-01-01|0?1[./]0?1[./]1900)([ t]0?0:00(:00)?)?")
_WORKBOOK_EPOCH = date(1899, 12, 30)
_UNIX_EPOCH = date(1970, 1, 1)
_DAY_S = 86_400


@dataclass(frozen=True)
class Times:
    clock: np.ndarray
    """The times as datetime64 on one steady clock: any change of UTC offset is undone."""
    utc_offset_h: float | None
    """The UTC offset of that clock, or None if the table states none."""


@dataclass(frozen=True)
class Stamp:
    """A row's time: its date as written, and the seconds since that day began."""

    day: str
    seconds: float
    utc_offset_h: float | None = None


def parse_times(
    cells: Sequence[str],
    clock_cells: Sequence[str] | None = None,
    *,
    order: str | None = None,
    file: str = "",
    lines: Sequence[int] | None = None,
) -> Times:
    """Read a column of dates with times, or one of dates and one of `clock_cells`.

    The order of day and month is the one that fits the whole column; dates with dots are day-first.
    If two orders fit and disagree, `order` must name one. A plain number is a workbook's day count
    or Unix seconds. `file` and `lines` are for messages.
    """
    if order not in (None, *DATE_ORDERS):
        raise InputError(f"the date order must be one of {', '.join(DATE_ORDERS)}, not {order!r}")
    lines = range(1, len(cells) + 1) if lines is None else lines
    stamps = []
    for row, cell in enumerate(cells):
        clock = None if clock_cells is None else clock_cells[row]
        if (stamp := read_stamp(cell, clock)) is None:
            written = cell if clock is None else f"{cell} {clock}"
            raise ReadError(
                f"{written!r} is not a date and time such as 2024-06-21 14:30", file, lines[row]
            )
        stamps.append(stamp)
    first_line = {stamp.day: line for stamp, line in reversed([*zip(stamps, lines, strict=True)])}
    days = _days(dict(sorted(first_line.items(), key=lambda item: item[1])), order, file)

    offsets_h = [stamp.utc_offset_h for stamp in stamps]
    stated_h = [offset for offset in offsets_h if offset is not None]
    seconds = np.array([stamp.seconds for stamp in stamps])
    if stated_h:
        if None in offsets_h:
            cause = "this time has no UTC offset, but others have; give all or none"
            raise ReadError(cause, file, lines[offsets_h.index(None)])
        seconds = seconds - 3600 * (np.array(stated_h) - min(stated_h))
    midnight = np.array([days[stamp.day] for stamp in stamps], "datetime64[ms]")
    since_midnight = np.round(seconds * 1000).astype("timedelta64[ms]")
    return Times(midnight + since_midnight, min(stated_h, default=None))


def read_stamp(cell: str, clock_cell: str | None = None) -> Stamp | None:
    """Return the stamp in one cell, or in a date's cell and a time's. None if there is none."""
    stamp = _split(cell)
    if stamp is None or clock_cell is None:
        return stamp
    if _NUMBER.fullmatch(text := clock_cell.strip().lower()):  # a workbook's fraction of a day
        fraction = float(text.replace(",", "."))
        return Stamp(stamp.day, round(fraction * _DAY_S)) if fraction <= 1 else None
    if _WHOLE_DAY.fullmatch(text):
        return Stamp(stamp.day, _DAY_S)
    clock = _CLOCK.search(text)  # workbooks put a dummy date before a time of day
    return clock and _at_clock(stamp.day, clock)


def _split(cell: str) -> Stamp | None:
    text = cell.strip().lower()
    if _NUMBER.fullmatch(text) and len(text.partition(".")[0]) != 8:
        return _counted(float(text.replace(",", ".")))
    clock = _CLOCK.search(text)
    if clock and _date_parts(day := text[: clock.start()]):
        return _at_clock(day, clock)
    # Spreadsheets and loggers leave the time off at midnight.
    return Stamp(text, 0) if _date_parts(text) else None


def _counted(number: float) -> Stamp | None:
    if 20_000 < number < 80_000:  # 1954 to 2119
        days, seconds = divmod(round(number * _DAY_S), _DAY_S)
        return Stamp(str(_WORKBOOK_EPOCH + timedelta(days)), seconds)
    if 5e8 < number < 5e9:  # 1985 to 2128
        return Stamp(str(_UNIX_EPOCH + timedelta(number // _DAY_S)), number % _DAY_S, 0.0)
    return None


def _at_clock(day: str, clock: re.Match[str]) -> Stamp | None:
    hour, minute = int(clock["hour"]), int(clock["minute"])
    second = float((clock["second"] or "0").replace(",", "."))
    if clock["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (clock["half"] == "p")
    seconds = 3600 * hour + 60 * minute + second
    if minute > 59 or second > 60 or seconds > _DAY_S:  # 24:00 ends a day
        return None
    if hours := clock["hours"]:
        size_h = abs(int(hours)) + int(clock["minutes"] or 0) / 60
        return Stamp(day, seconds, -size_h if hours.startswith("-") else size_h)
    return Stamp(day, seconds, 0.0 if clock["utc"] else None)


@lru_cache(maxsize=1024)
def _date_parts(text: str) -> Sequence[str] | None:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return list(compact.groups())
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", "", text)
    parts = re.findall(r"\d+|[a-z]+", text)
    readable = all(part.isdigit() or part[:3] in _MONTHS for part in parts)
    return parts if len(parts) == 3 and readable and ":" not in text else None


def _days(first_line: dict[str, int], order: str | None, file: str) -> dict[str, date]:
    """Return each text's date, in the one order of day and month that fits them all."""
    orders = [order] if order else list(DATE_ORDERS)
    readings: dict[str, dict[str, date]] = {each: {} for each in orders}
    for text, line in first_line.items():
        tried = " or ".join(readings)
        for each in list(readings):
            if day := _date(text, each, stated=order is not None):
                readings[each][text] = day
            else:
                del readings[each]
        if not readings:
            how = f" when read {tried}" if tried.count("first") < len(DATE_ORDERS) else ""
            raise ReadError(f"{text!r} is not a date{how}", file, line)
    for text, line in first_line.items():
        meanings = {each: days[text] for each, days in readings.items()}
        if len(set(meanings.values())) > 1:
            choices = " or ".join(f"{each} ({day:%d %B %Y})" for each, day in meanings.items())
            raise ReadError(
                f"the date {text!r} could be {choices}; state the date order (--date-order), "
                "or write dates as YYYY-MM-DD",
                file,
                line,
            )
    return next(iter(readings.values()))


def _date(text: str, order: str, *, stated: bool) -> date | None:
    first, second, third = _date_parts(text) or ("", "", "")
    if len(first) == 4 and first.isdigit():
        order = "year-first"
    elif first.isalpha():
        order = "month-first"
    elif second.isalpha() or ("." in text and not stated):
        order = "day-first"
    year, month, day = {
        "day-first": (third, second, first),
        "month-first": (third, first, second),
        "year-first": (first, second, third),
    }[order]
    if len(year) in (2, 4) and len(day) <= 2 and len(month) < 10:
        with suppress(ValueError):
            century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
            number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
            return date(century + int(year), number, int(day))
    return None
