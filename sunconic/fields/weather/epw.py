"""EnergyPlus weather files."""

from dataclasses import replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.site import Site
from sunconic.fields.weather.clocks import duration
from sunconic.fields.weather.headers import closing_numbers, headings, row_with, stated
from sunconic.fields.weather.pvgis import NO_OFFSET, OFFSET_LABEL
from sunconic.fields.weather.records import Body, Records
from sunconic.tables import Sheet
from sunconic.tables.cells import parse_number

TEMPERATURE_COLUMN, GHI_COLUMN, DNI_COLUMN, DHI_COLUMN = 6, 13, 14, 15
PVGIS_STATION = ["unknown", "ecmwf/era", "unknown"]


def read_epw(sheet: Sheet) -> Records | None:
    """Read an EPW file, or return None if the sheet is not one.

    Times are local standard time, and hour 1 is the hour that ends at 01:00. PVGIS writes UTC
    whatever time zone its header claims, with an offset from the hour's end.
    """
    location, last_header = row_with(sheet, "LOCATION"), row_with(sheet, "DATA PERIODS")
    if location is None or last_header is None:
        return None
    latitude, longitude, zone_h, altitude = closing_numbers(
        sheet, range(location, location + 1), "latitude, longitude, time zone and elevation"
    )
    body = Body.below(sheet, last_header)
    year, month, day, hour, minute = map(body.numbers, range(5))
    rows_an_hour = parse_number(sheet.cell(last_header, 2)) or 1
    records = Records(
        "EPW",
        Site(latitude, longitude, altitude),
        body.instants(year, month, day, hour - 1 + _middle_h(hour, minute, rows_an_hour)),
        zone_h,
        dni=body.numbers(DNI_COLUMN),
        ghi=body.numbers(GHI_COLUMN),
        dhi=body.numbers(DHI_COLUMN),
        temperature=body.numbers(TEMPERATURE_COLUMN),
        warnings=tuple(body.warnings),
    )
    offset_h = stated(sheet, OFFSET_LABEL)
    if offset_h is None and headings(sheet, location)[3:6] != PVGIS_STATION:
        return records
    return replace(
        records,
        format="PVGIS EPW",
        instants=records.instants + duration(0.5 + (-1 if offset_h is None else offset_h)),
        utc_offset_h=0.0,
        warnings=(*records.warnings, *[NO_OFFSET] * (offset_h is None)),
    )


def _middle_h(hour: FloatArray, minute: FloatArray, rows_an_hour: float) -> FloatArray | float:
    """Return the middle of each row's step, in hours from the start of its hour.

    Hourly files write 0 or 60 for the minute. Finer ones count their steps from either end, or
    leave them to the order of the rows.
    """
    minute = np.nan_to_num(minute)
    rows = np.arange(len(hour))
    place = rows - np.maximum.accumulate(rows * (np.diff(hour, prepend=np.nan) != 0))
    if len(np.unique(minute % 60)) == 1:
        return (place + 0.5) / rows_an_hour if place.max() + 1 == rows_an_hour else 0.5
    ends_its_hour = (minute == 0) & (place > 0) & (np.roll(minute, 1) == minute.max())
    steps, rank = np.unique(np.where(ends_its_hour, 60, minute), return_inverse=True)
    return (rank + 0.5) / len(steps)
