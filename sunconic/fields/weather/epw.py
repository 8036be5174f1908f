"""EnergyPlus weather files."""

from dataclasses import replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.site import Site
from sunconic.fields.weather.pvgis import NO_OFFSET, OFFSET_LABEL
from sunconic.fields.weather.records import (
    Body,
    Records,
    closing_numbers,
    duration,
    headings,
    row_with,
    stated,
)
from sunconic.tables import Sheet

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
    records = Records(
        "EPW",
        Site(latitude, longitude, altitude),
        body.instants(year, month, day, hour - 1 + _middle_h(minute)),
        zone_h,
        dni=body.numbers(DNI_COLUMN),
        ghi=body.numbers(GHI_COLUMN),
        dhi=body.numbers(DHI_COLUMN),
        temperature=body.numbers(TEMPERATURE_COLUMN),
    )
    offset_h = stated(sheet, OFFSET_LABEL)
    if offset_h is None and headings(sheet, location)[3:6] != PVGIS_STATION:
        return records
    return replace(
        records,
        format="PVGIS EPW",
        instants=records.instants + duration(0.5 + (-1 if offset_h is None else offset_h)),
        utc_offset_h=0.0,
        warnings=(NO_OFFSET,) if offset_h is None else (),
    )


def _middle_h(minute: FloatArray) -> FloatArray | float:
    """Return the middle of each row's step, in hours from the start of its hour.

    Hourly files write 0 or 60 for the minute. Finer ones count their steps from either end.
    """
    minute = np.nan_to_num(minute)
    if len(np.unique(minute % 60)) == 1:
        return 0.5
    steps, rank = np.unique(minute, return_inverse=True)
    return (rank + 0.5) / len(steps)
