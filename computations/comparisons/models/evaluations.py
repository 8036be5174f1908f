"""Models of an evaluation, its cells, scores and findings, and its publication."""

import math
from copy import copy

from django.db import models

from computations.comparisons.models.review import Admission, Exclusion, ReferenceValue
from computations.comparisons.units import COEFFICIENT, PERCENT, Unit
from computations.results.models import Measurand, Result
from labs.models import Band, Campaign, Entry, Quantity, Record, Sample, User
from spectra.packing import PackedArrayField
from sunconic.fields.whole import WholeSurface
from sunconic.interlab import Homogeneity
from sunconic.interlab.completion import Completion

PARTIAL_RANGE = "Partial range"


class Evaluation(Record):
    """A campaign's consensus values, scores and findings at one moment. It never changes."""

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="evaluations")
    is_current = models.BooleanField(default=True)
    method = models.JSONField(help_text="The campaign's method then, with the method's version.")
    input_digest = models.CharField(max_length=64, default="")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign"],
                condition=models.Q(is_current=True),
                name="one_current_evaluation",
            )
        ]

    def __str__(self) -> str:
        return f"{self.campaign} at {self.created_at:%Y-%m-%d %H:%M}"


class Cell(Record, Measurand):
    """One sample under one condition. `sunconic.interlab.Comparison` explains the fields."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="cells")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()

    sigma_pt = models.FloatField(null=True)
    reference = models.ForeignKey(ReferenceValue, models.PROTECT, null=True, related_name="+")
    drift = models.JSONField(null=True, help_text="A `Drift`, if the pilot repeated this cell.")
    extra_uncertainty = models.FloatField(
        default=0, help_text="Standard, from the sample's drift and its specimens' differences."
    )
    specimen_uncertainty = models.FloatField(default=0, help_text="The specimens' part of it, s_s.")

    consensus = models.CharField(max_length=20)
    outcome = models.CharField(max_length=30)
    outcome_text = models.TextField()
    indicative = models.BooleanField()
    counting_labs = models.PositiveSmallIntegerField()
    assigned_value = models.FloatField(null=True)
    standard_uncertainty = models.FloatField(null=True)
    interval = models.JSONField(null=True)
    spread = models.FloatField(null=True)
    all_lab_value = models.FloatField(null=True)
    standard_deviation = models.FloatField(null=True)
    z_centre = models.FloatField(null=True)
    warnings = models.JSONField(default=list)
    chi_squared = models.JSONField(null=True)
    algorithm_a = models.JSONField(null=True)
    precision = models.JSONField(default=dict, help_text="A `Precision`; labs are entry codes.")

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.sample}: {self.label}"

    @property
    def is_planned(self) -> bool:
        """Whether the cell is a condition of the plan, and not derived from several."""
        return self.quantity in Quantity.values

    @property
    def light(self) -> str:
        """The cell's wavelength or band, such as "660 nm" or "UVA". Empty if solar-weighted."""
        if self.at_wavelength_nm is None:
            return Band(self.band).label if self.band else ""
        return f"{self.at_wavelength_nm:g} nm"

    @property
    def drift_uncertainty(self) -> float:
        """The drift's part of `extra_uncertainty`."""
        return math.sqrt(max(0, self.extra_uncertainty**2 - self.specimen_uncertainty**2))

    @property
    def unit(self) -> Unit:
        return COEFFICIENT if self.quantity == "b0" else PERCENT


class ConsensusSpectrum(models.Model):
    cell = models.OneToOneField(Cell, models.CASCADE, primary_key=True, related_name="+")
    wavelength_nm = PackedArrayField()
    reflectance = PackedArrayField()

    def __str__(self) -> str:
        return str(self.cell)


class AssignedSurface(Record):
    """A sample's reflectance against both angles, in one evaluation."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="surfaces")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    grid = models.JSONField(null=True, help_text="A `WholeSurface`, unless it could not be made.")
    entry_codes = models.JSONField(
        default=list, help_text="Of the entries whose cones are in it. Private."
    )
    error = models.TextField(blank=True, help_text="Why it could not be made. Private.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["evaluation", "sample"], name="one_surface_a_sample")
        ]

    def __str__(self) -> str:
        return f"{self.sample}: surface"

    @property
    def whole(self) -> WholeSurface | None:
        return None if self.grid is None else WholeSurface.from_dict(self.grid)


class HomogeneityTest(Record, Measurand):
    """A pilot's test of one sample's specimens under one condition, in one evaluation."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="homogeneity_tests")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()
    figures = models.JSONField(help_text="A `Homogeneity`, with the specimens' labels.")

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.sample}: {self.label}"

    @property
    def homogeneity(self) -> Homogeneity:
        lists = {name: tuple(each) for name, each in self.figures.items() if isinstance(each, list)}
        return Homogeneity(**self.figures | lists)


class Score(Record):
    """One entry's scores in one cell. `sunconic.interlab.LabScore` explains the fields."""

    cell = models.ForeignKey(Cell, models.CASCADE, related_name="scores")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    result = models.ForeignKey(Result, models.PROTECT, related_name="scores")
    exclusion = models.ForeignKey(Exclusion, models.PROTECT, null=True, related_name="+")
    admission = models.ForeignKey(Admission, models.PROTECT, null=True, related_name="+")
    revised = models.BooleanField(default=False, help_text="After the lab saw the others' values.")
    counts = models.BooleanField()
    outranked = models.BooleanField(default=False)
    in_consensus = models.BooleanField()
    deviation = models.FloatField(null=True)
    deviation_uncertainty = models.FloatField(null=True)
    en = models.FloatField(null=True)
    en_centre = models.FloatField(null=True)
    en_uncertainty = models.FloatField(null=True)
    z = models.FloatField(null=True)
    z_prime = models.FloatField(null=True)
    zeta = models.FloatField(null=True)
    signal = models.CharField(max_length=10)
    bands = models.JSONField(null=True, help_text="The deviation's parts, by spectral band.")
    completion = models.JSONField(
        null=True, help_text="A `Completion`, if the result's partial spectrum was completed."
    )

    def __str__(self) -> str:
        return f"{self.entry} in {self.cell}"

    @property
    def scored_result(self) -> Result:
        """The result as it was scored: with its completion, if it has one."""
        return (
            completed(self.result, Completion(**self.completion))
            if self.completion
            else self.result
        )


def completed(result: Result, completion: Completion) -> Result:
    """Return a copy of a partial result, with the completed value. It is never saved.

    Its spectrum stays as the lab measured it, since the completed one would show other labs'.
    """
    whole = copy(result)
    whole.value, whole.partial = result.value + completion.shift, False
    whole.standard_uncertainty = completion.widened(result.standard_uncertainty)
    whole.replicates = [value + completion.shift for value in result.replicates]
    whole.warnings = [text for text in result.warnings if not text.startswith(PARTIAL_RANGE)]
    return whole


class FindingKind(models.TextChoices):
    SYSTEMATIC_OFFSET = "systematic_offset", "Offset across samples"
    SAMPLE_SPECIFIC = "sample_specific", "Off on one sample"
    ANGULAR_TREND = "angular_trend", "Trend with incidence angle"
    SPECTRAL_BAND = "spectral_band", "Off in one spectral band"
    WAVELENGTH_SHIFT = "wavelength_shift", "Wavelength shift"
    DETECTOR_STEP = "detector_step", "Step in the spectrum"
    UNCERTAINTY_TOO_SMALL = "uncertainty_too_small", "Stated uncertainty too small"


class Finding(Record):
    """A stored `sunconic.interlab.Finding`."""

    cell = models.ForeignKey(
        Cell, models.CASCADE, related_name="findings", help_text="Where it is best seen."
    )
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()
    kind = models.CharField(max_length=30, choices=FindingKind)
    text = models.TextField()
    size = models.FloatField()
    p_value = models.FloatField()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.entry}: {self.get_kind_display()}"

    @property
    def is_spectral(self) -> bool:
        return self.kind in (
            FindingKind.SPECTRAL_BAND,
            FindingKind.WAVELENGTH_SHIFT,
            FindingKind.DETECTOR_STEP,
        )


class Publication(Record):
    """An evaluation, frozen as a numbered version. A correction is the next version."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="publications")
    version = models.PositiveSmallIntegerField()
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="publications")
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.TextField(blank=True, help_text="What this version corrects.")

    class Meta:
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["campaign", "version"], name="version_once")]

    def __str__(self) -> str:
        return f"{self.campaign}, version {self.version}"
