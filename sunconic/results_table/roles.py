"""Checking what the headings say against the cells, and finding the columns that describe a row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sunconic.errors import InputError
from sunconic.results_table.headings import (
    DESCRIBING_ROLES,
    SETTING_ROLES,
    Heading,
    as_a_name,
    is_plain_value,
    plain_words,
    read_heading,
    without_brackets,
)
from sunconic.results_table.numbers import is_number, read_numbers
from sunconic.results_table.plan import Plan
from sunconic.results_table.ranges import take_ranges
from sunconic.results_table.settings import read_cell
from sunconic.tables.sheet import quoted

_PLACES = re.compile(r"(?i)spot|point|pos|(?:mess)?punkt|punto")
_COUNTER = re.compile(r"(?i)#?\d+(?:[.,]0)?(?:st|nd|rd|th|\.)?|[a-z]|[ivx]+")


def settle_roles(plan: Plan) -> None:
    """Correct the roles of a plan's headings, and fill in its describing columns."""
    _correct_roles_by_cells(plan)
    if plan.request.any_measurand:
        _take_brackets_for_units(plan)
        _set_aside_unknown_settings(plan)
    _find_describing_columns(plan)


def _take_brackets_for_units(plan: Plan) -> None:
    """Read "Result (mg/kg)" as the values in a unit, unless "Result (B)" stands beside it."""
    bare = {i: read_heading(without_brackets(plan.headings[i].text)) for i in plan.having("value")}
    plain = [index for index, heading in bare.items() if is_plain_value(heading)]
    if len(plain) == 1 and bare[plain[0]].text != plan.headings[plain[0]].text:
        plan.headings[plain[0]] = replace(plan.headings[plain[0]], name="")


def _set_aside_unknown_settings(plan: Plan) -> None:
    """Treat "Measurand" over "lead", or an empty "Sample", as a column that is not understood."""
    mark = plan.block.sheet.decimal_mark
    for index in plan.having("sample"):
        if not any(row[index] for row in plan.rows):
            plan.recast(index, "other")
    for index in plan.having(*SETTING_ROLES):
        heading = plan.headings[index]
        try:
            for cell in set(plan.filled(index)):
                if is_number(cell) or read_heading(cell).role not in ("mean", "summary"):
                    read_cell(heading.role, cell, heading.text, mark)
        except InputError:
            plan.recast(index, "other")


def _correct_roles_by_cells(plan: Plan) -> None:
    """Overrule headings that their cells contradict, as reflectances under "U Zaragoza" do."""

    def largest(column: int) -> float:
        numbers = filter(None, map(read_numbers, plan.filled(column)))
        return max((value.amount for value, _ in numbers), default=0)

    for index in plan.having("value", "summary", "other"):
        cells = plan.filled(index)
        are_ranges = all(ranges and not rest.strip() for ranges, rest in map(take_ranges, cells))
        if cells and are_ranges and not plan.having("band"):
            plan.headings[index] = Heading(plan.headings[index].text, "band")
    beside = min(filter(None, map(largest, plan.having("value"))), default=0)
    for index in plan.having("uncertainty"):
        if (name := as_a_name(plan.headings[index])) and largest(index) > max(beside / 2, 0.1):
            plan.headings[index] = name
        elif plain_words(plan.headings[index].text).endswith("error") and any(
            cell.startswith(("-", "−")) for cell in plan.filled(index)
        ):
            plan.recast(index, "summary")  # a deviation, since it has a sign
    for index in plan.having("replicate"):
        cells = plan.filled(index)
        if any(re.match(r"-?\d+[.,]\d", cell) for cell in cells):
            plan.recast(index, "value")  # "Reading" over the values
        elif not _PLACES.match(plan.headings[index].text) and not _count_replicates(cells):
            plan.recast(index, "other")  # "Measurement" over "before" and "after"


def _count_replicates(cells: Sequence[str]) -> bool:
    """Whether cells are like 1, 2, 3 or a, b, c, and unlike 0, 500, 1000."""
    return all(
        int(cell) <= len(cells)
        if cell.isdecimal()
        else _COUNTER.fullmatch(cell) or read_heading(cell).role in ("spot", "mean", "summary")
        for cell in set(cells)
    )


def _find_describing_columns(plan: Plan) -> None:
    for index in plan.having(*DESCRIBING_ROLES):
        heading = plan.headings[index]
        if heading.role not in plan.describing:
            plan.describing[heading.role] = index
        elif plan.request.any_measurand and heading.role not in ("lab", "sample"):
            plan.recast(index, "other")
        elif heading.role not in ("lab", "sample") or any(
            heading.text.casefold() == plan.headings[other].text.casefold()
            for other in plan.describing.values()
        ):
            first = plan.named(plan.describing[heading.role])
            cause = f"the columns {first} and {quoted(heading.text)} say the same. Remove one."
            raise plan.error(cause)
    if labs := plan.having("lab"):
        plan.describing["lab"] = min(labs, key=lambda index: _lab_rank(plan.headings[index]))
    for index in plan.having("sample")[1:2]:
        _settle_two_sample_columns(plan, plan.describing["sample"], index)
    if (
        "sample" not in plan.describing
        and "specimen" in plan.describing
        and not _are_own_pieces(plan)
    ):
        plan.describing["sample"] = plan.describing.pop("specimen")


def _lab_rank(heading: Heading) -> tuple[bool, bool]:
    """Rank "Lab" before "Lab name", and both before "Institute", which may have several labs."""
    words = plain_words(heading.text)
    return not words.startswith(("lab", "participant")), " " in words


def _are_own_pieces(plan: Plan) -> bool:
    """Whether labs are to be compared on specimens of which no two labs had the same."""
    if not plan.request.any_measurand or "lab" not in plan.describing:
        return False
    specimen, lab = plan.describing["specimen"], plan.describing["lab"]
    pairs = {(row[specimen], row[lab]) for row in plan.rows if row[specimen]}
    return len(dict(pairs)) == len(pairs)


def _settle_two_sample_columns(plan: Plan, first: int, second: int) -> None:
    """Of "Material" and "Sample", take the latter, unless it numbers a material's pieces."""
    if "sample" not in plan.headings[second].text.casefold():
        return
    pairs = {(row[second], row[first]) for row in plan.rows if row[second] and row[first]}
    if len(dict(pairs)) == len(pairs) and not all(name.isdecimal() for name, _ in pairs):
        plan.describing["sample"] = second
    elif len(dict(pairs)) < len(pairs):
        plan.describing.setdefault("specimen", second)
