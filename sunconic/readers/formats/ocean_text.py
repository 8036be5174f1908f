"""Ocean Optics' text from OceanView, SpectraSuite, OOIBase and the Jaz.

The data stand between lines such as ">>>>>Begin Spectral Data<<<<<", in the software's language.
The header seldom names the quantity, but reflectance and transmittance are always in percent.
"""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from sunconic.readers import labels, quantities
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata, Quantity
from sunconic.tables.cells import parse_number
from sunconic.tables.percent import bulk

NAME = "ocean-text"

_MARKER = re.compile(r">>>>[^<\n]*<{4,}.*")
_LARGEST_ABSORBANCE = 3


def recognises(source: Source) -> bool:
    return _MARKER.search(source.head) is not None


def read(source: Source) -> list[Scan]:
    begin, *ends = _MARKER.finditer(source.text)
    header = source.text[: begin.start()].lstrip()
    field = partial(labels.header_field, header)
    if (field("XAxis mode") or "").startswith(("Pixel", "Raman")):
        raise source.error("its axis is not in wavelengths. Set the graph to nm and save it again.")
    scans = scans_in_text(source, begin.end(), ends[0].start() if ends else None)
    if {"D", "S", "P"} <= {scan.name for scan in scans}:  # dark, reference, sample, processed
        scans = [scan for scan in scans if scan.name == "P"]
    if not ends:
        pixels = parse_number(field("Number of Pixels in [^:]*") or "")
        source.check_count(len(scans[0].axis), pixels)
    metadata = Metadata(
        instrument=field("Spectrometers?|Spectrometer Serial Number"),
        measured_on=labels.parse_date(field("Date")),
    )
    quantity = _quantity(header)
    return [_with_unit(replace(scan, quantity=quantity, metadata=metadata)) for scan in scans]


def _quantity(header: str) -> Quantity:
    title = header.partition("\n")[0]
    if "Irradiance" in title or labels.header_field(header, "Reference Spectrum Present") == "No":
        return "counts"
    # OceanView names the file after the processing, as in "Data from a_Reflection__0.txt Node".
    modes = re.findall(r"Reflection|Transmission|Absorbance", title)
    return quantities.quantity(
        modes[-1] if modes else labels.header_field(header, "Graph Title") or ""
    )


def _with_unit(scan: Scan) -> Scan:
    if scan.quantity == "unknown" and bulk(np.nan_to_num(scan.values)) <= _LARGEST_ABSORBANCE:
        note = (
            "The file names no quantity. Its values are too small for percent: taken as absorbance."
        )
        return replace(scan, quantity="absorbance", warnings=(*scan.warnings, note))
    return replace(scan, value_unit="percent")
