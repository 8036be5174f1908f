"""Draft campaigns, created empty, from a template or from an earlier campaign."""

from itertools import count
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from labs.campaigns import record_event
from labs.models import Campaign, Condition, Consensus, User
from labs.plan_templates import Template
from labs.plans import add_conditions, change_instructions, change_method
from labs.visibility import Visitor


def require_coordinator(user: Visitor) -> User:
    """Return the user, or raise `PermissionDenied` unless they may set up campaigns."""
    if not (isinstance(user, User) and user.is_coordinator):
        raise PermissionDenied("Only a coordinator can set up a campaign.")
    return user


@transaction.atomic
def create_campaign(
    by: User, source: Template | Campaign | None, *, title: str, slug: str = "", **details: Any
) -> Campaign:
    """Create a draft that `by` coordinates, with the plan of `source` if there is one."""
    campaign, is_new = Campaign.objects.get_or_create(
        slug=slug.lower() or _free_slug(title), defaults={"title": title, **details}
    )
    if not is_new:
        raise ValidationError({"slug": "This short name is taken. Choose another."})
    if campaign.deadline is not None and campaign.deadline <= timezone.now():
        raise ValidationError({"deadline": "Give a time that is still to come."})
    campaign.coordinators.add(by)
    if isinstance(source, Template):
        _fill_in(source, campaign, by)
    elif source is not None:
        _copy_plan(source, campaign, by)
    record_event(campaign, by, "Created the campaign.")
    campaign.refresh_from_db()
    return campaign


def _free_slug(title: str) -> str:
    stem = slugify(title)[:40].strip("-_") or "campaign"
    slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(slug for slug in slugs if not Campaign.objects.filter(slug=slug).exists())


def _fill_in(template: Template, campaign: Campaign, by: User) -> None:
    change_method(campaign, by, **template.method)
    change_instructions(campaign, by, template.instructions)
    for grid in template.grids:
        angles = grid.incidence_deg, grid.acceptance_mrad
        add_conditions(campaign, by, grid.quantity, *angles, wavelength_nm=grid.wavelength_nm)


def _copy_plan(earlier: Campaign, campaign: Campaign, by: User) -> None:
    """Copy the method, instructions, conditions, samples and specimens.

    Labs, dates and people are not copied. Nor are the rule `native` and the consensus `majority`,
    which most earlier campaigns have only because they were the defaults.
    """
    method = earlier.method | {"rule": campaign.rule}
    if earlier.consensus == Consensus.MAJORITY:
        method["consensus"] = campaign.consensus
    change_method(campaign, by, **method)
    change_instructions(campaign, by, earlier.instructions)
    for setting in earlier.conditions.values(*Condition.SETTING_FIELDS):
        campaign.conditions.create(**setting)
    for sample in earlier.samples.prefetch_related("specimens"):
        copy = campaign.samples.create(
            code=sample.code, material_id=sample.material_id, exposure_days=sample.exposure_days
        )
        for specimen in sample.specimens.all():
            copy.specimens.create(label=specimen.label)
