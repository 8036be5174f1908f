"""Tables with named columns: curves, layouts, labs' values, test logs."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables.cells import Kind, looks_numeric, parse_numbers
from sunconic.tables.delimited import SPACES
from sunconic.tables.grid import read_grid
from sunconic.tables.percent import LARGEST_FRACTION, bulk, only_shown_as_percent, stated_unit
from sunconic.tables.sheet import Sheet, quoted

Headings = Mapping[str, Sequence[str]]

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_REMARK = re.compile(r"(?i)[*(]|(end|eof|notes?)\b|[^:\d]{2,30}: |\S+( \S+){4}")
_TOTAL = re.compile(r"(?i)(grand )?(total|sum|mean|average|median):?")
_DEGREES = {
    **dict.fromkeys(("deg", "deg.", "degree", "degrees", "grad", "°", "º"), 1.0),
    **dict.fromkeys(("rad", "radian", "radians"), 180 / np.pi),
    "mrad": 0.18 / np.pi,
}
_MOST_TRAILER_ROWS = 20
_MOST_TITLE_ROWS = 500


@dataclass(frozen=True, eq=False)
class Columns:
    """The rows under a header, by the keys that `read_columns` was given."""

    _sheet: Sheet
    _headings: Mapping[str, str]
    _cells: Mapping[str, Sequence[str]]
    lines: Sequence[int]
    """The line number of each row."""
    warnings: tuple[str, ...] = ()

    def __contains__(self, key: str) -> bool:
        return key in self._cells

    def __len__(self) -> int:
        return len(self.lines)

    def heading(self, key: str) -> str:
        return self._headings[key]

    def unit(self, key: str) -> str:
        """Return the unit in the heading's brackets, or an empty string."""
        units = _BRACKETED.findall(self._headings[key])
        return units[-1].strip() if units else ""

    def texts(self, key: str) -> list[str]:
        return [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in self._cells[key]]

    def numbers(self, key: str, allow_blank: bool = False) -> FloatArray:
        """Return the column's numbers. With `allow_blank`, an empty cell or #N/A gives NaN."""
        values, kinds = parse_numbers(self._cells[key], self._sheet.decimal_mark)
        bad = np.flatnonzero(kinds == Kind.TEXT if allow_blank else kinds != Kind.NUMBER)
        if bad.size:
            cell = self._cells[key][bad[0]]
            fault = f"holds {quoted(cell)}, which is not a number" if cell.strip() else "is empty"
            raise self._sheet.error(
                f"column {quoted(self._headings[key])} {fault}. Correct it or remove the row.",
                self.lines[bad[0]] - self._sheet.first_line,
            )
        return values

    def angles(self, key: str, unit: str) -> FloatArray:
        """Return the column's angles in `unit`, which is assumed if the heading states none."""
        stated = self.unit(key).casefold() or unit
        if stated not in _DEGREES:
            cause = f"column {quoted(self.heading(key))} is in {stated!r}; give it in {unit}."
            raise self._sheet.error(cause)
        return self.numbers(key) * (_DEGREES[stated] / _DEGREES[unit])

    def fractions(self, key: str, allow_blank: bool = False) -> FloatArray:
        """Return the column as fractions, dividing percent by 100.

        A stated unit decides which it holds, or else the bulk of the values.
        """
        values = self.numbers(key, allow_blank)
        signed = np.array(["%" in cell for cell in self._cells[key]])
        bare = values[~signed & ~np.isnan(values)]
        unit = stated_unit(self._headings[key])
        if only_shown_as_percent(self._sheet, bare):
            unit = "fraction"
        large = bare.size > 0 and bulk(bare) > LARGEST_FRACTION
        return np.where(signed | (unit == "percent" if unit else large), values / 100, values)


def read_columns(
    data: bytes, name: str, required: Headings, optional: Headings = MappingProxyType({})
) -> Columns:
    """Find the header row, under any title rows and in any sheet, and read the rows below it.

    `required` and `optional` map each key to its accepted headings, the preferred one first. Case,
    spaces, underscores and a unit in brackets are ignored. `name` is the file's, for messages.
    """
    wanted = {key: [*headings, key] for key, headings in {**optional, **required}.items()}
    wanted = {key: [_plain(heading) for heading in headings] for key, headings in wanted.items()}
    headers = []
    nearest: dict[str, int] = {}
    for sheet in read_grid(data, name):
        for row in range(min(len(sheet.rows), _MOST_TITLE_ROWS)):
            found = _match(_header(sheet, row), wanted)
            if found and all(key in found for key in required):
                headers.append((sheet, row, found))
                break
            nearest = max(nearest, found, key=len)
    if not headers:
        missing = [" or ".join(required[key][:3]) or key for key in required if key not in nearest]
        raise ReadError(
            f"no column is headed {', and none '.join(missing)}. "
            f"The header row must name {', '.join((*required[key], key)[0] for key in required)}.",
            name,
        )
    columns = _read_body(*headers[0])
    if len(headers) > 1:
        note = f"Several sheets have these columns. Only {headers[0][0].name} was read."
        return replace(columns, warnings=(*columns.warnings, note))
    return columns


def _plain(heading: str) -> str:
    bare = _BRACKETED.sub("", unicodedata.normalize("NFKC", heading[:200]))
    return re.sub(r"[\s_\-#%°/:'\"\u200b]", "", bare).casefold()


def _header(sheet: Sheet, row: int) -> list[str]:
    cells = [cell.strip() for cell in sheet.rows[row]]
    if sheet.separator != SPACES:
        return cells
    # Spaces separate the columns, so rejoin each unit to its heading and drop a leading "#".
    return re.sub(r"\0(?=[(\[])", " ", "\0".join(cells).removeprefix("#\0")).split("\0")


def _match(header: Sequence[str], wanted: Headings) -> dict[str, int]:
    plain = [_plain(cell) for cell in header]
    found: dict[str, int] = {}
    for key, headings in wanted.items():
        for heading in headings:
            if heading and heading in plain:
                found[key] = plain.index(heading)
                break
    return found


def _read_body(sheet: Sheet, header_row: int, found: Mapping[str, int]) -> Columns:
    header = _header(sheet, header_row)
    for column in found.values():
        if sum(cell.casefold() == header[column].casefold() for cell in header) > 1:
            cause = f"two columns are headed {quoted(header[column])}. Rename or remove one."
            raise sheet.error(cause, header_row)
    headings = {key: header[column] for key, column in found.items()}
    rows = _filled_rows(sheet, header_row, found)
    if rows and _is_units_row(sheet, rows[0], found):
        units = rows.pop(0)
        for key, column in found.items():
            if unit := sheet.cell(units, column).strip("()[]"):
                headings[key] += f" ({unit})"
    warnings = _drop_trailer(sheet, rows, found)
    if not rows:
        raise sheet.error("there are no rows under the header.", header_row)
    _check_widths(sheet, rows, len(header))
    cells = {key: _pick(sheet, rows, column) for key, column in found.items()}
    return Columns(sheet, headings, cells, [row + sheet.first_line for row in rows], warnings)


def _pick(sheet: Sheet, rows: Sequence[int], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in map(sheet.rows.__getitem__, rows)]


def _filled_rows(sheet: Sheet, header_row: int, found: Mapping[str, int]) -> list[int]:
    """Return the rows below the header, without blanks, rules, comments and repeated headers."""
    rows = range(header_row + 1, len(sheet.rows))
    used = zip(*(_pick(sheet, rows, column) for column in found.values()), strict=True)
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


def _is_units_row(sheet: Sheet, row: int, found: Mapping[str, int]) -> bool:
    unit = r"[(\[].*[)\]]|[-%°]|deg(rees?)?|mrad|[kcmn]?m|°?C|K|k?W(/m\^?[2²])?|kg/[sh]|"
    return all(re.fullmatch(unit, sheet.cell(row, column)) for column in found.values())


def _drop_trailer(sheet: Sheet, rows: list[int], found: Mapping[str, int]) -> tuple[str, ...]:
    """Remove closing remarks and totals from `rows`, and return a warning for each.

    A last row that merely lacks a cell stays, so that an error can name it.
    """
    warnings: list[str] = []
    while rows and len(found) > 1 and len(warnings) < _MOST_TRAILER_ROWS:
        cells, above = _filled_cells(sheet, rows[-1]), _filled_cells(sheet, rows[-1] - 1)
        text = " ".join(cells)
        set_apart = not above or _TOTAL.fullmatch(above[0])
        remark = (set_apart or _REMARK.match(text)) and not any(map(looks_numeric, cells))
        if cells and not (remark or _TOTAL.fullmatch(cells[0])):
            break
        line = rows.pop() + sheet.first_line
        warnings.insert(0, f"Line {line}, {quoted(text)}, is not data and was left out.")
    return tuple(warnings)


def _filled_cells(sheet: Sheet, row: int) -> list[str]:
    return [cell.strip() for cell in sheet.rows[row] if cell.strip()]


def _check_widths(sheet: Sheet, rows: Sequence[int], width: int) -> None:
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
