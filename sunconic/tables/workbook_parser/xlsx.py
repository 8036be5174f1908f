"""Number formats, formulas and hidden rows of .xlsx and .xlsm files (ECMA-376)."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from .formulas import Formulas
from .number_formats import styles_with_percent_sign
from .worksheet import Worksheet, column_of

WORKBOOK = "xl/workbook.xml"
_TRUE = ("1", "true")
_FORMULA_OR_HIDDEN = (re.compile(rb"f(?<=[<:]f)[\s/>]"), re.compile(rb"hidden=.[1t]"))


def annotate(archive: ZipFile, sheets: Mapping[str, Worksheet]) -> None:
    """Add to the sheets, which are keyed by name, what calamine does not read."""
    workbook = fromstring(archive.read(WORKBOOK))
    paths = related_parts(archive, WORKBOOK)
    codes = _percent_styles(archive, paths["styles"]) if "styles" in paths else {}
    # Programs that write formulas but cannot calculate them leave that to whoever opens the file.
    flagged = any(
        settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcOnSave", "1") not in _TRUE
        for settings in workbook.iterfind("{*}calcPr")
    )
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        if (sheet := sheets[entry.attrib["name"]]).rows:
            path = paths[next(value for key, value in entry.items() if key.endswith("}id"))]
            if codes or _has_formula_or_hidden(archive.read(path)):
                _annotate_sheet(sheet, _cells(archive, path, sheet), codes, flagged)


def related_parts(archive: ZipFile, part: str) -> dict[str, str]:
    """Return the paths that a part refers to, both by id and by kind, such as "styles"."""
    folder, name = posixpath.split(part)
    spelt = {path.lower(): path for path in archive.namelist()}
    paths = {}
    for link in fromstring(archive.read(f"{folder}/_rels/{name}.rels")):
        target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))
        if path := spelt.get(target[1:].lower()):
            paths[link.attrib["Id"]] = paths[posixpath.basename(link.get("Type", ""))] = path
    return paths


def _percent_styles(archive: ZipFile, path: str) -> dict[int, str]:
    styles = fromstring(archive.read(path))
    custom = {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return styles_with_percent_sign(used, custom)


def _has_formula_or_hidden(xml: bytes) -> bool:
    """A quick look, which spares a sheet of plain numbers from being parsed a second time."""
    return any(pattern.search(xml) for pattern in _FORMULA_OR_HIDDEN)


def _cells(archive: ZipFile, path: str, sheet: Worksheet) -> Iterator[tuple[int, int, Element]]:
    """Yield each cell with its row and column, and note the hidden rows and columns."""
    row = -1
    for _, element in iterparse(archive.open(path)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            if element.get("hidden") in _TRUE:
                sheet.hidden_rows.append((row, row))
            for cell in element:
                place = cell.get("r")
                column = column_of(place.rstrip("0123456789")) if place else column + 1
                yield row, column, cell
            element.clear()
        elif element.tag.endswith("}col") and element.get("hidden") in _TRUE:
            first, last = (int(element.attrib[end]) - 1 for end in ("min", "max"))
            sheet.hidden_columns.append((first, last))


def _annotate_sheet(
    sheet: Worksheet,
    cells: Iterator[tuple[int, int, Element]],
    codes: Mapping[int, str],
    flagged: bool,
) -> None:
    formulas = Formulas(sheet, flagged=flagged)
    for row, column, cell in cells:
        if codes and (code := codes.get(int(cell.get("s", 0)))):
            sheet.apply_format(row, column, code)
        if not len(cell) or not (formula := cell[0]).tag.endswith("}f"):
            continue
        places = [(row, column)]
        if formula.get("t") == "array" and ":" in (cell_range := formula.get("ref", "")):
            places = sheet.places_between(*cell_range.split(":")) or places
        value = cell.findtext(f"{formula.tag[:-1]}v")
        if value:
            formulas.add(places, formula.text or "")
        elif cell.get("t") != ("inlineStr" if value is None else "str"):  # "" is a result too
            sheet.drop_formula(row, column)
    formulas.drop_uncalculated()
