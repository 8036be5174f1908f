"""PVsyst's standard CSV format for weather, which many providers write."""

import re

import numpy as np

from sunconic.fields.weather.clocks import duration, usual_step_h
from sunconic.fields.weather.headers import Comments, column_of, stated_zone_h
from sunconic.fields.weather.records import TYPICAL_YEAR, Body, Records
from sunconic.fields.weather.series import Instants
from sunconic.tables import Sheet
from sunconic.tables.sheet import quoted

_IDENTIFIER = "(?:Meteo|TMY|Weather data|Weather) (?:sub-?)?hourly data"


def read_pvsyst(sheet: Sheet) -> Records | None:
    """Read a file in PVsyst's standard format, or return None if the sheet is not one.

    A row holds the step that starts at its stamp, in the site's winter time. The header may state
    another time reference, and shifts.
    """
    comments = Comments.of(sheet)
    if comments.text(_IDENTIFIER) is None or (header_row := comments.header_row("Hour")) is None:
        return None
    body = Body.below(sheet, header_row)
    instants = _middles(body, comments.number("year", TYPICAL_YEAR))
    if shift_h := comments.number("hour shift", 0.0):
        body.warnings.append(f"The header's hour shift of {shift_h:+g} was added to every time.")
    instants = instants + duration(shift_h + comments.number("time shift", 0.0) / 60)
    units = {name: _unit(body, header_row, name) for name in ("DNI", "GHI", "DHI")}
    dni, ghi, dhi = body.irradiance(units, usual_step_h(instants))
    air, zone_h = body.named("Tamb"), _zone_h(comments)
    return Records(
        "PVsyst", comments.site(), instants, zone_h, dni, ghi, dhi, air, tuple(body.warnings)
    )


def _middles(body: Body, stated_year: float) -> Instants:
    """Return the middle of the step in which each stamp lies.

    PVsyst's own sample stamps each hour with minute 30, and files made from EPW count 1 to 24.
    """
    hour = body.required("Hour")
    year, minute = body.named("Year"), body.named("Minute")
    year = np.full(len(hour), stated_year) if year is None else year
    minute = np.zeros(len(hour)) if minute is None else minute
    date = year, body.required("Month"), body.required("Day")
    step_h = min(usual_step_h(body.instants(*date, hour + minute / 60)), 1.0)
    if step_h == 1:
        minute = minute % 60
    steps = (hour + minute / 60) / step_h
    if not np.allclose(2 * steps, np.rint(2 * steps), atol=1 / 60 / step_h):
        body.warnings.append(
            "The times lie neither at the start nor at the middle of whole steps. Each row was "
            "taken for the step in which its time lies."
        )
    middle_h = (np.floor(steps + 1e-6) + 0.5) * step_h
    if hour.max() == 24:
        middle_h -= 1 if hour.min() >= 1 else step_h
    return body.instants(*date, middle_h)


def _unit(body: Body, header_row: int, name: str) -> str:
    """Return a column's unit, from the row between the header and the data."""
    if (column := column_of(body.header, [name])) is None:
        return ""
    cells = (body.sheet.cell(row, column) for row in range(header_row + 1, body.rows[0]))
    return next((cell.strip("()[]") for cell in cells if cell), "")


def _zone_h(comments: Comments) -> float:
    reference = (comments.text("time reference") or "").strip(";,") or "legal"
    if (zone_h := stated_zone_h(reference)) is not None:
        return zone_h
    if re.match(r"(?i)legal|local|winter|LS?T\b", reference):
        zone = comments.text("time zone") or ""
        zone_h = stated_zone_h(zone) if zone[:1].isalpha() else None
        return comments.number("time zone") if zone_h is None else zone_h
    raise comments.sheet.error(
        f"the time reference {quoted(reference)} is not understood. Write UT, or an offset such "
        "as UT+1, or leave the line out for the site's winter time."
    )
