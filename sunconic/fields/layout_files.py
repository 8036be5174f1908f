"""The positions of heliostats in a table, with or without a header."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables import Columns, Sheet, decode_text, read_columns, read_grid
from sunconic.tables.cells import Kind, looks_numeric
from sunconic.tables.columns import plain_heading
from sunconic.tables.sheet import quoted
from sunconic.tables.workbook import is_workbook

Positions = tuple[FloatArray, tuple[str, ...]]
"""Rows of x, y and z in metres, and warnings."""

REQUIRED = {"x": ["x", "east"], "y": ["y", "north"]}
OPTIONAL = {"z": ["z", "up"], "enabled": ["is enabled"], "in layout": ["is in layout"]}
METRES = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
METRES |= dict.fromkeys(("metre", "metres", "meter", "meters", "米"), 1.0)
DIRECTIONS = {
    "east": ("x", 1), "easting": ("x", 1), "west": ("x", -1),
    "north": ("y", 1), "northing": ("y", 1), "south": ("y", -1),
    "up": ("z", 1), "elevation": ("z", 1),
}  # fmt: skip

_PLACE = r"pos(?:ition|ición)?|loc(?:ation)?|[ck]oord(?:inate[sn]?|enada)?|cent(?:re|er)|坐标"
_AROUND = rf"(?:{_PLACE}|heliostat|helio?|hst|h|field|mirror|pivot|axis|定日镜|轴){{0,3}}"
_DIRECTION = "|".join(DIRECTIONS)
_COORDINATE = re.compile(
    rf"{_AROUND}(?:(?P<axis>[xyz]){_AROUND})?(?P<direction>{_DIRECTION})?{_AROUND}"
    rf"(?:(?:in)?(?P<unit>{'|'.join(METRES)}))?"
)
_WHOLE_POSITION = re.compile(rf"{_AROUND}(?:{_PLACE}|xyz)(?:xyz)?(?P<unit>{'|'.join(METRES)})?")
# What design programs write beside the positions, and the result does not depend on.
_BESIDE_POSITIONS = re.compile(
    r"^(heliostat|helio?|hst)?(id|name|no|nr|num|number|index|label|unnamed0|)$|template|variant|zone|^row"
    r"|^ring|foc|^aim|^cant|^track|slope|efficien|eff$|^eta|^cos|block|shad|atten|intercept|refle"
    r"|cloud|power|ratio$|metric$|rank|编号|序号"
)
_NUMBER = r"[-+]?(?:\d+(?:[.]\d*)?|[.]\d+)(?:[eE][-+]?\d+)?"
_VECTOR = re.compile(rf"[(\[]?\s*({_NUMBER})[,;]?\s+({_NUMBER})[,;]?\s+({_NUMBER})\s*[)\]]?")


@dataclass(frozen=True)
class _Coordinate:
    axis: str
    sign: int
    unit: str


def read_positions(data: bytes, name: str) -> Positions:
    """Return the positions of the heliostats in use. `name` is the file's, for messages."""
    try:
        columns = read_columns(data, name, REQUIRED, OPTIONAL, meaning=_axis)
    except ReadError as error:
        if "no rows" in error.cause:
            cause = "the layout is empty: it has a header but no heliostat."
            raise ReadError(cause, name) from None
        if "no column is headed" not in error.cause:
            raise
        sheet = read_grid(data, name)[0]
        if positions := _in_one_cell(data, sheet) or _unheaded(sheet):
            return positions[0], (*sheet.warnings, *positions[1])
        raise
    return _headed(columns, name)


def _coordinate(heading: str) -> _Coordinate | None:
    """Return what a heading such as "x_h (mm)" states. A compass direction overrides its letter."""
    text = unicodedata.normalize("NFKC", heading).casefold()
    match = _COORDINATE.fullmatch(plain_heading(text).replace(".", ""))
    if not match or not (match["axis"] or match["direction"]):
        return None
    brackets = " ".join(re.findall(r"[(\[]([^()\[\]]*)", text))
    words = [
        word for word in re.findall(r"[^\W\d_]+|°", brackets) if word not in ("in", "positive")
    ]
    direction = next((word for word in words if word in DIRECTIONS), match["direction"])
    axis, sign = DIRECTIONS[direction] if direction else (match["axis"], 1)
    unit = " ".join(word for word in words if word != direction) or match["unit"] or ""
    return _Coordinate(axis, sign, unit)


def _axis(heading: str) -> str | None:
    return coordinate.axis if (coordinate := _coordinate(heading)) else None


def _headed(columns: Columns, name: str) -> Positions:
    stated = {}
    for axis in "xyz":
        if axis in REQUIRED or (axis in columns and any(columns.texts(axis))):
            heading = columns.heading(axis)
            if (coordinate := _coordinate(heading)) is None or coordinate.axis != axis:
                cause = f"{quoted(heading)} cannot be {axis}; x points east, y north and z up."
                raise ReadError(cause, name)
            if coordinate.unit and coordinate.unit not in METRES:
                raise ReadError(
                    f"{axis} is in {coordinate.unit!r}; give positions in metres.", name
                )
            stated[axis] = coordinate
    warnings = list(columns.warnings)
    usual_unit = next((each.unit for each in stated.values() if each.unit), "m")
    position_m = np.zeros((3, len(columns)))
    for row, (axis, coordinate) in enumerate(stated.items()):
        unit = coordinate.unit or usual_unit
        position_m[row] = coordinate.sign * METRES[unit] * columns.numbers(axis)
        if not coordinate.unit and METRES[unit] != 1:
            warnings.append(f"The layout's {axis} states no unit, and was taken in {unit} too.")
    used = np.ones(len(columns), dtype=bool)
    for flag in ("enabled", "in layout"):
        if flag in columns:
            used &= [
                text.casefold() not in ("0", "0.0", "false", "no") for text in columns.texts(flag)
            ]
    unknown = [key for key in columns.others if _may_matter(columns, key)]
    return position_m[:, used], (*warnings, *columns.left_out(unknown))


def _may_matter(columns: Columns, key: str) -> bool:
    if heading := plain_heading(columns.heading(key)).replace(".", ""):
        return not _BESIDE_POSITIONS.search(heading)
    return key != "column 1"  # a first one without a heading numbers the rows


def _in_one_cell(data: bytes, sheet: Sheet) -> Positions | None:
    """Return the positions in a table whose cells hold "x y z", as Tonatiuh's do, or None."""
    for rows in _possible_rows(data, sheet):
        first = next((i for i, cells in enumerate(rows[:500]) if _vector_columns(cells)), None)
        if first is None:
            continue
        vectors = _vector_columns(rows[first])
        for row, cells in reversed([*enumerate(rows[:first])]):
            for column in (column for column in vectors if column < len(cells)):
                if match := _WHOLE_POSITION.fullmatch(plain_heading(cells[column])):
                    unit = match["unit"] or "".join(re.findall(r"[(\[].*", cells[column])[:1])
                    header = [f"{axis} {unit}" for axis in "xyz"]
                    return _spread(rows, row, column, header, sheet.file)
        if len(vectors) == 1 and not any(map(any, rows[:first])):
            return _unheaded_vectors(rows, vectors[0], sheet)
    return None


def _possible_rows(data: bytes, sheet: Sheet) -> list[Sequence[Sequence[str]]]:
    """Return the rows under each separator, since the spaces in a position pass for one too."""
    if is_workbook(data, sheet.file):
        return [sheet.rows]
    lines = decode_text(data, sheet.file).split("\n")
    return [
        [next(csv.reader([line[:10_000]], delimiter=mark)) for line in lines]
        for mark in "\t;,"
        if any(mark in line for line in lines[:500])
    ]


def _vector_columns(cells: Sequence[str]) -> list[int]:
    found = [column for column, cell in enumerate(cells) if _VECTOR.fullmatch(cell.strip()[:100])]
    return found if len(cells) > 1 or "(" in "".join(cells) else []


def _split_vector(cells: Sequence[str], column: int) -> Sequence[str]:
    cell = "".join(cells[column : column + 1]).strip()
    return match.groups() if (match := _VECTOR.fullmatch(cell[:100])) else (cell, "", "")


def _spread(
    rows: Sequence[Sequence[str]], header_row: int, column: int, header: Sequence[str], name: str
) -> Positions:
    """Read the table with its column of positions spread over three."""
    lines = [""] * header_row
    for row, cells in enumerate(rows[header_row:]):
        three = _split_vector(cells, column) if row else header
        if row == 1 and re.fullmatch(r"[(\[]?[a-z]+[)\]]?", three[0]):  # a row of units
            three = [three[0]] * 3
        lines.append("\t".join([*cells[:column], *three, *cells[column + 1 :]]))
    table = "\n".join(lines).encode()
    return _headed(read_columns(table, name, REQUIRED, OPTIONAL, meaning=_axis), name)


def _unheaded_vectors(rows: Sequence[Sequence[str]], column: int, sheet: Sheet) -> Positions:
    positions = []
    for row, cells in enumerate(rows):
        if "".join(cells).strip():
            if not all(three := _split_vector(cells, column)):
                raise sheet.error("a position is not three numbers. Correct it.", row)
            positions.append(three)
    note = f"The layout has no header; column {column + 1} was taken as x, y and z."
    return np.array(positions, dtype=float).T, (note,)


def _unheaded(sheet: Sheet) -> Positions | None:
    """Return the positions in a table without a header, and a warning that names their columns.

    Return None if the table starts with something other than a heliostat.
    """
    filled = sheet.kinds != Kind.BLANK
    written = np.flatnonzero(filled.any(axis=1)).tolist()
    if not (rows := [row for row in written if not _is_comment(sheet.rows[row])]):
        return None
    places = np.flatnonzero(filled[rows].any(axis=0)).tolist()
    table = sheet.values[rows][:, places].T
    is_named = bool(np.isnan(table[0]).all())
    first = [sheet.cell(rows[0], place) for place in places[is_named:]]
    if len(first) < 2 or not all(map(looks_numeric, first[:2])):
        return None
    start = 1 if is_named else _column_of_x(table, sheet)
    coordinates = table[start : start + 3]
    if len(coordinates) == 3 and is_named and np.isnan(coordinates[2]).all():
        coordinates = coordinates[:2]
    position_m = np.zeros((3, len(rows)))
    position_m[: len(coordinates)] = coordinates
    for index in np.flatnonzero(np.isnan(position_m).any(axis=0))[:1].tolist():
        raise sheet.error("a position is not a number. Correct it or remove the row.", rows[index])
    if start == 3:
        position_m = position_m[:, table[1:3].all(axis=0)]
    note = f"The layout has no header; columns {start + 1} and {start + 2} were taken as x and y"
    note += ", and the next as z." if len(coordinates) == 3 else "."
    return position_m, (note + " The rest was left out." * (len(table) > start + len(coordinates)),)


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and sum(map(looks_numeric, cells)) < 2


def _column_of_x(table: FloatArray, sheet: Sheet) -> int:
    """Return where the positions start in a table of numbers.

    SAM writes x, y. SolarPILOT puts a template number, and in its long form two flags, first.
    """
    is_whole = (table[0] % 1 == 0).all()
    is_template = table[0].min() >= 0 and table[0].max() < 10
    numbered = is_whole and ((np.diff(table[0]) == 1).all() or is_template)
    if len(table) == 2 or (len(table) == 3 and not numbered):
        return 0
    if len(table) >= 6 and np.isin(table[1:3], (0, 1)).all():
        return 3
    if is_whole and table[0].min() >= 0:
        return 1
    raise sheet.error("it is not clear which columns are x and y. Add a header row.")
