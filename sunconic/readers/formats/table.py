"""Any text table: the fallback format. PerkinElmer's CSV and Bruker's .dpt are such tables too."""

from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source

NAME = "table"


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Scan]:
    return scans_in_text(source)
