"""Deciding what each column of a table holds, and so the table's layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

from sunconic.errors import ReadError
from sunconic.results_table.blocks import Block
from sunconic.results_table.header import read_header
from sunconic.results_table.headings import (
    DESCRIBING_ROLES,
    Heading,
    as_a_name,
    is_plain_value,
)
from sunconic.results_table.numbers import is_blank, is_number, read_numbers
from sunconic.results_table.ranges import take_ranges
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
    warnings: list[str] = field(default_factory=list)

    def names(self, role: str) -> bool:
        """Whether the rows or the columns name the labs, or the samples."""
        return role in self.describing or self.layout == f"{role}s"

    def error(self, cause: str) -> ReadError:
        return self.block.sheet.error(cause, self.block.header.start)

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
    plan = Plan(block, read_header(block))
    _correct_roles_by_cells(plan)
    _find_describing_columns(plan)
    chosen = _choose_value_columns(plan)
    if not chosen:
        cause = 'no column holds reflectances. Head their column "value".'
        raise plan.error(cause)
    _question_bare_numbers(plan, chosen)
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


def _correct_roles_by_cells(plan: Plan) -> None:
    """Find ranges under any heading, and reflectances under a name such as "U Zaragoza"."""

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
            raise plan.error(cause)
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
    for one, other in combinations(plain, 2):
        if plan.headings[one].setting == plan.headings[other].setting:
            both = f"{plan.named(one)} and {plan.named(other)}"
            raise plan.error(f"two columns, {both}, hold the values. Rename or remove one.")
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


def _question_bare_numbers(plan: Plan, chosen: Sequence[int]) -> None:
    """Keep headings such as 10, 30 and 60 from being taken for the numbers of spots."""
    texts = [plan.headings[index].text for index in chosen]
    if not all(text.isdecimal() for text in texts) or max(map(int, texts)) <= 2 * len(texts):
        return
    advice = 'If they are angles or wavelengths, add their unit, as in "30°" or "660 nm".'
    if plan.names("lab") and plan.names("sample"):
        raise plan.error(f"the columns are headed {', '.join(texts[:6])}. {advice}")
    plan.warnings.append(f"The headings {', '.join(texts[:6])} were taken for names. {advice}")
    for index, text in zip(chosen, texts, strict=True):
        plan.headings[index] = Heading(text, "value", text)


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
            raise plan.error(cause)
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

    As many as there are columns of values pair off in order. One that names a lab or a setting
    belongs to that. Any other belongs to the values before it, and a single one at either end
    serves the whole row.
    """
    alike = plan.having(role)
    if len(alike) == len(chosen) > 1 and len({plan.headings[i].text for i in alike}) == 1:
        return dict(zip(chosen, alike, strict=True))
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
    """Whether the name in "U(A)" is that of the column "A", "Lab A" or "U A"."""
    whole = name.casefold()
    return short.casefold() in (whole, re.sub(r"^(lab|uc? )", "", whole).strip(" _"))
