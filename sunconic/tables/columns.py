"""Tables with named columns: curves, layouts, labs' values, test logs."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.cells import Kind, looks_numeric, parse_numbers
from sunconic.tables.data_rows import check_widths, drop_trailer, filled_rows, is_units_row, pick
from sunconic.tables.delimited import SPACES
from sunconic.tables.grid import read_grid
from sunconic.tables.percent import LARGEST_FRACTION, bulk, stated_unit
from sunconic.tables.sheet import Sheet, quoted

Headings = Mapping[str, Sequence[str]]
Meaning = Callable[[str], str | None]
"""A function that returns the key that a heading stands for, or None."""

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_DEGREES = {
    **dict.fromkeys(("deg", "deg.", "degree", "degrees", "grad", "°", "º"), 1.0),
    **dict.fromkeys(("rad", "radian", "radians"), 180 / np.pi),
    "mrad": 0.18 / np.pi,
}
_ANGLE_SUFFIX = re.compile(r"(?<![a-z])(deg(rees?)?|grad|m?rad|radians?)$|[°º]$")
_ANGLE_SYMBOLS = ("aoi", "theta", "θ", "θi", "phi", "φ", "half-angle", "half angle")
_MOST_NAMES = 12
_MOST_WORDED = 50  # columns whose headings are interpreted, which is slow
_MOST_TITLE_ROWS = 500


@dataclass(frozen=True, eq=False)
class Columns:
    """The rows under a header, by the keys that `read_columns` was given."""

    _sheet: Sheet
    _headings: Mapping[str, str]
    _places: Mapping[str, int]
    lines: Sequence[int]
    """The line number of each row."""
    warnings: tuple[str, ...] = ()
    _spare: Sequence[str] = ()

    @cached_property
    def others(self) -> list[str]:
        """Keys such as "column 3" for the columns that hold something and were not asked for."""
        limits.CELLS.check(len(self._spare) * len(self), self._sheet.file)
        return [key for key in self._spare if any(map(str.strip, self._cells(key)))]

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def __len__(self) -> int:
        return len(self.lines)

    def heading(self, key: str) -> str:
        return self._headings[key]

    def unit(self, key: str) -> str:
        """Return the unit in the heading's brackets, or an empty string."""
        units = _BRACKETED.findall(self._headings[key])
        return units[-1].strip() if units else ""

    def texts(self, key: str) -> list[str]:
        return [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in self._cells(key)]

    def numbers(self, key: str, allow_blank: bool = False) -> FloatArray:
        """Return the column's numbers. With `allow_blank`, an empty cell or #N/A gives NaN."""
        cells = self._cells(key)
        values, kinds = parse_numbers(cells, self._sheet.decimal_mark)
        bad = np.flatnonzero(kinds == Kind.TEXT if allow_blank else kinds != Kind.NUMBER)
        if bad.size:
            cell = cells[int(bad[0])]
            fault = f"holds {quoted(cell)}, which is not a number" if cell.strip() else "is empty"
            raise self._sheet.error(
                f"column {quoted(self._headings[key])} {fault}. Correct it or remove the row.",
                self.lines[int(bad[0])] - self._sheet.first_line,
            )
        return values

    def angles(self, key: str, unit: str) -> FloatArray:
        """Return the column's angles in `unit`, which is assumed if the heading states none."""
        stated = self.unit(key).casefold().removeprefix("in ")
        if stated in ("", *_ANGLE_SYMBOLS):
            suffix = _ANGLE_SUFFIX.search(_BRACKETED.sub("", self.heading(key)).strip().casefold())
            stated = suffix[0] if suffix else unit
        if stated not in _DEGREES:
            cause = f"column {quoted(self.heading(key))} is in {stated!r}; give it in {unit}."
            raise self._sheet.error(cause)
        return self.numbers(key) * (_DEGREES[stated] / _DEGREES[unit])

    def fractions(self, key: str, allow_blank: bool = False, unit: str | None = None) -> FloatArray:
        """Return the column as fractions, dividing percent by 100.

        A cell with a % sign, or one that a workbook shows as percent, speaks for itself alone.
        For the others the heading decides, then `unit`, and then the bulk of their values.
        """
        values = self.numbers(key, allow_blank)
        signed = np.array(["%" in cell for cell in self._cells(key)])
        is_bare = ~signed & ~self._shown_as_percent(key) & ~np.isnan(values)
        if unit := stated_unit(self._headings[key]) or unit:
            in_percent = unit == "percent"
        else:
            in_percent = bool(is_bare.any()) and bulk(values[is_bare]) > LARGEST_FRACTION
        return np.where(signed | (is_bare & in_percent), values / 100, values)

    def left_out(self, keys: Sequence[str]) -> tuple[str, ...]:
        """Return a warning that names these columns as left out, if there are any."""
        names = [quoted(self.heading(key)) if self.heading(key) else key for key in keys]
        if len(names) > _MOST_NAMES:
            names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1:,} more"]
        if len(names) > 1:
            return (f"These columns were left out: {', '.join(names[:-1])} and {names[-1]}.",)
        return tuple(f"This column was left out: {name}." for name in names)

    def _cells(self, key: str) -> list[str]:
        return pick(self._sheet, self._rows(key), self._places[key])

    def _shown_as_percent(self, key: str) -> NDArray[np.bool_]:
        shown, column = self._sheet.percent_cells, self._places[key]
        return np.array([(row, column) in shown for row in self._rows(key)])

    def _rows(self, key: str) -> list[int]:
        """Return the sheet's row for each cell of a column: the top one, where cells are merged."""
        rows = [line - self._sheet.first_line for line in self.lines]
        top = {
            row: span.rows.start
            for span in self._sheet.merged
            if span.columns.start == self._places[key] and span.rows.start >= rows[0]
            for row in range(span.rows.start, min(span.rows.stop, rows[-1] + 1))
        }
        return [top.get(row, row) for row in rows] if top else rows


def read_columns(
    data: bytes,
    name: str,
    required: Headings,
    optional: Headings = MappingProxyType({}),
    *,
    meaning: Meaning | None = None,
) -> Columns:
    """Find the header row, under any title rows and in any sheet, and read the rows below it.

    `required` and `optional` map each key to its accepted headings, the preferred one first. Case,
    spaces, underscores and a unit in brackets are ignored. `meaning` tells the key of a heading in
    other words. `name` is the file's, for messages.
    """
    wanted = {
        key: [plain_heading(heading) for heading in (*headings, key)]
        for key, headings in {**required, **optional}.items()
    }
    headers = []
    nearest: dict[str, int] = {}
    for sheet in read_grid(data, name):
        header = None
        for row in range(min(len(sheet.rows), _MOST_TITLE_ROWS)):
            found = _match(_header(sheet, row), wanted, meaning)
            if found and all(key in found for key in required):
                header = (sheet, row, found)
            # In other words, a title can pass for a header. The true one is nearest the numbers.
            if header and (not meaning or _starts_numbers(sheet, row, header[2])):
                break
            nearest = max(nearest, found, key=len)
        headers += [header] if header else []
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


def plain_heading(heading: str) -> str:
    """Return a heading in lower case, without its spaces, marks and brackets."""
    bare = _BRACKETED.sub("", unicodedata.normalize("NFKC", heading[:200]))
    return re.sub(r"[\s_\-#%°/:'\"\u200b]", "", bare).casefold()


def _header(sheet: Sheet, row: int) -> list[str]:
    cells = [cell.strip() for cell in sheet.rows[row]]
    if sheet.separator != SPACES:
        return cells
    # Spaces separate the columns, so rejoin each unit to its heading and drop a leading "#".
    return re.sub(r"\0(?=[(\[])", " ", "\0".join(cells).removeprefix("#\0")).split("\0")


def _match(header: Sequence[str], wanted: Headings, meaning: Meaning | None) -> dict[str, int]:
    """Return the column of each key that the row names.

    An accepted heading comes first, unless its brackets give it another meaning, as they do in
    "Reflectance (hemispherical)".
    """
    plain = [plain_heading(cell) for cell in header]
    meant = [
        meaning(cell) if meaning and column < _MOST_WORDED and 0 < len(cell) <= 100 else None
        for column, cell in enumerate(header)
    ]
    found: dict[str, int] = {}
    for key, headings in wanted.items():
        exact = [
            column
            for heading in headings
            if heading and heading in plain
            for column, cell in enumerate(plain)
            if cell == heading
        ]
        candidates = [column for column in exact if meant[column] in (key, None)]
        candidates += [c for c, each in enumerate(meant) if each == key and c not in found.values()]
        if candidates := candidates or exact:
            found[key] = candidates[0]
    return found


def _starts_numbers(sheet: Sheet, row: int, found: Mapping[str, int]) -> bool:
    return any(looks_numeric(sheet.cell(row, column)) for column in found.values())


def _read_body(sheet: Sheet, header_row: int, found: Mapping[str, int]) -> Columns:
    header = _header(sheet, header_row)
    for column in found.values():
        if sum(cell.casefold() == header[column].casefold() for cell in header) > 1:
            cause = f"two columns are headed {quoted(header[column])}. Rename or remove one."
            raise sheet.error(cause, header_row)
    rows = filled_rows(sheet, header_row, found)
    width = max([len(header), *(len(sheet.rows[row]) for row in rows)])
    others = {f"column {c + 1}": c for c in range(width) if c not in found.values()}
    places = {**found, **others}
    headings = {key: "".join(header[column : column + 1]) for key, column in places.items()}
    if rows and is_units_row(sheet, rows[0], found):
        units = rows.pop(0)
        for key, column in places.items():
            unit, stated = (
                sheet.cell(units, column).strip("()[]"),
                _BRACKETED.findall(headings[key]),
            )
            if unit and not (stated and unit in ("-", *stated)):
                headings[key] += f" ({unit})"
    warnings = drop_trailer(sheet, rows) if len(header) > 1 else ()
    if not rows:
        raise sheet.error("there are no rows under the header.", header_row)
    check_widths(sheet, rows, len(header))
    lines = [row + sheet.first_line for row in rows]
    return Columns(sheet, headings, places, lines, (*sheet.warnings, *warnings), tuple(others))
