"""Solargis's CSV files: time series and typical years."""

import re

import numpy as np

from sunconic.fields.weather.clocks import (
    MARK_IS_OPEN,
    duration,
    middles,
    stated_mark,
    usual_step_h,
)
from sunconic.fields.weather.headers import Comments, column_of, stated_zone_h
from sunconic.fields.weather.records import TYPICAL_YEAR, Body, Records
from sunconic.fields.weather.series import Instants
from sunconic.tables import Sheet
from sunconic.tables.times import read_stamp

NO_DATA = -9.0
_STAMP = ("DateTime", "Timestamp")
_ABOUT_TIME = re.compile(r"(?i)(date ?)?time|.*\btime ?(reference|zone|stamp)")
_STATED_NO_DATA = re.compile(r"(?i)no[ -]?data(?: value)?[ :=]*(-\d+(?:\.\d+)?)")


def read_solargis(sheet: Sheet) -> Records | None:
    """Read a Solargis CSV file, or return None if the sheet is not one.

    The legend states the zone, each column's unit, and what a stamp marks: by default the centre.
    """
    comments = Comments.of(sheet)
    is_named = any("solargis" in line.casefold() or line == "Data:" for line in comments.lines)
    if not is_named or (header_row := comments.header_row("DNI", "GHI")) is None:
        return None
    body = Body.below(sheet, header_row)
    about_time = "\n".join(filter(_ABOUT_TIME.match, comments.lines))
    dates, clocks = _date_cells(body)
    zone_h = stated_zone_h(about_time.casefold().rpartition("time reference")[2])
    if zone_h is None and (first := read_stamp(dates[0])):
        zone_h = first.utc_offset_h
    if zone_h is None:
        raise sheet.error(
            "the header states no time zone. Add a line such as #Time - time reference UTC+1."
        )
    day_first = not re.search(r"(?i)\bMM.DD.YY", comments.text("Date(?:Time)?") or "")
    stamps = body.stamps(dates, clocks, day_first=day_first, zone_h=zone_h)
    mark = stated_mark(about_time) or stated_mark(comments.text("Summarization type") or "")
    instants = middles(stamps, mark or _likely_mark(body, stamps))

    legends = {name: _legend(comments, body, name) for name in ("DNI", "GHI", "DIF")}
    units = {name: "".join(re.findall(r"\[(.*?)\]", text)[:1]) for name, text in legends.items()}
    no_data = [NO_DATA, *map(float, _STATED_NO_DATA.findall(" ".join(legends.values())))]
    dni, ghi, dhi = body.irradiance(units, usual_step_h(stamps), no_data)
    air = body.named("TEMP")
    return Records(
        "Solargis", comments.site(), instants, zone_h, dni, ghi, dhi, air, tuple(body.warnings)
    )


def _legend(comments: Comments, body: Body, name: str) -> str:
    """Return what a column's heading and its line in the legend say."""
    column = column_of(body.header, [name])
    heading = "" if column is None else body.header[column].replace("(", "[").replace(")", "]")
    return f"{heading} {comments.text(name) or ''}"


def _date_cells(body: Body) -> tuple[list[str], list[str] | None]:
    """Return each row's date, and its time if that has a column of its own."""
    if (column := column_of(body.header, _STAMP)) is not None:
        return body.texts(column), None
    clocks = body.texts(body.column("Time"))
    if (day := body.named("Day", "DOY")) is None or "date" in body.header:
        return body.texts(body.column("Date")), clocks
    year, zeros = body.named("Year"), np.zeros(len(day))
    if (month := body.named("Month")) is not None:
        days = body.instants(zeros if year is None else year, month, day, zeros)
    else:
        for index in np.flatnonzero(~((day >= 1) & (day <= 366)))[:1]:
            raise body.error("a day of the year lies between 1 and 366. Correct it.", index)
        new_year = np.datetime64(f"{TYPICAL_YEAR + (day.max() == 366)}-01-01")
        days = new_year + duration(24 * (day - 1))
    return days.astype("datetime64[D]").astype(str).tolist(), clocks


def _likely_mark(body: Body, stamps: Instants) -> str:
    """Return what the stamps mark where the header is silent, and warn if they leave it open.

    Centres lie between whole steps, as 00:30 does. Ends begin one step after midnight.
    """
    steps = (
        (stamps - stamps.astype("datetime64[D]")) / np.timedelta64(1, "h") / usual_step_h(stamps)
    )
    if not np.allclose(steps, steps.round()):
        return "middle"
    mark = "end" if steps[0].round() == 1 else "middle"
    body.warnings.append(MARK_IS_OPEN.format(mark))
    return mark
