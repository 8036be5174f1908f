"""Reading a table of results, from its file to its readings."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from sunconic.errors import InputError, ReadError
from sunconic.results_table.blocks import Block
from sunconic.results_table.numbers import is_number
from sunconic.results_table.plan import Plan, Request
from sunconic.results_table.ranges import stated_irradiance
from sunconic.results_table.readings import Reading, check_ranges
from sunconic.results_table.records import ResultsTable
from sunconic.results_table.reflectances import as_results
from sunconic.results_table.tables import choose_tables, merge_tables
from sunconic.results_table.titles import title_lines
from sunconic.tables import File, limits, load, read_grid
from sunconic.tables.percent import ValueUnit

_UNITS: dict[str, ValueUnit | None] = {"": None, "percent": "percent", "fraction": "fraction"}
_MOST_WARNINGS = 40


@dataclass(frozen=True)
class Found:
    """A file's readings as it writes them, with the plans of its tables."""

    file: str
    readings: list[Reading]
    plans: list[Plan]
    notes: list[str]
    warnings: list[str]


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
    found = find_readings(file, name, Request(columns_are, of_one_lab))
    readings, plans, notes = found.readings, found.plans, found.notes
    results, unit, doubts = as_results(readings, _UNITS[value_unit])
    if (most := max(Counter(reading.key() for reading in readings).values())) > 1:
        notes.append(f"Readings of one sample and setting are replicates: up to {most} of them.")
    if any(reading.takes_factor_from_coverage for reading in readings):
        notes.append("The uncertainties are stated at 95 %, which was taken as k = 2.")
    return ResultsTable(
        tuple(results),
        plans[0].layout,
        unit,
        distinct(notes),
        distinct([*doubts, *found.warnings]),
        title=next(iter(title_lines(plans[0].block)), ""),
        irradiance=stated_irradiance(line for plan in plans for line in _prose(plan.block)),
        labs_are_guessed=not plans[0].names("lab") and any(result.lab for result in results),
    )


def find_readings(file: File, name: str, request: Request) -> Found:
    """Return the readings of a file, whatever their layout, before their unit is settled."""
    if request.columns_are not in ("", "labs", "samples", "spots"):
        raise InputError(f"the columns must be labs, samples or spots, not {request.columns_are!r}")
    data, name = load(file, name)
    request.check(limits.RESULTS_BYTES, len(data), name)
    plans, warnings = _choose_tables(data, name, request)
    readings, notes = merge_tables(plans, warnings)
    request.check(limits.RESULTS, len(readings), name)
    if not readings:
        raise ReadError("no row has a value.", name)
    readings = _with_one_spelling(readings, warnings)
    check_ranges(readings)
    return Found(name, readings, plans, notes, warnings)


def _choose_tables(data: bytes, name: str, request: Request) -> tuple[list[Plan], list[str]]:
    sheets = read_grid(data, name, expect_names=True)
    try:
        return choose_tables(sheets, name, request)
    except ReadError as refusal:
        if not any(sheet.separator == "," for sheet in sheets):
            raise
        # The commas may all be in the title of a table that spaces separate.
        with suppress(ReadError):
            return choose_tables(read_grid(data, name), name, request)
        raise refusal from None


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
                warnings.append(f"{spelling} and {name} were taken for one {role}.")
                readings[index] = replace(reading, facts=reading.facts | {role: spelling})
    return readings


def distinct(sentences: Iterable[str]) -> tuple[str, ...]:
    """Return each sentence once, and no more of them than anyone would read."""
    unique = list(dict.fromkeys(sentences))
    if (more := len(unique) - _MOST_WARNINGS) > 1:
        return (*unique[:_MOST_WARNINGS], f"There are {more} more remarks like these.")
    return tuple(unique)
