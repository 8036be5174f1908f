"""Spectra Vista's .sig: a header, then nm, the reference's and the target's signal, and percent."""

import re

from sunconic.readers import labels
from sunconic.readers.layout import numeric_columns
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import Metadata

NAME = "svc-text"


def recognises(source: Source) -> bool:
    return source.head.startswith("/*** Spectra Vista SIG Data")


def read(source: Source) -> list[Scan]:
    marker = re.search(r"(?m)^data=.*", source.text)
    columns = numeric_columns(source, marker.end()) if marker else []
    if len(columns) != 4:
        raise source.error(DAMAGED)
    metadata = Metadata(instrument=labels.header_field(source.head, "instrument"))
    return [Scan("", columns[0], columns[3], "nm", "reflectance", "percent", metadata)]
