"""Excel and OpenDocument workbooks."""

import json
import subprocess
import sys
from pathlib import Path

from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.cells import find_decimal_mark
from sunconic.tables.sheet import Sheet, Span
from sunconic.tables.workbook_parser.worksheet import Worksheet
from sunconic.tables.workbook_warnings import FORMATS_UNREAD, hidden_sheets_warning, sheet_warnings
from sunconic.tables.zipped import is_zip, open_zip, read_member

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ZIPPED_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
# Run as a package of its own, since importing it through `sunconic` would load NumPy.
_START_PARSER = (
    f"import runpy, sys; sys.path.append({str(Path(__file__).parent)!r}); "
    "runpy.run_module('workbook_parser', run_name='__main__')"
)
_REMEDY = "Copy the table into a new workbook, or save it as CSV."
_TOO_MUCH_MEMORY = "reading the workbook takes more memory than the limit allows"
_REFUSALS = {
    "PasswordError": "the workbook is locked with a password",
    "TooManyCells": f"the workbook spans more than the limit of {limits.CELLS.most:,} cells",
    "MemoryError": _TOO_MUCH_MEMORY,
}


def is_workbook(data: bytes, name: str) -> bool:
    if data.startswith(COMPOUND_FILE):
        return any(stream.encode("utf-16-le") in data for stream in ("Workbook\0", "Book\0"))
    return is_zip(data) and not _ZIPPED_PARTS.isdisjoint(open_zip(data, name).namelist())


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    """Return a workbook's sheets, with each cell's stored value as text.

    Hidden sheets are left out, unless no visible one holds anything. A warning on the workbook
    as a whole, such as on those, is among the `warnings` of every sheet. `name` is for messages.
    """
    limits.FILE_BYTES.check(len(data), name)
    sheets, complete = _parse(data, name)
    shared = [] if complete else [FORMATS_UNREAD]
    if hidden := [sheet for sheet in sheets if sheet.hidden and _holds_anything(sheet)]:
        left_out = any(not sheet.hidden and _holds_anything(sheet) for sheet in sheets)
        shared.append(hidden_sheets_warning(hidden, left_out=left_out))
        sheets = [sheet for sheet in sheets if not sheet.hidden] if left_out else hidden
    else:
        sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
    return [_as_text(sheet, name, shared) for sheet in sheets]


def _parse(data: bytes, name: str) -> tuple[list[Worksheet], bool]:
    """Return the sheets, read in a child process, and whether their formats could be read too.

    calamine aborts the process when it cannot allocate the memory that a damaged workbook, or one
    stray cell in the far corner, makes it ask for.
    """
    bounds = (limits.CELLS.most, limits.WORKBOOK_MEMORY_BYTES)
    command = [sys.executable, "-P", "-c", _START_PARSER, *map(str, bounds)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=True
        )
    except subprocess.TimeoutExpired:
        cause = f"reading the workbook took longer than the limit of {limits.WORKBOOK_SECONDS} s"
    except subprocess.CalledProcessError as error:
        if b"memory allocation" in error.stderr:
            cause = f"{_TOO_MUCH_MEMORY}, perhaps because of a stray cell far from the table"
        else:
            cause = "Sunconic's reader of workbooks stopped, and the file may well be sound"
    else:
        answer = json.loads(done.stdout)
        if "sheets" in answer:
            return [Worksheet(**sheet) for sheet in answer["sheets"]], answer["complete"]
        _check_members(data, name)
        detail = " ".join(answer["detail"].split())[:100] or answer["refusal"]
        cause = _REFUSALS.get(answer["refusal"], f"Sunconic could not read the workbook ({detail})")
    raise ReadError(f"{cause}. {_REMEDY}", name)


def _check_members(data: bytes, name: str) -> None:
    """Raise ReadError if a checksum shows that a zipped workbook is damaged."""
    if is_zip(data):
        archive = open_zip(data, name)
        for member in archive.infolist():
            read_member(archive, member, name)


def _holds_anything(sheet: Worksheet) -> bool:
    return bool(sheet.uncalculated) or any(cell != "" for row in sheet.rows for cell in row)


def _as_text(sheet: Worksheet, file: str, shared_warnings: list[str]) -> Sheet:
    typed = (cell for row in sheet.rows for cell in row if isinstance(cell, str) and cell)
    mark = find_decimal_mark(typed, default_to_point=True)
    rows = [[_text(cell, mark) for cell in row] for row in sheet.rows]
    percent_cells = frozenset(
        (row, column)
        for row, columns in sheet.percent_cells
        for column in columns
        if rows[row][column]
    )
    all_rows, all_columns = range(len(rows)), range(sheet.width)
    spans = (
        Span(all_rows[top : bottom + 1], all_columns[left : right + 1])
        for top, left, bottom, right in sheet.merged
    )
    return Sheet(
        rows,
        file,
        sheet.name,
        mark,
        percent_cells=percent_cells,
        merged=tuple(span for span in spans if span.rows and span.columns),
        warnings=(*shared_warnings, *sheet_warnings(sheet)),
    )


def _text(cell: str | float, decimal_mark: str) -> str:
    if isinstance(cell, str):
        return cell.replace("\0", " ")
    return repr(cell).removesuffix(".0").replace(".", decimal_mark)
