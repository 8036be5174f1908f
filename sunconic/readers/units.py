"""Turning a scan into a series: units settled, missing points dropped, wavelengths in order."""

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.readers.scan import Scan
from sunconic.readers.series import AS_IN_FILE, AxisUnit, OpenQuestion, Quantity, Series
from sunconic.tables import limits
from sunconic.tables.percent import LARGEST_FRACTION, ValueUnit, bulk

SHORTEST_NM = 100
_LONGEST_NM = 1e6
_LONGEST_UV_VIS_NIR_NM = 3400
LARGEST_PERCENT = 300
_LARGEST_VALUE = 1e30
_UNCLEAR_LEVELS = (1.2, 3.0)  # too high for a mirror's fractions, too low to be surely percent
_LEAST_OF_A_MIRROR = 0.5
_AXIS_WORDS = {"um": "micrometres", "angstrom": "Ångström"}
_NM_PER_UNIT = {"um": 1000, "angstrom": 0.1}
_NM_TIMES_UNIT = {"1/cm": 1e7, "eV": 1239.841984332}  # hc/e, from the SI's exact constants


def to_series(
    scan: Scan, name: str, file: str, value_unit: ValueUnit | None, axis_unit: AxisUnit | None
) -> Series:
    """Return the scan as a series in nm and fractions.

    `value_unit` and `axis_unit` are the user's choices for units that the scan does not state.
    """
    limits.POINTS.check(len(scan.axis), file)
    usable = np.isfinite(scan.axis) & (np.abs(scan.values) < _LARGEST_VALUE)
    axis, values = scan.axis[usable], scan.values[usable]
    if not axis.size:
        raise ReadError(f'series "{name}" holds no values.', file)
    warnings = list(scan.warnings)
    if dropped := len(usable) - len(axis):
        warnings.append(
            f"{_count(dropped, 'point')} left out for want of a value (empty, NaN, #N/A)."
        )

    unit, axis_question = (scan.axis_unit or axis_unit), None
    if unit is None:
        with np.errstate(all="ignore"):  # an axis with 0 or wild numbers is refused below
            unit, axis_question = _guess_axis_unit(axis, scan.axis_is_wavelength)
    wavelength_nm = _to_nm(axis, unit)
    if not SHORTEST_NM <= wavelength_nm.min() <= wavelength_nm.max() <= _LONGEST_NM:
        raise ReadError(
            f'the axis of series "{name}" runs from {axis.min():g} to {axis.max():g} '
            f"{_AXIS_WORDS.get(unit, unit)}, which are not optical wavelengths. Check its unit, "
            "its decimal mark and any thousands separators.",
            file,
        )

    quantity = _quantity(scan, values, warnings)
    value_question = None
    if quantity not in AS_IN_FILE:
        scale, value_question = _value_unit(scan, bulk(values), value_unit, warnings)
        values = values / 100 if scale == "percent" else values
    questions = tuple(question for question in (axis_question, value_question) if question)
    warnings += [question.text for question in questions]
    wavelength_nm, values = _in_order(wavelength_nm, values, warnings)
    about = scan.metadata, scan.title, scan.names
    return Series(name, quantity, wavelength_nm, values, tuple(warnings), questions, *about)


def _guess_axis_unit(axis: FloatArray, is_wavelength: bool) -> tuple[AxisUnit, OpenQuestion | None]:
    low, high = axis.min(), axis.max()
    if high < SHORTEST_NM:
        distinct = np.unique(axis)
        if is_wavelength or _unevenness(1 / distinct) >= 0.1 * _unevenness(distinct):
            return "um", None
        text = "The axis has no unit, and its steps suggest eV. It was read as micrometres."
        return "um", OpenQuestion("axis_unit", text)
    if high <= _LONGEST_UV_VIS_NIR_NM or low < 340 or (is_wavelength and low < 1500):
        return "nm", None
    distinct = np.unique(axis)
    if not is_wavelength and _unevenness(1 / distinct) < 0.1 * _unevenness(distinct):
        return "1/cm", None  # a scan in even steps of wavelength
    in_angstrom = low >= 1500 and high <= 10 * _LONGEST_UV_VIS_NIR_NM
    guess: AxisUnit = "angstrom" if is_wavelength or (in_angstrom and low < 3800) else "1/cm"
    return guess, OpenQuestion(
        "axis_unit",
        f"The axis runs from {low:g} to {high:g} with no unit, and could be nm, Ångström or 1/cm. "
        f"It was read as {_AXIS_WORDS.get(guess, guess)}.",
    )


def _unevenness(ordered: FloatArray) -> float:
    steps = np.abs(np.diff(ordered))
    return float(steps.std() / steps.mean()) if steps.size > 3 else 0.0


def _to_nm(axis: FloatArray, unit: AxisUnit) -> FloatArray:
    if unit == "nm":
        return axis
    with np.errstate(divide="ignore", over="ignore"):
        reciprocal = unit in _NM_TIMES_UNIT
        converted = _NM_TIMES_UNIT[unit] / axis if reciprocal else axis * _NM_PER_UNIT[unit]
        return converted.round(9)  # so that 0.32 µm is 320 nm exactly


def _quantity(scan: Scan, values: FloatArray, warnings: list[str]) -> Quantity:
    if scan.quantity in AS_IN_FILE:
        return scan.quantity
    if (typical := np.partition(values, len(values) // 2)[len(values) // 2]) > LARGEST_PERCENT:
        warnings.append(f"The values lie around {typical:.0f}, so they are taken as raw counts.")
        return "counts"
    return scan.quantity


def _value_unit(
    scan: Scan, level: float, given: ValueUnit | None, warnings: list[str]
) -> tuple[ValueUnit, OpenQuestion | None]:
    low, high = _UNCLEAR_LEVELS
    if scan.unit_is_a_format and given == "percent":
        if level > _LEAST_OF_A_MIRROR:  # the cells show what the user says: about 95 %
            return "fraction", None
        warnings.append(
            f"The cells hold numbers near {level:.3g}, which were read as percent, as you chose. "
            f"The workbook shows them as {100 * level:.3g} %."
        )
        return given, None
    if scan.value_unit:
        belied = 0.2 < level <= low if scan.value_unit == "percent" else level > high
        if belied and given:
            return given, None
        if belied and not (scan.beside_percent and scan.value_unit == "percent"):
            warnings.append(
                f"The file gives the unit as {scan.value_unit}, and was read so, but most values "
                f"lie near or below {level:.3g}. Check the unit."
            )
        elif given and given != scan.value_unit:
            warnings.append(
                f"The file gives the unit as {scan.value_unit}, and its values agree, so they were "
                f"not read as {given}. If the file is wrong, correct its heading."
            )
        return scan.value_unit, None
    if given:
        return given, None
    guess: ValueUnit = "percent" if level > LARGEST_FRACTION or scan.beside_percent else "fraction"
    if level > high or (level <= low and not scan.beside_percent):
        return guess, None
    taken = "percent" if guess == "percent" else "fractions"
    return guess, OpenQuestion(
        "value_unit",
        f"The values have no unit and lie near or below {level:.3g}: they could be fractions, or "
        f"percent on a dark sample. They were read as {taken}.",
    )


def _in_order(
    wavelength_nm: FloatArray, values: FloatArray, warnings: list[str]
) -> tuple[FloatArray, FloatArray]:
    steps = np.diff(wavelength_nm)
    if (steps > 0).all() or (steps < 0).all():
        order = slice(None, None, -1 if steps.size and steps[0] < 0 else 1)
        return wavelength_nm[order].copy(), values[order].copy()
    distinct, position, counts = np.unique(wavelength_nm, return_inverse=True, return_counts=True)
    if repeated := int((counts > 1).sum()):
        first = distinct[counts > 1][0]
        warnings.append(f"{_count(repeated, 'repeated wavelength')} averaged, from {first:g} nm.")
    return distinct, np.bincount(position, values) / counts


def _count(number: int, noun: str) -> str:
    return f"{number} {noun} was" if number == 1 else f"{number} {noun}s were"
