"""Tables whose spectra run along the rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from sunconic.errors import ReadError
from sunconic.readers import labels
from sunconic.readers.layout.axes import could_be_axis, is_nanometre_scale, is_ordered
from sunconic.readers.layout.keys import ACCEPTANCE, INCIDENCE
from sunconic.readers.layout.runs import Rows
from sunconic.tables import Sheet
from sunconic.tables.cells import Kind

_BARE_NUMBER = re.compile(r"[\d.,]+")


@dataclass(frozen=True, eq=False)
class _Turned(Sheet):
    """A transposed sheet. Its rows are the file's columns, so an error's line is its column."""

    lead: Sequence[Sequence[str]] = ()
    """The cells before the numbers in each of the file's rows. The first row's are headings."""

    def error(self, cause: str, row: int | None = None, column: int = 0) -> ReadError:
        return super().error(cause, None if row is None else column)


def in_columns(sheet: Sheet) -> Sheet:
    """Return the sheet with its spectra in columns: transposed, if a row holds the wavelengths."""
    if sheet.width < 3:
        return sheet
    numeric = sheet.kinds == Kind.NUMBER
    counts = numeric.sum(axis=1)
    rows = np.flatnonzero(counts >= max(2, counts.max() / 2))
    if len(rows) < 2 or not _is_axis_row(sheet, rows):
        return sheet
    top, left = int(rows[0]), int(numeric[rows[0]].argmax())
    turned = [
        [" ".join(cell.strip() for cell in row[:left]).strip(), *row[left:]]
        for row in sheet.rows[top:]
    ]
    for heading, unit in ((INCIDENCE, "deg"), (ACCEPTANCE, "mrad")):
        if heading.fullmatch(turned[0][0]):
            for row in turned[1:]:
                row[0] += f" {unit}" if _BARE_NUMBER.fullmatch(row[0]) else ""
    if not labels.names_axis(turned[0][0]):
        turned[0][0] = "Wavelength"
    columns = list(zip_longest(*(row if any(row) else [] for row in turned), fillvalue=""))
    lead = [[cell.strip() for cell in row[:left]] for row in sheet.rows[top:]]
    first_line = sheet.first_line + top
    # Titles and header fields stay above the table.
    above = ([cell for cell in row if cell.strip()] for row in sheet.rows[:top])
    titles = [cells for cells in above if len(cells) in (1, 2)]
    return _Turned(
        [*titles, *columns],
        sheet.file,
        sheet.name,
        sheet.decimal_mark,
        first_line=first_line,
        lead=lead,
    )


def leading_cells(sheet: Sheet, column: int) -> list[tuple[str, str]]:
    """Return the headings and cells that stood before this spectrum's row, if it was a row."""
    if not isinstance(sheet, _Turned):
        return []
    return list(zip(sheet.lead[0], sheet.lead[column], strict=False))


def _is_axis_row(sheet: Sheet, rows: Rows) -> bool:
    columns = sheet.kinds[rows[0]] == Kind.NUMBER
    if not could_be_axis(numbers := sheet.values[rows[0], columns]):
        return False
    if np.isnan(below := sheet.values[np.ix_(rows[1:], columns)]).all():
        return False
    # In a table of columns, the first number has more wavelengths under it.
    dominated = not (below >= numbers).any() and bool(np.nanmin(below) < 150)
    dominated = dominated and not (below[:, 0] >= 150).all()
    before = sheet.values[rows[1:], max(columns.argmax() - 1, 0)]
    if (
        labels.names_axis(sheet.cell(rows[0], 0))
        and len(before) > len(numbers)
        and is_nanometre_scale(before)
    ):
        return False  # the columns are headed by numbers, such as years
    if numbers.min() >= 150:
        return dominated and (len(numbers) > 2 or is_nanometre_scale(numbers))
    named = labels.axis_unit(" ".join(sheet.rows[rows[0]][: columns.argmax()])) == "um"
    first_column = sheet.values[rows[1:], 0]
    if named and not (len(rows) > 3 and is_ordered(first_column)):
        return True
    return is_ordered(numbers) and len(numbers) > max(8, 2 * len(rows))
