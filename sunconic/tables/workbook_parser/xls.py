"""Number formats, formulas and hidden rows of .xls files, from Excel 5 on ([MS-XLS])."""

import io
from collections.abc import Iterator, Mapping
from struct import unpack_from

from .number_formats import styles_with_percent_sign
from .worksheet import Worksheet

_BOF, _EOF, _BOUND_SHEET, _FORMAT, _XF = 0x809, 0x0A, 0x85, 0x41E, 0xE0
_ROW, _COL_INFO, _NUMBER, _RK, _MUL_RK, _FORMULA = 0x208, 0x7D, 0x203, 0x27E, 0xBD, 0x06
_BIFF8 = b"\0\6"
_EMPTY_RESULT, _ZERO_RESULT = b"\3\0\0\0\0\0\xff\xff", bytes(8)
_EMPTY_TEXT_TOKEN = b"\x17\0"


def annotate(data: bytes, sheets: Mapping[str, Worksheet]) -> None:
    """Add to the sheets, which are keyed by name, what calamine does not read."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts, format_ids, custom = [], [], {}
    for kind, body in _records(stream, 0):
        if kind == _BOUND_SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _XF:
            format_ids.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:
            custom[unpack_from("<H", body)[0]] = _format_code(body, stream[4:6] == _BIFF8)
    codes = styles_with_percent_sign(format_ids, custom)
    for sheet, start in zip(sheets.values(), starts, strict=True):
        _annotate_sheet(sheet, _records(stream, start), codes)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of the substream that starts here, without those of its charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<2H", stream, at)
        at += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at - size : at]


def _format_code(body: bytes, is_biff8: bool) -> str:
    if not is_biff8:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _annotate_sheet(
    sheet: Worksheet, records: Iterator[tuple[int, bytes]], codes: Mapping[int, str]
) -> None:
    formulas = []
    for kind, body in records:
        if kind in (_NUMBER, _RK, _MUL_RK, _FORMULA):
            row, first = unpack_from("<2H", body)
            offsets = range(4, len(body) - 2, 6) if kind == _MUL_RK else [4]
            for column, offset in enumerate(offsets if codes else (), first):
                if code := codes.get(unpack_from("<H", body, offset)[0]):
                    sheet.apply_format(row, column, code)
            if kind == _FORMULA:
                formulas.append(body)
        elif kind == _ROW and body[12] & 0x20:
            sheet.hidden_rows.append(unpack_from("<H", body) * 2)
        elif kind == _COL_INFO and body[8] & 1:
            sheet.hidden_columns.append(unpack_from("<2H", body))
    if all(body[6:14] in (_EMPTY_RESULT, _ZERO_RESULT) for body in formulas):
        for body in filter(_is_placeholder, formulas):
            sheet.drop_formula(*unpack_from("<2H", body))


def _is_placeholder(formula: bytes) -> bool:
    """Whether a result is xlwt's empty text, or a 0 with the flag that asks to calculate it."""
    if formula[6:14] == _EMPTY_RESULT:
        return _EMPTY_TEXT_TOKEN not in formula[22:]
    return bool(formula[14] & 2)
