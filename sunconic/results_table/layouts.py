"""Deciding what each column of a table holds, and so the table's layout."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from sunconic.results_table.blocks import Block
from sunconic.results_table.headings import (
    DESCRIBING_ROLES,
    Heading,
    is_plain_value,
    read_heading,
)
from sunconic.results_table.numbers import is_blank, is_number
from sunconic.results_table.records import Layout
from sunconic.results_table.settings import Facts
from sunconic.tables.sheet import quoted

_LIKE_A_LAB = re.compile(r"(?i)\b(lab|participant|partner|institut)|^l ?\d+$")
_LIKE_A_SAMPLE = re.compile(r"(?i)sample|mirror|glass|film|polymer|alumin|silver|^[sm] ?\d+$")


@dataclass(frozen=True)
class ValueColumn:
    index: int
    facts: Facts
    """What its heading says of every reading in it."""
    uncertainty: int | None
    coverage_factor: int | None


@dataclass
class Plan:
    """How a block is to be read. Columns are given by their index."""

    block: Block
    headings: dict[int, Heading]
    layout: Layout = "long"
    describing: dict[str, int] = field(default_factory=dict)
    values: list[ValueColumn] = field(default_factory=list)
    left_out: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def having(self, *roles: str) -> list[int]:
        return [index for index, heading in self.headings.items() if heading.role in roles]

    @cached_property
    def rows(self) -> list[Sequence[str]]:
        """The body's rows, without those that hold only a remark."""
        rows = (self.block.cells[row] for row in self.block.body)
        return [row for row in rows if sum(map(bool, row)) > 1]

    def filled(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if not is_blank(row[column])]

    def named(self, column: int) -> str:
        text = self.headings[column].text
        return quoted(text) if text else f"number {column + 1}, which has no heading,"


def plan_block(block: Block, columns_are: str = "") -> Plan:
    """Return how to read a block. `columns_are` overrules the layout that its headings suggest."""
    plan = Plan(block, _stacked_headings(block))
    _find_describing_columns(plan)
    chosen = _choose_value_columns(plan)
    if not chosen:
        cause = 'no column holds reflectances. Head their column "value".'
        raise block.sheet.error(cause, block.header.start)
    _settle_layout(plan, chosen, columns_are)
    uncertainties = _companions(plan, chosen, "uncertainty")
    factors = _companions(plan, chosen, "k")
    for index in chosen:
        heading = plan.headings[index]
        facts = dict(heading.setting)
        if plan.layout in ("labs", "samples"):
            role = plan.layout.removesuffix("s")
            facts = facts | {role: heading.name} if heading.name else {role: heading.text}
        plan.values.append(ValueColumn(index, facts, uncertainties.get(index), factors.get(index)))
    used = {*plan.describing.values(), *chosen, *uncertainties.values(), *factors.values()}
    plan.left_out = [
        index
        for index, heading in plan.headings.items()
        if index not in used and (heading.text or plan.filled(index))
    ]
    return plan


def _stacked_headings(block: Block) -> dict[int, Heading]:
    """Return each column's heading. An upper row's cell also stands over the blanks after it."""
    rows = [list(block.cells[row]) for row in block.header]
    for upper, lower in pairwise(rows):
        for column in range(1, len(upper)):
            spans = read_heading(upper[column - 1]).role not in DESCRIBING_ROLES
            if not upper[column] and lower[column] and spans:
                upper[column] = upper[column - 1]
    letters = {cell for row in rows for cell in row}
    stacks = (
        [
            Heading(cell, "value", cell) if is_letter_code(cell, letters) else read_heading(cell)
            for cell in dict.fromkeys(cells)
            if cell.strip("-")
        ]
        for cells in zip(*rows, strict=True)
    )
    return {index: _joined(parts) for index, parts in enumerate(stacks)}


def is_letter_code(text: str, others: Container[str]) -> bool:
    """Whether a letter follows its predecessor, as lab K does J, and so means nothing else."""
    return len(text) == 1 and "B" <= text <= "Z" and chr(ord(text) - 1) in others


def _joined(parts: Sequence[Heading]) -> Heading:
    special = [part for part in parts if part.role != "value"]
    names = [part.name for part in parts if part.name]
    role = special[-1].role if special else "value"
    if role in ("lab", "sample") and special[-1] is not parts[-1] and names:
        role = "value"  # "Laboratory" above the labs' names
    return Heading(
        " ".join(part.text for part in parts),
        role,
        " ".join(names),
        {key: value for part in parts for key, value in part.setting.items()},
        next((part.unit for part in reversed(parts) if part.unit), None),
        next((part.coverage_factor for part in parts if part.coverage_factor), None),
        any(part.is_relative for part in parts),
    )


def _find_describing_columns(plan: Plan) -> None:
    for index in plan.having(*DESCRIBING_ROLES):
        heading = plan.headings[index]
        cells = plan.filled(index)
        if heading.role == "replicate" and any(re.match(r"\d+[.,]\d", cell) for cell in cells):
            plan.headings[index] = replace(heading, role="value")  # "Reading" over the values
        elif heading.role not in plan.describing:
            plan.describing[heading.role] = index
        elif heading.role not in ("lab", "sample") or any(
            heading.text.casefold() == plan.headings[other].text.casefold()
            for other in plan.describing.values()
        ):
            first = plan.named(plan.describing[heading.role])
            cause = f"the columns {first} and {quoted(heading.text)} say the same. Remove one."
            raise plan.block.sheet.error(cause, plan.block.header.start)
    for index in plan.having("sample")[1:2]:
        _settle_two_sample_columns(plan, plan.describing["sample"], index)
    if "sample" not in plan.describing and "specimen" in plan.describing:
        plan.describing["sample"] = plan.describing.pop("specimen")


def _settle_two_sample_columns(plan: Plan, first: int, second: int) -> None:
    """Of "Material" and "Sample", take the latter, unless it numbers a material's pieces."""
    if "sample" not in plan.headings[second].text.casefold():
        return
    pairs = {(row[second], row[first]) for row in plan.rows if row[second] and row[first]}
    if len(dict(pairs)) == len(pairs) and not all(name.isdecimal() for name, _ in pairs):
        plan.describing["sample"] = second
    elif len(dict(pairs)) < len(pairs):
        plan.describing.setdefault("specimen", second)


def _choose_value_columns(plan: Plan) -> list[int]:
    def with_numbers(*roles: str) -> list[int]:
        headed = (index for index in plan.having(*roles) if plan.headings[index].text)
        return [index for index in headed if index != labels and _has_numbers(plan, index)]

    labels = _unheaded_labels(plan)
    plain = [i for i in plan.having("value") if is_plain_value(plan.headings[i])]
    candidates = with_numbers("value", "spot") or with_numbers("mean")
    named = [index for index in candidates if plan.headings[index].name]
    nameless = [index for index in candidates if index not in named]
    spots = [index for index in nameless if plan.headings[index].role == "spot"]
    if len({plan.headings[index].text.casefold() for index in plain}) < len(plain):
        cause = f"two columns are headed {plan.named(plain[-1])}. Rename or remove one."
        raise plan.block.sheet.error(cause, plan.block.header.start)
    if plain and not spots:
        return sorted({*filter(plan.filled, plain), *nameless})
    if len(named) <= len(nameless):
        return spots if len(spots) > 1 and plain else nameless
    return [i for i in candidates if i in named or _may_be_a_name(plan.headings[i])]


def _may_be_a_name(heading: Heading) -> bool:
    """Whether a heading that means something else, as UVA and 3 do, names a lab among labs."""
    return heading.role != "mean" and bool(re.fullmatch(r"\w{1,4}", heading.text))


def _has_numbers(plan: Plan, column: int) -> bool:
    return any(is_number(cell) or re.match(r"\d+[.,]\d+\D*$", cell) for cell in plan.filled(column))


def _unheaded_labels(plan: Plan) -> int | None:
    """Return the column that names the rows, if no heading says whether labs or samples do."""
    if {"lab", "sample"} & plan.describing.keys():
        return None
    for index in plan.having("value", "other"):
        heading, cells = plan.headings[index], plan.filled(index)
        if is_plain_value(heading) or not cells:
            continue
        if sum(map(is_number, cells)) <= len(cells) / 2:
            return index
        if heading.role == "value":
            return index if all(cell.isdecimal() and int(cell) < 50 for cell in cells) else None
    return None


def _settle_layout(plan: Plan, chosen: Sequence[int], columns_are: str) -> None:
    headings = [plan.headings[index] for index in chosen]
    names = [heading.name for heading in headings if heading.name]
    rows_are = [role for role in ("lab", "sample") if role in plan.describing]
    labels = _unheaded_labels(plan)
    if labels is not None:
        like_labs = _mostly(_LIKE_A_LAB, plan.filled(labels)) or _mostly(_LIKE_A_SAMPLE, names)
        rows_are = ["lab" if like_labs else "sample"]
        plan.describing[rows_are[0]] = labels
    if names and len(rows_are) == 2:
        if len(set(names)) > 1:
            listed = ", ".join(map(quoted, dict.fromkeys(names)))
            cause = f'the columns {listed} all hold numbers. Head the reflectances "value".'
            raise plan.block.sheet.error(cause, plan.block.header.start)
        plan.notes.append(f"The column {plan.named(chosen[0])} was taken for the values.")
    if names and len(rows_are) < 2:
        across_samples = rows_are == ["lab"] or (not rows_are and _mostly(_LIKE_A_SAMPLE, names))
        plan.layout = "samples" if across_samples else "labs"
    elif any(heading.role == "spot" for heading in headings):
        plan.layout = "spots"
    elif len(chosen) > 1:
        plan.layout = "conditions"
    if columns_are and plan.layout in ("labs", "samples", "spots") and len(rows_are) < 2:
        _overrule(plan, columns_are, rows_are)


def _overrule(plan: Plan, columns_are: str, rows_are: Sequence[str]) -> None:
    layouts: dict[str, Layout] = {"labs": "labs", "samples": "samples", "spots": "spots"}
    plan.layout = layouts[columns_are]
    if rows_are == [columns_are.removesuffix("s")]:
        other = "sample" if columns_are == "labs" else "lab"
        plan.describing[other] = plan.describing.pop(rows_are[0])


def _mostly(pattern: re.Pattern[str], names: Sequence[str]) -> bool:
    return 2 * sum(bool(pattern.search(name)) for name in names) >= len(names) > 0


def _companions(plan: Plan, chosen: Sequence[int], role: str) -> dict[int, int]:
    """Return, for each column of values, its column of uncertainties or of coverage factors.

    One that names a lab or a setting belongs to that. Any other belongs to the values before it,
    and a single one at either end serves the whole row.
    """
    found: dict[int, int] = {}
    columns = [index for index in plan.having(role) if plan.filled(index)]
    if len(chosen) == 1:  # of a standard and an expanded one, take one whose factor is known
        columns.sort(key=lambda index: plan.headings[index].coverage_factor is None)
    for index in columns:
        own = plan.headings[index]
        before = [column for column in chosen if column < index]
        if own.name and plan.layout in ("labs", "samples"):
            served = [c for c in chosen if _is_short_for(own.name, plan.headings[c].name)]
        elif own.name:
            served = []
        elif len(chosen) == 1 or (len(plan.having(role)) == 1 and len(before) in (0, len(chosen))):
            served = list(chosen)
        elif plan.layout == "spots":
            served = before
        else:
            between = range(before[-1] + 1, index) if before else ()
            skipped = any(plan.headings[c].role in ("value", "mean", "summary") for c in between)
            served = [] if skipped else before[-1:]
        for column in served:
            if own.setting.items() <= plan.headings[column].setting.items():
                found.setdefault(column, index)
    return found


def _is_short_for(short: str, name: str) -> bool:
    """Whether the name in "U(A)" is that of the column "A" or "Lab A"."""
    return short.casefold() in (name.casefold(), name.casefold().removeprefix("lab").strip(" _"))
