"""Where a table says what a spectrum is of: in columns, in rows above it, or in header lines."""

import re
from collections.abc import Iterator, Mapping

from sunconic.readers.layout.keys import INCIDENCE, Stated, field_of, stated_in
from sunconic.readers.layout.rows import leading_cells
from sunconic.readers.layout.runs import Block, Rows
from sunconic.tables.cells import looks_numeric
from sunconic.tables.delimited import SPACES

_HEADER_LINE = re.compile(r"[#;*\s]*([^:=\0]{1,40}?)\s*[:=\0][:=\s\0]*([^\0]{1,60})")
_SPACED_LINE = re.compile(r"[#;*\s]*(\D{1,40}?)\s+(\d[\d.,]* ?\D{0,7})")


def of_spectrum(block: Block, column: int, rows: Rows, keys: Mapping[int, str]) -> Stated:
    """Return what the table states of the spectrum in these rows of a column.

    `keys` are its cells in a long table's key columns.
    """
    headings = block.headings
    return stated_in(
        [
            *((headings.label(key), cell) for key, cell in keys.items()),
            *_constant_cells(block, rows, keys),
            *leading_cells(block.sheet, column),
            *headings.across(column),
            *_angle_as_heading(block, column),
        ]
    )


def in_preamble(block: Block) -> Stated:
    """Return what lines such as "AOI = 30°" above the table state of all its spectra."""
    columns = (*block.left, block.axis_column, *block.right)
    pairs = []
    for row in block.headings.preamble:
        cells = [cell.strip() for cell in block.sheet.rows[row][: max(columns) + 8]]
        filled = [column for column, cell in enumerate(cells) if cell]
        if filled and min(columns) <= filled[0] <= max(columns):
            line = _as_written([cells[column] for column in filled], block.sheet.separator)
            found = _HEADER_LINE.fullmatch(line) or _SPACED_LINE.fullmatch(line)
            pairs += [(found[1], found[2])] if found else []
    # Here a sample's name is only a title, and a run's number is an instrument's counter.
    stated = stated_in(pairs)
    return {field: stated[field] for field in stated.keys() - {"sample", "replicate"}}


def _as_written(cells: list[str], separator: str) -> str:
    """Return a line's cells joined by NUL, but by what split them if that was part of its text."""
    if separator == "," and re.search(r"[:=]\s*\d+$", cells[0]):  # a decimal comma
        return ",".join(cells)
    return (" " if separator == SPACES else "\0").join(cells)


def _constant_cells(block: Block, rows: Rows, keys: Mapping[int, str]) -> Iterator[tuple[str, str]]:
    for column in (*block.left, *block.right):
        heading = block.headings.label(column)
        if column not in keys and field_of(heading):
            cells = {block.sheet.cell(row, column) for row in rows} - {""}
            if len(cells) == 1:
                yield heading, cells.pop()


def _angle_as_heading(block: Block, column: int) -> Iterator[tuple[str, str]]:
    """Yield a column's bare number as its angle, if AOI stands over such numbers or beside them."""
    headings = block.headings
    if looks_numeric(number := headings.label(column)):
        over = [cell for row in headings.above[:1] for cell in row[block.axis_column + 1 :] if cell]
        corner = re.split(r"\s*\\\s*|\s/\s", headings.label(block.axis_column))[1:]
        yield from ((text, number) for text in (*over, *corner) if INCIDENCE.fullmatch(text))
