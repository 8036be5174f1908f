"""The columns of uncertainties and of coverage factors, and the values that they belong to."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sunconic.results_table.headings import (
    Heading,
    plain_words,
    read_heading,
    says_uncertainty,
    without_brackets,
)
from sunconic.results_table.plan import Plan
from sunconic.results_table.vocabulary import STANDARD_DEVIATION

_SCATTER = re.compile(
    rf"(?:^| )(?:{STANDARD_DEVIATION}|sigma|sem|(?:standard|std) ?err(?:or)?)$|^se?$"
)
_OF_ANY_VALUE = re.compile(r"(?i)|[ixy]|lab|pp")


def settle_uncertainty_columns(plan: Plan, chosen: Sequence[int]) -> None:
    """Correct the headings of the uncertainties, now that the columns of values are `chosen`."""
    stated = [index for index in plan.having("uncertainty") if plan.filled(index)]
    if not stated and plan.request.any_measurand and plan.layout != "spots":
        scatters = [index for index in plan.headings if is_scatter(plan.headings[index])]
        if len(scatters) == len(chosen) and set(scatters).isdisjoint(chosen):
            for index in scatters:
                plan.headings[index] = replace(plan.headings[index], role="uncertainty", name="")
    if len(chosen) > 1:
        return
    # Brackets that differ name parts of an uncertainty, such as "u (type A)" and "u (type B)".
    names = {plan.headings[index].name for index in stated}
    brackets_are_units = plan.request.any_measurand and len(names) == 1
    has_expanded = any(plan.headings[index].expansion for index in stated)
    for index in stated:
        heading = plan.headings[index]
        if has_expanded and not heading.expansion and not heading.coverage_factor:
            heading = replace(heading, coverage_factor=1.0)  # in "u, k, U", k belongs to U
        bare = read_heading(without_brackets(heading.text)) if brackets_are_units else heading
        if _OF_ANY_VALUE.fullmatch(bare.name):
            heading = replace(heading, name="")  # "u (mg/kg)", "u(x)" or "u_i"
        plan.headings[index] = heading


def is_scatter(heading: Heading) -> bool:
    """Whether a heading names a standard deviation or a standard error."""
    return bool(_SCATTER.search(plain_words(heading.text)))


def companions(plan: Plan, chosen: Sequence[int], role: str) -> dict[int, int]:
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
    if len(chosen) == 1:  # of several, take the one that leaves least in doubt
        columns.sort(key=lambda index: _doubts(plan.headings[index]))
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


def _doubts(heading: Heading) -> tuple[bool, ...]:
    return heading.coverage_factor is None, not says_uncertainty(heading), heading.is_relative


def _is_short_for(short: str, name: str) -> bool:
    """Whether the name in "U(A)" is that of the column "A", "Lab A" or "U A"."""
    whole = name.casefold()
    return short.casefold() in (whole, re.sub(r"^(lab|uc? )", "", whole).strip(" _"))
