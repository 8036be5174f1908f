"""JCAMP-DX (McDonald and Wilks, Applied Spectroscopy 42, 1988), in all its forms of table."""

import re

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.readers import labels
from sunconic.readers.jcamp_blocks import Block, blocks_in, spectra_of
from sunconic.readers.jcamp_numbers import decode_ordinates, decode_pairs
from sunconic.readers.scan import CUT_WITHIN_LINE, Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables import limits
from sunconic.tables.percent import stated_unit

NAME = "jcamp-dx"


def recognises(source: Source) -> bool:
    return re.search(r"## ?(?i:JCAMP.?DX|XYDATA|XYPOINTS|XUNITS) *=", source.head) is not None


def read(source: Source) -> list[Scan]:
    blocks = list(blocks_in(source))
    spectra = [spectrum for block in blocks for spectrum in spectra_of(source, block)]
    if not spectra:
        raise source.error("it has no ##XYDATA or ##XYPOINTS. Export the spectrum itself as text.")
    limits.SERIES.check(len(spectra), source.name)
    limits.FILE_POINTS.check(sum(block.number("NPOINTS") or 0 for block in spectra), source.name)
    if len(blocks) - 1 < (blocks[0].number("BLOCKS") or 0):
        raise source.error("the file is cut short: it lacks some of its blocks. Copy it again.")
    return [_scan(source, block, linked=len(spectra) > 1) for block in spectra]


def _scan(source: Source, block: Block, *, linked: bool) -> Scan:
    axis, values = _points(source, block)
    y_units = block.text("YUNITS")
    metadata = Metadata(
        instrument=block.text("SPECTROMETERDATASYSTEM")[:200] or None,
        measured_on=labels.parse_date(
            block.text("LONGDATE") or block.text("DATE"), year_first=True
        ),
    )
    return Scan(
        (linked and block.text("SAMPLEDESCRIPTION")) or block.text("TITLE"),
        axis,
        values * _factor(source, block, "YFACTOR"),
        labels.stated_axis_unit(block.text("XUNITS"), source.name),
        labels.ordinate(y_units),
        stated_unit(y_units),
        metadata,
    )


def _points(source: Source, block: Block) -> tuple[FloatArray, FloatArray]:
    declared = block.number("NPOINTS")
    first, last = block.number("FIRSTX"), block.number("LASTX")
    if "++" not in block.text("XYDATA"):
        axis, values = decode_pairs(block.lines, source.name)
        axis = axis * _factor(source, block, "XFACTOR")
    elif declared is None or first is None or last is None:
        raise source.error("##FIRSTX, ##LASTX or ##NPOINTS is missing. Export the file again.")
    else:
        values = decode_ordinates(block.lines, source.name)
        axis = np.linspace(first, last, len(values))
    surplus = "++" in block.text("XYDATA") and len(values) != declared
    if surplus or len(values) < (declared or 0) or (declared is None and "END" not in block.fields):
        raise source.error(
            f"the file is damaged or cut short: its {len(values)} points are not the number in "
            "##NPOINTS. Export or copy it again.",
            block.lines[-1][0],
        )
    if "END" not in block.fields and block.lines[-1][0] == source.text.count("\n") + 1:
        raise source.error(CUT_WITHIN_LINE, block.lines[-1][0])
    return axis, values


def _factor(source: Source, block: Block, key: str) -> float:
    factor = block.number(key) if block.text(key) else 1.0
    if not factor:
        raise source.error(f"##{key} is not a usable number. Export the file again.")
    return factor
