"""Number formats and hidden rows of .xlsb files ([MS-XLSB])."""

from collections.abc import Iterator, Mapping
from struct import unpack_from
from zipfile import ZipFile

from .number_formats import styles_with_percent_sign
from .worksheet import Worksheet
from .xlsx import related_parts

WORKBOOK = "xl/workbook.bin"
_ROW, _FORMAT, _XF, _COL_INFO, _SHEET, _BEGIN_CELL_XFS = 0, 44, 47, 60, 156, 617
_NUMBERS = (2, 5, 9)  # packed, real, and a formula's result


def annotate(archive: ZipFile, sheets: Mapping[str, Worksheet]) -> None:
    """Add to the sheets, which are keyed by name, what calamine does not read."""
    paths = related_parts(archive, WORKBOOK)
    codes = _percent_styles(archive.read(paths["styles"])) if "styles" in paths else {}
    for kind, body in _records(archive.read(WORKBOOK)):
        if kind == _SHEET:
            link = _text(body, 8)
            sheet = sheets[_text(body, 12 + 2 * len(link))]
            if sheet.rows:
                _annotate_sheet(sheet, archive.read(paths[link]), codes)


def _percent_styles(part: bytes) -> dict[int, str]:
    format_ids: list[int] = []
    custom = {}
    for kind, body in _records(part):
        if kind == _FORMAT:
            custom[unpack_from("<H", body)[0]] = _text(body, 2)
        elif kind == _BEGIN_CELL_XFS:
            format_ids.clear()  # those before it belong to named styles
        elif kind == _XF:
            format_ids.append(unpack_from("<H", body, 2)[0])
    return styles_with_percent_sign(format_ids, custom)


def _annotate_sheet(sheet: Worksheet, part: bytes, codes: Mapping[int, str]) -> None:
    row = 0
    for kind, body in _records(part):
        if kind in _NUMBERS:
            column, style = unpack_from("<2I", body)
            if code := codes.get(style & 0xFFFFFF):
                sheet.apply_format(row, column, code)
        elif kind == _ROW:
            (row,) = unpack_from("<I", body)
            if body[11] & 0x10:
                sheet.hidden_rows.append((row, row))
        elif kind == _COL_INFO and body[16] & 1:
            sheet.hidden_columns.append(unpack_from("<2I", body))


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _integer(part, at)
        size, at = _integer(part, at)
        yield kind, part[at : at + size]
        at += size


def _integer(part: bytes, at: int) -> tuple[int, int]:
    """Return an integer that is stored with seven bits to a byte, and the place after it."""
    value = 0
    for index, byte in enumerate(part[at : at + 4]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, at + index + 1
    raise ValueError("a record has no end")


def _text(body: bytes, at: int) -> str:
    (length,) = unpack_from("<I", body, at)
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")
