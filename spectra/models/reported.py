"""Values that a lab reports without a spectrum."""

from datetime import datetime
from typing import Any, Self

from django.db import models

from labs.models import (
    Band,
    Condition,
    Entry,
    Quantity,
    Record,
    Sample,
    Specimen,
    User,
    describe_setting,
    only_cones_have_acceptance,
    wavelength_or_band,
)
from spectra.models.spectra import StoredFile, as_standard
from sunconic.reduction import Reported


class ReportedValueQuerySet(models.QuerySet["ReportedValue"]):
    def current(self) -> Self:
        """Return the values that are neither replaced nor withdrawn."""
        return self.filter(replaced_at=None, withdrawn_at=None)

    def current_at(self, moment: datetime) -> Self:
        """Return the values that were current at that moment."""
        ended = models.Q(replaced_at__lte=moment) | models.Q(withdrawn_at__lte=moment)
        return self.filter(created_at__lte=moment).exclude(ended)

    def described(self) -> Self:
        """Select the related rows that a list shows, without the file's bytes; newest first."""
        related = ("sample", "specimen", "file", "uploaded_by", "entry__participation__lab")
        order = ("-created_at", "sample__code", "specimen__label", *Condition.SETTING_FIELDS)
        described = self.select_related(*related).defer("file__content")
        return described.order_by(*order, "replicate", "id")


class ReportedValue(Record):
    """One reading, typed or from a table. It never changes: a correction replaces it.

    It is solar-weighted, unless it names one wavelength or an ultraviolet band.
    """

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="reported_values")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="reported_values")
    specimen = models.ForeignKey(Specimen, models.PROTECT, null=True, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    line = models.PositiveIntegerField(null=True, help_text="Of the file.")
    file_is_own = models.BooleanField(
        default=False,
        help_text="The lab sent it. A coordinator's file may hold other labs' values.",
    )

    quantity = models.CharField(max_length=15, choices=Quantity)
    incidence_deg = models.FloatField()
    acceptance_mrad = models.FloatField(null=True)
    wavelength_nm = models.FloatField(null=True)
    band = models.CharField(max_length=3, choices=Band, blank=True)
    replicate = models.PositiveSmallIntegerField()
    value = models.FloatField()
    uncertainty = models.FloatField(null=True, help_text="Expanded, as a fraction.")
    coverage_factor = models.FloatField(null=True)

    replaced_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawal_reason = models.TextField(blank=True)
    after_unblinding = models.BooleanField(default=False)

    objects = ReportedValueQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["entry", "sample"], name="reported_of_sample")]
        constraints = [
            only_cones_have_acceptance("reported_acceptance"),
            wavelength_or_band("reported_wavelength_or_band"),
        ]

    def __str__(self) -> str:
        return describe_setting(*self.setting)

    @property
    def setting(self) -> tuple[str, float, float | None, float | None, str]:
        angles = self.incidence_deg, self.acceptance_mrad
        return self.quantity, *angles, self.wavelength_nm, self.band

    @property
    def measurement_key(self) -> tuple[Any, ...]:
        """What an entry's replicates have in common."""
        return self.sample_id, self.specimen_id, self.setting

    @property
    def is_current(self) -> bool:
        return self.replaced_at is None and self.withdrawn_at is None

    @property
    def standard_uncertainty(self) -> float | None:
        return as_standard(self.uncertainty, self.coverage_factor)

    @property
    def reading(self) -> Reported:
        quantity: Any = self.quantity
        band: Any = self.band or None
        return Reported(
            key=str(self.id),
            quantity=quantity,
            incidence_deg=self.incidence_deg,
            acceptance_mrad=self.acceptance_mrad,
            value=self.value,
            standard_uncertainty=self.standard_uncertainty,
            replicate=self.replicate,
            specimen=str(self.specimen_id or ""),
            wavelength_nm=self.wavelength_nm,
            band=band,
        )
