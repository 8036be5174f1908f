"""The receiver that lists newly published samples in the catalogue."""

from itertools import count
from typing import Any

from computations.comparisons.models import Publication
from publications.catalogue.models import Listing


def list_samples(publication: Publication, **_: Any) -> None:
    """Create a `Listing` with a unique slug for each sample first published with a value."""
    valued = publication.evaluation.cells.exclude(assigned_value=None).values("sample")
    for sample in publication.campaign.samples.filter(id__in=valued, listing=None):
        stem = f"{publication.campaign.slug}-{sample.code}".lower()
        slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        free = next(slug for slug in slugs if not Listing.objects.filter(slug=slug).exists())
        Listing.objects.create(sample=sample, slug=free)
