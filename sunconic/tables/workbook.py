"""Excel and OpenDocument workbooks."""

import json
import re
import subprocess
import sys
from pathlib import Path

from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.cells import find_decimal_mark
from sunconic.tables.sheet import Sheet
from sunconic.tables.zipped import is_zip, open_zip, read_member

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ZIPPED_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
_PERCENT_FORMATS = {
    "xl/styles.xml": rb'<cellXfs.*numFmtId="(9|10)"|formatCode="[^"]{0,30}[#0](\\? )?%',
    "content.xml": rb'value-type="percentage"',
}
# A cell's XF record with the built-in format 9 or 10, or a FORMAT record such as 0.0%.
_XLS_PERCENT_FORMAT = re.compile(
    rb"\xe0\0\x14\0..[\x09\x0a]\0[\0-\3]|\x1e\x04.\0...\0[\0\1][#0.,\0]{1,20}%", re.DOTALL
)
_SCRIPT = Path(__file__).with_name("workbook_cells.py")


def is_workbook(data: bytes, name: str) -> bool:
    if data.startswith(COMPOUND_FILE):
        return any(stream.encode("utf-16-le") in data for stream in ("Workbook\0", "Book\0"))
    return is_zip(data) and not _ZIPPED_PARTS.isdisjoint(open_zip(data, name).namelist())


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    limits.FILE_BYTES.check(len(data), name)
    shows_percent = _has_percent_format(data, name)
    sheets = []
    for title, rows in _cells(data, name):
        typed = (cell for row in rows for cell in row if isinstance(cell, str) and cell)
        mark = find_decimal_mark(typed, default_to_point=True)
        texts = [[_text(cell, mark) for cell in row] for row in rows]
        sheets.append(Sheet(texts, name, title, mark, shows_percent=shows_percent))
    return sheets


def _cells(data: bytes, name: str) -> list[tuple[str, list[list[str | float]]]]:
    """Return each sheet's name and cells, read in a child process.

    calamine aborts the process when it cannot allocate the memory that a damaged workbook, or one
    stray cell in the far corner, makes it ask for.
    """
    bounds = (limits.CELLS.most, limits.WORKBOOK_MEMORY_BYTES)
    command = [sys.executable, "-P", str(_SCRIPT), *map(str, bounds)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        raise ReadError(
            f"the workbook is damaged, or spans more than the limit of {limits.CELLS.most:,} "
            "cells. Copy the table into a new workbook, or save it as CSV.",
            name,
        ) from None
    return json.loads(done.stdout)


def _has_percent_format(data: bytes, name: str) -> bool:
    if not is_zip(data):
        return _XLS_PERCENT_FORMAT.search(data) is not None
    archive = open_zip(data, name)
    return any(
        re.search(pattern, read_member(archive, archive.getinfo(part), name), re.DOTALL)
        for part, pattern in _PERCENT_FORMATS.items()
        if part in archive.namelist()
    )


def _text(cell: str | float, decimal_mark: str) -> str:
    if isinstance(cell, str):
        return cell.replace("\0", " ")
    return repr(cell).removesuffix(".0").replace(".", decimal_mark)
