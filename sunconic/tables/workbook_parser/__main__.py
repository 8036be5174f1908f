"""Prints the workbook's `sheets`, or the `refusal` with its `detail`.

The arguments are the limits on cells and on bytes of memory.
"""

import io
import json
import sys
import zipfile
from contextlib import suppress
from typing import Any

import python_calamine as calamine

from . import ods, xls, xlsb, xlsx
from .worksheet import Worksheet, cell_text


class TooManyCells(Exception):
    pass


def main(most_cells: int, most_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # macOS refuses
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    try:
        answer = json.dumps(_read(sys.stdin.buffer.read(), most_cells), default=cell_text)
    except BaseException as error:  # a panic in calamine is no Exception
        answer = json.dumps({"refusal": type(error).__name__, "detail": str(error)})
    sys.stdout.write(answer)


def _read(data: bytes, most_cells: int) -> dict[str, Any]:
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    parts = archive.namelist() if archive else []
    is_ods = bool(archive) and xlsx.WORKBOOK not in parts and xlsb.WORKBOOK not in parts
    sheets = _values(data, most_cells, with_merged=not is_ods)
    by_name = {sheet.name: sheet for sheet in sheets}
    complete = True
    try:
        if not archive:
            xls.annotate(data, by_name)
        elif is_ods:
            ods.annotate(archive, by_name)
        elif xlsb.WORKBOOK in parts:
            xlsb.annotate(archive, by_name)
        else:
            xlsx.annotate(archive, by_name)
    except MemoryError:
        raise
    except Exception:  # the values are sound, and the user is told what is missing
        complete = False
    return {"sheets": [vars(sheet) for sheet in sheets], "complete": complete}


def _values(data: bytes, most_cells: int, *, with_merged: bool) -> list[Worksheet]:
    workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        sheet = Worksheet(about.name, about.visible != calamine.SheetVisibleEnum.Visible)
        sheets.append(sheet)
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        found = workbook.get_sheet_by_name(about.name, load_merged_cells=with_merged)
        if not found.end:
            continue
        most_cells -= (found.end[0] + 1) * (found.end[1] + 1)
        if most_cells < 0:
            raise TooManyCells
        sheet.rows = found.to_python(skip_empty_area=False, preserve_errors=True)
        if with_merged:
            sheet.merged = [(*first, *last) for first, last in found.merged_cell_ranges]
    return sheets


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
