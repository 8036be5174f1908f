"""The model of a catalogue listing."""

from django.db import models

from labs.models import Record, Sample


class Listing(Record):
    """A published sample's permanent slug, which never holds the product's name."""

    sample = models.OneToOneField(Sample, models.PROTECT, related_name="listing")
    slug = models.SlugField(max_length=100, unique=True)

    class Meta:
        ordering = ["-sample__campaign__created_at", "sample__created_at", "slug"]

    def __str__(self) -> str:
        return self.slug
