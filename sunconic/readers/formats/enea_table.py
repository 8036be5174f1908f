"""ENEA's table, in which its programs keep reference mirrors.

A title, "#####SCALED" with % for percent or A for fractions, the first x, the last x and the
number of points, then the pairs.
"""

import re

from sunconic.readers.layout import pairs
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.tables.cells import parse_number
from sunconic.tables.percent import ValueUnit

NAME = "enea-table"

_HEADER = re.compile(r"(?m)^ *#####SCALED(.?).*\n\s*\S+\s+\S+\s+(\S+)[ \t]*$")
_UNITS: dict[str, ValueUnit] = {"%": "percent", "A": "fraction"}


def recognises(source: Source) -> bool:
    return "#####SCALED" in source.head


def read(source: Source) -> list[Scan]:
    if not (header := _HEADER.search(source.text)):
        raise source.error(DAMAGED)
    axis, values = pairs(source, header.end())
    source.check_count(len(axis), parse_number(header[2]))
    title = source.text[: header.start()].strip().partition("\n")[0]
    return [Scan(title, axis, values, value_unit=_UNITS.get(header[1]))]
