"""Models of solar-weighted values, reductions and results."""

from django.db import models

from labs.models import Band, Entry, Record, Sample
from spectra.models import Spectrum
from spectra.packing import PackedArrayField
from sunconic.reduction.specularity import Specularity


class WeightedValue(models.Model):
    """One spectrum's solar-weighted reflectance. `value` is null for a few separate wavelengths."""

    spectrum = models.OneToOneField(
        Spectrum, models.CASCADE, primary_key=True, related_name="weighted"
    )
    method_digest = models.CharField(max_length=64)
    value = models.FloatField(null=True, help_text="By the campaign's rule.")
    by_rule = models.JSONField(default=dict)
    coverage = models.FloatField(null=True)
    partial = models.BooleanField(default=False)
    warnings = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.value} of {self.spectrum_id}"


class Reduction(Record):
    """The results and fits computed from one entry's spectra of one sample.

    It never changes. New input makes a new one, and an old one stays while an evaluation uses it.
    """

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="reductions")
    sample = models.ForeignKey(Sample, models.CASCADE, related_name="reductions")
    is_current = models.BooleanField(default=True)
    input_digest = models.CharField(max_length=64)
    method_version = models.PositiveSmallIntegerField()
    missing = models.JSONField(default=dict, help_text="By condition: why it has no result.")
    cones = models.JSONField(
        default=list, help_text="Each a `ReducedCone`. Private: they tell the lab's apertures."
    )
    specularity = models.JSONField(
        null=True, help_text="A `Specularity`, if the data allow the test. Private, as `cones` are."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entry", "sample"],
                condition=models.Q(is_current=True),
                name="one_current_reduction",
            )
        ]

    def __str__(self) -> str:
        return f"{self.entry} on {self.sample}"

    @property
    def specularity_test(self) -> Specularity | None:
        return Specularity(**self.specularity) if self.specularity else None


class Origin(models.TextChoices):
    MEASURED = "measured"
    MODELLED = "modelled"
    REPORTED = "reported"


SOLAR_WEIGHTED = models.Q(at_wavelength_nm=None, band="")
"""Selects the results or cells that name neither one wavelength nor an ultraviolet band."""


class Measurand(models.Model):
    """The quantity and angles that a value refers to. Labs are compared on results of one key."""

    key = models.CharField(max_length=60, help_text="For a condition of the plan, its id.")
    label = models.CharField(max_length=200)
    quantity = models.CharField(max_length=15)
    incidence_deg = models.FloatField(null=True, help_text="As planned.")
    acceptance_mrad = models.FloatField(null=True, help_text="As planned.")
    at_wavelength_nm = models.FloatField(null=True, help_text="Null if the value is weighted.")
    band = models.CharField(max_length=3, choices=Band, blank=True)

    class Meta:
        abstract = True

    @property
    def is_solar_weighted(self) -> bool:
        """Whether the value holds for all sunlight, and not for one wavelength or band."""
        return self.at_wavelength_nm is None and not self.band

    @property
    def measurand(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in Measurand._meta.fields}


class Result(Record, Measurand):
    """An entry's value for a sample, after s and p are paired and replicates averaged."""

    reduction = models.ForeignKey(Reduction, models.CASCADE, related_name="results")
    value = models.FloatField()
    standard_uncertainty = models.FloatField(null=True)
    origin = models.CharField(max_length=10, choices=Origin)
    model_uncertainty = models.FloatField(null=True, help_text="The model's part of the total.")
    stack_uncertainty = models.FloatField(
        null=True, help_text="What a carried certificate adds in this light, beyond the spectra's."
    )
    partial = models.BooleanField(default=False)
    poor_fit = models.BooleanField(default=False, help_text="Modelled by a fit that is poor.")
    extrapolated = models.BooleanField(default=False, help_text="Modelled beyond the angles given.")
    replicates = models.JSONField(default=list)
    specimens = models.JSONField(
        default=dict, help_text="The replicates by specimen id, if specimens were named."
    )
    spectrum_ids = models.JSONField(default=list, help_text="Or those of the reported values.")
    warnings = models.JSONField(default=list)
    wavelength_nm = PackedArrayField(null=True)
    reflectance = PackedArrayField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["reduction", "key"], name="result_once")]

    def __str__(self) -> str:
        return f"{self.label}: {self.value}"
