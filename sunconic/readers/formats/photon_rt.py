"""The CSV of Essent Optics' Photon RT, which measures at any angle.

Under "$;Parameters", each row has a number, a name and a value for each scan. The scans follow
"@;Measurement", in percent, and values derived from them follow "&".
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from sunconic.readers import labels, quantities
from sunconic.readers.conditions import stated_polarisation
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables.cells import parse_number
from sunconic.tables.delimited import split_line

NAME = "photon-rt"

_START = re.compile(r"\$([;,\t])Parameters(?: \((.{1,100})\))?")
_DATA = re.compile(r"(?m)^@.*\n((?s:.*?))(?=^&|\Z)")
_FORMULA = re.compile(r'"?="+([^"\n]*)"+')  # a parameter's name, written as ="Name" for Excel
_ALIGNED_DEG = 1


def recognises(source: Source) -> bool:
    return _START.match(source.head) is not None


def read(source: Source) -> list[Scan]:
    separator, instrument = next(_START.finditer(source.head)).groups()
    if not (data := _DATA.search(source.text)):
        raise source.error("the file is cut short before its measurement. Export or copy it again.")
    lines = _FORMULA.sub(r'"\1"', source.text[: data.start()]).split("\n")
    rows = [row for line in lines if len(row := _cells(line, separator)) > 2]
    headings = _cells(data[1].partition("\n")[0], separator)
    scans = scans_in_text(source, *data.span(1))
    if len(scans) != sum(map(bool, headings)) - 1:
        raise source.error("not every column under its headings is a scan. Export the file again.")
    described = []
    for column, scan in enumerate(scans, start=2):
        own = {row[1].partition(",")[0]: row[column] for row in rows if column < len(row)}
        stage_deg = parse_number(own.get("Sample stage angle", ""))
        metadata = Metadata(
            instrument,
            labels.parse_date(own.get("Start date/time")),
            None if stage_deg is None else abs(stage_deg),
            polarisation=stated_polarisation(own.get("Polarization", "")),
        )
        quantity, doubts = quantities.stated_quantity(own.get("Measurement mode", "no mode"))
        source.warnings += [doubt for doubt in doubts if doubt not in source.warnings]
        # With the detector set by hand, its place outweighs the mode.
        if quantity == "transmittance" and _catches_reflection(own, stage_deg):
            quantity = "reflectance"
        described.append(replace(scan, quantity=quantity, value_unit="percent", metadata=metadata))
    return described


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in split_line(line, separator)]


def _catches_reflection(parameters: Mapping[str, str], stage_deg: float | None) -> bool:
    detector_deg = parse_number(parameters.get("Detector angle", ""))
    return bool(stage_deg and detector_deg and abs(detector_deg - 2 * stage_deg) < _ALIGNED_DEG)
