"""The CSV of Essent Optics' Photon RT, which measures at any angle.

Under "$;Parameters", each row has a number, a name and a value for each scan. The scans follow
"@;Measurement", in percent, and values derived from them follow "&".
"""

import csv
import re
from collections.abc import Mapping
from dataclasses import replace

from sunconic.readers import labels, quantities
from sunconic.readers.conditions import stated_polarisation
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata, Quantity
from sunconic.tables.cells import parse_number

NAME = "photon-rt"

_START = re.compile(r"\$([;,\t])Parameters(?: \((.{1,100})\))?")
_DATA = re.compile(r"(?m)^@.*\n((?s:.*?))(?=^&|\Z)")
_ALIGNED_DEG = 1


def recognises(source: Source) -> bool:
    return _START.match(source.head) is not None


def read(source: Source) -> list[Scan]:
    separator, instrument = next(_START.finditer(source.head)).groups()
    if not (data := _DATA.search(source.text)):
        raise source.error("the file is cut short before its measurement. Export or copy it again.")
    lines = source.text[: data.start()].replace('="', '"').split("\n")
    rows = [row for row in csv.reader(lines, delimiter=separator) if len(row) > 2]
    headings = [cell.strip() for cell in data[1].partition("\n")[0].split(separator)]
    scans = scans_in_text(source, *data.span(1))
    if len(scans) != sum(map(bool, headings)) - 1:
        raise source.error("one of its scans has no values. Export the others without it.")
    described = []
    for column, scan in enumerate(scans, start=2):
        own = {row[1].partition(",")[0]: row[column].strip() for row in rows if column < len(row)}
        stage_deg = parse_number(own.get("Sample stage angle", ""))
        metadata = Metadata(
            instrument,
            labels.parse_date(own.get("Start date/time")),
            None if stage_deg is None else abs(stage_deg),
            polarisation=stated_polarisation(own.get("Polarization", "")),
        )
        quantity = _quantity(own, stage_deg)
        described.append(replace(scan, quantity=quantity, value_unit="percent", metadata=metadata))
    return described


def _quantity(parameters: Mapping[str, str], stage_deg: float | None) -> Quantity:
    """Return a scan's quantity. With the detector set by hand, its place outweighs the mode."""
    mode = quantities.quantity(parameters.get("Measurement mode", ""))
    detector_deg = parse_number(parameters.get("Detector angle", ""))
    is_reflected = stage_deg and detector_deg and abs(detector_deg - 2 * stage_deg) < _ALIGNED_DEG
    return "reflectance" if mode == "transmittance" and is_reflected else mode
