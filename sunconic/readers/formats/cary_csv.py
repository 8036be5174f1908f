"""Agilent Cary WinUV's CSV export.

Each scan is a pair of columns under its name, and the pairs differ in length. A trailer gives each
scan's parameters, among them the angles of the universal measurement accessory.
"""

import re
from collections import defaultdict
from dataclasses import replace

from sunconic.readers import labels
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import CUT_WITHIN_LINE, Scan, Source
from sunconic.readers.series import Metadata, Polarisation
from sunconic.tables.cells import parse_number

NAME = "cary-csv"

_START = re.compile(r'[^\n,;\t]+([,;\t])\1.*\n"?Wave(length|number) \(')
_THIRD_HEADING = re.compile(r'.*\n(?:[^\n,;\t]*[,;\t]){2}(?!"?Wave)[^\n,;\t]')
# A scan's parameters start with its name and a separator, and then its name again.
_PARAMETERS = re.compile(r"\n([^\n,;\t]+)[,;\t]+\n(?=\1[,;\t]*\n|Collection Time)")
_POLARISER: dict[float | None, Polarisation] = {0: "s", 90: "p"}


def recognises(source: Source) -> bool:
    return bool(_START.match(source.text)) and not _THIRD_HEADING.match(source.text)


def read(source: Source) -> list[Scan]:
    trailer = _PARAMETERS.search(source.text) if "Collection Time" in source.text else None
    table = source.text[: trailer.start() if trailer else None]
    before, last = table.rsplit("\n", 2)[-2:]
    if before.endswith(",") and last and not last.endswith(","):
        raise source.error(CUT_WITHIN_LINE, table.count("\n") + 1)
    parameters = defaultdict(list)
    pieces = _PARAMETERS.split(source.text[len(table) :])
    for name, block in zip(pieces[1::2], pieces[2::2], strict=True):
        parameters[name.strip()].append(block)
    scans = scans_in_text(source, stop=len(table), titled=True)
    return [
        replace(scan, metadata=scan.metadata.updated(_metadata(blocks.pop(0))))
        if (blocks := parameters[scan.name])
        else scan
        for scan in scans
    ]


def _metadata(block: str) -> Metadata:
    instrument = re.search(r"(?m)^Instrument\s+(Cary[^\n,;]{0,40})", block)
    angle = parse_number(labels.header_field(block, r"\[SampleAngle\]") or "")
    polariser = labels.header_field(block, r"\[PolarizationAngle\]")
    unpolarised = polariser is None and "[PolarizationAngle]" in block
    return Metadata(
        instrument=instrument[1].strip() if instrument else None,
        measured_on=labels.parse_date(labels.header_field(block, "Collection Time")),
        incidence_deg=abs(angle) if angle is not None and abs(angle) < 90 else None,
        polarisation="unpolarised"
        if unpolarised
        else _POLARISER.get(parse_number(polariser or "")),
    )
