"""What a workbook holds that its user may not see: hidden parts, and formulas without values."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from sunconic.tables.sheet import quoted
from sunconic.tables.workbook_parser.worksheet import Worksheet

FORMATS_UNREAD = (
    "Only the workbook's values could be read, and not which cells are shown as percent, are "
    "hidden or hold formulas. Check the units, or save the workbook again as .xlsx."
)
_MOST_LISTED = 6


def hidden_sheets_warning(sheets: Sequence[Worksheet], *, left_out: bool) -> str:
    names = _listed([quoted(sheet.name) for sheet in sheets])
    subject = f"sheet {names} was" if len(sheets) == 1 else f"sheets {names} were"
    if left_out:
        return f"The hidden {subject} left out. Unhide a sheet to have it read."
    return f"The hidden {subject} read, since no visible sheet holds anything."


def sheet_warnings(sheet: Worksheet) -> list[str]:
    """Return a sentence on the sheet's formulas without values, and one on its hidden cells."""
    warnings = []
    if sheet.uncalculated:
        warnings.append(
            f"In sheet {sheet.name}, the formulas in {_cell_ranges(sheet.uncalculated)} have no "
            "calculated values, so these cells were read as empty. Open the workbook in Excel or "
            "LibreOffice, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), "
            "and save it."
        )
    rows = [
        row
        for row in _within(sheet.hidden_rows, len(sheet.rows))
        if any(cell != "" for cell in sheet.rows[row])
    ]
    columns = [
        column
        for column in _within(sheet.hidden_columns, sheet.width)
        if any(row[column] != "" for row in sheet.rows)
    ]
    for what, indices, label in (("row", rows, _row), ("column", columns, _column)):
        if indices:
            runs = [" to ".join(dict.fromkeys(map(label, run))) for run in _runs(indices)]
            subject = f"s {_listed(runs)} were" if len(indices) > 1 else f" {runs[0]} was"
            warnings.append(
                f"In sheet {sheet.name}, the hidden {what}{subject} read like the others. "
                "Delete what should not count."
            )
    return warnings


def _within(spans: Iterable[tuple[int, int]], count: int) -> list[int]:
    return sorted({index for first, last in spans for index in range(count)[first : last + 1]})


def _cell_ranges(cells: Iterable[tuple[int, int]]) -> str:
    """Return the cells as ranges such as C2:D46, with like columns joined."""
    columns_of: dict[tuple[int, int], list[int]] = {}
    for column, group in groupby(sorted((c, r) for r, c in cells), key=lambda cell: cell[0]):
        for run in _runs(row for _, row in group):
            columns_of.setdefault(run, []).append(column)
    return _listed(
        [
            ":".join(dict.fromkeys([_column(left) + _row(top), _column(right) + _row(bottom)]))
            for (top, bottom), columns in columns_of.items()
            for left, right in _runs(columns)
        ]
    )


def _runs(ascending: Iterable[int]) -> list[tuple[int, int]]:
    """Return the first and last of each run of consecutive numbers."""
    runs: list[tuple[int, int]] = []
    for number in ascending:
        first = runs.pop()[0] if runs and number <= runs[-1][1] + 1 else number
        runs.append((first, number))
    return runs


def _row(index: int) -> str:
    return str(index + 1)


def _column(index: int) -> str:
    return (_column(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
