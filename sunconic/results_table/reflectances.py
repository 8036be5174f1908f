"""From readings to reflectances: the unit that turns them into fractions, and their limits."""

import statistics
from collections.abc import Sequence

import numpy as np

from sunconic.results_table.readings import Reading
from sunconic.results_table.records import TableResult
from sunconic.tables.percent import LARGEST_FRACTION, ValueUnit, bulk

_SCALE = {"percent": 100.0, "fraction": 1.0}
_NOISE = 0.005
_ONE_UNIT = "Give all values in one unit."
_LARGEST_UNCERTAINTY = 0.1
_SMALLEST_USUAL_UNCERTAINTY = 0.0002


def as_results(
    readings: Sequence[Reading], value_unit: ValueUnit | None
) -> tuple[list[TableResult], ValueUnit, list[str]]:
    """Return the readings as fractions, the unit that most of them were in, and warnings."""
    units, warnings = _units(readings, value_unit)
    values = [r.value.amount / _SCALE[unit] for r, unit in zip(readings, units, strict=True)]
    _check_values(readings, units, values, unit_is_chosen=bool(value_unit))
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
    warnings += _size_warnings(readings, results)
    return results, statistics.mode(units), warnings


def _units(
    readings: Sequence[Reading], chosen: ValueUnit | None
) -> tuple[list[ValueUnit], list[str]]:
    bare = [reading for reading in readings if not reading.value.unit]
    unstated = [reading for reading in bare if not reading.stated_unit]
    usual, sure = _by_size(unstated if any(not r.may_be_dark for r in unstated) else readings)
    units = [r.value.unit or chosen or r.stated_unit or usual for r in readings]
    doubt = (
        "The table states no unit, and ultraviolet values this low could be fractions or "
        'percent. They were read as fractions: if they are percent, head them "value (%)".'
    )
    return units, [doubt] if unstated and not sure and not chosen else []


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


def _uncertainty(reading: Reading, value_unit: ValueUnit, value: float) -> float | None:
    if (stated := reading.positive_uncertainty()) is None:
        return None
    unit = stated.unit or reading.uncertainty_unit or value_unit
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
