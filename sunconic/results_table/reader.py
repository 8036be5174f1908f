"""Reading a table of results, from its file to its readings."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from sunconic.errors import InputError, ReadError
from sunconic.results_table.blocks import Block
from sunconic.results_table.numbers import is_number
from sunconic.results_table.ranges import stated_irradiance
from sunconic.results_table.readings import Reading, as_results
from sunconic.results_table.records import ResultsTable
from sunconic.results_table.tables import choose_tables, merge_tables
from sunconic.results_table.titles import title_lines
from sunconic.tables import File, limits, load, read_grid
from sunconic.tables.percent import ValueUnit
from sunconic.tables.sheet import quoted

_UNITS: dict[str, ValueUnit | None] = {"": None, "percent": "percent", "fraction": "fraction"}
_MOST_WARNINGS = 40


def read_results_table(
    file: File,
    name: str = "",
    *,
    value_unit: str = "",
    columns_are: str = "",
    of_one_lab: bool = False,
) -> ResultsTable:
    """Read a table of reflectances, with a row for each or a column for each lab, sample or spot.

    `name` is the file's, for messages. `value_unit` ("percent" or "fraction") and `columns_are`
    ("labs", "samples" or "spots") overrule what the table suggests. With `of_one_lab`, no sheet's
    name or title is taken for a lab. A bad table raises a `ReadError` that names its line.
    """
    if value_unit not in _UNITS:
        raise InputError(f"the unit must be percent or fraction, not {value_unit!r}")
    if columns_are not in ("", "labs", "samples", "spots"):
        raise InputError(f"the columns must be labs, samples or spots, not {columns_are!r}")
    data, name = load(file, name)
    limits.RESULTS_BYTES.check(len(data), name)
    plans, warnings = choose_tables(read_grid(data, name, expect_names=True), name, columns_are)
    readings, notes = merge_tables(plans, warnings, of_one_lab)
    limits.RESULTS.check(len(readings), name)
    if not readings:
        raise ReadError("no row has a value.", name)
    readings = _with_one_spelling(readings, warnings)
    results, unit, doubts = as_results(readings, _UNITS[value_unit])
    if (most := max(Counter(reading.key() for reading in readings).values())) > 1:
        notes.append(f"Readings of one sample and setting are replicates: up to {most} of them.")
    if any(reading.takes_factor_from_coverage for reading in readings):
        notes.append("The uncertainties are stated at 95 %, which was taken as k = 2.")
    return ResultsTable(
        tuple(results),
        plans[0].layout,
        unit,
        _once(notes),
        _once([*doubts, *warnings]),
        title=next(iter(title_lines(plans[0].block)), ""),
        irradiance=stated_irradiance(line for plan in plans for line in _prose(plan.block)),
        labs_are_guessed=not plans[0].names("lab") and any(result.lab for result in results),
    )


def _prose(block: Block) -> list[str]:
    """Return a table's titles, its header and its remarks."""
    remarks = (row for row in block.body if not any(map(is_number, block.cells[row])))
    return [block.text(row) for row in (*block.titles, *block.header, *remarks)]


def _with_one_spelling(readings: list[Reading], warnings: list[str]) -> list[Reading]:
    """Return the readings with each lab and sample spelt as it first was, whatever its case."""
    for role in ("lab", "sample"):
        first: dict[str, str] = {}
        for index, reading in enumerate(readings):
            name = reading.facts.get(role, "")
            if (spelling := first.setdefault(name.casefold(), name)) != name:
                warnings.append(f"{quoted(spelling)} and {quoted(name)} were taken for one {role}.")
                readings[index] = replace(reading, facts=reading.facts | {role: spelling})
    return readings


def _once(sentences: Iterable[str]) -> tuple[str, ...]:
    distinct = list(dict.fromkeys(sentences))
    if (more := len(distinct) - _MOST_WARNINGS) > 1:
        return (*distinct[:_MOST_WARNINGS], f"There are {more} more remarks like these.")
    return tuple(distinct)
