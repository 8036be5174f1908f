"""Files of reflectance against angle."""

import re

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError, naming
from sunconic.fields.curve_columns import further_column_warnings, reflectances
from sunconic.fields.curve_headings import curve_meaning
from sunconic.fields.lobes import HemisphericalValue
from sunconic.fields.table import ReflectanceTable
from sunconic.tables import Columns, File, load, read_columns
from sunconic.tables.percent import stray_unit_warnings
from sunconic.tables.uncertainties import UNCERTAINTY_HEADINGS, made_standard

REQUIRED = {
    "incidence": ["incidence_deg", "incidence", "incidence angle", "angle", "theta", "aoi"],
    "reflectance": ["reflectance", "reflectivity", "rho", "solar_weighted"],
}
OPTIONAL = {
    "acceptance": ["acceptance_mrad", "acceptance", "acceptance angle", "phi"],
    "hemispherical": [
        "hemispherical",
        "hemispherical_reflectance",
        "hemispherical_reflectivity",
        "hemispherical_value",
        "hemispherical_percent",
        "hemispheric",
        "hemi",
        "rho_hemispherical",
        "rho_hem",
        "rho_h",
        "r_hem",
    ],
    **UNCERTAINTY_HEADINGS,
}


def read_curve(file: File, name: str = "") -> ReflectanceTable:
    """Read a mirror's solar-weighted reflectance against angle from a table.

    Parameters
    ----------
    file : str, path-like, bytes, open file or pandas.DataFrame
        Text or a workbook with the columns `incidence_deg` and `reflectance`, and optionally
        `acceptance_mrad` (a half-angle), `standard_uncertainty` and `hemispherical`.
    name : str, optional
        The file's name in messages. By default its own.

    Returns
    -------
    ReflectanceTable
        Reflectances and standard uncertainties (k = 1) as fractions.

    Raises
    ------
    ReadError
        If the file cannot be read, lacks a column, has a value outside its range, or gives an
        expanded uncertainty without its coverage factor. Also if it holds several curves.

    Notes
    -----
    Reflectance may be in fractions or percent: a stated unit decides, or else the bulk of the
    values. An uncertainty that states no unit has that of the reflectance. An expanded one is
    divided by the coverage factor in its heading, as in `uncertainty (k=2)`, or in a column `k`.

    The usual words work too, such as "Solar-weighted reflectance [%]". Values for s and p are
    averaged. Any other column is named in the table's `warnings` as left out.

    `hemispherical` is the hemispherical reflectance at the row's incidence angle. It may be left
    empty in all rows but one. One value in every row is taken as that of the smallest angle.

    Examples
    --------
    >>> import sunconic
    >>> table = sunconic.read_curve("curve.csv")
    >>> table.incidence_deg.tolist(), table.near_normal.reflectance
    ([10.0, 30.0, 45.0, 60.0], 0.8962)
    """
    data, name = load(file, name)
    columns = read_columns(data, name, REQUIRED, OPTIONAL, meaning=curve_meaning)
    incidence_deg = columns.angles("incidence", "deg")
    acceptance_mrad = None
    if _given(columns, "acceptance"):
        acceptance_mrad = columns.angles("acceptance", "mrad")
    cones_mrad = np.zeros(len(columns)) if acceptance_mrad is None else acceptance_mrad
    with naming(name):
        chosen = reflectances(columns, REQUIRED["reflectance"])
        further = further_column_warnings(
            columns, [*zip(incidence_deg, cones_mrad, strict=True)], chosen.keys
        )
    reflectance = chosen.fractions
    warnings = [*columns.warnings, *chosen.warnings, *further]
    if curve_meaning(columns.heading(chosen.keys[0])) == "hemispherical":
        warnings.append(
            "The reflectance is hemispherical, so it includes light that misses the receiver."
        )
    warnings += stray_unit_warnings(100 * reflectance, columns.lines)
    uncertainty = None
    if _given(columns, "uncertainty"):
        stated = _uncertainty(columns, chosen.keys[0])
        uncertainty, notes = made_standard(stated, columns, name)
        warnings += notes
    elif _given(columns, "k"):
        warnings += columns.left_out(["k"])
    for what, values, low, high in (
        ("an incidence angle must lie between 0 and 90 degrees", incidence_deg, 0, 90),
        ("a reflectance must lie between 0 and 1, or all be in percent", reflectance, -0.05, 1.1),
    ):
        for row in np.flatnonzero((values < low) | (values > high))[:1].tolist():
            raise ReadError(f"{what}; this one is {values[row]:g}.", name, columns.lines[row])
    limits = np.full(len(columns), np.nan)
    if _given(columns, "hemispherical"):
        limits = columns.fractions("hemispherical", allow_blank=True)
    for row in np.flatnonzero((limits < reflectance - 0.05) | (limits > 1.1))[:1].tolist():
        raise ReadError(
            "a hemispherical reflectance must lie between the row's reflectance and 1, or all be "
            f"in percent; this one is {columns.texts('hemispherical')[row]}. Leave the cell empty "
            "where there is none.",
            name,
            columns.lines[row],
        )
    with naming(name):
        return ReflectanceTable(
            incidence_deg,
            reflectance,
            acceptance_mrad,
            uncertainty,
            warnings=tuple(warnings),
            hemispherical=_hemispherical(limits, incidence_deg, uncertainty),
        )


def _hemispherical(
    values: FloatArray, incidence_deg: FloatArray, uncertainty: FloatArray | None
) -> list[HemisphericalValue]:
    """Return the mean of the hemispherical values at each incidence angle that has any."""
    is_given = ~np.isnan(values)
    angles_deg = np.unique(incidence_deg[is_given])
    if len(np.unique(values[is_given])) == 1:  # one reading, filled down the column
        angles_deg = angles_deg[:1]
    stated = None if uncertainty is None else float(np.median(uncertainty))
    return [
        HemisphericalValue(angle, float(values[is_given & (incidence_deg == angle)].mean()), stated)
        for angle in angles_deg.tolist()
    ]


def _given(columns: Columns, key: str) -> bool:
    return key in columns and any(columns.texts(key))


def _uncertainty(columns: Columns, reflectance_key: str) -> FloatArray:
    """Return the uncertainties as fractions.

    They are too small to tell percent by size, so without a unit they share the reflectance's.
    """
    reflectance = columns.fractions(reflectance_key)
    is_relative = re.search(r"(?i)\brel(ative)?\b", columns.heading("uncertainty"))
    in_percent = not is_relative and (columns.numbers(reflectance_key) != reflectance).any()
    values = columns.fractions("uncertainty", unit="percent" if in_percent else "fraction")
    return values * reflectance if is_relative else values
