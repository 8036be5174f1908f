"""Hitachi UV Solutions' text report (UH4150, U-4100, U-2900).

Summary and peak tables may come first. The spectrum is the list headed "nm" and its unit.
"""

import re
from dataclasses import replace
from functools import partial

from sunconic.readers import labels
from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables.cells import parse_number

NAME = "hitachi-text"

_MODEL = re.compile(r"(?m)[:\t,;][ \t']*(UH?-?\d{4}\w* (?:Spectrophotometer|形?分光光度計))")
_LIST_TITLE = re.compile(r"(?im)^(data (points|list)|ﾃﾞｰﾀﾘｽﾄ|データリスト)\W*$")
# With no colon and several cells after it, "Sample Name" heads a summary table.
_SAMPLE = r"(?:Sample|Sample name|試料名|サンプル)(?![\t,;][^\n]*\d ?nm)"
_LIST_HEADINGS = re.compile(r"(?m)^nm[\t,; ]")


def recognises(source: Source) -> bool:
    head = source.head
    if "Instrument Parameters" in head and "Data Mode:" in head:
        return True
    return ("Spectrophotometer" in head or "分光" in head) and _MODEL.search(head) is not None


def read(source: Source) -> list[Scan]:
    marks = [*_LIST_TITLE.finditer(source.text)] or [*_LIST_HEADINGS.finditer(source.text)][-1:]
    if not marks:
        raise source.error(
            'the report has no list of data points. Export it again with "Data listing" ticked.'
        )
    header = source.text[: marks[0].start()]
    field = partial(labels.header_field, header)
    model = _MODEL.search(header)
    metadata = Metadata(
        instrument=model[1] if model else field("Model"),
        measured_on=labels.parse_date(field("Run Date|測定日時")),
    )
    scans = scans_in_text(source, marks[0].start())
    if len(scans) == 1:
        _check_range(source, scans[0], field("Start Wavelength"), field("End Wavelength"))
        scans = [replace(scans[0], name=field(_SAMPLE) or "")]
    if re.match(r"E\b", field("Data Mode") or ""):
        scans = [replace(scan, quantity="counts") for scan in scans]
    return [replace(scan, metadata=metadata) for scan in scans]


def _check_range(source: Source, scan: Scan, start: str | None, end: str | None) -> None:
    start_nm, end_nm = parse_number(start or ""), parse_number(end or "")
    if end_nm is None or scan.axis[0] != start_nm or len(scan.axis) < 2:
        return
    if scan.axis.min() - end_nm >= abs(scan.axis[-1] - scan.axis[-2]) > 0:
        raise source.error(
            f"the file is cut short: the scan runs to {end_nm:g} nm, but its data stop at "
            f"{scan.axis[-1]:g} nm. Export or copy it again.",
            source.text.rstrip().count("\n") + 1,
        )
