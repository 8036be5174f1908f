"""Reference mirrors, and the curves from which a relative scan was made absolute."""

from django.db import models
from django.db.models.functions import Lower

from labs.models import Campaign, Lab, Record
from spectra.models.spectra import Polarisation, Spectrum, StoredFile, as_standard
from spectra.packing import PackedArrayField


class MirrorKind(models.TextChoices):
    SILVERED_GLASS = "silvered-glass", "Silver behind glass (second surface)"
    SILVERED_POLYMER = "silvered-polymer", "Silver behind a polymer film"
    ALUMINIUM = "aluminium", "Aluminium: bare, coated or behind glass"
    OTHER = "other", "Other: front-surface silver, gold, dielectric"


class ReferenceMirror(Record):
    """One certificate of a lab's mirror. It never changes: a new certificate is a new record."""

    lab = models.ForeignKey(Lab, models.PROTECT, related_name="reference_mirrors")
    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=20, choices=MirrorKind, blank=True)
    certified_on = models.DateField()
    valid_until = models.DateField(null=True)
    incidence_deg = models.FloatField()
    polarisation = models.CharField(max_length=12, choices=Polarisation)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    series = models.CharField(max_length=255)
    wavelength_nm = PackedArrayField()
    value = PackedArrayField()
    uncertainty = models.FloatField(null=True, help_text="Expanded, as a fraction.")
    coverage_factor = models.FloatField(null=True)
    uncertainty_is_included = models.BooleanField(
        default=False, help_text="The uncertainty that the lab states for its scans holds it."
    )
    registered_in = models.ForeignKey(Campaign, models.SET_NULL, null=True, related_name="+")
    confined_to = models.ForeignKey(
        Campaign,
        models.CASCADE,
        null=True,
        related_name="+",
        help_text="The only campaign that it serves in, if a coordinator registered it.",
    )
    retired_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name", "-certified_on"]
        constraints = [
            models.UniqueConstraint(
                "lab",
                Lower("name"),
                condition=models.Q(retired_at=None, confined_to=None),
                name="one_mirror_a_name",
            ),
            models.UniqueConstraint(
                "lab",
                "confined_to",
                Lower("name"),
                condition=models.Q(retired_at=None),
                name="one_confined_mirror_a_name",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def standard_uncertainty(self) -> float | None:
        return as_standard(self.uncertainty, self.coverage_factor)

    @property
    def statements(self) -> tuple[object, ...]:
        """All that is said of the curve and that bears on a spectrum made absolute with it."""
        uncertainty = self.standard_uncertainty, self.uncertainty_is_included
        return self.kind, self.incidence_deg, self.polarisation, *uncertainty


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
    is_carried = models.BooleanField(
        default=False, help_text="A certificate, carried to the scan's angle and polarisation."
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["spectrum", "role"], name="role_once")]

    def __str__(self) -> str:
        return "Carried certificate" if self.is_carried else self.get_role_display()
