"""Files that are dropped for an entry and not yet confirmed.

A lab's members share one draft, and the coordinators who act for it another. Neither sees the
other's, so that nobody confirms, or clears, what the other side has not finished describing.
"""

from functools import cached_property
from pathlib import PurePosixPath

from django.db import models
from django.utils import timezone

from labs.models import Entry, Quantity, Record
from spectra.files import File
from spectra.models.reference_mirrors import ReferenceMirror
from spectra.models.spectra import Polarisation
from spectra.packing import PackedArrayField
from sunconic.checks import Cause, Concern

HOLDS_RESULTS = "it holds results and no spectra. Send it as a table of results."


class Use(models.TextChoices):
    ADD = "add", "Add"
    REPLACE = "replace", "Replace"
    REPLICATE = "replicate", "Replicate"
    SKIP = "skip", "Skip"
    ZERO = "zero", "0 % baseline"
    FULL = "full", "100 % baseline"


class DraftFile(Record):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="draft_files")
    by_coordinator = models.BooleanField(default=False, help_text="Dropped on the lab's behalf.")
    path = models.CharField(max_length=500)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()
    size_bytes = models.PositiveIntegerField()
    error = models.TextField(blank=True, help_text="Why it cannot be read. It has no rows then.")
    is_manifest = models.BooleanField(default=False, help_text="A list that describes the others.")
    touched_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.path

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name[-255:]

    @property
    def holds_results(self) -> bool:
        return self.error == HOLDS_RESULTS

    @cached_property
    def file(self) -> File:
        return File(self.name, bytes(self.content))


class DraftRow(Record):
    """One series of a draft's file: its description so far, and the curve read with it."""

    source = models.ForeignKey(DraftFile, models.CASCADE, related_name="rows")
    number = models.PositiveSmallIntegerField(help_text="Its place in the file.")
    series = models.CharField(max_length=255)

    use = models.CharField(max_length=10, choices=Use, default=Use.ADD)
    sample = models.CharField(max_length=100, blank=True)
    specimen = models.CharField(max_length=100, blank=True)
    quantity = models.CharField(max_length=15, choices=Quantity, blank=True)
    incidence_deg = models.FloatField(null=True)
    acceptance_mrad = models.FloatField(null=True)
    polarisation = models.CharField(
        max_length=12, choices=Polarisation, default=Polarisation.UNPOLARISED
    )
    replicate = models.PositiveSmallIntegerField(null=True)
    uncertainty = models.FloatField(null=True)
    coverage_factor = models.FloatField(null=True)
    beam_divergence_mrad = models.FloatField(null=True)
    own_solar_weighted = models.FloatField(null=True)
    value_unit = models.CharField(max_length=10, blank=True)
    axis_unit = models.CharField(max_length=10, blank=True)
    reference = models.ForeignKey(ReferenceMirror, models.PROTECT, null=True, related_name="+")
    zero = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    full = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    guessed = models.JSONField(default=dict, help_text="By field: where its value was found.")
    disputes = models.JSONField(default=dict, help_text="By field: how its sources disagree.")

    digest = models.CharField(max_length=64)
    wavelength_nm = PackedArrayField()
    value = PackedArrayField()
    solar_weighted = models.FloatField(null=True)
    faults = models.JSONField(default=dict, help_text="By field: why it cannot be used as it is.")
    warnings = models.JSONField(default=list, help_text="Pairs of a cause and a text.")

    def __str__(self) -> str:
        return f"{self.source.path}: {self.title}" if self.title else self.source.path

    @property
    def title(self) -> str:
        """The series' name, or "" if that is just the file's name."""
        return "" if self.series == self.source.name else self.series

    @property
    def concerns(self) -> list[Concern]:
        # Drafts of release 0.1.0 hold bare texts.
        pairs = ((Cause.OTHER, each) if isinstance(each, str) else each for each in self.warnings)
        return [Concern(Cause(cause), text) for cause, text in pairs]

    @property
    def is_baseline(self) -> bool:
        return self.use in (Use.ZERO, Use.FULL)
