"""The coordinator's checklist before publishing. No item on it blocks publication."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from computations.comparisons.homogeneity import lost_checks
from computations.comparisons.models import AssignedSurface
from computations.comparisons.review import last_messages
from computations.comparisons.stated_uncertainties import questioned_uncertainties
from computations.comparisons.tables import uneven_samples, unscored_codes
from computations.comparisons.visibility import shown_to
from labs.visibility import Viewpoint
from sitekit.pagekit.templatetags.pagekit import percent


@dataclass(frozen=True)
class ChecklistItem:
    text: str
    link: str
    url: str


def checklist(viewpoint: Viewpoint) -> Iterator[ChecklistItem]:
    campaign, shown = viewpoint.campaign, shown_to(viewpoint)
    cells = shown.cells()
    review, method, progress = (
        reverse(route, args=[campaign.slug]) for route in ("review", "edit-method", "progress")
    )
    scores = [score for each in cells for score in each.scores]
    if pulling := {s.entry.code for s in scores if s.signal == "action" and s.in_consensus}:
        text = f"Results of {_listed(pulling)} call for action, and are in an assigned value."
        yield ChecklistItem(text, "Review them", review)
    if waiting := {
        each.entry.code for each in last_messages(viewpoint) if not each.from_coordinator
    }:
        yield ChecklistItem(f"A message of {_listed(waiting)} has no answer.", "Read it", review)
    if unscored := set(unscored_codes(cells)):
        text = f"Results of {_listed(unscored)} lack an uncertainty, and so have no score."
        yield ChecklistItem(text, "Set an allowed spread", method)
    if drift := max((each.cell.drift_uncertainty for each in cells), default=0):
        text = f"A pilot's repeat widens uncertainties, by up to {percent(2 * drift)} %-p (k = 2)."
        yield ChecklistItem(text, "Check the repeat", review)
    homogeneity = reverse("homogeneity", args=[campaign.slug])
    if uneven := set(uneven_samples(shown.homogeneity())):
        text = f"The specimens of {_listed(uneven)} fail the test of homogeneity."
        yield ChecklistItem(text, "See the test", homogeneity)
    participants = reverse("participants", args=[campaign.slug])
    if lost := lost_checks(campaign):
        yield ChecklistItem(lost, "See the labs", participants)
    if taken_out := campaign.participations.exclude(taken_out_at=None).count():
        text = f"The report will say that you took out {taken_out} of the labs."
        yield ChecklistItem(text, "See the labs", participants)
    if questioned := {each.entry.code for each in questioned_uncertainties(viewpoint)}:
        text = f"The stated uncertainty of {_listed(questioned)} is far outside the usual."
        yield ChecklistItem(text, "Review it", f"{review}#uncertainties")
    if narrow := sum(bool(each.cell.warnings) for each in cells):
        text = f"The uncertainty of {narrow} of {len(cells)} assigned values is probably too small."
        yield ChecklistItem(text, "Choose the robust consensus", method)
    failed = AssignedSurface.objects.filter(
        evaluation__campaign=campaign, evaluation__is_current=True, grid__isnull=True
    )
    if samples := set(failed.values_list("sample__code", flat=True)):
        text = (
            f"The surface of {_listed(samples)} could not be computed, so field values would rest "
            "on the plan's acceptance angles alone."
        )
        yield ChecklistItem(text, "Review the results", review)
    codes = set(campaign.participations.filter(taken_out_at=None).values_list("code", flat=True))
    if absent := codes - {score.entry.lab_code for score in scores}:
        yield ChecklistItem(
            f"There is no result of {_listed(absent)}.", "See the progress", progress
        )
    if not viewpoint.user.name:
        text = "Your account has no name, so the citation will not list you as an author."
        yield ChecklistItem(text, "Give your name", reverse("account"))


def _listed(codes: set[str]) -> str:
    return ", ".join(sorted(codes))
