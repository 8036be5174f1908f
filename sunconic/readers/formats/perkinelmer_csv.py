"""PerkinElmer's CSV export: one line of units, such as "nm, %R", over the pairs."""

import re
from dataclasses import replace

from sunconic.readers import quantities
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source

NAME = "perkinelmer-csv"

_UNITS = re.compile(r"(?:.*\n)?(?:nm[,;] |cm-1[,;] ?|nm[,;\t](?=A\b))(%[RT]|A|E\d?) *\n")


def recognises(source: Source) -> bool:
    return _UNITS.match(source.head) is not None


def read(source: Source) -> list[Scan]:
    scans = scans_in_text(source)
    if len(scans) > 1 or not (units := _UNITS.match(source.head)):
        return scans
    return [replace(scans[0], name="", quantity=quantities.ordinate(units[1]))]
