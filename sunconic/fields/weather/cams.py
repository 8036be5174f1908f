"""CSV files of the Copernicus (CAMS) radiation service, and of its clear-sky model McClear."""

import re

import numpy as np

from sunconic.fields.weather.headers import Comments, column_of, row_with, stated_zone_h
from sunconic.fields.weather.records import Body, Records
from sunconic.tables import Sheet

_PERIOD = ("# Observation period", "Observation period")
IS_CLEAR_SKY = "This CAMS file holds only the modelled clear sky, without the site's clouds."


def read_cams(sheet: Sheet) -> Records | None:
    """Read a CAMS file, or return None if the sheet is not one.

    A row gives the start and end of its period, in UT or true solar time, and the energy in it.
    """
    if (header_row := row_with(sheet, *_PERIOD)) is None:
        return None
    comments, body = Comments.of(sheet), Body.below(sheet, header_row)
    reference = comments.text("Time reference") or ""
    zone_h = stated_zone_h(reference)
    if zone_h is None and not re.search(r"(?i)true solar|\bTST\b", reference):
        raise sheet.error(
            "the header gives neither UT nor true solar time as its time reference. Download the "
            "file again."
        )
    periods = [cell.partition("/") for cell in body.texts(body.column(*_PERIOD))]
    starts, ends = (body.stamps([period[side] for period in periods]) for side in (0, 2))
    for index in np.flatnonzero(ends <= starts)[:1]:
        raise body.error("this period does not end after it starts. Correct it.", index)

    is_clear = column_of(body.header, ["BNI", "GHI"]) is None
    unit = (comments.text("uom") or "Wh m-2").partition("[")[0].strip('" ')
    names = [f"{'Clear sky ' * is_clear}{name}" for name in ("BNI", "GHI", "DHI")]
    units = dict.fromkeys(names, unit)
    dni, ghi, dhi = body.irradiance(units, (ends - starts) / np.timedelta64(1, "h"))
    return Records(
        "CAMS McClear" if is_clear else "CAMS",
        comments.site(),
        starts + (ends - starts) // 2,
        zone_h,
        dni,
        ghi,
        dhi,
        temperature=None,
        warnings=(*body.warnings, *[IS_CLEAR_SKY] * is_clear),
    )
