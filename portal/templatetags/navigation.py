"""The tabs of a campaign. A reader gets only those that are of use in its present state."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.template.context import RequestContext
from django.urls import reverse

from labs.campaigns import why_closed_to
from labs.models import Entry, Participation, State
from labs.visibility import UNBLINDED, Viewpoint
from portal.next_steps import steps_in

register = template.Library()
register.simple_tag(steps_in)


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    is_current: bool


@register.inclusion_tag("campaign_tabs.html", takes_context=True)
def campaign_tabs(context: RequestContext, viewpoint: Viewpoint) -> dict[str, Any]:
    campaign, here = viewpoint.campaign, context.request.path
    plan, slug, state = campaign.get_absolute_url(), campaign.slug, campaign.state

    def links(*pages: tuple[str, str, object]) -> list[Link]:
        """Return links to the pages that are offered, and to the current page even if it is not."""
        return [
            Link(label, url, here.startswith(url))
            for label, route, is_offered in pages
            if here.startswith(url := reverse(route, args=[slug])) or is_offered
        ]

    has_data = state != State.DRAFT or _knows_of_pilot(viewpoint)
    # A coordinator reaches the entries of a lab without members from the list of labs.
    if not viewpoint.own and here.startswith(reverse("entries", args=[slug])):
        here = reverse("participants", args=[slug])
    tabs = links(
        ("Labs", "participants", viewpoint.coordinates),
        ("Your entries", "entries", viewpoint.own),
        ("Upload", "upload", _may_upload(viewpoint)),
        ("Progress", "progress", has_data and state != State.PUBLISHED),
        ("Spectra", "spectra", has_data),
        ("Comparison", "comparison", state != State.DRAFT and viewpoint.compares),
        ("Review", "review", state in UNBLINDED and viewpoint.compares),
        ("Publishing", "publishing", state in UNBLINDED and viewpoint.coordinates),
    )
    is_in_plan = here.startswith(plan) and not any(tab.is_current for tab in tabs)
    parts = []
    if is_in_plan:
        parts = links(
            ("Specimens", "specimens", viewpoint.coordinates or viewpoint.specimens().exists()),
            (
                "Homogeneity",
                "homogeneity",
                viewpoint.compares or _knows_of_pilot(viewpoint) or viewpoint.coordinates,
            ),
            ("Reference fields", "reference-fields", True),
            ("Audit trail", "audit-trail", True),
        )
        parts.insert(0, Link("Samples and method", plan, not any(p.is_current for p in parts)))
    return {"tabs": [Link("Plan", plan, is_in_plan), *tabs], "parts": parts}


def _knows_of_pilot(viewpoint: Viewpoint) -> bool:
    """Return whether the user coordinates a campaign that has a pilot, or is in that pilot."""
    labs = viewpoint.campaign.participations.all() if viewpoint.coordinates else viewpoint.own
    return Entry.objects.filter(participation__in=labs, tests_homogeneity=True).exists()


def _may_upload(viewpoint: Viewpoint) -> bool:
    labs = viewpoint.represented
    if viewpoint.campaign.state == State.DRAFT:  # only a pilot can, and each lab costs a query
        pilots = Participation.objects.filter(id__in=[lab.id for lab in labs])
        labs = list(pilots.filter(entries__tests_homogeneity=True))
    return any(why_closed_to(each) is None for each in labs)
