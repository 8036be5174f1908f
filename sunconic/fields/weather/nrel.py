"""NREL's formats: TMY2, TMY3, and the CSV of the NSRDB and SAM."""

import re
import tempfile
from pathlib import Path

import numpy as np

from sunconic.errors import ReadError
from sunconic.fields.site import Site
from sunconic.fields.weather.records import (
    TYPICAL_YEAR,
    Body,
    Records,
    closing_numbers,
    column_of,
    duration,
    header_number,
    headings,
    row_with,
)
from sunconic.tables import Sheet

TMY2_HEADER = re.compile(
    r"\s*\d{5} .{0,40}? ([-+]?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+) *\n"
)
LATITUDE = ("latitude", "lat")
DNI = ("DNI", "dn", "beam", "direct normal", "direct normal irradiance")
GHI = ("GHI", "gh", "global", "global horizontal", "global horizontal irradiance")
DHI = ("DHI", "df", "diffuse", "diffuse horizontal", "diffuse horizontal irradiance")
TEMPERATURE = ("temperature", "tdry", "dry-bulb", "dry bulb", "dry bulb temp", "ambient", "temp")


def read_tmy2(text: str, name: str) -> Records | None:
    """Read a TMY2 file, or return None if the text is not one.

    Times are local standard time, and a row holds the hour that ends at its stamp.
    """
    if not (header := TMY2_HEADER.match(text[:200])):
        return None
    from pvlib import iotools

    rows = [f" {line.strip()}\n" for line in text[header.end() :].split("\n") if line.strip()]
    with tempfile.TemporaryDirectory() as folder:
        # pvlib takes only a path, and only a town's name of one word.
        path = Path(folder, "weather.tm2")
        path.write_text(f" 00000 - - {' '.join(header.groups())}\n{''.join(rows)}", "utf-8")
        try:
            data, meta = iotools.read_tmy2(path)
        except ValueError, IndexError, UnboundLocalError:
            cause = "the rows of this TMY2 file are missing or damaged. Download it again."
            raise ReadError(cause, name) from None
    starts = data.index.tz_localize(None).to_numpy("datetime64[s]")
    return Records(
        "TMY2",
        Site(meta["latitude"], meta["longitude"], meta["altitude"]),
        starts + duration(0.5),
        meta["TZ"],
        dni=data["DNI"].to_numpy(float),
        ghi=data["GHI"].to_numpy(float),
        dhi=data["DHI"].to_numpy(float),
        temperature=data["DryBulb"].to_numpy(float) / 10,
    )


def read_tmy3(sheet: Sheet) -> Records | None:
    """Read a TMY3 file, or return None if the sheet is not one.

    Times are local standard time, and a row holds the hour that ends at its stamp.
    """
    if (header_row := row_with(sheet, "Date (MM/DD/YYYY)")) is None:
        return None
    zone_h, latitude, longitude, altitude = closing_numbers(
        sheet, range(header_row), "time zone, latitude, longitude and elevation"
    )
    body = Body.below(sheet, header_row)
    date, time = body.column("Date"), body.column("Time")
    month, day, year = body.matched(date, r"(\d+)[/.-](\d+)[/.-](\d+)(?:[ T][0:]+)?", "a date")
    if month.min() > 31:  # a spreadsheet wrote year, month, day
        year, month, day = month, day, year
    elif month.max() > 12:
        day, month = month, day
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    hour, minute = body.matched(time, r"(\d+):(\d\d)(?::00)?", "a time such as 13:00")
    return Records(
        "TMY3",
        Site(latitude, longitude, altitude),
        body.instants(year, month, day, hour + minute / 60 - 0.5),
        zone_h,
        *_quantities(body),
    )


def read_sam_csv(sheet: Sheet) -> Records | None:
    """Read a CSV file of the NSRDB or SAM, or return None if the sheet is not one.

    A stamp with minutes is the instant. Without them, as in SAM, the instant is the hour's middle.
    """
    names_row, header_row = row_with(sheet, *LATITUDE), row_with(sheet, "hour", "hr")
    if names_row is None or header_row is None or header_row <= names_row:
        return None
    names, values_row = headings(sheet, names_row), names_row + 1
    while not "".join(sheet.rows[values_row]).strip():
        values_row += 1

    def about(*labels: str) -> float:
        return header_number(sheet, values_row, column_of(names, labels), labels[0])

    elevation = ("elevation", "elev", "el", "site elevation", "altitude")
    site = Site(
        about(*LATITUDE),
        about("longitude", "lon", "long", "lng"),
        0.0 if column_of(names, elevation) is None else about(*elevation),
    )
    body = Body.below(sheet, header_row)
    hour, minute = body.required("Hour", "hr"), body.named("Minute", "min")
    if minute is not None:
        hour = hour + minute / 60
    elif (hour % 1 == 0).all():
        hour = hour + (-0.5 if hour.max() == 24 else 0.5)
    year = body.named("Year", "yr")
    instants = body.instants(
        np.full(len(hour), TYPICAL_YEAR) if year is None else year,
        body.required("Month", "mo"),
        body.required("Day"),
        hour,
    )
    # "Local Time Zone" is the site's; "Time Zone" is the one that the stamps are in.
    zone_h = about("time zone", "tz", "timezone")
    return Records("NSRDB/SAM CSV", site, instants, zone_h, *_quantities(body))


def _quantities(
    body: Body,
) -> tuple[np.ndarray, np.ndarray | None, np.ndarray | None, np.ndarray | None]:
    return body.required(*DNI), body.named(*GHI), body.named(*DHI), body.named(*TEMPERATURE)
