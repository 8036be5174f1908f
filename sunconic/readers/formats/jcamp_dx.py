"""JCAMP-DX (McDonald and Wilks, Applied Spectroscopy 42, 1988), in all its forms of table."""

import re

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.readers import labels
from sunconic.readers.jcamp_blocks import Block, blocks_in, spectra_of
from sunconic.readers.jcamp_numbers import decode_ordinates, decode_points
from sunconic.readers.quantities import stated_quantity
from sunconic.readers.scan import CUT_WITHIN_LINE, DAMAGED, Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables import limits
from sunconic.tables.percent import stated_unit
from sunconic.tables.sheet import quoted

NAME = "jcamp-dx"

_OTHER_TABLES = {"PEAKTABLE", "PEAKASSIGNMENTS", "RADATA"}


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
    refusals = {block: error for block in spectra if (error := _axis_error(source, block))}
    if len(refusals) == len(spectra):
        raise refusals[spectra[0]]
    causes = {block: error.cause for block, error in refusals.items()} | {
        block: "it holds a table that is no spectrum."
        for block in blocks
        if not (block.lines or block.pages) and not _OTHER_TABLES.isdisjoint(block.fields)
    }
    source.warnings += [
        f"The block {quoted(block.text('TITLE'))} was left out: {cause}"
        for block, cause in causes.items()
    ]
    linked = len(spectra) > 1
    return [_scan(source, block, linked=linked) for block in spectra if block not in refusals]


def _axis_error(source: Source, block: Block) -> ReadError | None:
    try:
        labels.stated_axis_unit(block.text("XUNITS"), source.name)
    except ReadError as error:
        return error
    return None


def _scan(source: Source, block: Block, *, linked: bool) -> Scan:
    warnings: list[str] = []
    read_table = _even_points if "++" in block.form else _listed_points
    axis, values = read_table(source, block, warnings)
    if "END" not in block.fields and block.lines[-1][0] == source.text.count("\n") + 1:
        raise source.error(CUT_WITHIN_LINE, block.lines[-1][0])
    y_units, y_label = block.text("YUNITS"), block.text("YLABEL")
    quantity, doubts = stated_quantity(y_units, y_label)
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
        labels.axis_unit(block.text("XUNITS")),
        quantity,
        stated_unit(y_units) or stated_unit(y_label),
        metadata,
        (*warnings, *doubts),
    )


def _listed_points(
    source: Source, block: Block, warnings: list[str]
) -> tuple[FloatArray, FloatArray]:
    """Return the x and y of a table that gives both for each point."""
    width = 3 if re.match(r"\(\w{3}\.\.", block.form) else 2
    axis, values = decode_points(block.lines, width, source.name)
    declared = block.number("NPOINTS")
    if declared is None and "END" not in block.fields:
        raise source.error(DAMAGED, block.lines[-1][0])
    _check_none_is_missing(source, block, len(values))
    if width == 3:
        warnings.append(f"The third number of each point, {block.form[3]}, was left out.")
    return axis * _factor(source, block, "XFACTOR"), values


def _even_points(
    source: Source, block: Block, warnings: list[str]
) -> tuple[FloatArray, FloatArray]:
    """Return the x and y of a table whose x runs in even steps from ##FIRSTX to ##LASTX."""
    declared, first, last = map(block.number, ("NPOINTS", "FIRSTX", "LASTX"))
    if declared is None or first is None or last is None:
        raise source.error("##FIRSTX, ##LASTX or ##NPOINTS is missing. Export the file again.")
    values, line_x, line_index = decode_ordinates(block.lines, declared, source.name)
    _check_none_is_missing(source, block, len(values))
    if len(values) > declared:
        raise source.error(
            f"it holds {len(values)} points, but ##NPOINTS declares {declared:g}. "
            "Export or copy it again.",
            block.lines[-1][0],
        )
    axis, step = np.linspace(first, last, len(values), retstep=True)
    expected = first + step * np.array(line_index)
    rounding = next((10.0**-n for n in range(9) if (line_x == line_x.round(n)).all()), 0)
    # Some programs leave the factor out of the x that starts a line.
    for factor in (1.0, block.number("XFACTOR") or 1.0):
        astray = np.abs(factor * line_x - expected) > 1.5 * abs(step) + rounding * abs(factor)
        if not astray.any():
            return axis, values
    if line_index == list(range(len(values))) and not astray[[0, -1]].any():
        return factor * line_x, values  # uneven steps, and each point has its own x
    warnings.append(
        f"The x value that starts line {block.lines[astray.argmax()][0]} does not fit even steps "
        "from ##FIRSTX to ##LASTX, which were used. Check the wavelengths."
    )
    return axis, values


def _check_none_is_missing(source: Source, block: Block, found: int) -> None:
    if found < (declared := block.number("NPOINTS") or 0):
        raise source.error(
            f"the file is damaged or cut short: it holds {found} of the {declared:g} points that "
            "##NPOINTS declares. Export or copy it again.",
            block.lines[-1][0],
        )


def _factor(source: Source, block: Block, key: str) -> float:
    factor = block.number(key) if block.text(key) else 1.0
    if not factor:
        raise source.error(f"##{key} is not a usable number. Export the file again.")
    return factor
