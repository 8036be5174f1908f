"""The rows under a header: which of them are data, and which are units, remarks or statistics."""

import re
from collections.abc import Mapping, Sequence

from sunconic.tables.cells import looks_numeric
from sunconic.tables.delimited import SPACES
from sunconic.tables.sheet import Sheet, quoted

_REMARK = re.compile(r"(?i)[*(]|(end|eof|notes?)\b|[^:\d]{2,30}: |\S+( \S+){4}")
_STATISTIC = re.compile(
    r"(?i)(grand |overall )?(total|sum(me)?|mean|average|avg|median|mittelwert|min(imum)?"
    r"|max(imum)?|range|count|sd|std|st(d|andard)?[._ ]*(dev(iation)?|error)|standardabweichung|σ"
    r"|variance)( value)?[.:]?( ?[(\[].*[)\]])?"
)
_MOST_TRAILER_ROWS = 20


def pick(sheet: Sheet, rows: Sequence[int], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in map(sheet.rows.__getitem__, rows)]


def filled_rows(sheet: Sheet, header_row: int, found: Mapping[str, int]) -> list[int]:
    """Return the rows below the header, without blanks, rules, comments and repeated headers."""
    rows = range(header_row + 1, len(sheet.rows))
    used = zip(*(pick(sheet, rows, column) for column in found.values()), strict=True)
    header = sheet.rows[header_row]
    return [
        row
        for row, cells in zip(rows, used, strict=True)
        if "".join(cells).strip(" \t\xa0-=:`")
        and sheet.rows[row] != header
        and not (sheet.rows[row][0].startswith("#") and _is_comment(sheet, row, len(header)))
    ]


def _is_comment(sheet: Sheet, row: int, width: int) -> bool:
    """Whether a row that starts with # is a comment, rather than a lab called #3 or a #N/A."""
    filled = sum(bool(cell.strip()) for cell in sheet.rows[row])
    return sheet.rows[row][0][1:2] in ("", " ", "#") or filled < min(width, 2)


def is_units_row(sheet: Sheet, row: int, found: Mapping[str, int]) -> bool:
    unit = r"[(\[].*[)\]]|[-%°]|deg(rees?)?|mrad|[kcmn]?m|°?C|K|k?W(/m\^?[2²])?|kg/[sh]|"
    return all(re.fullmatch(unit, sheet.cell(row, column)) for column in found.values())


def drop_trailer(sheet: Sheet, rows: list[int]) -> tuple[str, ...]:
    """Remove closing remarks and statistics from `rows`, and return a warning for each.

    A last row that merely lacks a cell stays, so that an error can name it.
    """
    warnings: list[str] = []
    while rows and len(warnings) < _MOST_TRAILER_ROWS:
        cells, above = _filled_cells(sheet, rows[-1]), _filled_cells(sheet, rows[-1] - 1)
        text = " ".join(cells)
        set_apart = not above or _is_statistic(above)
        remark = (set_apart or _REMARK.match(text)) and not any(map(looks_numeric, cells))
        if cells and not (remark or _is_statistic(cells)):
            break
        line = rows.pop() + sheet.first_line
        warnings.insert(0, f"Line {line}, {quoted(text)}, is not data and was left out.")
    return tuple(warnings)


def _is_statistic(cells: Sequence[str]) -> bool:
    """Whether a row's first cell, or its only word, labels it as a mean or the like."""
    words = [cell for cell in cells if not looks_numeric(cell)]
    return bool(_STATISTIC.fullmatch((words if len(words) == 1 else cells)[0][:200]))


def _filled_cells(sheet: Sheet, row: int) -> list[str]:
    return [cell.strip() for cell in sheet.rows[row] if cell.strip()]


def check_widths(sheet: Sheet, rows: Sequence[int], width: int) -> None:
    """Refuse a row with more cells than the header: a separator in a cell shifts later numbers."""
    if sheet.separator not in (",", SPACES):
        return
    for row in rows:
        if len(sheet.rows[row]) > width and "".join(sheet.rows[row][width:]).strip():
            raise sheet.error(
                "the row has more cells than the header. If a cell holds a comma or a space, put "
                "it in quotes, or separate the columns with semicolons.",
                row,
            )
