"""The history of a lab or a material, across the campaigns that one user may compare."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Avg, Count, Max, Min, Q

from computations.comparisons.caveats import caveats_in, with_caveats
from computations.comparisons.models import Cell, Evaluation, Finding, Publication, Score
from computations.comparisons.visibility import linked_entries
from computations.results.models import Origin
from labs.models import Campaign, Entry, Material, Quantity, Sample, State, User
from labs.visibility import compared_campaigns

WEIGHTING_FIELDS = ("irradiance", "range_start_nm", "range_end_nm", "rule")


@dataclass(frozen=True)
class Appearance:
    """A summary of one entry's scores in one campaign, for one quantity."""

    entry: Entry
    quantity: Quantity
    results: int
    mean: float
    """The mean deviation. `lowest` and `highest` are the extreme deviations."""
    lowest: float
    highest: float
    modelled: int
    warnings: int
    actions: int
    findings: list[Finding]

    @property
    def campaign(self) -> Campaign:
        return self.entry.participation.campaign

    @property
    def largest(self) -> float:
        return max(self.lowest, self.highest, key=abs)


@dataclass(frozen=True)
class Assigned:
    cell: Cell
    caveats: list[str]


def lab_history(user: User, entry_id: UUID) -> list[Appearance]:
    """Return the appearances of the entry's lab, oldest campaign first.

    Only campaigns where the user sees the lab's records are included, since this links its codes.
    """
    entries = linked_entries(user, entry_id).select_related("participation__campaign").in_bulk()
    inside = {"entry__in": list(entries), "cell__evaluation__in": _standing_evaluations(user)}
    # An ultraviolet band's deviations would swamp the mean.
    planned = {"cell__quantity__in": Quantity.values, "cell__band": ""}
    scores = Score.objects.filter(**inside, **planned).exclude(deviation=None)
    rows = scores.values("entry", "cell__quantity").annotate(
        results=Count("id"),
        mean=Avg("deviation"),
        lowest=Min("deviation"),
        highest=Max("deviation"),
        modelled=Count("id", Q(result__origin=Origin.MODELLED)),
        warnings=Count("id", Q(signal="warning")),
        actions=Count("id", Q(signal="action")),
    )
    findings = defaultdict(list)
    for finding in Finding.objects.filter(**inside).select_related("cell"):
        findings[finding.entry_id, finding.cell.quantity].append(finding)
    appearances = []
    for row in rows:
        figures: dict[str, Any] = dict(row)
        entry, quantity = figures.pop("entry"), Quantity(figures.pop("cell__quantity"))
        found = findings[entry, quantity]
        appearances.append(Appearance(entries[entry], quantity, findings=found, **figures))
    return sorted(appearances, key=lambda a: (a.campaign.created_at, a.entry.code, a.quantity))


def material_history(user: User, material: Material) -> dict[Sample, dict[str, Assigned]]:
    """Return each sample's assigned values, keyed by condition label, oldest campaign first."""
    cells = (
        Cell.objects.filter(evaluation__in=_standing_evaluations(user), sample__material=material)
        .filter(quantity__in=Quantity.values, assigned_value__isnull=False)
        .select_related("sample__campaign", "evaluation")
        .order_by("sample__campaign__created_at", "sample__exposure_days", "position")
    )
    history: dict[Sample, dict[str, Assigned]] = defaultdict(dict)
    for cell in with_caveats(cells):
        history[cell.sample][cell.label] = Assigned(cell, caveats_in(cell))
    return dict(history)


def weightings_differ(history: dict[Sample, dict[str, Assigned]]) -> bool:
    methods = (each.cell.evaluation.method for row in history.values() for each in row.values())
    return len({tuple(method[name] for name in WEIGHTING_FIELDS) for method in methods}) > 1


def _standing_evaluations(user: User) -> list[UUID]:
    """Return the id of one evaluation for each campaign that the user may compare.

    That is the latest version's for a published campaign, and the current one for any other.
    """
    campaigns = compared_campaigns(user)
    versions = Publication.objects.filter(campaign__in=campaigns.filter(state=State.PUBLISHED))
    latest = dict(versions.order_by("version").values_list("campaign", "evaluation"))
    unpublished = campaigns.exclude(state=State.PUBLISHED)
    current = Evaluation.objects.filter(campaign__in=unpublished, is_current=True)
    return [*latest.values(), *current.values_list("id", flat=True)]
