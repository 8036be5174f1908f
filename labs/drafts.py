"""Draft campaigns, created empty, from a template or from an earlier campaign."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from labs.campaigns import locked, record_event
from labs.models import Campaign, Consensus, Quantity, State, User
from sitekit.jobs.models import Job

HANDLING = (
    "Cleaning: wear gloves and hold a sample by its edges. Blow off dust with clean, dry air. "
    "Do not wipe it.\n\n"
    "Spots: measure three spots at least 1 cm from the edge, and upload each as a replicate.\n\n"
    "Orientation: keep the mark on the back in the plane of incidence. Rolled aluminium scatters "
    "differently along and across its rolling direction."
)


@dataclass(frozen=True)
class Template:
    """A ready-made plan: the conditions and the weighting spectrum of a new campaign."""

    label: str
    hemispherical_deg: tuple[float, ...]
    sun_conic_deg: tuple[float, ...] = ()
    acceptance_mrad: tuple[float, ...] = ()
    irradiance: str = "direct"

    def fill(self, campaign: Campaign) -> None:
        campaign.instructions, campaign.irradiance = HANDLING, self.irradiance
        campaign.save()
        for angle in self.hemispherical_deg:
            campaign.conditions.create(quantity=Quantity.HEMISPHERICAL, incidence_deg=angle)
        for angle in self.sun_conic_deg:
            for acceptance in self.acceptance_mrad:
                campaign.conditions.create(
                    quantity=Quantity.SUN_CONIC, incidence_deg=angle, acceptance_mrad=acceptance
                )


TEMPLATES = {
    "2019": Template(
        "The 2019 SolarPACES plan: hemispherical at 8°; sun-conic at 10, 30 and 60°, at 15 mrad",
        hemispherical_deg=(8,),
        sun_conic_deg=(10, 30, 60),
        acceptance_mrad=(15,),
    ),
    "towers": Template(
        "For tower fields: the same angles, each at 7.5, 15, 25 and 45 mrad",
        hemispherical_deg=(8,),
        sun_conic_deg=(10, 30, 60),
        acceptance_mrad=(7.5, 15, 25, 45),
    ),
    "covers": Template(
        "For collector covers: hemispherical at 8, 30, 45, 60 and 70°, in global sunlight",
        hemispherical_deg=(8, 30, 45, 60, 70),
        irradiance="global",
    ),
}


@transaction.atomic
def create_campaign(
    by: User, source: Template | Campaign | None, *, title: str, slug: str = "", **details: Any
) -> Campaign:
    campaign, is_new = Campaign.objects.get_or_create(
        slug=slug.lower() or _free_slug(title), defaults={"title": title, **details}
    )
    if not is_new:
        raise ValidationError({"slug": "This short name is taken. Choose another."})
    if campaign.deadline is not None and campaign.deadline <= timezone.now():
        raise ValidationError({"deadline": "Give a time that is still to come."})
    campaign.coordinators.add(by)
    if isinstance(source, Template):
        source.fill(campaign)
    elif source is not None:
        _copy_plan(source, campaign)
    record_event(campaign, by, "Created the campaign.")
    return campaign


@transaction.atomic
def delete_draft(campaign: Campaign) -> None:
    if locked(campaign).state != State.DRAFT:
        raise ValidationError("A campaign that has opened cannot be deleted.")
    campaign.events.all().delete()
    Job.objects.filter(group=campaign.id).delete()
    campaign.delete()


def _free_slug(title: str) -> str:
    stem = slugify(title)[:40].strip("-_") or "campaign"
    slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(slug for slug in slugs if not Campaign.objects.filter(slug=slug).exists())


def _copy_plan(earlier: Campaign, campaign: Campaign) -> None:
    """Copy the method, instructions, conditions, samples and specimens.

    Labs, dates and people are not copied. Nor is the consensus `majority`, which most earlier
    campaigns have only because it was their default.
    """
    for field in (*Campaign.METHOD_FIELDS, "instructions"):
        setattr(campaign, field, getattr(earlier, field))
    if earlier.consensus == Consensus.MAJORITY:
        campaign.consensus = Consensus.ROBUST
    campaign.save()
    for setting in earlier.conditions.values("quantity", "incidence_deg", "acceptance_mrad"):
        campaign.conditions.create(**setting)
    for sample in earlier.samples.prefetch_related("specimens"):
        copy = campaign.samples.create(
            code=sample.code, material_id=sample.material_id, exposure_days=sample.exposure_days
        )
        for specimen in sample.specimens.all():
            copy.specimens.create(label=specimen.label)
