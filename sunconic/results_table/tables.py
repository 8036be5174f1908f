"""A file's tables: which of them hold results, and how their readings fit together."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sunconic.errors import ReadError
from sunconic.results_table.blocks import Block, find_blocks
from sunconic.results_table.headings import Heading, as_a_name, read_heading
from sunconic.results_table.layouts import plan_block
from sunconic.results_table.leftovers import column_warnings, told_apart
from sunconic.results_table.numbers import is_number
from sunconic.results_table.plan import Plan, Request
from sunconic.results_table.readings import Reading
from sunconic.results_table.rows import read_rows
from sunconic.results_table.settings import Facts, take_setting
from sunconic.results_table.titles import Titles, read_titles, sample_named_by, title_lines
from sunconic.tables import Sheet, limits
from sunconic.tables.sheet import quoted

_OF_VALUES = re.compile(r"(?i)value|result|(standard )?uncertainty|unc|u")
_UNIT = re.compile(r"(?<=\d) ?(nm|°)\s*$")
_UNNAMED_SHEET = re.compile(r"(?i)(sheet|tabelle|hoja|feuil|foglio) ?\d*|")


def choose_tables(
    sheets: Sequence[Sheet], name: str, request: Request
) -> tuple[list[Plan], list[str]]:
    """Return the plans of the largest table and of all that are like it, and warn of the rest."""
    blocks, warnings = _blocks(sheets, name, request)
    plans, errors = [], []
    for block in blocks:
        try:
            plans.append(plan_block(block, request))
        except ReadError as error:
            errors.append(error)
            warnings.append(f"{_place(block)} was left out: {error.cause}")
    if not plans:
        first = "lab" if request.any_measurand else "sample"
        raise next(iter(errors), None) or ReadError(
            f'no table of results was found. It needs a header row, such as "{first}, value" or '
            '"sample, Lab A, Lab B", with numbers under it.'
            + "".join(f" {warning}" for sheet in sheets for warning in sheet.warnings),
            name,
        )
    largest = max(plans, key=_rank)
    alike = [plan for plan in plans if _shape(plan) == _shape(largest)]
    warnings += [
        f"{_place(plan.block)} has other columns and was left out."
        for plan in plans
        if plan not in alike
    ]
    return alike, warnings


def _rank(plan: Plan) -> tuple[bool, bool, int]:
    names_labs = plan.request.any_measurand and any(h.role == "lab" for h in plan.headings.values())
    return names_labs, bool(plan.describing), plan.block.size


def _blocks(sheets: Sequence[Sheet], name: str, request: Request) -> tuple[list[Block], list[str]]:
    """Return the tables of all sheets. A workbook's large sheets, as of spectra, are left out."""
    blocks, warnings = [], []
    room = limits.RESULTS_CELLS.most
    for sheet in sheets:
        width = max(map(len, sheet.rows), default=0)
        if len(sheets) == 1:
            limits.RESULTS_COLUMNS.check(width, name)
            limits.CELLS.check(width * len(sheet.rows), name)
            request.check(limits.RESULTS_CELLS, width * len(sheet.rows), name)
        elif width * len(sheet.rows) > room or width > limits.RESULTS_COLUMNS.most:
            warnings.append(f"The sheet {quoted(sheet.name)} is too large and was left out.")
            continue
        room -= width * len(sheet.rows)
        blocks += (found := find_blocks(_bare(sheet) if request.any_measurand else sheet))
        warnings += sheet.warnings
        is_prose = request.any_measurand and not any(is_number(c) for r in sheet.rows for c in r)
        if width and not found and not is_prose:
            warnings.append(f"The sheet {quoted(sheet.name)} has no table of results.")
    request.check(limits.RESULTS_ROWS, sum(len(block.body) for block in blocks), name)
    limits.RESULTS_TABLES.check(len(blocks), name)
    return blocks, warnings


def _bare(sheet: Sheet) -> Sheet:
    """Return the sheet with 5.2 for "5.2 nm" or "5.2°" in its columns of values and uncertainties.

    Anywhere else, such a cell is a wavelength or an angle of the measurement.
    """
    rows: list[Sequence[str]] = []
    columns: list[int] = []
    for row in sheet.rows:
        rows.append([_UNIT.sub("", cell) if n in columns else cell for n, cell in enumerate(row)])
        columns = columns or [n for n, cell in enumerate(row) if _OF_VALUES.fullmatch(cell.strip())]
    return replace(sheet, rows=rows)


def _shape(plan: Plan) -> tuple[str, set[str]]:
    return plan.layout, plan.describing.keys() & {"lab", "sample"}


def _place(block: Block) -> str:
    sheet = f" of the sheet {quoted(block.sheet.name)}" if block.sheet.name else ""
    return f"The table at line {block.line(block.header.start)}{sheet}"


def merge_tables(plans: Sequence[Plan], warnings: list[str]) -> tuple[list[Reading], list[str]]:
    """Return the readings of all tables, and notes on how they were read. Add to `warnings`."""
    readings: list[Reading] = []
    notes: list[str] = []
    for plan in plans:
        block, caption = plan.block, _caption(plan.block)
        if readings and caption.role == "summary":
            warnings.append(f"{_place(block)} holds statistics and was left out.")
            continue
        first = next(other for other in plans if other.block.sheet is block.sheet)
        continues = plan is not first and not title_lines(block)
        titles = _titles(plan, first, continues)
        is_for_campaign = not plan.request.any_measurand
        if titles.setting and is_for_campaign:
            notes.append("What the columns do not say was taken from the title.")
        titles.setting = _named_by_place(plan, plans) | titles.setting
        found, left_out = read_rows(plan, titles)
        found = found if is_for_campaign else told_apart(plan, found)
        if readings and caption.role == "uncertainty":
            readings = _with_uncertainties(readings, found, caption)
            notes.append(f"{_place(block)} gives the uncertainties.")
        elif (not continues or plan.headings != first.headings) and _repeats(found, readings):
            warnings.append(f"{_place(block)} repeats samples and settings, and was left out.")
            continue
        else:
            readings += found
        notes += plan.notes
        warnings += titles.warnings if is_for_campaign else []
        warnings += [*plan.warnings, *column_warnings(plan, found), *left_out]
    return readings, notes


def _caption(block: Block) -> Heading:
    """Return what a table's last title line, or else its sheet's name, says that it holds."""
    captions = [read_heading(text) for text in (*title_lines(block)[-1:], block.sheet.name)]
    telling = (c for c in captions if c.role in ("uncertainty", "summary") and not c.name)
    return next(telling, as_a_name(captions[0]) or captions[0])


def _titles(plan: Plan, first: Plan, continues: bool) -> Titles:
    """Return what holds for a table. The first one's last title line is about that table alone."""
    if plan is first or continues:
        return read_titles(first.block)
    return read_titles(plan.block, shared=title_lines(first.block)[:-1])


def _named_by_place(plan: Plan, plans: Sequence[Plan]) -> Facts:
    """Return the sample or lab of a file that has a sheet, or a table with a title, for each."""
    roles = ("sample",) if plan.request.of_one_lab else ("sample", "lab")
    unnamed = [role for role in roles if not plan.names(role)]
    role = next(reversed(unnamed) if plan.request.any_measurand else iter(unnamed), None)
    blocks = [other.block for other in plans if _caption(other.block).role != "uncertainty"]
    for source, name_of in {"sheet's name": _sheet_name, "table's title": _last_title}.items():
        names = set(map(name_of, blocks))
        telling = not any(_UNNAMED_SHEET.fullmatch(name) or take_setting(name)[0] for name in names)
        if role and telling and len(names) > 1:
            plan.notes.append(f"Each {source} was taken for its {role}.")
            return {role: name_of(plan.block)}
    return {}


def _sheet_name(block: Block) -> str:
    return block.sheet.name.strip()


def _last_title(block: Block) -> str:
    return sample_named_by("".join(title_lines(block)[-1:]))


def _repeats(found: Sequence[Reading], earlier: Sequence[Reading]) -> bool:
    """Whether some readings could not be told from earlier ones, or do not say how they differ."""
    known = {reading.key() for reading in earlier} | {reading.owner for reading in earlier}
    return any(reading.key() in known for reading in found)


def _with_uncertainties(
    readings: Sequence[Reading], uncertainties: Sequence[Reading], caption: Heading
) -> list[Reading]:
    """Return the readings, each with the number at its place in a table of uncertainties."""
    by_key = {each.key(): each for each in uncertainties}

    def completed(reading: Reading) -> Reading:
        stated = by_key.get(reading.key()) or by_key.get(reading.owner)
        if stated is None or reading.uncertainty:
            return reading
        return replace(
            reading,
            uncertainty=stated.value,
            uncertainty_unit=caption.unit or stated.stated_unit,
            uncertainty_is_relative=caption.is_relative,
            coverage_factor=caption.coverage_factor,
            expansion=caption.expansion,
            uncertainty_heading=caption,
        )

    return list(map(completed, readings))
