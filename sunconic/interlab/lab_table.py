"""A table of labs' values, sorted into cells: one for each sample and condition."""

import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.errors import InputError, ReadError
from sunconic.interlab.cells import Cell, with_name
from sunconic.interlab.table_units import (
    CellUnit,
    coverage_factors,
    oversize_warnings,
    uncertainty_warnings,
    unlike_the_others,
)
from sunconic.interlab.values import LabValue
from sunconic.results_table.plan import Request
from sunconic.results_table.reader import Found, distinct, find_readings
from sunconic.results_table.readings import Reading
from sunconic.tables import File
from sunconic.tables.percent import stray_unit_warnings

_CONDITION = ("quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm", "band")


@dataclass(frozen=True)
class LabTable:
    file: str
    cells: tuple[Cell, ...]
    """In the order in which the table first has them."""
    warnings: tuple[str, ...]

    def only_cell(self, advice: str) -> Cell:
        """Return the table's one cell. If it has several, raise an error that gives `advice`."""
        if len(self.cells) > 1:
            names = "; ".join(cell.name for cell in self.cells[:3])
            more = "; and more" if len(self.cells) > 3 else ""
            cause = f"it has more than one sample or condition ({names}{more}). {advice}"
            raise ReadError(cause, self.file)
        return self.cells[0]


def read_lab_table(file: File, name: str = "", *, columns_are: str = "") -> LabTable:
    """Read labs' values of any measurand, in any layout that `sunconic.results_table` knows.

    The values keep the table's own unit, and their uncertainties are made standard. A lab's
    readings of one sample under one condition are replicates. `name` is the file's, for messages.
    `columns_are` ("labs", "samples" or "spots") overrules what the headings suggest.
    """
    found = find_readings(file, name, Request(columns_are, any_measurand=True))
    _require_labs(found)
    factors = dict(zip(found.readings, coverage_factors(found.readings), strict=True))
    warnings = [*uncertainty_warnings(found.readings), *found.notes, *found.warnings]
    groups = _grouped(found.readings, "lab", "specimen")
    cells = []
    for readings in groups:
        unit = CellUnit(readings)
        cells.append(cell := _cell(readings, unit, factors))
        doubts = [*_unit_doubts(readings, unit, cell.values), *_other_doubts(readings)]
        if len(groups) > 1 and len(cell.values) == 1:
            doubts.append(f"Only {cell.values[0].lab} has a value, so nothing is compared.")
        warnings += with_name(cell, doubts) if len(groups) > 1 else doubts
    if len(cells) > 1 and all(len(cell.values) == 1 for cell in cells):
        warnings.insert(
            0,
            "No two labs have the same sample and condition. If a column only labels each lab's "
            'own piece of one material, head it "specimen".',
        )
    return LabTable(found.file, tuple(cells), distinct(warnings))


def _require_labs(found: Found) -> None:
    if not all(reading.facts.get("lab") for reading in found.readings):
        raise found.plans[0].error(
            'no column is headed lab. Add one, or head a column for each lab, as in "Lab 1".'
        )


def _grouped(readings: Sequence[Reading], *without: str) -> list[list[Reading]]:
    """Return the readings in groups that differ in nothing but these fields."""
    groups = defaultdict(list)
    for reading in readings:
        groups[reading.key(*without)].append(reading)
    return list(groups.values())


def _cell(readings: Sequence[Reading], unit: CellUnit, factors: Mapping[Reading, float]) -> Cell:
    values = []
    for own in _grouped(readings, "specimen"):
        stated = [u / factors[each] for each in own if (u := unit.uncertainty(each))]
        uncertainty = statistics.fmean(stated) if stated else None
        lab = own[0].facts["lab"]
        try:
            values.append(LabValue.from_replicates(lab, map(unit.value, own), uncertainty))
        except InputError as error:
            raise own[0].error(f"{error}.") from None
    facts = readings[0].facts
    return Cell(
        sample=facts.get("sample") or None,
        **{field: facts.get(field) for field in _CONDITION},
        labels=dict(facts.get("labels", ())),
        unit=unit.text,
        values=tuple(values),
    )


def _unit_doubts(
    readings: Sequence[Reading], unit: CellUnit, values: Sequence[LabValue]
) -> Iterator[str]:
    amounts = np.array([unit.value(reading) for reading in readings])
    yield from stray_unit_warnings(amounts, [reading.line for reading in readings])
    if stated := [value.standard_uncertainty for value in values if value.standard_uncertainty]:
        yield from oversize_warnings(values, "An uncertainty", max(stated))
        yield from unlike_the_others(values)


def _other_doubts(readings: Sequence[Reading]) -> Iterator[str]:
    """Yield a warning for each difference among a cell's readings that does not divide it."""
    if len(ranges := {reading.weighting["range_nm"] for reading in readings} - {None}) > 1:
        listed = ", ".join(f"{start:g} to {end:g} nm" for start, end in sorted(ranges))
        yield f"The values are weighted over different ranges: {listed}."
    labs = _grouped(readings, "specimen")
    if any(len({reading.facts.get("specimen") for reading in own}) > 1 for own in labs):
        yield "A lab's readings of different specimens count as replicates."
