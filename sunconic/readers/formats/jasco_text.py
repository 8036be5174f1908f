"""JASCO Spectra Manager's text and CSV exports: keys and values, XYDATA, pairs, and a trailer."""

import re
from dataclasses import replace
from functools import partial

from sunconic.readers import labels, quantities
from sunconic.readers.layout import pairs, scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables.cells import parse_number
from sunconic.tables.percent import ValueUnit

NAME = "jasco-text"

_SEVERAL = re.compile(r"\n[\t,;] *-?\d")  # a row of times or angles, over a column for each
_TRAILER = re.compile(r'\n(?:"?(?:##|\[)|[ \t,;]*\n[^\d\s",;+-])')


def recognises(source: Source) -> bool:
    return "YUNITS" in source.head and re.search(r'(?m)^"?XUNITS\b', source.head) is not None


def read(source: Source) -> list[Scan]:
    marker = re.search(r'(?m)^"?XYDATA.*', source.text)
    if not marker:
        raise source.error("the file is cut short before XYDATA. Export or copy it again.")
    field = partial(labels.header_field, source.text[: marker.start()])
    trailer = _TRAILER.search(source.text, marker.end())
    stop = trailer.start() + 1 if trailer else None
    if _SEVERAL.match(source.text, marker.end()):
        scans = scans_in_text(source, marker.end(), stop)
    else:
        scans = [Scan(field("TITLE") or "", *pairs(source, marker.end(), stop))]
    source.check_count(len(scans[0].axis), parse_number(field("NPOINTS") or ""))
    metadata = Metadata(
        instrument=field("SPECTROMETER/DATA SYSTEM"),
        measured_on=labels.parse_date(field("DATE"), year_first=True),
    )
    axis_unit = labels.stated_axis_unit(field("XUNITS") or "", source.name)
    quantity, doubts = quantities.stated_quantity(field("YUNITS") or "")
    if quantity == "unknown" and re.search(r"(?i)\b(SB|single|int)", field("YUNITS") or ""):
        quantity, doubts = "counts", ()
    source.warnings += doubts
    # JASCO writes percent, whether it says "%R" or "REFLECTANCE".
    unit: ValueUnit | None = None if quantity == "unknown" else "percent"
    return [
        replace(scan, axis_unit=axis_unit, quantity=quantity, value_unit=unit, metadata=metadata)
        for scan in scans
    ]
