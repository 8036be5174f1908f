"""Heliostat layouts: read from a file, or generated for someone who has none yet."""

from pathlib import PurePath

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError, ReadError
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.collectors.tower import MAX_HELIOSTATS, Layout
from sunconic.tables import Columns, File, Sheet, load, read_columns, read_grid
from sunconic.tables.cells import Kind, looks_numeric

FORMS = (
    "{}", "{} m", "pos {}", "{} pos", "position {}", "{} position", "loc. {}", "loc {}", "{} loc",
    "location {}", "{} location", "{} coordinate", "{} coord", "heliostat {}",
)  # fmt: skip
X, Y, Z = ([form.format(axis) for form in FORMS] for axis in "xyz")
REQUIRED = {"x": [*X, "east", "east m", "easting"], "y": [*Y, "north", "north m", "northing"]}
OPTIONAL = {"z": [*Z, "up", "elevation"], "enabled": ["is enabled"], "in layout": ["is in layout"]}
METRES = {"": 1.0, "m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
METRES |= dict.fromkeys(("metre", "metres", "meter", "meters", "east", "north", "up"), 1.0)
LEAST_SPACING_M = 0.3  # the smallest heliostats that are built are a metre wide

# The direction of the field's middle from the tower, and half of its opening, in degrees.
FIELD_SHAPES = {"north": (0.0, 45.0), "south": (180.0, 45.0), "surround": (0.0, 180.0)}
NEAREST_HEIGHTS, FARTHEST_HEIGHTS = 0.75, 7.5
IS_GENERATED = "field is generated: a typical one, not a plant's own layout."


def read_layout(file: File, name: str = "") -> Layout:
    """Read the positions of a tower's heliostats from a table.

    Parameters
    ----------
    file : str, path-like, bytes, open file or pandas.DataFrame
        Text or a workbook of up to 200,000 heliostats and 50 MB, with the columns `x` (east),
        `y` (north) and optionally `z` (up). They are measured from the tower's foot, in metres
        unless a heading states km, cm, mm or ft. The layouts of SAM and SolarPILOT are read too.
    name : str, optional
        The name of the layout, and of the file in messages. By default the file's own.

    Returns
    -------
    Layout
        Positions in metres, without the rows that have 0 under `Enabled` or `In layout`. If the
        file has no header, its `warnings` say which columns were taken.

    Raises
    ------
    ReadError
        If the file cannot be read, is empty, or has positions too close together to be metres.
    InputError
        If `Layout` refuses the positions.

    Examples
    --------
    >>> import sunconic
    >>> layout = sunconic.read_layout("layout.csv")
    >>> len(layout), float(layout.x_m[0]), float(layout.y_m[0])
    (600, 0.0, 75.0)
    """
    data, name = load(file, name)
    if not data.strip():
        raise ReadError("the layout is empty; it needs x and y for each heliostat.", name)
    try:
        columns = read_columns(data, name, REQUIRED, OPTIONAL)
    except ReadError as error:
        if "no rows" in error.cause:
            raise ReadError(
                "the layout is empty: it has a header but no heliostat.", name
            ) from None
        sheet = read_grid(data, name)[0]
        if not _starts_with_numbers(sheet):
            raise
        position_m, warnings = _unheaded(sheet)
    else:
        position_m, warnings = _headed(columns, name), columns.warnings
    east, north, up = position_m
    places = len(np.unique(east + 1j * north))
    if places > 1 and np.hypot(np.ptp(east), np.ptp(north)) < LEAST_SPACING_M * np.sqrt(places):
        raise ReadError(
            "the heliostats stand too close together for these to be metres. Give positions in "
            "metres from the tower's foot, not in degrees or kilometres.",
            name,
        )
    if repeats := len(east) - places:
        warnings += (f"{repeats:,} heliostats stand where another does; each was counted.",)
    if len(east) > 2 and np.ptp(up) > max(np.ptp(north), 0.5 * np.ptp(east)):
        warnings += ("The layout spreads further in z than in y. Check that y is north and z up.",)
    return Layout(east, north, up, PurePath(name).name, warnings)


def generate_layout(
    shape: str, aim_height_m: float, radius_m: float | None = None, heliostats: int = 3000
) -> Layout:
    """Generate a typical, level heliostat field, for a tower that has no layout yet.

    Parameters
    ----------
    shape : {"north", "south", "surround"}
        Where the field lies from the tower. A north or south field spans 90 degrees.
    aim_height_m : float
        Height of the aim point above the tower's foot, in metres. It sets the field's scale.
    radius_m : float, optional
        Distance of the farthest heliostat from the tower's foot, in metres, from 0.75 aim heights
        to 10 km. By default 7.5 aim heights.
    heliostats : int, default 3000
        Number of heliostats, from 1 to 200,000.

    Returns
    -------
    Layout
        The field, with a warning that it is generated.

    Raises
    ------
    InputError
        If the shape is unknown, the aim height is not above 0, or a value is outside its range.

    Notes
    -----
    The heliostats lie on a golden-angle spiral from 0.75 aim heights to `radius_m`. Their density
    falls as 1 / radius, as real fields thin out to avoid blocking. The field is not optimised.

    Examples
    --------
    >>> import sunconic
    >>> import numpy as np
    >>> layout = sunconic.generate_layout("north", aim_height_m=100)
    >>> len(layout), np.hypot(layout.x_m, layout.y_m)[[0, -1]].round().tolist()
    (3000, [75.0, 750.0])
    """
    if shape not in FIELD_SHAPES:
        raise InputError(f"a generated field is one of {', '.join(FIELD_SHAPES)}, not {shape!r}")
    require_positive("aim height", aim_height_m)
    require_between("number of heliostats", heliostats, 1, MAX_HELIOSTATS, "heliostats")
    nearest_m = NEAREST_HEIGHTS * aim_height_m
    radius_m = FARTHEST_HEIGHTS * aim_height_m if radius_m is None else radius_m
    require_between("field radius", radius_m, nearest_m, 10_000, "m")
    middle_deg, half_deg = FIELD_SHAPES[shape]
    turn = (np.arange(heliostats) * (np.sqrt(5) - 1) / 2 + 0.5) % 1
    azimuth = np.radians(middle_deg + half_deg * (2 * turn - 1))
    distance_m = np.linspace(nearest_m, radius_m, heliostats)
    return Layout(
        distance_m * np.sin(azimuth),
        distance_m * np.cos(azimuth),
        name=f"generated {shape} field",
        warnings=(f"The {shape} {IS_GENERATED}",),
    )


def _headed(columns: Columns, name: str) -> FloatArray:
    position_m = np.zeros((3, len(columns)))
    for row, axis in enumerate("xyz"):
        if axis in REQUIRED or (axis in columns and any(columns.texts(axis))):
            if (unit := columns.unit(axis).casefold()) not in METRES:
                raise ReadError(f"{axis} is in {unit!r}; give positions in metres.", name)
            position_m[row] = columns.numbers(axis) * METRES[unit]
    used = np.ones(len(columns), dtype=bool)
    for flag in ("enabled", "in layout"):
        if flag in columns:
            used &= [
                text.casefold() not in ("0", "0.0", "false", "no") for text in columns.texts(flag)
            ]
    return position_m[:, used]


def _starts_with_numbers(sheet: Sheet) -> bool:
    filled = (cells for row in sheet.rows if (cells := [cell for cell in row if cell.strip()]))
    first = next(filled, [])
    return len(first) > 1 and all(map(looks_numeric, first[:3]))


def _unheaded(sheet: Sheet) -> tuple[FloatArray, tuple[str, ...]]:
    """Return the positions in a table without a header, and a warning that names their columns.

    SAM writes x, y. SolarPILOT puts a template number, and in its long form two flags, first.
    """
    filled = sheet.kinds != Kind.BLANK
    rows = np.flatnonzero(filled.any(axis=1))
    table = sheet.values[rows][:, filled.any(axis=0)].T
    steps = np.diff(table[0])
    numbered = (table[0] % 1 == 0).all() and (
        (steps == 1).all() or (table[0].min() >= 0 and table[0].max() < 10)
    )
    if len(table) == 2 or (len(table) == 3 and not numbered):
        start = 0
    elif len(table) >= 6 and np.isin(table[1:3], (0, 1)).all():
        start = 3
    elif (table[0] % 1 == 0).all() and table[0].min() >= 0:
        start = 1
    else:
        raise sheet.error("it is not clear which columns are x and y. Add a header row.")
    position_m = np.zeros((3, len(rows)))
    position_m[: len(table) - start] = table[start : start + 3]
    for index in np.flatnonzero(np.isnan(position_m).any(axis=0))[:1]:
        raise sheet.error("a position is not a number. Correct it or remove the row.", rows[index])
    if start == 3:
        position_m = position_m[:, table[1:3].all(axis=0)]
    note = f"The layout has no header; columns {start + 1} and {start + 2} were taken as x and y"
    return position_m, (note + (", and the next as z." if len(table) > start + 2 else "."),)
