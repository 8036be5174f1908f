"""Shimadzu's text export from UVProbe and LabSolutions: a quoted title over quoted headings."""

import re
from dataclasses import replace

from sunconic.readers import quantities
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source

NAME = "shimadzu-text"

_HEAD = re.compile(
    r'"(?:[^\n"]* - [^\n"]*"\n"[^\n"]*nm[.)]|[^\n"]*"\n"[^\n"]* nm\.)"(?:\W"([^\n"]*)"\n)?'
)
# A line whose commas are both separator and decimal mark. Both numbers always have decimals.
_ALL_COMMAS = re.compile(r"(?m)^(\d+),(\d+),(-?\d+),(\d+)$")


def recognises(source: Source) -> bool:
    return _HEAD.match(source.head) is not None


def read(source: Source) -> list[Scan]:
    only_heading = next(_HEAD.finditer(source.head))[1]
    if only_heading:
        source.text = _ALL_COMMAS.sub(r"\1.\2,\3.\4", source.text)
    # The title is a storage name or a path, whose words say nothing of the measurement.
    scans = scans_in_text(source, source.text.index('"\n') + 2)
    if only_heading and len(scans) == 1:
        quantity, doubts = quantities.stated_quantity(only_heading)
        return [replace(scans[0], name="", quantity=quantity, warnings=scans[0].warnings + doubts)]
    return scans
