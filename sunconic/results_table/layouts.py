"""Deciding what each column of a table holds, and so the table's layout."""

import re
from collections.abc import Sequence
from itertools import combinations

from sunconic.results_table.blocks import Block
from sunconic.results_table.companions import companions, is_scatter, settle_uncertainty_columns
from sunconic.results_table.header import read_header
from sunconic.results_table.headings import (
    Heading,
    is_plain_value,
    read_heading,
    without_brackets,
)
from sunconic.results_table.numbers import is_number
from sunconic.results_table.plan import Plan, Request, ValueColumn
from sunconic.results_table.records import Layout
from sunconic.results_table.roles import settle_roles
from sunconic.tables.sheet import quoted

_UNHEADED = 'no column is headed lab, and none value. Head them "lab" and "value".'
_PREFERRED = ("value", "result", "reflectance")
_LIKE_A_LAB = re.compile(r"(?i)\b(lab|participant|partner|institut)|^l ?\d+$")
_LIKE_A_SAMPLE = re.compile(r"(?i)sample|mirror|glass|film|polymer|alumin|silver|^[sm] ?\d+$")


def plan_block(block: Block, request: Request) -> Plan:
    """Return how to read a block."""
    plan = Plan(block, read_header(block), request)
    settle_roles(plan)
    chosen = _choose_value_columns(plan)
    if not chosen:
        if request.any_measurand and "lab" not in plan.describing:
            raise plan.block.sheet.error(_UNHEADED)
        what = "values" if request.any_measurand else "reflectances"
        raise plan.error(f'no column holds {what}. Head their column "value".')
    _question_bare_numbers(plan, chosen)
    _settle_layout(plan, chosen)
    settle_uncertainty_columns(plan, chosen)
    uncertainties = companions(plan, chosen, "uncertainty")
    factors = companions(plan, chosen, "k")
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
        if index not in used and (heading.text or plan.filled(index)) and not _is_index(plan, index)
    ]
    return plan


def _is_index(plan: Plan, column: int) -> bool:
    """Whether a column only numbers the rows, as those that pandas and R write first do."""
    is_unnamed = column == 0 and plan.headings[column].text in ("", "Unnamed: 0")
    cells = plan.filled(column)
    return is_unnamed and all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)


def _choose_value_columns(plan: Plan) -> list[int]:
    def with_numbers(*roles: str) -> list[int]:
        headed = (index for index in plan.having(*roles) if plan.headings[index].text)
        data = (index for index in headed if index != labels and not _is_index(plan, index))
        return list(filter(plan.has_numbers, data))

    labels = _unheaded_labels(plan)
    plain = _plain_value_columns(plan)
    candidates = _of_results_size(plan, with_numbers("value", "spot"), with_numbers("mean"))
    named = [index for index in candidates if plan.headings[index].name]
    nameless = [index for index in candidates if index not in named]
    spots = [index for index in nameless if plan.headings[index].role == "spot"]
    if plain and (not spots or plan.request.any_measurand):
        # A bare h beside the values is Mandel's statistic.
        headings = {index: plan.headings[index] for index in nameless if index not in spots}
        conditions = (
            index for index, each in headings.items() if each.setting and each.text != "h"
        )
        return sorted({*filter(plan.filled, plain), *conditions})
    if len(named) <= len(nameless):
        return spots if len(spots) > 1 and plain else nameless
    return [i for i in candidates if i in named or _may_be_a_name(plan.headings[i])]


def _plain_value_columns(plan: Plan) -> list[int]:
    """Return the columns whose heading surely means values. Each must have its own setting."""
    plain = [index for index in plan.having("value") if is_plain_value(plan.headings[index])]
    plain = list(filter(plan.has_numbers, plain)) or plain  # "Result" may hold "passed"
    for one, other in combinations(plain, 2):
        if plan.headings[one].setting == plan.headings[other].setting:
            ranks = {_preference(plan.headings[index]): index for index in (one, other)}
            if plan.request.any_measurand and len(ranks) == 2:
                plan.recast(ranks[max(ranks)], "other")
                return _plain_value_columns(plan)
            both = f"{plan.named(one)} and {plan.named(other)}"
            raise plan.error(f"two columns, {both}, hold the values. Rename or remove one.")
    return plain


def _preference(heading: Heading) -> int:
    """Rank "value" before "result" and "reflectance", and these before any other heading."""
    text = without_brackets(heading.text).strip().casefold()
    return _PREFERRED.index(text) if text in _PREFERRED else len(_PREFERRED)


def _of_results_size(plan: Plan, candidates: list[int], means: list[int]) -> list[int]:
    """Return the candidates without a small "s", or else the means if they are not of these."""
    size = plan.block.typical
    largest = max(map(size, candidates + means), default=0)
    kept = [i for i in candidates if not is_scatter(plan.headings[i]) or size(i) > largest / 3]
    are_unrelated = len(means) == 1 and all(size(index) < size(means[0]) / 3 for index in kept)
    return kept if kept and not are_unrelated else means


def _may_be_a_name(heading: Heading) -> bool:
    """Whether a heading that means something else, as UVA and 3 do, names a lab among labs."""
    return heading.role != "mean" and bool(re.fullmatch(r"\w{1,4}", heading.text))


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


def _settle_layout(plan: Plan, chosen: Sequence[int]) -> None:
    headings = [plan.headings[index] for index in chosen]
    names = [heading.name for heading in headings if heading.name]
    rows_are: list[str] = [role for role in ("lab", "sample") if role in plan.describing]
    columns_are = plan.request.columns_are
    if (labels := _unheaded_labels(plan)) is not None:
        rows_are = [_guess_rows(plan, labels, names)]
        plan.describing[rows_are[0]] = labels
    elif rows_are == ["lab"] and len(names) > 1 and _heads_the_other_way(plan, names):
        columns_are = columns_are or "labs"
    if names and len(rows_are) == 2:
        if len(set(names)) > 1:
            listed = ", ".join(map(quoted, dict.fromkeys(names)))
            cause = f'the columns {listed} all hold numbers. Head the results "value".'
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


def _guess_rows(plan: Plan, labels: int, names: Sequence[str]) -> str:
    """Return whether a column that no heading explains names labs or samples."""
    like_labs = _mostly(_LIKE_A_LAB, plan.filled(labels)) or _mostly(_LIKE_A_SAMPLE, names)
    if not plan.request.any_measurand:
        return "lab" if like_labs else "sample"
    if len(set(names)) == 1 and not like_labs and not plan.request.columns_are:
        raise plan.block.sheet.error(_UNHEADED)
    role = "lab" if like_labs or not names else "sample"
    if not plan.request.columns_are:
        plan.notes.append(f"The column {plan.named(labels)} was taken for the {role}s.")
    return role


def _heads_the_other_way(plan: Plan, names: Sequence[str]) -> bool:
    """Whether "Lab" labels the header's own row, as in "Lab, A, B" over "Value, 94.1, 94.2"."""
    labels = plan.filled(plan.describing["lab"])
    if any(is_plain_value(read_heading(label)) and len(label) > 1 for label in labels):
        return True
    are_samples = _mostly(_LIKE_A_SAMPLE, labels) and not _mostly(_LIKE_A_SAMPLE, names)
    return are_samples and plan.request.any_measurand


def _overrule(plan: Plan, columns_are: str, rows_are: Sequence[str]) -> None:
    layouts: dict[str, Layout] = {"labs": "labs", "samples": "samples", "spots": "spots"}
    plan.layout = layouts[columns_are]
    if rows_are == [columns_are.removesuffix("s")]:
        other = "sample" if columns_are == "labs" else "lab"
        plan.describing[other] = plan.describing.pop(rows_are[0])


def _mostly(pattern: re.Pattern[str], names: Sequence[str]) -> bool:
    return 2 * sum(bool(pattern.search(name)) for name in names) >= len(names) > 0
