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
from sunconic.tables.uncertainties import Expansion

_SCALE = {"percent": 100.0, "fraction": 1.0}
_DARK_BELOW_NM = 400  # silver reflects next to nothing near 320 nm
_NOISE = 0.005
_ONE_UNIT = "Give all values in one unit."
_LARGEST_UNCERTAINTY = 0.1
_SMALLEST_USUAL_UNCERTAINTY = 0.0002
_LARGEST_USUAL_UNCERTAINTY = 0.03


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
    expansion: Expansion
    uncertainty_has_own_cell: bool

    @property
    def takes_factor_from_coverage(self) -> bool:
        """Whether its uncertainty is stated at 95 %, without the factor."""
        return bool(self.uncertainty) and not self.coverage_factor and self.expansion == "95 %"

    @property
    def weighting(self) -> Facts:
        """What is stated of its solar weighting. A range is not about a wavelength or a band."""
        is_narrow = self.facts.get("wavelength_nm") or self.facts.get("band")
        is_stated = not is_narrow and not self.facts.keys().isdisjoint({"band", "range_nm"})
        range_nm = self.facts.get("range_nm") if is_stated else None
        return {"is_stated_solar": is_stated, "range_nm": range_nm}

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
            if item[1] not in (None, "") and item[0] not in (*without, "range_nm")
        )

    def error(self, cause: str) -> ReadError:
        return self.sheet.error(cause, self.row)


def as_results(
    readings: Sequence[Reading], value_unit: ValueUnit | None
) -> tuple[list[TableResult], ValueUnit, list[str]]:
    """Return the readings as fractions, the unit that most of them were in, and warnings."""
    units, warnings = _units(readings, value_unit)
    values = [r.value.amount / _SCALE[unit] for r, unit in zip(readings, units, strict=True)]
    _check_values(readings, units, values, unit_is_chosen=bool(value_unit))
    _check_ranges(readings)
    results = [
        TableResult(
            round(value, 12),
            reading.line,
            uncertainty=_uncertainty(reading, unit, value),
            coverage_factor=2.0 if reading.takes_factor_from_coverage else reading.coverage_factor,
            is_expanded=bool(reading.uncertainty and reading.expansion)
            and reading.coverage_factor != 1,
            **reading.facts | reading.weighting,
        )
        for reading, unit, value in zip(readings, units, values, strict=True)
    ]
    warnings += _format_warnings(readings, units) + _size_warnings(readings, results)
    return results, statistics.mode(units), warnings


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
    readings: Sequence[Reading],
    units: Sequence[ValueUnit],
    values: Sequence[float],
    unit_is_chosen: bool,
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
            raise reading.error(f"{written} is among fractions. {_ONE_UNIT}")
        if value > 1 or value < (-_NOISE if reading.may_be_dark else 0):
            limit = "100 %" if unit == "percent" else "1"
            raise reading.error(f"{written} cannot be a reflectance, which is from 0 to {limit}.")
        if value == 0 and not reading.may_be_dark:
            raise reading.error("a value is 0. If nothing was measured, leave the cell empty.")
        key = reading.key("lab", "specimen")
        beside = highest[key] if reading.may_be_dark or several_labs[key] else brightest
        stray = beside > 0.2 and value <= 0.01 and not reading.value.has_percent_sign
        if unit == "percent" and stray and (not reading.may_be_dark or value > beside / 140):
            if not unit_is_chosen and (odd := _percentage_among_fractions(readings)):
                raise odd.error(f"{odd.value.amount:g} is among fractions. {_ONE_UNIT}")
            raise reading.error(f"{written} is among percentages. {_ONE_UNIT}")


def _percentage_among_fractions(readings: Sequence[Reading]) -> Reading | None:
    """Return the first percentage, if most values look like fractions and no unit is stated."""
    bright = [reading for reading in readings if not reading.may_be_dark]
    large = [reading for reading in bright if reading.value.amount > LARGEST_FRACTION]
    if any(reading.stated_unit for reading in bright) or 2 * len(large) >= len(bright):
        return None
    return next(iter(large), None)


def _check_ranges(readings: Sequence[Reading]) -> None:
    """Refuse to take values that are weighted over different ranges for replicates."""
    firsts: dict[object, tuple[float, float]] = {}
    for reading in readings:
        own = reading.weighting["range_nm"]
        if own and (first := firsts.setdefault(reading.key(), own)) != own:
            raise reading.error(
                f"one measurement is given from {first[0]:g} to {first[1]:g} nm and from "
                f"{own[0]:g} to {own[1]:g} nm. Keep only one of the ranges."
            )


def _may_be_shown_as_percent(reading: Reading, value_unit: ValueUnit) -> bool:
    """Whether an uncertainty that is meant in percent may be held as a fraction.

    A workbook's cell that shows 0.35 % holds 0.0035, and it is not known which cells do.
    """
    stated = reading.uncertainty
    if not (stated and reading.uncertainty_has_own_cell and reading.sheet.shows_percent):
        return False
    is_small = not stated.has_percent_sign and stated.amount < _LARGEST_UNCERTAINTY
    return is_small and (reading.uncertainty_unit or value_unit) == "percent"


def _format_warnings(readings: Sequence[Reading], units: Sequence[ValueUnit]) -> list[str]:
    """Return a warning for each way in which such an uncertainty was read by its size."""
    warnings: dict[bool, str] = {}
    for reading, unit in zip(readings, units, strict=True):
        if reading.uncertainty and _may_be_shown_as_percent(reading, unit):
            amount = reading.uncertainty.amount
            is_fraction = amount < _LARGEST_USUAL_UNCERTAINTY
            if unit == "percent" or not is_fraction:
                warnings.setdefault(
                    is_fraction,
                    f"The workbook formats some cells as percent. The uncertainty {amount:g} on "
                    f"line {reading.line} was read as {amount * (100 if is_fraction else 1):g} %, "
                    "and others of its size likewise. If the cell shows something else, save the "
                    "table as CSV.",
                )
    return list(warnings.values())


def _uncertainty(reading: Reading, value_unit: ValueUnit, value: float) -> float | None:
    if (stated := reading.uncertainty) is None:
        return None
    if stated.amount <= 0:
        cause = f"the uncertainty is {stated.amount:g}. Give one above 0, or leave the cell empty."
        raise reading.error(cause)
    unit = "percent" if stated.has_percent_sign else reading.uncertainty_unit or value_unit
    if _may_be_shown_as_percent(reading, value_unit) and stated.amount < _LARGEST_USUAL_UNCERTAINTY:
        unit = "fraction"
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
