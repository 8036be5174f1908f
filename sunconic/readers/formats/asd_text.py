"""ASD ViewSpec Pro's text export: a header in prose, then a table of fractions.

The header describes the binary file, which stays "raw" when it is exported as reflectance.
"""

import re
from dataclasses import replace

import numpy as np

from sunconic.readers import labels
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import Metadata, Quantity
from sunconic.tables.cells import parse_number

NAME = "asd-text"

_BARE_VALUE = re.compile(r"(?m)^ *-?[\d.,]+(E[-+]?\d+)? *$")


def recognises(source: Source) -> bool:
    return "ASD spectrum file" in source.head or "Text conversion of header file" in source.head


def read(source: Source) -> list[Scan]:
    table = re.search(r"(?m)^Wavelength\b", source.text)
    header = source.text[: table.start()] if table else source.head
    number = re.search(r"instrument number was +(\S{1,40})", header)
    metadata = Metadata(
        instrument=f"ASD {number[1]}" if number else None,
        measured_on=labels.parse_date(labels.header_field(header, "Spectrum saved")),
    )
    span = re.search(r"xmin = *(\d{1,5}) xmax *= *(\d{1,5})", header)
    if span and not table and (first := _BARE_VALUE.search(source.text, span.end())):
        scans = [_without_axis(source, first.start(), int(span[1]), _step_nm(header))]
    else:
        scans = scans_in_text(source, table.start() if table else 0)
    if span:
        source.check_count(len(scans[0].axis), (int(span[2]) - int(span[1])) / _step_nm(header) + 1)
    return [replace(scan, quantity=_quantity(header), metadata=metadata) for scan in scans]


def _without_axis(source: Source, start: int, first_nm: float, step_nm: float) -> Scan:
    """Return the scan of an export without wavelengths, which are computed from the header."""
    numbers = [parse_number(line) for line in source.text[start:].strip().split("\n")]
    if None in numbers or np.isinf(step_nm):
        raise source.error(DAMAGED)
    return Scan("", first_nm + step_nm * np.arange(len(numbers)), np.array(numbers), "nm")


def _step_nm(header: str) -> float:
    step = re.search(r"wavelength step = *([1-9]\d{0,3}(\.\d+)?)", header)
    return float(step[1]) if step else float("inf")


def _quantity(header: str) -> Quantity:
    if re.search(r"Spectrum file is (ir)?radiance", header):
        return "counts"
    referenced = "compared to a white reference" in header and "not compared" not in header
    return "reflectance" if referenced or "is reflectance" in header else "unknown"
