"""The data checks' warnings about spectra."""

from django.db import models

from spectra.models.spectra import Spectrum


class Doubt(models.Model):
    """A data check's warning about a spectrum, recomputed as the entry's spectra change."""

    spectrum = models.ForeignKey(Spectrum, models.CASCADE, related_name="+")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
