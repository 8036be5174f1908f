"""From the rows of a table to its readings, whose unit is still open."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from sunconic.errors import InputError
from sunconic.results_table.headings import NAME_ROLES, SETTING_ROLES, Heading, read_heading
from sunconic.results_table.layouts import Plan, ValueColumn
from sunconic.results_table.numbers import Number, is_blank, is_number, read_numbers
from sunconic.results_table.readings import Reading
from sunconic.results_table.settings import Facts, read_cell, take_setting
from sunconic.results_table.titles import Titles
from sunconic.tables.percent import stated_unit
from sunconic.tables.sheet import quoted

# A blank wavelength, acceptance angle or specimen means that there is none.
_MERGEABLE = ("lab", "sample", "quantity", "incidence_deg")


@dataclass
class Body:
    """A block's rows, sorted by what they hold."""

    plan: Plan
    titles: Titles
    warnings: list[str] = field(default_factory=list)
    settings: dict[int, Facts] = field(default_factory=dict)
    """For each row of readings, what the titles above it say."""
    labelled: dict[str, dict[int, Heading]] = field(default_factory=dict)
    """The rows of uncertainties and of coverage factors, by role."""

    def cell(self, row: int, column: int | None) -> str:
        text = "" if column is None else self.plan.block.cells[row][column]
        return "" if is_blank(text) else text


def read_rows(plan: Plan, titles: Titles) -> tuple[list[Reading], list[str]]:
    """Return a block's readings, and a warning for each row that was left out."""
    body = Body(plan, titles)
    _sort_rows(body)
    labels = {role: _labels(body, role) for role in plan.describing}
    readings: list[Reading] = []
    for row in body.settings:
        try:
            facts = _row_facts(body, row, {role: texts[row] for role, texts in labels.items()})
            readings += _row_readings(body, row, facts)
        except InputError as error:
            raise plan.block.sheet.error(str(error), row) from None
    return readings, body.warnings


def _sort_rows(body: Body) -> None:
    plan, block = body.plan, body.plan.block
    setting = body.titles.setting
    numbered = [r for r in block.body if any(is_number(body.cell(r, c.index)) for c in plan.values)]
    for row in block.body:
        text = block.text(row)
        if not text.strip(" -=:_`"):
            continue
        values = [cell for column in plan.values if (cell := body.cell(row, column.index))]
        label = _special_label(body, row)
        alone = sum(map(bool, block.cells[row])) == 1 and not is_number(text)
        at_end = not numbered or row > numbered[-1]
        if label and label.role in ("uncertainty", "k") and values:
            body.labelled.setdefault(label.role, {})[row] = label
        elif alone and not at_end and (stated := _section_setting(text)):
            setting = body.titles.under(stated)
        elif label or alone or (at_end and values and not block.text(row - 1)):
            body.titles.note_remark(text)
            body.warnings.append(f"Line {block.line(row)}, {quoted(text)}, was left out.")
        else:
            _check_width(body, row)
            body.settings[row] = setting
            if not values:
                body.warnings.append(f"Line {block.line(row)} has no value and was left out.")


def _section_setting(text: str) -> Facts:
    return {} if re.match(r"(?i)[*#(]|notes?\b", text) else take_setting(text)[0]


def _special_label(body: Body, row: int) -> Heading | None:
    """Return a row's label if it marks statistics, uncertainties or a remark, not readings."""
    plan = body.plan
    first_value = plan.values[0].index
    unheaded = [i for i in plan.left_out if i < first_value and not plan.headings[i].text]
    for column in sorted({*plan.describing.values(), *unheaded}):
        if not (text := body.cell(row, column)) or is_number(text):
            continue
        role = plan.headings[column].role
        label = read_heading(text)
        if role in ("polarisation", "unit") or (len(text) == 1 and _is_a_code(body, column)):
            continue
        if label.role == "uncertainty" and (not label.name or _is_named_above(body, row, label)):
            return label
        if label.role in ("mean", "summary", "k") and (
            not label.name or _is_named_above(body, row, label)
        ):
            return label
        if text.startswith("# ") or (label.role == "other" and not _has_decimals(body, row)):
            return label
        if text.endswith(":") and not _has_decimals(body, row):
            return replace(label, role="other")
    return None


def _is_a_code(body: Body, column: int) -> bool:
    """Whether a column names its rows by single letters, so that K and U are names too."""
    letters = {cell for cell in body.plan.filled(column) if len(cell) == 1 and cell.isalpha()}
    return "J" in letters or "T" in letters


def _is_named_above(body: Body, row: int, label: Heading) -> bool:
    above = body.plan.block.cells[max(row - 12, 0) : row]
    return any(label.name in cells for cells in above)


def _has_decimals(body: Body, row: int) -> bool:
    cells = (body.cell(row, column.index) for column in body.plan.values)
    return any(is_number(cell) and not cell.isdecimal() for cell in cells)


def _check_width(body: Body, row: int) -> None:
    block = body.plan.block
    width = max(len(block.sheet.rows[header]) for header in block.header)
    if block.sheet.separator in (",", " ") and any(block.cells[row][width:]):
        raise block.sheet.error(
            "the row has more cells than the header. If a cell holds a comma or a space, put "
            "it in quotes, or separate the columns with semicolons.",
            row,
        )


def _labels(body: Body, role: str) -> dict[int, str]:
    """Return a describing column's text by row, with merged cells repeated down their rows."""
    plan = body.plan
    column = plan.describing[role]
    raw = {row: plan.block.cells[row][column] for row in body.settings}
    if role in _MERGEABLE and _is_merged(list(raw.values())):
        for above, row in pairwise(raw):
            raw[row] = raw[row] or raw[above]
        plan.notes.append(f"An empty cell in column {plan.named(column)} repeats the one above.")
    # A lab or a sample may be called X or NA.
    keep = role in ("lab", "sample")
    return {row: text if keep or not is_blank(text) else "" for row, text in raw.items()}


def _is_merged(cells: Sequence[str]) -> bool:
    """Whether a column writes each name once for a group of rows, rather than forgetting one."""
    groups = sum(bool(upper) and not lower for upper, lower in pairwise(cells))
    if not groups or not cells[0] or any(a and a == b for a, b in pairwise(cells)):
        return False
    return groups > 1 or bool(cells[-1]) or sum(map(bool, cells)) == 1 or not cells[-2]


def _row_facts(body: Body, row: int, labels: dict[str, str]) -> Facts:
    plan = body.plan
    facts: Facts = {}
    if not any(body.cell(row, column.index) for column in plan.values):
        return facts
    for role, text in labels.items():
        if role in ("lab", "sample") and not text:
            raise InputError(f"the {role} is missing. Name it on each of its rows.")
        if role in NAME_ROLES:
            facts[role] = text
        elif role in SETTING_ROLES and text:
            heading = plan.headings[plan.describing[role]].text
            stated = read_cell(role, text, heading, plan.block.sheet.decimal_mark)
            facts = _combined(facts, stated)
        elif role == "unit" and text:
            facts["unit"] = stated_unit(text) or stated_unit(f"({text})")
    return facts


def _combined(one: Facts, other: Facts) -> Facts:
    """Return both statements as one, or raise if they contradict each other."""
    facts = one | {
        key: value for key, value in other.items() if value is not None or key not in one
    }
    for key in one.keys() & other.keys():
        if None not in (one[key], other[key]) and one[key] != other[key]:
            what = key.partition("_")[0]
            raise InputError(f"the {what} is given both as {one[key]} and as {other[key]}.")
    if facts.get("band") and facts.get("wavelength_nm"):
        raise InputError("the row names a wavelength and a band. Give one of them.")
    return facts


def _row_readings(body: Body, row: int, row_facts: Facts) -> Iterator[Reading]:
    plan = body.plan
    for column in plan.values:
        if not body.cell(row, column.index):
            continue
        heading = plan.headings[column.index]
        value, uncertainty = _numbers(body, row, column.index)
        uncertainty_heading = heading
        if uncertainty is None:
            uncertainty, uncertainty_heading = _companion(body, row, column, "uncertainty")
        factor = _companion(body, row, column, "k")[0]
        facts = body.settings[row] | _combined(row_facts, column.facts)
        if facts.get("quantity") == "hemispherical":
            facts.pop("acceptance_mrad", None)
        unit = facts.pop("unit", None) or heading.unit or body.titles.unit
        own_heading = uncertainty_heading is not heading
        yield Reading(
            plan.block.sheet,
            row,
            facts,
            value,
            unit,
            uncertainty,
            uncertainty_heading.unit if own_heading else None,
            uncertainty_heading.is_relative,
            _coverage_factor(body, uncertainty_heading, factor) if uncertainty else None,
        )


def _coverage_factor(body: Body, heading: Heading, stated: Number | None) -> float | None:
    if stated is None or heading.coverage_factor == 1:
        return heading.coverage_factor or body.titles.coverage_factor
    if not 1 <= stated.amount <= 10:
        raise InputError(f"the coverage factor is {stated.amount:g}. It must be from 1 to 10.")
    return stated.amount


def _numbers(body: Body, row: int, column: int) -> tuple[Number, Number | None]:
    if numbers := read_numbers(text := body.cell(row, column)):
        return numbers
    raise InputError(
        f"column {body.plan.named(column)} holds {quoted(text)}, which is not a number. "
        "Correct it or leave the cell empty."
    )


def _companion(
    body: Body, row: int, column: ValueColumn, role: str
) -> tuple[Number | None, Heading]:
    """Return a reading's uncertainty or coverage factor, and the heading that it stands under.

    It is in a column of its own, or in the next such row below. A single such row serves all.
    """
    plan = body.plan
    beside = column.uncertainty if role == "uncertainty" else column.coverage_factor
    if beside is not None and body.cell(row, beside):
        return _numbers(body, row, beside)[0], plan.headings[beside]
    rows = body.labelled.get(role, {})
    source = next((other for other in rows if other > row or len(rows) == 1), None)
    if source is not None and (text := body.cell(source, column.index)):
        if not is_number(text):
            raise InputError(f"its {rows[source].text}, {quoted(text)}, is not a number.")
        return _numbers(body, source, column.index)[0], rows[source]
    return None, plan.headings[column.index]
