"""Heliostat layouts: read from a file, or generated for someone who has none yet."""

from pathlib import PurePath

import numpy as np

from sunconic.errors import InputError, ReadError
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.collectors.tower import MAX_HELIOSTATS, Layout
from sunconic.fields.layout_files import read_positions
from sunconic.tables import File, load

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
        unless a heading states km, cm, mm or ft. The layouts of SAM, SolarPILOT and Tonatiuh are
        read too.
    name : str, optional
        The name of the layout, and of the file in messages. By default the file's own.

    Returns
    -------
    Layout
        Positions in metres, without the rows that have 0 under `Enabled` or `In layout`. Its
        `warnings` name the columns that are not understood or, without a header, those taken.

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
    (east, north, up), warnings = read_positions(data, name)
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
