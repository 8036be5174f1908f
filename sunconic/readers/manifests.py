"""Lists of files: tables with a row for each file, and columns such as Sample and AOI."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from sunconic.errors import ReadError
from sunconic.readers import labels
from sunconic.readers.layout.keys import field_of, metadata_of, names_of, stated_in
from sunconic.readers.names import Expected, read_names
from sunconic.tables import read_columns, read_grid
from sunconic.tables.sheet import quoted

_FILE = re.compile(r"(?i)file([\s_]?name)?|path|datei(name)?")
_LARGEST_BYTES = 200_000
_MOST_TITLE_ROWS = 20
_NO_VALUE = re.compile(r"(?i)[-–—]*|n/?a|none")


@dataclass(frozen=True)
class Manifest:
    by_file: dict[str, dict[str, Any]]
    """The fields that it states, by the file's path or name in lower case."""
    warnings: tuple[str, ...]

    def about(self, path: str) -> dict[str, Any]:
        """Return what the list states of a file. It may leave out folders and the extension."""
        parts = PurePosixPath(unicodedata.normalize("NFC", path).casefold()).parts
        for start in range(len(parts)):
            tail = "/".join(parts[start:])
            for name in (tail, tail.rpartition(".")[0]):
                if name in self.by_file:
                    return self.by_file[name]
        return {}


def read_manifest(data: bytes, name: str, expected: Expected) -> Manifest | None:
    """Return the list of files in a table, or None if it is another kind of file.

    Raises `ReadError`, with the line, for a cell that cannot be understood.
    """
    if not (header := _header(data, name)):
        return None
    columns = read_columns(data, name, {key: [heading] for key, heading in header.items()})
    cells = {key: columns.texts(key) for key in header}
    by_file: dict[str, dict[str, Any]] = {}
    for row, (file, line) in enumerate(zip(cells.pop("file"), columns.lines, strict=True)):
        key = file.casefold().replace("\\", "/").removeprefix("./")
        if not key or key in by_file:
            cause = f"{quoted(file)} is listed twice." if key else "the row names no file."
            raise ReadError(cause, name, line)
        by_file[key] = {}
        for field, texts in cells.items():
            if not _NO_VALUE.fullmatch(cell := texts[row]):
                heading = columns.heading(field)
                if not (hints := _understood(field, heading, cell, expected)):
                    cause = f"{quoted(cell)} under {quoted(heading)} is not understood."
                    raise ReadError(cause, name, line)
                by_file[key] |= hints
    return Manifest(by_file, (*columns.warnings, *columns.left_out(columns.others)))


def _header(data: bytes, name: str) -> dict[str, str]:
    """Return the heading of the files' column and of each field's, or nothing if it is no list."""
    with suppress(ReadError):
        for sheet in read_grid(data, name) if len(data) <= _LARGEST_BYTES else ():
            for row in sheet.rows[:_MOST_TITLE_ROWS]:
                cells = [cell.strip() for cell in row]
                keys = ("file" if _FILE.fullmatch(cell) else field_of(cell) for cell in cells)
                found = {key: cell for key, cell in zip(keys, cells, strict=True) if key}
                if "file" in found and len(found) > 1 and not _holds_spectra(cells):
                    return found
    return {}


def _holds_spectra(header: list[str]) -> bool:
    return any(labels.names_axis(cell) or cell[:1].isdigit() for cell in header)


def _understood(field: str, heading: str, cell: str, expected: Expected) -> dict[str, Any]:
    stated = stated_in([(heading, cell)])
    value = getattr(metadata_of(stated), field, None)
    if isinstance(value, str) or (value is not None and math.isfinite(value)):
        return {field: value}
    hints = read_names(names_of(stated), expected)
    # An unknown sample or specimen is passed on as it is, to be refused beside the known ones.
    return hints or ({field: cell[:100]} if field in ("sample", "specimen") else {})
