"""Percent cells, merged cells, formulas, errors and hidden rows of .ods files (OpenDocument)."""

import re
from collections.abc import Iterator, Mapping
from datetime import timedelta
from functools import partial
from itertools import product, takewhile
from operator import is_not
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from .formulas import Formulas
from .ods_styles import percent_styles
from .worksheet import Worksheet, error_text

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_KIND, _FORMULA = f"{_OFFICE}value-type", f"{_TABLE}formula"
_DEFAULT_STYLE = f"{_TABLE}default-cell-style-name"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_ERROR = re.compile(r"#(N/A|[\w/]+[!?])|Err:\d+")


def annotate(archive: ZipFile, sheets: Mapping[str, Worksheet]) -> None:
    """Add to the sheets, which are keyed by name, what calamine does not read."""
    codes = percent_styles(archive)
    events = iterparse(archive.open("content.xml"), ("start", "end"))
    for _, element in events:
        if element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            parts = (part for event, part in events if event == "end")
            sheet = sheets.get(name) or Worksheet(name, hidden=False)
            _annotate_sheet(sheet, takewhile(partial(is_not, element), parts), codes)


def _annotate_sheet(sheet: Worksheet, parts: Iterator[Element], codes: Mapping[str, str]) -> None:
    formulas = Formulas(sheet, flagged=False)
    rows = declared = range(0)
    column_styles: dict[int, str] = {}
    for part in parts:
        if part.tag == f"{_TABLE}table-column":
            declared = _repeats(part, "columns", declared.stop)
            if _is_hidden(part):
                sheet.hidden_columns.append((declared[0], declared[-1]))
            in_use = range(declared.start, min(declared.stop, sheet.width))
            column_styles |= dict.fromkeys(in_use, part.get(_DEFAULT_STYLE, ""))
        elif part.tag == f"{_TABLE}table-row":
            rows = _repeats(part, "rows", rows.stop)
            if _is_hidden(part):
                sheet.hidden_rows.append((rows[0], rows[-1]))
            for columns, cell in _cells(part):
                _note_span(sheet, rows[0], columns[0], cell)
                if _KIND not in cell.attrib and _FORMULA not in cell.attrib:
                    continue
                style = cell.get(f"{_TABLE}style-name") or part.get(_DEFAULT_STYLE)
                for row, column in product(rows, columns):
                    code = codes.get(style or column_styles.get(column, ""))
                    if code or cell.get(_KIND) == "percentage":
                        sheet.apply_format(row, column, code or "0%")
                    if cell.get(_KIND) == "time":
                        _put_duration(sheet, row, column, cell)
                    if _FORMULA in cell.attrib:
                        _note_formula(sheet, formulas, row, column, cell)
            part.clear()
    formulas.drop_uncalculated()


def _repeats(element: Element, what: str, first: int) -> range:
    return range(first, first + int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _cells(row: Element) -> Iterator[tuple[range, Element]]:
    columns = range(0)
    for cell in row:
        columns = _repeats(cell, "columns", columns.stop)
        yield columns, cell


def _note_span(sheet: Worksheet, row: int, column: int, cell: Element) -> None:
    height = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
    width = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
    if height * width > 1:
        sheet.merged.append((row, column, row + height - 1, column + width - 1))


def _put_duration(sheet: Worksheet, row: int, column: int, cell: Element) -> None:
    """Put in a time of day or a duration, which are both written as PT24H00M00S."""
    if time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
        duration = timedelta(days, seconds, minutes=minutes, hours=hours)
        sheet.put(row, column, -duration if time[1] else duration)


def _note_formula(
    sheet: Worksheet, formulas: Formulas, row: int, column: int, cell: Element
) -> None:
    shown = cell.findtext(_PARAGRAPH)
    if cell.get(f"{_LIBREOFFICE}value-type") == "error" or _ERROR.fullmatch(shown or ""):
        sheet.put(row, column, error_text(shown or ""))  # it is stored as 0 or as an empty text
    elif shown is None and not any(key.endswith("value") for key in cell.attrib):
        sheet.drop_formula(row, column)
    else:
        text = cell.attrib[_FORMULA].partition("=")[2]  # such as of:=SUM([.B2:.D2])
        formulas.add([(row, column)], re.sub(r"\[\.|(?<=:)\.|\]", "", text))
