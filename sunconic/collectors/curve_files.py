"""Tables of one quantity against angle."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.biaxial import HIGHEST_EFFICIENCY
from sunconic.collectors.checks import points
from sunconic.errors import InputError, ReadError, naming
from sunconic.fields.curve_columns import (
    CurveValues,
    further_column_warnings,
    has_both_polarisations,
    reflectances,
)
from sunconic.fields.curve_headings import curve_meaning
from sunconic.tables import Columns, File, Sheet, load, read_columns, read_grid
from sunconic.tables.cells import looks_numeric

_INCIDENCE = ("incidence_deg", "incidence", "incidence angle", "angle of incidence", "aoi")
_ANGLE = ("angle_deg", "angle", "theta_deg", "theta", "θ")
_TRANSVERSE = ("transverse_deg", "transverse", "theta_t", "θ_t")
_ELEVATION = ("elevation_deg", "elevation", "alpha_deg", "alpha", "α")
_REFLECTANCE = ("reflectance", "rho", "ρ", "R")
_TRANSMITTANCE = ("transmittance", "tau", "τ", "transmission")
_KEYS = {"incidence": "angle", "reflectance": "reflectance", "hemispherical": "reflectance"}


@dataclass(frozen=True)
class MeasuredCurve:
    """A table's rows: angles from the normal, and values as fractions."""

    angle_deg: FloatArray
    value: FloatArray
    warnings: tuple[str, ...] = ()


def read_reflectance_curve(file: File, name: str = "") -> MeasuredCurve:
    """Read the columns `incidence_deg` and `reflectance`. `name` is the file's, for messages."""
    wanted = {"angle": _INCIDENCE + _ANGLE, "reflectance": _REFLECTANCE}
    data, name = load(file, name)
    columns = read_columns(data, name, wanted, meaning=_key)
    with naming(name):
        return _curve(columns, name, "reflectance", reflectances(columns, _REFLECTANCE))


def read_efficiency_curve(file: File, name: str = "", *, transverse: bool = False) -> MeasuredCurve:
    """Read the columns `efficiency` and `incidence_deg`, or `transverse_deg`."""
    angles = (_TRANSVERSE if transverse else ()) + _INCIDENCE + _ANGLE
    wanted = {"angle": angles, "efficiency": ("efficiency", "eta0b", "eta0", "eta", "η0b", "η")}
    data, name = load(file, name)
    columns = read_columns(data, name, wanted, meaning=_key)
    values = CurveValues(columns.fractions("efficiency"), ("efficiency",))
    return _curve(columns, name, "efficiency", values, HIGHEST_EFFICIENCY)


def read_transmittance_curve(
    file: File, name: str = "", column: str | None = None
) -> MeasuredCurve:
    """Read the columns `transmittance` (or the one named) and `incidence_deg` or `elevation_deg`.

    An elevation is measured from the surface, as alpha is in Table 1 of Kocsány et al.
    """
    values: Sequence[str] = _TRANSMITTANCE
    if column:
        values = (column, *(f"{quantity} {column}" for quantity in _TRANSMITTANCE))
    data, name = load(file, name)
    columns = read_columns(
        _with_one_header_row(data, name, column),
        name,
        {"angle": ("incidence_deg", *_ELEVATION, *_INCIDENCE, *_ANGLE), "transmittance": values},
        {"elevation": _ELEVATION},
        meaning=_key,
    )
    # Whoever names a column knows of the others.
    used = tuple(columns.others) if column else ()
    curve = _curve(
        columns, name, "transmittance", CurveValues(columns.fractions("transmittance"), used)
    )
    heading = columns.heading("angle")
    if "elevation" not in columns or columns.heading("elevation") != heading:
        return curve
    note = f"the angles under {heading!r} are taken from the surface, so that 90° is the normal"
    return MeasuredCurve(90 - np.abs(curve.angle_deg), curve.value, (*curve.warnings, note))


def _key(heading: str) -> str | None:
    return _KEYS.get(curve_meaning(heading) or "")


def _curve(
    columns: Columns, name: str, quantity: str, chosen: CurveValues, highest: float = 1.0
) -> MeasuredCurve:
    angle_deg, values = columns.numbers("angle"), chosen.fractions
    if re.search(r"(?i)(?<![a-z])m?rad", columns.heading("angle")):
        angle_deg = columns.angles("angle", "deg")
    for line, angle, value in zip(columns.lines, angle_deg, values, strict=True):
        try:
            points(angle, value, quantity, highest)
        except InputError as error:
            raise ReadError(str(error), name, line) from None
    with naming(name):
        further = further_column_warnings(columns, angle_deg.tolist(), chosen.keys)
    if has_both_polarisations(columns):
        angle_deg, group, count = np.unique(angle_deg, return_inverse=True, return_counts=True)
        values = np.bincount(group, values) / count
    return MeasuredCurve(angle_deg, values, (*columns.warnings, *chosen.warnings, *further))


def _with_one_header_row(data: bytes, name: str, column: str | None) -> bytes:
    """Return the table with a header of two rows merged into one.

    Papers head a group of columns with the quantity, and each column below with its sample.
    """
    for sheet in read_grid(data, name):
        for row in range(len(sheet.rows) - 1):
            if samples := _samples_under_transmittance(sheet, row):
                if not column:
                    cause = f"choose one of {', '.join(samples.values())} with --column"
                    raise sheet.error(f"there are several transmittances; {cause}", row)
                header = _bare(sheet.rows[row]) + [""] * len(samples)
                for place, sample in samples.items():
                    header[place] = f"transmittance {sample}"
                rows = [*sheet.rows[:row], header, [], *sheet.rows[row + 2 :]]
                return "\n".join("\t".join(cells) for cells in rows).encode()
    return data


def _samples_under_transmittance(sheet: Sheet, row: int) -> dict[int, str]:
    samples, group = {}, ""
    headings = dict(enumerate(_bare(sheet.rows[row])))
    for place, cell in enumerate(sheet.rows[row + 1]):
        group = headings.get(place) or group
        if group.casefold() in _TRANSMITTANCE and cell.strip() and not looks_numeric(cell):
            samples[place] = cell.strip()
    return samples if len(samples) > 1 else {}


def _bare(headings: Sequence[str]) -> list[str]:
    """Strip the headings of TeX's marks, which come along when a table is copied from a paper."""
    return [re.sub(r"[$\\]", "", heading).strip() for heading in headings]
