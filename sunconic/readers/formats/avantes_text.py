"""Avantes AvaSoft's text export: dark, reference and sample counts, and then the result."""

import re
from dataclasses import replace

from sunconic.readers import labels
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata

NAME = "avantes-text"

_HEADINGS = re.compile(r"(?m)^ *Wave *[;\t,]")
_RAW = re.compile(r"(?i)(dark|ref|reference|sample|scope.*)$")


def recognises(source: Source) -> bool:
    return "Integration time" in source.head and _HEADINGS.search(source.head) is not None


def read(source: Source) -> list[Scan]:
    start = next(_HEADINGS.finditer(source.text)).start()
    serial = labels.header_field(source.text[:start], "Data measured with spectrometer[^:]*")
    metadata = Metadata(instrument=f"Avantes {serial}" if serial else None)
    scans = [
        replace(scan, name=scan.name.partition("[")[0].strip(), metadata=metadata)
        for scan in scans_in_text(source, start)
    ]
    results = [replace(scan, value_unit="percent") for scan in scans if not _RAW.match(scan.name)]
    return results or [replace(scan, quantity="counts") for scan in scans]
