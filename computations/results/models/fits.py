"""Models of scatter fits, their curves, and the comparison of scatter models."""

from django.db import models

from computations.results.models.results import Reduction
from labs.models import OPTIONAL_MODEL_CHOICES, Quantity, Record
from spectra.packing import PackedArrayField


class Verdict(models.TextChoices):
    GOOD = "good", "Good fit"
    POOR = "poor", "Poor fit"
    UNDETERMINED = "undetermined", "Not determined"


class Overview(Record):
    """A stored `sunconic.reduction.ModelOverview`: the three scatter models side by side.

    It is made when first asked for, and no result depends on it. Entries that borrow spectra
    share the overview of the entry that holds them.
    """

    reduction = models.OneToOneField(Reduction, models.CASCADE, related_name="overview")
    quantity = models.CharField(max_length=15, choices=Quantity)
    acceptance_mrad = models.FloatField()
    points = models.JSONField()
    curves = models.JSONField()
    ranking = models.JSONField()
    band = models.JSONField(null=True, help_text="What the rival causes span, if that is known.")

    def __str__(self) -> str:
        return f"Models of {self.reduction}"


class Fit(Record):
    """A stored `sunconic.reduction.FitRecord`, where each field is explained."""

    reduction = models.ForeignKey(Reduction, models.CASCADE, null=True, related_name="fits")
    overview = models.ForeignKey(Overview, models.CASCADE, null=True, related_name="fits")
    position = models.PositiveIntegerField(default=0, help_text="TIS_E at each setting is first.")
    method_digest = models.CharField(max_length=64, blank=True)

    model = models.CharField(max_length=10, choices=OPTIONAL_MODEL_CHOICES)
    joint = models.BooleanField()
    quantity = models.CharField(max_length=15, choices=Quantity)
    incidence_deg = models.FloatField(null=True)
    acceptance_mrad = models.FloatField(null=True)
    measurement_keys = models.JSONField(default=list)
    hemispherical_keys = models.JSONField(default=list)
    verdict = models.CharField(max_length=12, choices=Verdict)
    warnings = models.JSONField(default=list)
    sigma_nm = models.FloatField(null=True)
    sigma_uncertainty_nm = models.FloatField(null=True)
    sigma_upper_limit_nm = models.FloatField(null=True)
    exponent = models.FloatField(null=True)
    exponent_uncertainty = models.FloatField(null=True)
    epsilon = models.FloatField(null=True)
    epsilon_uncertainty = models.FloatField(null=True)
    rms = models.FloatField(null=True)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(reduction=None) ^ models.Q(overview=None),
                name="fit_has_one_owner",
            )
        ]

    def __str__(self) -> str:
        return self.get_model_display()

    @property
    def spectrum_ids(self) -> list[str]:
        return [*self.measurement_keys, *self.hemispherical_keys]

    @property
    def is_single_tis_e(self) -> bool:
        return self.model == "tis_e" and not self.joint


class FitCurve(Record):
    """A stored `sunconic.optics.FitCurve`."""

    fit = models.ForeignKey(Fit, models.CASCADE, related_name="curves")
    incidence_deg = models.FloatField()
    acceptance_mrad = models.FloatField(null=True)
    wavelength_nm = PackedArrayField()
    measured = PackedArrayField()
    modelled = PackedArrayField()
    hemispherical = PackedArrayField()
    weighted_measured = models.FloatField()
    weighted_modelled = models.FloatField()

    class Meta:
        ordering = ["fit__position", "incidence_deg", "acceptance_mrad"]

    def __str__(self) -> str:
        return f"{self.fit} at {self.incidence_deg:g}°"
