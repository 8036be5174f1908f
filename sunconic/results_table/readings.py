"""Readings as a table writes them, and the unit that turns them into fractions."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.errors import ReadError
from sunconic.results_table.numbers import Number
from sunconic.results_table.records import TableResult
from sunconic.results_table.settings import Facts
from sunconic.tables import Sheet
from sunconic.tables.percent import LARGEST_FRACTION, ValueUnit, bulk

_SCALE = {"percent": 100.0, "fraction": 1.0}
_DARK_BELOW_NM = 400  # silver reflects next to nothing near 320 nm
_NOISE = 0.005
_LARGEST_UNCERTAINTY = 0.1
_SMALLEST_USUAL_UNCERTAINTY = 0.0002


@dataclass(frozen=True, eq=False)
class Reading:
    sheet: Sheet
    row: int
    facts: Facts
    value: Number
    stated_unit: ValueUnit | None
    uncertainty: Number | None
    uncertainty_unit: ValueUnit | None
    uncertainty_is_relative: bool
    coverage_factor: float | None

    @property
    def line(self) -> int:
        return self.row + self.sheet.first_line

    @property
    def may_be_dark(self) -> bool:
        wavelength_nm = self.facts.get("wavelength_nm") or _DARK_BELOW_NM
        return bool(self.facts.get("band")) or wavelength_nm < _DARK_BELOW_NM

    @property
    def owner(self) -> frozenset[tuple[str, object]]:
        """Its key without any setting."""
        return self.key(*self.facts.keys() - {"lab", "sample", "specimen"})

    def key(self, *without: str) -> frozenset[tuple[str, object]]:
        """Return what its replicates have in common, leaving out some fields."""
        return frozenset(
            item
            for item in self.facts.items()
            if item[1] not in (None, "") and item[0] not in without
        )

    def error(self, cause: str) -> ReadError:
        return self.sheet.error(cause, self.row)


def as_results(
    readings: Sequence[Reading], value_unit: ValueUnit | None
) -> tuple[list[TableResult], ValueUnit, list[str]]:
    """Return the readings as fractions, the unit that most of them were in, and warnings."""
    units, warnings = _units(readings, value_unit)
    values = [r.value.amount / _SCALE[unit] for r, unit in zip(readings, units, strict=True)]
    _check_values(readings, units, values)
    results = [
        TableResult(
            round(value, 12),
            reading.line,
            uncertainty=_uncertainty(reading, unit, value),
            coverage_factor=reading.coverage_factor,
            **reading.facts,
        )
        for reading, unit, value in zip(readings, units, values, strict=True)
    ]
    return results, statistics.mode(units), warnings + _size_warnings(readings, results)


def _units(
    readings: Sequence[Reading], chosen: ValueUnit | None
) -> tuple[list[ValueUnit], list[str]]:
    bare = [reading for reading in readings if not reading.value.has_percent_sign]
    unstated = [reading for reading in bare if not reading.stated_unit]
    usual, sure = _by_size(unstated if any(not r.may_be_dark for r in unstated) else readings)
    # A workbook's cell that shows 95.5 % holds 0.955, whatever its heading says.
    only_shown = _by_size(bare)[0] == "fraction"

    def unit_of(reading: Reading) -> ValueUnit:
        if reading.value.has_percent_sign:
            return "percent"
        if not chosen and only_shown and reading.stated_unit and reading.sheet.shows_percent:
            return "fraction"
        return chosen or reading.stated_unit or usual

    doubt = (
        "The table states no unit, and ultraviolet values this low could be fractions or "
        'percent. They were read as fractions: if they are percent, head them "value (%)".'
    )
    return list(map(unit_of, readings)), [doubt] if unstated and not sure and not chosen else []


def _by_size(readings: Sequence[Reading]) -> tuple[ValueUnit, bool]:
    """Return the unit that the bulk of the values suggests, and whether that is beyond doubt."""
    if bright := [reading.value.amount for reading in readings if not reading.may_be_dark]:
        return "percent" if bulk(np.array(bright)) > LARGEST_FRACTION else "fraction", True
    large = any(reading.value.amount > 1 for reading in readings)
    return "percent" if large else "fraction", large


def _check_values(
    readings: Sequence[Reading], units: Sequence[ValueUnit], values: Sequence[float]
) -> None:
    peers: dict[object, list[tuple[str, float]]] = {}
    for reading, value in zip(readings, values, strict=True):
        lab = reading.facts.get("lab", "")
        peers.setdefault(reading.key("lab", "specimen"), []).append((lab, value))
    highest = {key: max(value for _, value in group) for key, group in peers.items()}
    several_labs = {key: len({lab for lab, _ in group}) > 1 for key, group in peers.items()}
    brightest = max(values)
    for reading, unit, value in zip(readings, units, values, strict=True):
        written = f"{reading.value.amount:g}"
        if unit == "fraction" and LARGEST_FRACTION < value <= 100:
            raise reading.error(f"{written} is among fractions. Give all values in one unit.")
        if value > 1 or value < (-_NOISE if reading.may_be_dark else 0):
            limit = "100 %" if unit == "percent" else "1"
            raise reading.error(f"{written} cannot be a reflectance, which is from 0 to {limit}.")
        if value == 0 and not reading.may_be_dark:
            raise reading.error("a value is 0. If nothing was measured, leave the cell empty.")
        key = reading.key("lab", "specimen")
        beside = highest[key] if reading.may_be_dark or several_labs[key] else brightest
        stray = beside > 0.2 and value <= 0.01 and not reading.value.has_percent_sign
        if unit == "percent" and stray and (not reading.may_be_dark or value > beside / 140):
            raise reading.error(f"{written} is among percentages. Give all values in one unit.")


def _uncertainty(reading: Reading, value_unit: ValueUnit, value: float) -> float | None:
    if (stated := reading.uncertainty) is None:
        return None
    if stated.amount <= 0:
        cause = f"the uncertainty is {stated.amount:g}. Give one above 0, or leave the cell empty."
        raise reading.error(cause)
    unit = "percent" if stated.has_percent_sign else reading.uncertainty_unit or value_unit
    if reading.sheet.shows_percent and not stated.has_percent_sign and stated.amount < 0.03:
        unit = "fraction" if value_unit == "fraction" else unit  # only shown as percent
    uncertainty = stated.amount / _SCALE[unit] * (value if reading.uncertainty_is_relative else 1)
    if uncertainty >= _LARGEST_UNCERTAINTY:
        raise reading.error(
            f"the uncertainty {stated.amount:g} would be {100 * uncertainty:g} percentage points. "
            'Give it in the unit of the values, or state its unit, as in "uncertainty (%)".'
        )
    return round(uncertainty, 12)


def _size_warnings(readings: Sequence[Reading], results: Sequence[TableResult]) -> list[str]:
    warnings = []
    bright = [r for r, reading in zip(results, readings, strict=True) if not reading.may_be_dark]
    if black := [result for result in bright if result.value <= LARGEST_FRACTION / 100]:
        warnings.append(
            f"Line {black[0].line} has a reflectance of only {100 * black[0].value:g} %. "
            "Is it a fraction, or something other than a reflectance?"
        )
    if tiny := [r for r in bright if (r.uncertainty or 1) < _SMALLEST_USUAL_UNCERTAINTY]:
        warnings.append(
            f"Line {tiny[0].line} has an uncertainty of only {100 * (tiny[0].uncertainty or 0):g} "
            "percentage points. Is it a fraction, beside values in percent?"
        )
    return warnings
