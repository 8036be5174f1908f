"""Models of review: exclusions, admissions, reference values, messages and blind states.

Each refers to its cell by sample and key, so it outlasts any one result or evaluation.
"""

from django.db import models

from labs.models import Entry, Record, Sample, User
from sunconic.interlab import Reference


class Decision(Record):
    """A coordinator's decision on a cell. It is never changed or deleted, only lifted."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    key = models.CharField(max_length=60)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    lifted_at = models.DateTimeField(null=True)
    lifted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        abstract = True


class ResultDecision(Decision):
    """A decision on one entry's result, with a reason that is published."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    reason = models.TextField(help_text="Shown to all who see the comparison.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.entry} on {self.sample}: {self.reason}"


class Exclusion(ResultDecision):
    """A decision that keeps an entry's result out of the consensus, even after a revision.

    The result is still scored.
    """

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entry", "sample", "key"],
                condition=models.Q(lifted_at=None),
                name="excluded_once",
            )
        ]


class Admission(ResultDecision):
    """A decision that lets an extrapolated or poorly fitted result count beside better ones."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entry", "sample", "key"],
                condition=models.Q(lifted_at=None),
                name="admitted_once",
            )
        ]


class ReferenceValue(Decision):
    """A value known independently of the labs. It replaces their consensus."""

    value = models.FloatField()
    standard_uncertainty = models.FloatField()
    source = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["sample", "key"],
                condition=models.Q(lifted_at=None),
                name="one_reference_a_cell",
            )
        ]

    def __str__(self) -> str:
        return f"{self.value} for {self.sample}"

    @property
    def reference(self) -> Reference:
        return Reference(self.value, self.standard_uncertainty)


class Message(Record):
    """A message in the thread on a result, between the coordinators and that lab."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    key = models.CharField(max_length=60)
    label = models.CharField(max_length=200, help_text="Of the condition.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    from_coordinator = models.BooleanField()
    text = models.TextField()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.text


class BlindState(Record):
    """The spectra behind an entry's results for a sample, before its first revision in review."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    sample = models.ForeignKey(Sample, models.CASCADE, related_name="+")
    spectrum_ids = models.JSONField(help_text="By the result's key.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "sample"], name="blind_state_once")]

    def __str__(self) -> str:
        return f"{self.entry} on {self.sample}"
