"""A campaign's reference fields: the solar fields in which its labs are compared."""

from django.core.exceptions import ValidationError
from django.db import transaction

from computations.plants import limits
from computations.plants.models import ReferenceField
from computations.plants.spec import FieldSpec, compute_distribution
from computations.plants.tasks import fill_acceptance_weight, prepare_reference_field
from computations.plants.visibility import own_files, permitted_spec
from labs.campaigns import locked, record_event
from labs.models import Campaign, State, User
from labs.signals import setup_changed
from sitekit.jobs.models import Job
from sunconic.errors import InputError
from sunconic.fields import AngleDistribution


@transaction.atomic
def add_reference_field(campaign: Campaign, by: User, name: str, spec: FieldSpec) -> ReferenceField:
    """Add a reference field to a campaign, and queue the job that computes its distribution.

    The job holds up publishing, and sends `setup_changed` once the distribution is stored.
    """
    existing = _unpublished(campaign).reference_fields
    if existing.filter(name=name).exists():
        raise ValidationError({"name": "The campaign has a reference field of this name already."})
    if existing.count() >= limits.REFERENCE_FIELDS_OF_A_CAMPAIGN:
        raise ValidationError(
            f"A campaign has up to {limits.REFERENCE_FIELDS_OF_A_CAMPAIGN} reference fields."
        )
    for kind, file_id in spec.file_ids.items():
        if not own_files(by).filter(id=file_id, kind=kind).exists():
            raise ValidationError({kind: "Choose one of your own files, or upload one."})
    reference = existing.create(name=name, field=permitted_spec(spec, by).parameters)
    reference.files.set(spec.file_ids.values())
    prepare_reference_field.request(reference.id, group=campaign.id)
    record_event(campaign, by, f"Added the reference field “{name}”.")
    return reference


@transaction.atomic
def remove_reference_field(reference: ReferenceField, by: User) -> None:
    campaign = _unpublished(reference.campaign)
    kinds = prepare_reference_field.name, fill_acceptance_weight.name
    Job.objects.filter(kind__in=kinds, subject=str(reference.id)).delete()
    record_event(campaign, by, f"Removed the reference field “{reference}”.")
    reference.delete()
    setup_changed.send(Campaign, campaign=campaign)


def request_missing_weights() -> None:
    """Queue the acceptance weight of each reference field that an earlier release prepared."""
    older = ReferenceField.objects.filter(acceptance_weight__isnull=True).exclude(packed=None)
    for field_id in older.values_list("id", flat=True):
        fill_acceptance_weight.request(field_id)


def distribution_of(reference: ReferenceField) -> AngleDistribution:
    """Return a reference field's angle distribution.

    One that an earlier release packed is computed again, so only jobs should call this.
    """
    try:
        return AngleDistribution.from_bytes(reference.packed or b"")
    except InputError:
        return compute_distribution(FieldSpec.of(reference.field))


def _unpublished(campaign: Campaign) -> Campaign:
    current = locked(campaign)
    if current.state == State.PUBLISHED:
        raise ValidationError("The campaign is published, so its reference fields are fixed.")
    return current
