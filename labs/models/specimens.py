"""Specimens, the physical pieces of a sample, and their hand-overs."""

from django.db import models

from labs.models.base import Record
from labs.models.labs import Lab
from labs.models.plans import Sample


class Step(models.TextChoices):
    SENT_TO = "sent-to", "On its way to"
    ARRIVED_AT = "arrived-at", "Arrived at"
    SENT_ON_BY = "sent-on-by", "Sent on by"


class Specimen(Record):
    """One physical piece of a sample. It may travel, or each lab may get its own."""

    sample = models.ForeignKey(Sample, models.CASCADE, related_name="specimens")
    label = models.CharField(max_length=40)
    held_by = models.ForeignKey(Lab, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["label"]
        constraints = [
            models.UniqueConstraint(fields=["sample", "label"], name="one_specimen_a_label")
        ]

    def __str__(self) -> str:
        return self.label


class Handover(Record):
    specimen = models.ForeignKey(Specimen, models.CASCADE, related_name="handovers")
    step = models.CharField(max_length=10, choices=Step)
    lab = models.ForeignKey(
        Lab,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Or the coordinator.",
    )
    day = models.DateField()
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["-day", "-created_at"]

    def __str__(self) -> str:
        return f"{self.get_step_display()} {self.lab or 'the coordinator'}"
