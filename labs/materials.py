"""Changes to a material, which several campaigns of several coordinators may share."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked, record_event
from labs.descriptions import describe_optics
from labs.edits import assign, differences
from labs.models import Campaign, EventKind, Material, User
from labs.plans import amend


@transaction.atomic
def change_material(material: Material, by: User, reason: str = "", **values: Any) -> None:
    """Change a material, and record the change in each campaign that uses it.

    Its name and the supplier's consent can change in any state. Its type and cover affect results,
    so changing them is an amendment.
    """
    using = Campaign.objects.filter(id__in=material.samples.values("campaign")).order_by("id")
    campaigns = [locked(campaign) for campaign in using]
    old, material = (Material.objects.get(id=material.id) for _ in range(2))
    assign(material, values)
    optical_change = differences(describe_optics(old), describe_optics(material))
    if using.exclude(coordinators=by).exists() and (optical_change or material.created_by != by):
        raise ValidationError(
            "This material is also in a campaign that you do not coordinate. "
            "Give your sample a new material instead."
        )
    material.save()
    for campaign in campaigns:
        codes = ", ".join(sample.code for sample in material.samples.filter(campaign=campaign))
        if optical_change:
            amend(campaign, by, f"Changed the material of {codes}: {optical_change}", reason)
        if material.name_is_public != old.name_is_public:
            verb = "given" if material.name_is_public else "withdrawn"
            text = f"The supplier of {codes} has {verb} consent to show its name."
            record_event(campaign, by, text, kind=EventKind.CONFIDENTIAL)
