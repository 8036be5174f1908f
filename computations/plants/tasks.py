"""The jobs that compute angle distributions and tidy the cache."""

from datetime import timedelta
from functools import partial

from computations.plants.housekeeping import DISTRIBUTION_JOB, tidy, trim_cache
from computations.plants.models import CachedDistribution, ReferenceField
from computations.plants.spec import FieldSpec, compute_distribution, describe
from labs.models import Campaign
from labs.signals import setup_changed
from sitekit.jobs.kinds import Store, job


@job(DISTRIBUTION_JOB, queue="heavy")
def fill_cache(key: str) -> Store:
    row = CachedDistribution.objects.filter(key=key)
    field = row.values_list("field", flat=True).first()
    if field is None:
        return None  # the row was deleted with one of its files
    packed = compute_distribution(FieldSpec.of(field)).to_bytes()

    def store() -> None:
        row.update(packed=packed, size_bytes=len(packed))
        trim_cache()

    return store


@job("reference-field", queue="heavy")
def prepare_reference_field(field_id: str) -> Store:
    reference = ReferenceField.objects.filter(id=field_id).select_related("campaign").first()
    if reference is None:
        return None
    distribution = compute_distribution(FieldSpec.of(reference.field))
    return partial(_hand_over, reference, distribution.to_bytes(), describe(distribution))


def _hand_over(reference: ReferenceField, packed: bytes, description: str) -> None:
    """Store a reference field's distribution, and request the campaign's reductions.

    They are requested as this job ends, so publishing never finds a moment with no job pending.
    """
    ReferenceField.objects.filter(id=reference.id).update(packed=packed, description=description)
    setup_changed.send(Campaign, campaign=reference.campaign)


@job("tidy-fields", every=timedelta(minutes=10))
def tidy_fields(_: str) -> Store:
    return tidy
