"""PVGIS typical years as CSV and JSON: in UTC, with a stated offset from stamp to instant."""

import io

from sunconic.errors import ReadError
from sunconic.fields.site import Site
from sunconic.fields.weather.clocks import duration
from sunconic.fields.weather.headers import row_with, stated
from sunconic.fields.weather.records import Body, Records
from sunconic.tables import Sheet

OFFSET_LABEL = "Irradiance Time Offset"
NO_OFFSET = (
    "This PVGIS file states no irradiance time offset, so its stamps were taken as they are. "
    "A new download states it."
)
NO_DNI = "this PVGIS file has no DNI, which is Gb(n). Download the typical meteorological year."


def read_pvgis_csv(sheet: Sheet) -> Records | None:
    latitude, longitude = stated(sheet, "Latitude ("), stated(sheet, "Longitude (")
    header_row = row_with(sheet, "time")
    if latitude is None or longitude is None or header_row is None:
        return None
    body = Body.below(sheet, header_row)
    if (dni := body.named("Gb(n)")) is None:
        raise sheet.error(NO_DNI)
    year, month, day, hour, minute = body.matched(
        body.column("time"),
        r"(\d{4})(\d\d)(\d\d):(\d\d)(\d\d)",
        "a time such as 20180101:1300",
    )
    offset_h = stated(sheet, OFFSET_LABEL)
    return Records(
        "PVGIS",
        Site(latitude, longitude, stated(sheet, "Elevation (") or 0.0),
        body.instants(year, month, day, hour + minute / 60 + (offset_h or 0.0)),
        0.0,
        dni,
        body.named("G(h)"),
        body.named("Gd(h)"),
        body.named("T2m"),
        (*body.warnings, *[NO_OFFSET] * (offset_h is None)),
    )


def read_pvgis_json(text: str, name: str) -> Records | None:
    if not text.lstrip().startswith("{"):
        return None
    from pvlib import iotools

    try:
        data, meta = iotools.read_pvgis_tmy(io.StringIO(text), "json", map_variables=False)
        place = meta["inputs"]["location"]
        offset_h = place.get("irradiance_time_offset")
        instants = data.index.tz_localize(None).to_numpy("datetime64[s]") + duration(offset_h or 0)
        position = [float(place[key]) for key in ("latitude", "longitude", "elevation")]
        dni, ghi, dhi, air = (
            data[key].to_numpy(float) for key in ("Gb(n)", "G(h)", "Gd(h)", "T2m")
        )
    except ValueError, KeyError, TypeError, AttributeError, RecursionError:
        raise ReadError("this JSON is not a typical meteorological year of PVGIS.", name) from None
    warnings = (NO_OFFSET,) if offset_h is None else ()
    return Records("PVGIS", Site(*position), instants, 0.0, dni, ghi, dhi, air, warnings)
