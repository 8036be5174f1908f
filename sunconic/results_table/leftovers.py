"""The columns that are not understood. Each is named, and none may hide that rows differ."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sunconic.results_table.headings import plain_words
from sunconic.results_table.plan import Plan
from sunconic.results_table.readings import Reading
from sunconic.tables.sheet import quoted

_BARE_NUMBER = re.compile(r"[^\W\d]?\W?\d+")
_NUMBERS_ROWS = re.compile(r"no|nr|id|index|row|date|datum|fecha|time")
_VARIES_IN_A_SERIES = re.compile(r"date|datum|fecha|time|day|operator|analyst|bottle|n|do?f")


def told_apart(plan: Plan, readings: list[Reading]) -> list[Reading]:
    """Return the readings, with the entries of any unknown column that names what was measured.

    Such a column tells one lab's rows apart, and the other labs have the same entries in it, as
    with "new" and "aged". It is then no longer left out. The entries go into the fact `labels`.
    """
    for column in list(filter(lambda column: _may_describe(plan, column), plan.left_out)):
        heading = plan.headings[column].text or f"column {column + 1}"
        entries = [plan.block.shown(reading.row, column) for reading in readings]
        if _VARIES_IN_A_SERIES.fullmatch(plain_words(heading)) or _only_count(entries):
            continue
        spellings = {entry.casefold(): entry for entry in reversed(entries)}
        entries = [spellings[entry.casefold()] for entry in entries]
        if _first_difference(plan, column, readings) and _are_shared(entries, readings):
            readings = [
                replace(
                    r, facts=r.facts | {"labels": (*r.facts.get("labels", ()), (heading, entry))}
                )
                for r, entry in zip(readings, entries, strict=True)
            ]
            plan.left_out.remove(column)
            plan.warnings.append(
                f"The column {plan.named(column)} tells a lab's rows apart, so each of its entries "
                "is compared by itself. If the rows are replicates, remove the column."
            )
    return readings


def _may_describe(plan: Plan, column: int) -> bool:
    return plan.headings[column].role not in ("mean", "summary", "uncertainty", "k")


def _only_count(entries: Sequence[str]) -> bool:
    """Whether the entries are 1, 2, 3 and so on, as the numbers of replicates are."""
    return set(entries) == {str(n + 1) for n in range(len(set(entries)))}


def _are_shared(entries: Sequence[str], readings: Sequence[Reading]) -> bool:
    """Whether most readings have one of several entries that at least half of the labs have."""
    labs = defaultdict(set)
    for entry, reading in zip(entries, readings, strict=True):
        labs[entry].add(reading.facts.get("lab"))
    fewest = max(2, len(set().union(*labs.values())) / 2)
    shared = [entry for entry in entries if len(labs[entry]) >= fewest]
    return len(set(shared)) > 1 and 2 * len(shared) > len(entries)


def column_warnings(plan: Plan, readings: Sequence[Reading]) -> Iterator[str]:
    """Yield a warning for each column that was left out, and for doubtful replicates."""
    for column in plan.left_out:
        heading = plan.headings[column]
        is_statistic = heading.role in ("mean", "summary")
        why = " is empty and" if not plan.filled(column) else " holds statistics and" * is_statistic
        yield f"The column {plan.named(column)}{why} was left out."
        if not _may_describe(plan, column) or _NUMBERS_ROWS.fullmatch(plain_words(heading.text)):
            continue
        if pair := _first_difference(plan, column, readings):
            yield (
                f"Lines {pair[0].line} and {pair[1].line} count as replicates, though they differ "
                f"in the column {plan.named(column)}. If they are not, give them different names."
            )
    if not any(reading.uncertainty for reading in readings):
        for unused in {column.coverage_factor for column in plan.values}:
            if unused is not None:
                yield f"The column {plan.named(unused)} has no uncertainties, and was left out."
    if len({(reading.row, reading.key()) for reading in readings}) < len(readings):
        yield from _doubts_on_replicates(plan)


def _doubts_on_replicates(plan: Plan) -> Iterator[str]:
    """Yield a warning for columns that count as replicates, though their headings do not say so."""
    if plan.request.columns_are == "spots":
        return
    alike = defaultdict(list)
    for column in plan.values:
        heading = plan.headings[column.index]
        is_bare = plan.request.any_measurand and _BARE_NUMBER.fullmatch(heading.text)
        if heading.role != "spot" or is_bare:
            alike[frozenset(column.facts.items())].append(quoted(heading.text))
    for texts in alike.values():
        if len(texts) > 1:
            yield (
                f"The columns {', '.join(texts[:6])} count as replicates. If they are not, head "
                "each with the name of its lab or sample."
            )


def _first_difference(
    plan: Plan, column: int, readings: Sequence[Reading]
) -> tuple[Reading, Reading] | None:
    """Return two readings that only this column tells apart, or None."""
    firsts: dict[object, Reading] = {}
    for reading in readings:
        first = firsts.setdefault(reading.key(), reading)
        if plan.block.shown(first.row, column) != plan.block.shown(reading.row, column):
            return first, reading
    return None
