"""From the rows of a table to its readings, whose unit is still open."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from sunconic.errors import InputError, ReadError
from sunconic.results_table.body import Body, labels_of, sort_rows
from sunconic.results_table.headings import (
    NAME_ROLES,
    SETTING_ROLES,
    Heading,
    is_plain_value,
    last_bracket,
    read_heading,
)
from sunconic.results_table.numbers import Number, read_numbers
from sunconic.results_table.plan import Plan, ValueColumn
from sunconic.results_table.readings import Reading
from sunconic.results_table.settings import Facts, read_cell
from sunconic.results_table.titles import Titles
from sunconic.tables.percent import ValueUnit, stated_unit
from sunconic.tables.sheet import quoted

_VALUE_ROW = re.compile(r"(?i)(?:values?|results?)(?: ?[(\[][^\d]*[)\]])?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def read_rows(plan: Plan, titles: Titles) -> tuple[list[Reading], list[str]]:
    """Return a block's readings, and a warning for each row that was left out."""
    body = sort_rows(plan, titles)
    labels = {role: labels_of(body, role) for role in plan.describing}
    readings: list[Reading] = []
    for row in body.settings:
        with _at_row(body, row):
            facts = _row_facts(body, row, {role: texts[row] for role, texts in labels.items()})
            readings += _row_readings(body, row, facts)
    _refuse_repeats_across_dividers(body, readings)
    return readings, body.warnings


def _refuse_repeats_across_dividers(body: Body, readings: Sequence[Reading]) -> None:
    """Refuse to take the rows above and below a line such as "After ageing" for replicates."""
    sections: dict[object, int] = {}
    for reading in readings:
        section = bisect(body.dividers, reading.row)
        if sections.setdefault(reading.key(), section) != section:
            divider = body.dividers[section - 1]
            raise body.plan.block.sheet.error(
                f"the rows below {quoted(body.plan.block.text(divider))} repeat those above it. "
                "If they are replicates, remove this line. If not, give them other names.",
                divider,
            )


@contextmanager
def _at_row(body: Body, row: int) -> Iterator[None]:
    """Name the row's line in any error that has no line yet."""
    try:
        yield
    except ReadError:
        raise
    except InputError as error:
        raise body.plan.block.sheet.error(str(error), row) from None


def _row_facts(body: Body, row: int, labels: dict[str, str]) -> Facts:
    plan = body.plan
    facts: Facts = {}
    if not body.values(row):
        return facts
    for role, text in labels.items():
        if role in ("lab", "sample") and not text:
            raise InputError(f"the {role} is missing. Name it on each of its rows.")
        if role == "sample" and plan.request.any_measurand and _VALUE_ROW.fullmatch(text):
            facts["unit"] = last_bracket(text)  # the row "Value" names no sample
        elif role in NAME_ROLES:
            facts[role] = text
        elif role in SETTING_ROLES and text:
            heading = plan.headings[plan.describing[role]].text
            stated = read_cell(role, text, heading, plan.block.sheet.decimal_mark)
            facts = _combined(facts, stated)
        elif role == "unit" and text:
            facts["unit"] = text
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
        facts = body.settings[row] | _combined(row_facts, _column_facts(body, row, column))
        if facts.get("quantity") == "hemispherical":
            facts.pop("acceptance_mrad", None)
        unit, unit_text = _unit(facts.pop("unit", ""), heading, body.titles)
        own_heading = uncertainty_heading is not heading
        expansion = uncertainty_heading.expansion
        if expansion != "95 %":
            expansion = body.titles.expansion or expansion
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
            expansion,
            uncertainty_heading if own_heading else None,
            unit_text,
        )


def _unit(cell: str, heading: Heading, titles: Titles) -> tuple[ValueUnit | None, str]:
    """Return whether a value is said to be in percent or a fraction, and its unit as written."""
    unit = stated_unit(cell) or stated_unit(f"({cell})") or heading.unit or titles.unit
    bracket = last_bracket(heading.text)
    is_unit = is_plain_value(heading) and not read_heading(bracket).setting and "=" not in bracket
    return unit, cell or (bracket if is_unit else "") or ("%" if unit == "percent" else "")


def _column_facts(body: Body, row: int, column: ValueColumn) -> Facts:
    """Return what a column's heading says, and the nearest rows above such as "AOI; 8; 10"."""
    facts, sheet = column.facts, body.plan.block.sheet
    for role, rows in body.labelled.items():
        source = body.row_above(role, row)
        if role in SETTING_ROLES and (text := body.shown(source, column.index)):
            with _at_row(body, source):
                facts = facts | read_cell(role, text, rows[source].text, sheet.decimal_mark)
    return facts


def _coverage_factor(body: Body, heading: Heading, stated: Number | None) -> float | None:
    if stated is None or heading.coverage_factor == 1:
        usual = body.titles.coverage_factor
        return heading.coverage_factor or (None if heading.expansion and usual == 1 else usual)
    most = 13 if body.plan.request.any_measurand else 10  # Student's t reaches 12.7
    if not 1 <= stated.amount <= most:
        raise InputError(f"the coverage factor is {stated.amount:g}. It must be from 1 to {most}.")
    return stated.amount


def _numbers(body: Body, row: int, column: int) -> tuple[Number, Number | None]:
    plan = body.plan
    row, column = plan.block.anchor(row, column)
    if not (numbers := read_numbers(text := body.cell(row, column))):
        raise InputError(
            f"column {plan.named(column)} holds {quoted(text)}, which is not a number. "
            "Correct it or leave the cell empty."
        )
    value, uncertainty = numbers
    sheet = plan.block.sheet
    if (row, column) in sheet.percent_cells:
        value = replace(value, is_shown_as_percent=True)
    elif plan.request.any_measurand and _THOUSANDS.fullmatch(text):
        value = replace(value, amount=float(sheet.values[row, column]))  # its column decides
    return value, uncertainty


def _companion(
    body: Body, row: int, column: ValueColumn, role: str
) -> tuple[Number | None, Heading]:
    """Return a reading's uncertainty or coverage factor, and the heading that it stands under.

    It is in a column of its own, or in the next such row: above if the table starts with one,
    and else below. A single such row serves all.
    """
    plan = body.plan
    beside = column.uncertainty if role == "uncertainty" else column.coverage_factor
    if beside is not None and body.shown(row, beside):
        return _numbers(body, row, beside)[0], plan.headings[beside]
    if rows := body.labelled.get(role):
        leads = next(iter(rows)) < next(iter(body.settings))
        source = body.row_above(role, row) if leads or len(rows) == 1 else body.row_below(role, row)
        if source is not None and body.shown(source, column.index):
            with _at_row(body, source):
                return _numbers(body, source, column.index)[0], rows[source]
    return None, plan.headings[column.index]
