"""The template tag that says which acceptance angles a campaign's reference fields need."""

from typing import Any

from django import template

from computations.plants.needs import needs_of
from labs.models import State
from labs.visibility import Viewpoint
from sunconic.fields.planning import MOST

register = template.Library()


@register.inclusion_tag("computations/reference_field_needs.html")
def field_needs(viewpoint: Viewpoint) -> dict[str, Any]:
    needs = needs_of(viewpoint.campaign)
    return {
        "viewpoint": viewpoint,
        "needs": needs,
        "to_add": [f"{angle:g}" for angle in needs.to_add_mrad] if needs else [],
        "is_fixed": viewpoint.campaign.state == State.PUBLISHED,
        "most": MOST,
    }
