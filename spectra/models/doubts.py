"""The data checks' warnings about spectra, and the marks that say a warning has been seen."""

from django.db import models

from labs.models import Entry
from spectra.models.spectra import Spectrum
from sunconic.checks import Cause


class Doubt(models.Model):
    """A data check's warning about a spectrum, recomputed as the entry's spectra change."""

    spectrum = models.ForeignKey(Spectrum, models.CASCADE, related_name="+")
    cause = models.CharField(max_length=30, default=Cause.OTHER.value)
    text = models.TextField()

    def __str__(self) -> str:
        return self.text


class SeenMark(models.Model):
    """A lab's word that it has seen the warnings of one cause about a spectrum or reported value.

    It names no `Doubt`, and so outlasts their recomputation. No result depends on it.
    """

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    record_id = models.UUIDField(help_text="Of one of the entry's spectra or reported values.")
    cause = models.CharField(max_length=30)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_id", "cause"], name="seen_once")]

    def __str__(self) -> str:
        return f"{self.cause} of {self.record_id}"
