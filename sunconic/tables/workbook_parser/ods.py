"""Percent cells, merged cells, formulas, errors and hidden rows of .ods files (OpenDocument)."""

import re
from collections.abc import Iterator, Mapping
from datetime import timedelta
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from .worksheet import Worksheet, error_text

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_ERROR = re.compile(r"#(N/A|[\w/]+[!?])|Err:\d+")


def annotate(archive: ZipFile, sheets: Mapping[str, Worksheet]) -> None:
    """Add to the sheets, which are keyed by name, what calamine does not read."""
    sheet, row, column = Worksheet("", hidden=False), 0, 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                sheet, row, column = sheets.get(name) or Worksheet(name, hidden=False), 0, 0
        elif element.tag == f"{_TABLE}table-row":
            rows = _repeats(element, "rows", row)
            if _is_hidden(element):
                sheet.hidden_rows.append((rows[0], rows[-1]))
            for columns, cell in _cells(element):
                _annotate_cells(sheet, rows, columns, cell)
            row = rows.stop
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            columns = _repeats(element, "columns", column)
            if _is_hidden(element):
                sheet.hidden_columns.append((columns[0], columns[-1]))
            column = columns.stop


def _repeats(element: Element, what: str, first: int) -> range:
    return range(first, first + int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _cells(row: Element) -> Iterator[tuple[range, Element]]:
    columns = range(0)
    for cell in row:
        columns = _repeats(cell, "columns", columns.stop)
        yield columns, cell


def _annotate_cells(sheet: Worksheet, rows: range, columns: range, cell: Element) -> None:
    """Note what one cell says, which stands for all of these rows and columns."""
    height = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
    width = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
    if height * width > 1:
        sheet.merged.append((rows[0], columns[0], rows[0] + height - 1, columns[0] + width - 1))
    kind = cell.get(f"{_OFFICE}value-type")
    is_formula = f"{_TABLE}formula" in cell.attrib
    if not is_formula and kind not in ("percentage", "time"):
        return
    shown = cell.findtext(_PARAGRAPH)
    is_error = cell.get(f"{_LIBREOFFICE}value-type") == "error" or _ERROR.fullmatch(shown or "")
    for row, column in product(rows, columns):
        if is_error:  # stored as 0 or as an empty text
            sheet.put(row, column, error_text(shown or ""))
        elif kind == "percentage":
            sheet.apply_format(row, column, "0%")
        elif kind == "time" and (time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
            days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
            duration = timedelta(days, seconds, minutes=minutes, hours=hours)
            sheet.put(row, column, -duration if time[1] else duration)
        elif shown is None and not any(key.endswith("value") for key in cell.attrib):
            sheet.drop_formula(row, column)
