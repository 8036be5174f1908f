"""Stored files and their spectra."""

import math
from typing import Any, Self

from django.db import models
from django.urls import reverse

from labs.models import (
    Entry,
    Lab,
    Quantity,
    Record,
    Sample,
    Specimen,
    User,
    describe_setting,
    only_cones_have_acceptance,
)
from spectra.packing import PackedArrayField
from sunconic.reduction import Measurement


def as_standard(uncertainty: float | None, coverage_factor: float | None) -> float | None:
    """Return an expanded uncertainty as a standard one, or None if either figure is lacking."""
    return None if uncertainty is None or coverage_factor is None else uncertainty / coverage_factor


class Polarisation(models.TextChoices):
    UNPOLARISED = "unpolarised", "Unpolarised"
    S = "s", "s"
    P = "p", "p"


class StoredFile(Record):
    """A file's bytes as uploaded, kept in the database so that workers need no shared disk."""

    lab = models.ForeignKey(Lab, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["lab", "sha256"], name="files_by_hash")]

    def __str__(self) -> str:
        return self.name


class SpectrumQuerySet(models.QuerySet["Spectrum"]):
    def current(self) -> Self:
        """Return the spectra that are neither replaced nor withdrawn."""
        return self.filter(replaced_at=None, withdrawn_at=None)

    def described(self) -> Self:
        """Select the related rows that a list shows, and defer the arrays and the file's bytes."""
        return self.select_related("sample", "file", "entry__participation__lab").defer(
            "wavelength_nm", "value", "file__content"
        )

    def ids(self) -> models.QuerySet[Spectrum, Any]:
        """Return only the ids, for pagination.

        An index holds them in order, so no row outside the page is read.
        """
        return self.values_list("id", flat=True)


class Spectrum(Record):
    """One series of one file. It never changes: a correction is a new one that replaces it."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="spectra")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="spectra")
    specimen = models.ForeignKey(Specimen, models.PROTECT, null=True, related_name="spectra")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=64, help_text="Of the bytes and the fields sent.")

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="spectra")
    format = models.CharField(max_length=40)
    series = models.CharField(max_length=255)
    reading = models.JSONField(default=dict, help_text="The uploader's word on the file's units.")
    header = models.JSONField(default=dict, help_text="What the file says of itself.")
    warnings = models.JSONField(default=list)
    wavelength_nm = PackedArrayField()
    value = PackedArrayField()
    is_discrete = models.BooleanField(help_text="It has only a few wavelengths.")
    digest = models.CharField(max_length=64, help_text="Of the file's own numbers.")
    steps = models.JSONField(default=list, help_text="How it was made absolute, if it was.")

    quantity = models.CharField(max_length=15, choices=Quantity)
    incidence_deg = models.FloatField()
    acceptance_mrad = models.FloatField(null=True)
    beam_divergence_mrad = models.FloatField(null=True)
    polarisation = models.CharField(max_length=12, choices=Polarisation)
    replicate = models.PositiveSmallIntegerField()
    uncertainty = models.FloatField(null=True, help_text="Expanded, as a fraction.")
    coverage_factor = models.FloatField(null=True)
    certificate_uncertainty = models.FloatField(
        default=0, help_text="Standard, from the reference mirror's certificate."
    )
    certificate_is_included = models.BooleanField(
        default=False, help_text="`uncertainty` holds the certificate's already."
    )
    stack_uncertainty = models.FloatField(
        default=0, help_text="Standard, from carrying the certificate to the scan's angle."
    )
    own_solar_weighted = models.FloatField(null=True, help_text="By the lab's own arithmetic.")

    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    replaced_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawal_reason = models.TextField(blank=True)
    after_unblinding = models.BooleanField(default=False)

    objects = SpectrumQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at", "id"]
        verbose_name_plural = "spectra"
        indexes = [
            models.Index(fields=["entry", "sample"], name="spectra_of_sample"),
            models.Index(fields=["entry", "-created_at", "id"], name="spectra_newest_first"),
            models.Index(fields=["digest", "entry"], name="spectra_with_same_numbers"),
        ]
        constraints = [
            only_cones_have_acceptance("spectrum_acceptance"),
            models.UniqueConstraint(
                fields=["entry", "fingerprint"],
                condition=models.Q(withdrawn_at=None),
                name="same_upload_once",
            ),
        ]

    def __str__(self) -> str:
        polarised = (
            "" if self.polarisation == Polarisation.UNPOLARISED else f", {self.polarisation}"
        )
        return describe_setting(self.quantity, self.incidence_deg, self.acceptance_mrad) + polarised

    def get_absolute_url(self) -> str:
        return reverse("spectrum", args=[self.id])

    @property
    def is_current(self) -> bool:
        return self.replaced_at is None and self.withdrawn_at is None

    @property
    def setting(self) -> tuple[str, float, float | None]:
        return self.quantity, self.incidence_deg, self.acceptance_mrad

    @property
    def stated_uncertainty(self) -> float | None:
        """The standard uncertainty as the lab states it."""
        return as_standard(self.uncertainty, self.coverage_factor)

    @property
    def standard_uncertainty(self) -> float | None:
        """The stated uncertainty with that of the reference mirror. None unless the lab states one.

        A stated figure that is to hold the certificate's cannot be smaller than it.
        """
        if (stated := self.stated_uncertainty) is None:
            return None
        combine = max if self.certificate_is_included else math.hypot
        return math.hypot(combine(stated, self.certificate_uncertainty), self.stack_uncertainty)

    @property
    def measurement(self) -> Measurement:
        quantity: Any = self.quantity
        polarisation: Any = self.polarisation
        return Measurement(
            key=str(self.id),
            quantity=quantity,
            incidence_deg=self.incidence_deg,
            acceptance_mrad=self.acceptance_mrad,
            wavelength_nm=self.wavelength_nm,
            value=self.value,
            polarisation=polarisation,
            replicate=self.replicate,
            standard_uncertainty=self.standard_uncertainty,
            beam_divergence_mrad=self.beam_divergence_mrad,
            specimen=str(self.specimen_id or ""),
        )
