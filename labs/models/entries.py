"""A lab's participation in a campaign, and its entries."""

from datetime import datetime

from django.db import models
from django.utils import timezone

from labs.models.base import Record
from labs.models.campaigns import Campaign, State
from labs.models.labs import Instrument, Lab
from sunconic.optics import MODEL_NAMES

MODEL_CHOICES = {name: f"{label} model" for name, label in MODEL_NAMES.items()}
OPTIONAL_MODEL_CHOICES = {"": "Measured values only", **MODEL_CHOICES}


class Participation(Record):
    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="participations")
    lab = models.ForeignKey(Lab, models.PROTECT, related_name="participations")
    code = models.CharField(max_length=8, help_text="The lab's pseudonym, drawn at random.")
    colour = models.PositiveSmallIntegerField(help_text="A place in the palette, drawn at random.")
    extended_deadline = models.DateTimeField(null=True, blank=True)
    resubmit_until = models.DateTimeField(
        null=True, blank=True, help_text="Leave to revise its data during review."
    )
    warned_of_deadline = models.DateTimeField(null=True, blank=True, editable=False)
    locked_at = models.DateTimeField(null=True, blank=True, help_text="Its data is final.")
    taken_out_at = models.DateTimeField(
        null=True, blank=True, help_text="Its data stay on record, and count nowhere."
    )
    shares_spectra = models.BooleanField(default=False, help_text="Others may see its curves.")

    class Meta:
        ordering = ["code"]  # any other order could betray who is who
        constraints = [
            models.UniqueConstraint(fields=["campaign", "lab"], name="lab_takes_part_once"),
            models.UniqueConstraint(fields=["campaign", "code"], name="one_lab_a_code"),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def deadline(self) -> datetime | None:
        return self.extended_deadline or self.campaign.deadline

    @property
    def deadline_text(self) -> str:
        return self.campaign.format_time(self.deadline) if self.deadline else ""

    @property
    def is_pilot(self) -> bool:
        """Whether one of the lab's entries tests the samples' homogeneity."""
        return any(entry.tests_homogeneity for entry in self.entries.all())

    @property
    def may_resubmit(self) -> bool:
        until = self.resubmit_until
        return self.campaign.state == State.REVIEW and until is not None and timezone.now() <= until


class Entry(Record):
    """A lab with one instrument or method. One of a lab's entries counts toward the consensus."""

    participation = models.ForeignKey(Participation, models.CASCADE, related_name="entries")
    code = models.CharField(max_length=10, help_text="The lab's code; later entries add a letter.")
    label = models.CharField(max_length=100)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True)
    model = models.CharField(
        max_length=10,
        choices=OPTIONAL_MODEL_CHOICES,
        blank=True,
        help_text="How the entry reaches conditions that it has not measured in full.",
    )
    counts = models.BooleanField(default=True)
    spectra_from = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="borrowers",
        help_text="Another entry of the lab, whose spectra this one puts through its own model.",
    )
    repeats = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="repetitions",
        help_text="A pilot lab's entry from before the round, which this one measures again after "
        "it. Their difference is the samples' drift.",
    )
    is_set_aside = models.BooleanField(
        default=False, help_text="A repeat that the coordinator does not take for a drift."
    )
    tests_homogeneity = models.BooleanField(
        default=False,
        help_text="Its measurements of several specimens test the samples' homogeneity. Unless it "
        "is the entry that counts, it is not scored.",
    )

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "entries"
        constraints = [
            models.UniqueConstraint(fields=["participation", "code"], name="one_entry_a_code"),
            models.UniqueConstraint(
                fields=["participation"], condition=models.Q(counts=True), name="one_entry_counts"
            ),
            models.CheckConstraint(
                condition=models.Q(repeats=None) | models.Q(counts=False),
                name="a_repeat_never_counts",
            ),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def source(self) -> Entry:
        """The entry that holds this one's spectra."""
        return self.spectra_from or self

    @property
    def only_tests_homogeneity(self) -> bool:
        """Whether the entry was made for a pilot's test, and is not scored."""
        return self.tests_homogeneity and not self.counts
