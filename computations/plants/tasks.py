"""The jobs that compute angle distributions and tidy the cache."""

from dataclasses import asdict
from datetime import timedelta
from functools import partial
from typing import Any

from computations.plants.housekeeping import DISTRIBUTION_JOB, tidy, trim_cache
from computations.plants.models import CachedDistribution, ReferenceField
from computations.plants.spec import FieldSpec, compute_distribution, describe
from labs.models import Campaign
from labs.signals import setup_changed
from sitekit.jobs.kinds import Store, job
from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.named import SIZES, Size
from sunconic.fields.planning import AcceptanceWeight

_OPTICS = (
    Size("Slope error", unit="mrad", parameter="slope_error_mrad"),
    *(size for name, size in SIZES.items() if size.parameter and name != "axis_azimuth"),
)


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
    optics = _optics_in_words(distribution.collector) if reference.compares_effective else []
    return partial(
        _hand_over,
        reference,
        packed=distribution.to_bytes(),
        description=" ".join([describe(distribution), *optics]),
        acceptance_weight=asdict(AcceptanceWeight.of(distribution)),
    )


def _optics_in_words(collector: Collector) -> list[str]:
    """Return a sentence each on the given and the assumed sizes that the effective value takes."""
    complete, assumed = vars(collector.completed()), collector.assumed()
    given: list[str] = []
    typical: list[str] = []
    for size in _OPTICS:
        if (value := complete.get(size.parameter)) is not None:
            amount = value if size.choices else f"{value:.4g} {size.unit}".replace(" °", "°")
            (typical if size.parameter in assumed else given).append(
                f"{size.label.lower()} {amount}"
            )
    lists = {"Given": given, "Assumed as typical": typical}
    return [f"{heading}: {', '.join(items)}." for heading, items in lists.items() if items]


def _hand_over(reference: ReferenceField, **computed: Any) -> None:
    """Store a reference field's distribution, and request the campaign's reductions.

    They are requested as this job ends, so publishing never finds a moment with no job pending.
    """
    ReferenceField.objects.filter(id=reference.id).update(**computed)
    setup_changed.send(Campaign, campaign=reference.campaign)


@job("acceptance-weight", queue="heavy")
def fill_acceptance_weight(field_id: str) -> Store:
    """Store the acceptance weight of a reference field that an earlier release prepared.

    The job is in no group, since no result depends on it.
    """
    row = ReferenceField.objects.filter(id=field_id)
    field = row.values_list("field", flat=True).first()
    if field is None:
        return None
    weight = AcceptanceWeight.of(compute_distribution(FieldSpec.of(field)))
    return partial(row.update, acceptance_weight=asdict(weight))


@job("tidy-fields", every=timedelta(minutes=10))
def tidy_fields(_: str) -> Store:
    return tidy
