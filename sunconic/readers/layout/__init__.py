"""Finding the spectra in a sheet: wide or long, in columns or rows, in any number of blocks."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.readers.layout.blocks import find_blocks
from sunconic.readers.layout.columns import scans_in_block
from sunconic.readers.layout.faults import annotated_columns, check_ending
from sunconic.readers.layout.preamble import read_preamble
from sunconic.readers.layout.rows import in_columns
from sunconic.readers.layout.wrapped import carries_on, joined
from sunconic.readers.scan import Scan, Source
from sunconic.tables import Sheet, limits
from sunconic.tables.cells import Kind
from sunconic.tables.delimited import split_text
from sunconic.tables.sheet import quoted

NO_SPECTRUM = (
    "it has no wavelengths with values beside them. "
    'A spectrum needs a column or row such as "Wavelength (nm)", and one of values.'
)
_UNREAD_AXIS = re.compile(r"\b([km]eV|[GT]Hz)\b")


def find_scans(sheet: Sheet, warnings: list[str], *, titled: bool = False) -> list[Scan]:
    """Return every spectrum in the sheet, and add to `warnings` what was left out."""
    sheet = in_columns(sheet)
    blocks = find_blocks(sheet, warnings)
    scans: list[Scan] = []
    for previous, block in zip([None, *blocks], blocks, strict=False):
        preamble = read_preamble(block, blocks[0], warnings)
        found = scans_in_block(block, preamble, warnings, titled=titled or len(blocks) > 1)
        if previous and scans and len(found) == 1 and carries_on(previous, block):
            scans[-1] = joined(scans[-1], found[0])
        else:
            scans += found
        limits.SERIES.check(len(scans), sheet.file)
    unread = [error for block in blocks for error in annotated_columns(block)]
    if unread and not scans:
        raise unread[0]
    warnings += [f"A column was left out: {error}" for error in unread]
    counts = Counter(scan.name for scan in scans)
    return [replace(s, name=s.full_name) if counts[s.name] > 1 else s for s in scans]


def scans_in_text(
    source: Source, start: int = 0, stop: int | None = None, *, titled: bool = False
) -> list[Scan]:
    """Return every spectrum in this stretch of the file's text. Raise ReadError if it has none."""
    scans = find_scans(sheet_of(source, start, stop), source.warnings, titled=titled)
    if not scans and (axis := _UNREAD_AXIS.search(source.head)):
        raise source.error(
            f"its axis seems to be in {axis[0]}. Give it in nm, micrometres, Ångström, 1/cm or eV."
        )
    if not scans:
        raise source.error(NO_SPECTRUM)
    return scans


def sheet_of(source: Source, start: int = 0, stop: int | None = None) -> Sheet:
    first_line = source.text.count("\n", 0, start) + 1
    return split_text(source.text[start:stop], source.name, first_line, expect_numbers=True)


def pairs(source: Source, start: int, stop: int | None = None) -> tuple[FloatArray, FloatArray]:
    """Return the x and y of a stretch of text that must hold such a pair on every line."""
    axis, values, *further = numeric_columns(source, start, stop, needed=2)
    if count := sum(not np.isnan(column).all() for column in further):
        source.warnings.append(
            f"This format has two columns of numbers. Further ones were left out: {count}."
        )
    return axis, values


def numeric_columns(
    source: Source, start: int, stop: int | None = None, *, needed: int | None = None
) -> list[FloatArray]:
    """Return the columns of a stretch of text that holds nothing but an axis and its values.

    The first `needed` columns, by default all, must have a number or NaN in each row.
    """
    sheet = sheet_of(source, start, stop)
    filled = sheet.kinds != Kind.BLANK
    rows, columns = np.flatnonzero(filled.any(axis=1)), np.flatnonzero(filled.any(axis=0))
    if len(columns) < 2:
        raise sheet.error("the data are missing or cut short. Export or copy the file again.", 0)
    kinds = sheet.kinds[:, columns[:needed]][rows]
    lacking = (kinds == Kind.TEXT) | (kinds == Kind.BLANK)
    if (faults := (kinds[:, 0] != Kind.NUMBER) | lacking.any(axis=1)).any():
        row = int(rows[faults.argmax()])
        values = "a value" if kinds.shape[1] == 2 else f"{kinds.shape[1] - 1} values"
        raise sheet.error(
            f"{quoted(' '.join(sheet.rows[row]))} is not a wavelength and {values}. The file is "
            "damaged or cut short: export or copy it again.",
            row,
        )
    check_ending(sheet, rows, int(columns[:needed][-1]))
    return [sheet.values[rows, column] for column in columns]
