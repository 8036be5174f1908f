"""The results that need attention in review, grouped by entry and cause."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from uuid import UUID

from computations.comparisons.blinded_records import (
    ShownCell,
    ShownEntry,
    ShownFinding,
    ShownScore,
)
from computations.comparisons.models import Cell, FindingKind
from computations.comparisons.units import PERCENT
from labs.models import Quantity

_NEAR_NORMAL_DEG = 15
_NARROWEST_FIRST = (
    FindingKind.SAMPLE_SPECIFIC,
    FindingKind.SYSTEMATIC_OFFSET,
    FindingKind.ANGULAR_TREND,
    FindingKind.UNCERTAINTY_TOO_SMALL,
)
"""The findings about values. One about a spectrum's shape need not move a weighted value."""


@dataclass(frozen=True)
class ReviewCause:
    title: str
    text: str = ""
    finding: ShownFinding | None = None


_PARTIAL = ReviewCause(
    "Partial range", "These results cover too little of their range, and are in no assigned value."
)
_POOR_FIT = ReviewCause(
    "Poor fit", "These results come from a model that does not describe the lab's measurements."
)
_SMALL_UNCERTAINTY = ReviewCause(
    "Unusually small uncertainty",
    "The lab states so small an uncertainty that En gives a signal for an ordinary difference.",
)
_UNEXPLAINED = ReviewCause("Signals that no finding explains")
_REVISED = ReviewCause("Revised after unblinding")


@dataclass(frozen=True)
class ReviewGroup:
    entry: ShownEntry
    cause: ReviewCause
    rows: list[tuple[Cell, ShownScore]]

    @property
    def actions(self) -> int:
        return sum(score.signal == "action" for _, score in self.rows)

    @property
    def warnings(self) -> int:
        return sum(score.signal == "warning" for _, score in self.rows)

    @property
    def is_decided(self) -> bool:
        """Whether a coordinator has excluded or admitted these results."""
        return all(score.exclusion or score.admission for _, score in self.rows)


def review_groups(
    cells: Sequence[ShownCell], findings: Sequence[ShownFinding], understating: Collection[UUID]
) -> list[ReviewGroup]:
    """Return the groups whose records the reader may see: the gravest first, the decided last.

    Each result is in one group. `understating` are the entries that state too small an uncertainty.
    """
    rows = defaultdict(list)
    for each in cells:
        for score in each.scores:
            causes = _causes(each.cell, score, findings, score.entry.id in understating)
            if score.entry.shows_records and (cause := next(causes, None)):
                rows[score.entry, cause].append((each.cell, score))
    groups = [ReviewGroup(entry, cause, found) for (entry, cause), found in rows.items()]
    return sorted(groups, key=lambda g: (g.is_decided, -g.actions, -g.warnings, g.entry.code))


def _causes(
    cell: Cell, score: ShownScore, findings: Sequence[ShownFinding], is_understated: bool
) -> Iterator[ReviewCause]:
    """Yield the reasons to look at a result, the one that says most first."""
    if score.exclusion:
        yield ReviewCause("Excluded", f"“{score.exclusion.reason}”")
    if score.admission:
        yield ReviewCause("Admitted", f"“{score.admission.reason}”")
    if score.partial:
        yield _PARTIAL
    if score.poor_fit:
        yield _POOR_FIT
    if score.signal != "none":
        if is_understated and abs(score.en or 0) > 1 and abs(score.z or 0) <= 2:
            yield _SMALL_UNCERTAINTY
        fitting = (each for each in findings if _explains(each, cell, score))
        for finding in sorted(fitting, key=lambda each: _NARROWEST_FIRST.index(each.kind)):
            yield ReviewCause(finding.title, finding.text, finding)
        yield _UNEXPLAINED
    if score.revised:
        yield _REVISED


def _explains(finding: ShownFinding, cell: Cell, score: ShownScore) -> bool:
    """Return whether a result lies where a finding holds, and deviates in its direction."""
    # A field's value is a mean of sun-conic ones, mostly at large angles.
    is_of_field = not cell.is_planned and cell.unit == PERCENT
    quantity = Quantity.SUN_CONIC if is_of_field else cell.quantity
    if finding.entry.id != score.entry.id or finding.cell.quantity != quantity:
        return False
    is_same_way = (score.deviation or 0) * finding.size > 0
    match finding.kind:
        case FindingKind.SAMPLE_SPECIFIC:
            return is_same_way and cell.sample_id == finding.cell.sample_id
        case FindingKind.SYSTEMATIC_OFFSET:
            return is_same_way
        case FindingKind.ANGULAR_TREND:
            return is_same_way and (is_of_field or (cell.incidence_deg or 0) > _NEAR_NORMAL_DEG)
    return finding.kind == FindingKind.UNCERTAINTY_TOO_SMALL
