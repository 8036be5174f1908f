"""Checks for a block that is damaged or cut short, so that no data are lost silently."""

import re
from bisect import bisect_left
from functools import cache, partial

import numpy as np

from sunconic.errors import ReadError
from sunconic.readers import labels
from sunconic.readers.layout.long import is_text, key_columns
from sunconic.readers.layout.runs import Block, Rows, continues
from sunconic.readers.scan import CUT_WITHIN_LINE
from sunconic.tables import Sheet
from sunconic.tables.cells import Kind, looks_numeric
from sunconic.tables.sheet import quoted

_MISTYPED_NUMBER = re.compile(r"[-+]?\d[\d.,]*\D{1,2}[\d.,]*|\D\d[\d.,]+|\d[\d.,\s]+")
_POINT_IN_ONE_CELL = re.compile(r"(\d{3,4}(?:\.\d+)?)[\s;,:|]+\d{1,3}([.,]\d+)? ?%?")
_NUMBER_AND_MORE = re.compile(r"-?\d[\d.,]*[ %]*(±|\+/?-|\() *\d|-?\d+[.,]\d+ *[^\d\s.,:/-]")
_MOST_TYPED_ROWS = 50
_SUMMARY = re.compile(
    r"(?i)mean|av(era)?g|min|max|sum|total|std|solar|weight|mittel|theta|angle|aoi|phi"
)


def check_edges(block: Block, runs: list[Block], warnings: list[str]) -> None:
    """Check that the text just above or below a block is not a damaged row of its data.

    `runs` are those in the column of its axis, from the top.
    """
    sheet = block.sheet
    if not block.right:
        return
    edges = [row for row in (block.rows[0] - 1, block.rows[-1] + 1) if 0 <= row < len(sheet.rows)]
    for row in edges:
        _check_separator(block, row)
    if len(block.rows) < 3 and not block.is_named:
        return
    for row in edges:
        if sheet.kinds[row, block.right[0]] == Kind.NUMBER:
            _check_edge_row(block, row, warnings)
    index = bisect_left(runs, block.span.start, key=lambda run: run.span.start)
    if later := next((run for run in runs[index + 1 :] if not run.is_named), None):
        _check_gap(block, block, later)
    if index and not block.is_named and len(runs[index - 1].rows) < 3:
        _check_gap(block, runs[index - 1], block)


def _check_separator(block: Block, row: int) -> None:
    """Refuse a data line with a different separator, which would pass for a title or trailer."""
    cell = block.sheet.cell(row, block.axis_column)
    if not (point := _POINT_IN_ONE_CELL.fullmatch(cell)) or looks_numeric(cell):
        return
    nearest = block.axis[0 if row < block.span.start else -1]
    if len(block.rows) <= _MOST_TYPED_ROWS or 0 < abs(float(point[1]) / nearest - 1) < 0.1:
        cause = (
            f"{quoted(cell)} is not separated like the other lines. Use one separator throughout."
        )
        raise block.sheet.error(cause, row, block.axis_column)


def _check_edge_row(block: Block, row: int, warnings: list[str]) -> None:
    """Report a row with a value but no wavelength, unless it is a header of angles or a summary."""
    sheet, column = block.sheet, block.axis_column
    cell, value = sheet.cell(row, column), sheet.values[row, block.right[0]]
    if sheet.kinds[row, column] == Kind.NUMBER or _SUMMARY.search(cell) or labels.names_axis(cell):
        return
    if _MISTYPED_NUMBER.fullmatch(cell):
        raise sheet.error(f"{quoted(cell)} is not a wavelength. Correct it.", row, column)
    is_header = row < block.rows[0] and cell == block.headings.label(column) and value.is_integer()
    is_prose = row < block.rows[0] and (sheet.kinds[row, block.right[-1] + 1 :] == Kind.TEXT).any()
    if not (is_header or is_prose):
        warnings.append(f"The value {value:g} beside {quoted(cell)} has no wavelength: left out.")


def _check_gap(block: Block, before: Block, after: Block) -> None:
    sheet, column = block.sheet, block.axis_column
    between = np.arange(before.rows[-1] + 1, after.rows[0])
    texts = between[sheet.kinds[between, column] == Kind.TEXT]
    edges = [before.rows[-1], after.rows[0]]
    in_trailer = len(texts) > 3 and len(after.rows) < 3
    if in_trailer or (sheet.kinds[edges, block.right[0]] != Kind.NUMBER).any():
        return
    same_scale = 0.2 < after.axis[0] / (before.axis[-1] or 1) < 5
    valued = sheet.kinds[texts[0], block.right[0]] == Kind.NUMBER and len(between) == 1
    if same_scale and (valued or continues(before.axis, after.axis)):
        raise sheet.error(
            f"{quoted(sheet.cell(texts[0], column))} stands in the middle of the data, and is not "
            "a wavelength. Correct or remove it.",
            texts[0],
            column,
        )


def check_ending(sheet: Sheet, rows: Rows, column: int) -> None:
    """Refuse a file that stops within a row, or within a number of fixed decimals."""
    last = len(sheet.rows) - 1
    if not sheet.ends_mid_line or rows[-1] != last or len(rows) < 6:
        return
    earlier = [sheet.rows[row] for row in rows[-30:-1]]
    cut = len(sheet.rows[last]) <= column < min(map(len, earlier))
    if not cut and len(sheet.rows[last]) == column + 1:
        decimals = [
            len(sheet.cell(row, column).partition(sheet.decimal_mark)[2]) for row in rows[-30:]
        ]
        fixed = len(set(decimals[:-1])) == 1 and any(
            sheet.cell(r, column)[-1:] == "0" for r in rows
        )
        cut = not sheet.cell(last, column) or (fixed and decimals[-1] < decimals[0])
    if cut:
        raise sheet.error(CUT_WITHIN_LINE, last)


def check_cells(block: Block, columns: list[int]) -> None:
    sheet = block.sheet
    for column in columns:
        texts = block.rows[sheet.kinds[block.rows, column] == Kind.TEXT]
        if texts.size:
            cause = f"{quoted(sheet.cell(texts[0], column))} is not a number. Correct or remove it."
            raise sheet.error(cause, texts[0], column)
        check_ending(sheet, block.rows, column)
    if sheet.separator == ",":
        _check_commas(block, columns)


def annotated_columns(block: Block) -> list[ReadError]:
    """Return an error for each column of cells such as 93.2±0.3 or 0.93 a.u.

    Such a column would otherwise be skipped as remarks.
    """
    sheet, errors = block.sheet, []
    keys = cache(partial(key_columns, block))
    for column in block.right:
        if not is_text(block, column):
            continue
        rows = [row for row in block.rows if _NUMBER_AND_MORE.match(sheet.cell(row, column))]
        if 2 * len(rows) > len(block.rows) and column not in keys():
            cause = (
                f"{quoted(sheet.cell(rows[0], column))} is more than a number. "
                "Put an uncertainty in a column of its own, and a unit in the heading."
            )
            errors.append(sheet.error(cause, rows[0], column))
    return errors


def _check_commas(block: Block, columns: list[int]) -> None:
    """Refuse a table whose commas both separate columns and stand inside numbers."""
    sheet, last = block.sheet, columns[-1]
    if len(columns) < 2 or block.headings.label(last):
        return
    filled = block.rows[sheet.kinds[block.rows, last] == Kind.NUMBER]
    whole = all(sheet.cell(row, columns[-2]).lstrip("-").isdigit() for row in filled)
    fractional = all(sheet.cell(row, last).isdigit() for row in filled)
    if whole and (fractional or block.headings.header):
        raise sheet.error(
            "commas seem to stand both between the columns and inside the numbers. Save the table "
            "with semicolons or tabs between the columns.",
            filled[0],
        )
