"""Reference mirrors, and the curves from which a relative scan was made absolute."""

from django.db import models
from django.db.models.functions import Lower

from labs.models import Lab, Record
from spectra.models.spectra import Polarisation, Spectrum, StoredFile
from spectra.packing import PackedArrayField


class ReferenceMirror(Record):
    """One certificate of a lab's mirror. It never changes: a new certificate is a new record."""

    lab = models.ForeignKey(Lab, models.PROTECT, related_name="reference_mirrors")
    name = models.CharField(max_length=100)
    certified_on = models.DateField()
    valid_until = models.DateField(null=True)
    incidence_deg = models.FloatField()
    polarisation = models.CharField(max_length=12, choices=Polarisation)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    series = models.CharField(max_length=255)
    wavelength_nm = PackedArrayField()
    value = PackedArrayField()
    retired_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name", "-certified_on"]
        constraints = [
            models.UniqueConstraint(
                "lab", Lower("name"), condition=models.Q(retired_at=None), name="one_mirror_a_name"
            )
        ]

    def __str__(self) -> str:
        return self.name


class InputRole(models.TextChoices):
    SCAN = "scan", "Relative scan"
    ZERO = "zero", "0 % baseline"
    FULL = "full", "100 % baseline"
    REFERENCE = "reference", "Reference mirror"


class ChainInput(Record):
    """One of the curves from which a spectrum was made absolute, with the file it came in."""

    spectrum = models.ForeignKey(Spectrum, models.CASCADE, related_name="inputs")
    role = models.CharField(max_length=10, choices=InputRole)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    series = models.CharField(max_length=255)
    mirror = models.ForeignKey(ReferenceMirror, models.PROTECT, null=True, related_name="+")
    wavelength_nm = PackedArrayField()
    value = PackedArrayField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["spectrum", "role"], name="role_once")]

    def __str__(self) -> str:
        return self.get_role_display()
