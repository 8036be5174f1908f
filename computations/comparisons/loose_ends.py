"""What a coordinator may want to see to before publishing. None of it stands in the way."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from computations.comparisons.presenting import shown_to
from computations.comparisons.reviewing import last_messages
from computations.comparisons.tables import unscored_codes
from labs.visibility import Viewpoint
from sitekit.pagekit.templatetags.pagekit import percent


@dataclass(frozen=True)
class LooseEnd:
    text: str
    link: str
    url: str


def loose_ends(view: Viewpoint) -> Iterator[LooseEnd]:
    campaign, cells = view.campaign, shown_to(view).cells()
    review, method, progress = (
        reverse(route, args=[campaign.slug]) for route in ("review", "edit-method", "progress")
    )
    scores = [score for each in cells for score in each.scores]
    if pulling := {s.entry.code for s in scores if s.signal == "action" and s.in_consensus}:
        text = f"Results of {_listed(pulling)} call for action, and are in an assigned value."
        yield LooseEnd(text, "Review them", review)
    if waiting := {each.entry.code for each in last_messages(view) if not each.from_coordinator}:
        yield LooseEnd(f"A message of {_listed(waiting)} has no answer.", "Read it", review)
    if unscored := set(unscored_codes(cells)):
        text = f"Results of {_listed(unscored)} lack an uncertainty, and so have no score."
        yield LooseEnd(text, "Set an allowed spread", method)
    if drift := max((each.cell.extra_uncertainty for each in cells), default=0):
        text = f"A pilot's repeat widens uncertainties, by up to {percent(2 * drift)} %-p (k = 2)."
        yield LooseEnd(text, "Check the repeat", review)
    codes = set(campaign.participations.values_list("code", flat=True))
    if absent := codes - {score.entry.lab_code for score in scores}:
        yield LooseEnd(f"There is no result of {_listed(absent)}.", "See the progress", progress)
    if not view.user.name:
        text = "Your account has no name, so the citation will not list you as an author."
        yield LooseEnd(text, "Give your name", reverse("account"))


def _listed(codes: set[str]) -> str:
    return ", ".join(sorted(codes))
