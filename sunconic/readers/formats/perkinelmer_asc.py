"""PerkinElmer's ASCII export (.asc) from UV WinLab and Spectrum.

The header is one value a line. Under #GR stand the two units, two scale factors, the first x, the
step and the number of points; the pairs follow #DATA.
"""

import re

from sunconic.readers import labels, quantities
from sunconic.readers.layout import pairs
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables.cells import parse_number
from sunconic.tables.percent import stated_unit

NAME = "perkinelmer-asc"


def recognises(source: Source) -> bool:
    return re.match(r"PE\s.*\sPEDS\s", source.head) is not None


def read(source: Source) -> list[Scan]:
    marker = re.search(r"\n#DATA.*\n?", source.text)
    if not marker:
        last_line = source.text.count("\n") + 1
        raise source.error("the file is cut short before #DATA. Export it again.", last_line)
    header = [line.strip() for line in source.text[: marker.start()].lstrip().split("\n")]
    graph = [line for line in header[header.index("#GR") + 1 :] if line] if "#GR" in header else []
    if len(graph) < 7:
        raise source.error("the header lacks its #GR section of units. Export the file again.")
    axis, values = pairs(source, marker.end())
    source.check_count(len(axis), parse_number(graph[6]))
    metadata = Metadata(
        instrument=next((line for line in header[9:] if re.match("(?i)lambda", line)), None),
        measured_on=labels.parse_date(header[3], year_first=True),
    )
    quantity, doubts = quantities.stated_quantity(graph[1])
    axis_unit = labels.stated_axis_unit(graph[0], source.name)
    return [
        Scan(header[2], axis, values, axis_unit, quantity, stated_unit(graph[1]), metadata, doubts)
    ]
