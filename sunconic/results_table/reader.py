"""Reading a table of results, from its file to its readings."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sunconic.errors import InputError, ReadError
from sunconic.results_table.blocks import Block, find_blocks
from sunconic.results_table.layouts import Plan, plan_block
from sunconic.results_table.readings import Reading, as_results
from sunconic.results_table.records import ResultsTable
from sunconic.results_table.rows import read_rows
from sunconic.results_table.titles import read_titles
from sunconic.tables import File, Sheet, limits, load, read_grid
from sunconic.tables.percent import ValueUnit
from sunconic.tables.sheet import quoted

_UNITS: dict[str, ValueUnit | None] = {"": None, "percent": "percent", "fraction": "fraction"}
_MOST_WARNINGS = 40


def read_results_table(
    file: File, name: str = "", *, value_unit: str = "", columns_are: str = ""
) -> ResultsTable:
    """Read a table of reflectances, with a row for each or a column for each lab, sample or spot.

    `name` is the file's, for messages. `value_unit` ("percent" or "fraction") and `columns_are`
    ("labs", "samples" or "spots") overrule what the table suggests. A bad table raises a
    `ReadError` that names its line.
    """
    if value_unit not in _UNITS:
        raise InputError(f"the unit must be percent or fraction, not {value_unit!r}")
    if columns_are not in ("", "labs", "samples", "spots"):
        raise InputError(f"the columns must be labs, samples or spots, not {columns_are!r}")
    data, name = load(file, name)
    limits.RESULTS_BYTES.check(len(data), name)
    plans, warnings = _plans(read_grid(data, name), name, columns_are)
    readings: list[Reading] = []
    notes: list[str] = []
    for plan in plans:
        if found := _read_block(plan, plans[0], readings, warnings):
            readings += found
            notes += plan.notes
            limits.RESULTS.check(len(readings), name)
    if not readings:
        raise ReadError("no row has a value.", name)
    readings = _with_one_spelling(readings, warnings)
    results, unit, doubts = as_results(readings, _UNITS[value_unit])
    if (most := max(Counter(reading.key() for reading in readings).values())) > 1:
        notes.append(f"Readings of one sample and setting are replicates: up to {most} of them.")
    title = next(iter(read_titles(plans[0].block).lines), "")
    return ResultsTable(
        tuple(results), plans[0].layout, unit, _once(notes), _once([*doubts, *warnings]), title
    )


def _plans(sheets: Sequence[Sheet], name: str, columns_are: str) -> tuple[list[Plan], list[str]]:
    """Return the plans of the largest table and of all that are like it, and warn of the rest."""
    plans, errors, warnings = [], [], []
    blocks: list[Block] = []
    for sheet in sheets:
        width = max(map(len, sheet.rows), default=0)
        if len(sheets) == 1:
            limits.RESULTS_CELLS.check(width * len(sheet.rows), name)
        found = find_blocks(sheet) if width * len(sheet.rows) <= limits.RESULTS_CELLS.most else []
        blocks += found
        if width and not found:
            warnings.append(f"The sheet {quoted(sheet.name)} has no table of results.")
    limits.RESULTS_TABLES.check(len(blocks), name)
    for block in blocks:
        try:
            plans.append(plan_block(block, columns_are))
        except ReadError as error:
            errors.append(error)
            warnings.append(f"{_place(block)} was left out: {error.cause}")
    if not plans:
        raise next(iter(errors), None) or ReadError(
            "no table of results was found. It needs a header row, such as "
            '"sample, value" or "sample, Lab A, Lab B", with numbers under it.',
            name,
        )
    largest = max(plans, key=lambda plan: (bool(plan.describing), plan.block.size))
    alike = [plan for plan in plans if _shape(plan) == _shape(largest)]
    warnings += [
        f"{_place(plan.block)} has other columns and was left out."
        for plan in plans
        if plan not in alike
    ]
    return alike, warnings


def _shape(plan: Plan) -> tuple[str, set[str]]:
    return plan.layout, plan.describing.keys() & {"lab", "sample"}


def _place(block: Block) -> str:
    sheet = f" of the sheet {quoted(block.sheet.name)}" if block.sheet.name else ""
    return f"The table at line {block.line(block.header.start)}{sheet}"


def _read_block(
    plan: Plan, first: Plan, earlier: Sequence[Reading], warnings: list[str]
) -> list[Reading]:
    """Return a block's readings, or none if they could not be told from earlier ones."""
    block = plan.block
    titles = read_titles(block)
    same_sheet = plan is not first and block.sheet is first.block.sheet
    continues = same_sheet and not titles.lines and plan.headings == first.headings
    if continues and earlier:
        titles = read_titles(first.block)
    elif same_sheet:
        above = read_titles(first.block)
        titles.unit = titles.unit or above.unit
        titles.coverage_factor = titles.coverage_factor or above.coverage_factor
    readings, left_out = read_rows(plan, titles)
    known = {reading.key() for reading in earlier}
    if not continues and any(reading.key() in known for reading in readings):
        warnings.append(f"{_place(block)} repeats samples and settings, and was left out.")
        return []
    if titles.setting:
        source = "; ".join(titles.lines) or block.sheet.name
        plan.notes.append(f"What the columns leave open was taken from the title {quoted(source)}.")
    warnings += [*titles.warnings, *_column_warnings(plan, readings), *left_out]
    return readings


def _column_warnings(plan: Plan, readings: Sequence[Reading]) -> list[str]:
    warnings = []
    for column in plan.left_out:
        role = plan.headings[column].role
        why = " holds statistics and" if role in ("mean", "summary") else ""
        why = why if plan.filled(column) else " is empty and"
        warnings.append(f"The column {plan.named(column)}{why} was left out.")
        if role == "value" and (pair := _told_apart_by(plan, column, readings)):
            warnings.append(
                f"Lines {pair[0].line} and {pair[1].line} count as replicates, though they differ "
                f"in the column {plan.named(column)}. If they are not, give them other samples."
            )
    return warnings


def _told_apart_by(
    plan: Plan, column: int, readings: Sequence[Reading]
) -> tuple[Reading, Reading] | None:
    firsts: dict[object, Reading] = {}
    for reading in readings:
        first = firsts.setdefault(reading.key(), reading)
        if plan.block.cells[first.row][column] != plan.block.cells[reading.row][column]:
            return first, reading
    return None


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
