"""NREL's formats: TMY2, TMY3 with SolarAnywhere's variant, and the CSV of the NSRDB and SAM."""

import re
import tempfile
from pathlib import Path

import numpy as np

from sunconic.errors import ReadError
from sunconic.fields.site import Site
from sunconic.fields.weather.clocks import MARK_IS_OPEN, duration, middles, stated_mark
from sunconic.fields.weather.headers import (
    closing_numbers,
    column_of,
    header_number,
    headings,
    row_with,
)
from sunconic.fields.weather.records import TYPICAL_YEAR, Body, Records
from sunconic.tables import Sheet

TMY2_HEADER = re.compile(
    r"\s*\d{5} .{0,40}? ([-+]?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+) *\n"
)
LATITUDE = ("latitude", "lat")
DNI = ("DNI", "dn", "beam", "direct normal", "direct normal irradiance")
GHI = ("GHI", "gh", "global", "global horizontal", "global horizontal irradiance")
DHI = ("DHI", "df", "diffuse", "diffuse horizontal", "diffuse horizontal irradiance")
TEMPERATURE = (
    "temperature", "tdry", "dry-bulb", "dry bulb", "dry bulb temp", "ambient", "temp",
    "ambient temperature",
)  # fmt: skip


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

    Times are local standard time, and a row holds the step that ends at its stamp. SolarAnywhere
    states what its stamps mark in a remark behind the site.
    """
    if (header_row := row_with(sheet, "Date (MM/DD/YYYY)")) is None:
        return None
    site, zone_h, remark = _station(sheet, header_row)
    body = Body.below(sheet, header_row)
    dates, clocks = body.texts(body.column("Date")), body.texts(body.column("Time"))
    stamps = body.stamps(dates, clocks, zone_h=zone_h)
    if (mark := stated_mark(remark)) is None and "averaging method" in remark.casefold():
        body.warnings.append(MARK_IS_OPEN.format("end"))
    instants = middles(stamps, mark or "end")
    return Records("TMY3", site, instants, zone_h, *_quantities(body), tuple(body.warnings))


def read_solaranywhere(sheet: Sheet) -> Records | None:
    """Read SolarAnywhere's own format, or return None if the sheet is not in it.

    Its first line is that of TMY3, and one column holds both date and time.
    """
    if (header_row := row_with(sheet, "ObservationTime")) is None:
        return None
    site, zone_h, remark = _station(sheet, header_row)
    body = Body.below(sheet, header_row)
    zones_h = {"observationtime(lst)": zone_h, "observationtime(gmt)": 0.0}
    header = [heading.replace(" ", "") for heading in body.header]
    if (heading := next((each for each in zones_h if each in header), None)) is None:
        raise sheet.error("no column is headed ObservationTime(LST), which the result needs.")
    zone_h = zones_h[heading]
    stamps = body.stamps(body.texts(header.index(heading)), zone_h=zone_h)
    if (mark := stated_mark(remark)) is None:
        body.warnings.append(MARK_IS_OPEN.format("end"))
    instants = middles(stamps, mark or "end")
    return Records(
        "SolarAnywhere", site, instants, zone_h, *_quantities(body), tuple(body.warnings)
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
    return Records(
        "NSRDB/SAM CSV", site, instants, zone_h, *_quantities(body), tuple(body.warnings)
    )


def _station(sheet: Sheet, header_row: int) -> tuple[Site, float, str]:
    """Return the site, its time zone in hours, and the text of the lines above a TMY3 header."""
    zone_h, latitude, longitude, altitude = closing_numbers(
        sheet, range(header_row), "time zone, latitude, longitude and elevation"
    )
    text = " ".join(cell[:500] for cells in sheet.rows[:header_row] for cell in cells)
    return Site(latitude, longitude, altitude), zone_h, text


def _quantities(
    body: Body,
) -> tuple[np.ndarray, np.ndarray | None, np.ndarray | None, np.ndarray | None]:
    return body.required(*DNI), body.named(*GHI), body.named(*DHI), body.named(*TEMPERATURE)
