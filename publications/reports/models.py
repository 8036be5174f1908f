"""Models of a publication's frozen setup and its stored files."""

from django.db import models

from computations.comparisons.models import Publication
from labs.models import Record


class FileBatch(models.TextChoices):
    """The files that one job makes."""

    TABLES = "tables"
    REPORT = "report"
    ARCHIVE = "archive"
    SHEETS = "sheets"


class Setup(models.Model):
    """A snapshot of a campaign's plan and inputs at publication.

    The campaign's own rows may change in a later correction.
    """

    publication = models.OneToOneField(
        Publication, models.CASCADE, primary_key=True, related_name="setup"
    )
    title = models.CharField(max_length=200)
    coordinators = models.JSONField(help_text="Their names.")
    conditions = models.JSONField()
    samples = models.JSONField(help_text="By id.")
    entries = models.JSONField(help_text="By code. With instruments, even under coded names.")
    reference_fields = models.JSONField(default=dict, help_text="Their descriptions, by name.")
    spectrum_ids = models.JSONField(help_text="Neither replaced nor withdrawn.")
    labs_taken_out = models.PositiveSmallIntegerField(default=0, help_text="With their data.")

    def __str__(self) -> str:
        return f"Setup of {self.publication}"


class Output(Record):
    """One file of a publication, stored in the database so that workers need no shared disk."""

    publication = models.ForeignKey(Publication, models.CASCADE, related_name="outputs")
    batch = models.CharField(max_length=10, choices=FileBatch)
    name = models.CharField(max_length=40)
    consent_digest = models.CharField(max_length=64, help_text="Of the consents it was made under.")
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publication", "name"], name="output_once")]

    def __str__(self) -> str:
        return f"{self.name} of {self.publication}"
