"""The tabs of a campaign. A reader gets only those that are of use in its present state."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.template.context import RequestContext
from django.urls import reverse

from labs.campaigns import why_closed_to
from labs.models import State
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
    here, plan, state = (
        context.request.path,
        viewpoint.campaign.get_absolute_url(),
        viewpoint.campaign.state,
    )

    def links(*pages: tuple[str, str, object]) -> list[Link]:
        """Return links to the pages that are offered, and to the current page even if it is not."""
        return [
            Link(label, url, here.startswith(url))
            for label, route, is_offered in pages
            if here.startswith(url := reverse(route, args=[viewpoint.campaign.slug])) or is_offered
        ]

    tabs = links(
        ("Labs", "participants", viewpoint.coordinates),
        ("Your entries", "entries", viewpoint.own),
        ("Upload", "upload", any(why_closed_to(each) is None for each in viewpoint.own)),
        ("Progress", "progress", state in (State.OPEN, State.REVIEW)),
        ("Spectra", "spectra", state != State.DRAFT),
        ("Comparison", "comparison", state != State.DRAFT and viewpoint.compares),
        ("Review", "review", state in UNBLINDED),
        ("Publishing", "publishing", state in UNBLINDED and viewpoint.coordinates),
    )
    is_in_plan = here.startswith(plan) and not any(tab.is_current for tab in tabs)
    parts = []
    if is_in_plan:
        parts = links(
            ("Specimens", "specimens", viewpoint.coordinates or viewpoint.specimens().exists()),
            ("Reference fields", "reference-fields", True),
            ("Audit trail", "audit-trail", True),
        )
        parts.insert(0, Link("Samples and method", plan, not any(p.is_current for p in parts)))
    return {"tabs": [Link("Plan", plan, is_in_plan), *tabs], "parts": parts}
