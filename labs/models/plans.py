"""A campaign's plan: its materials, samples and conditions."""

from typing import Any

from django.db import models
from django.db.models.functions import Coalesce, Lower

from labs.models.accounts import User
from labs.models.base import Record
from labs.models.campaigns import Campaign
from sunconic.reduction import Target
from sunconic.reduction.records import BANDS_NM


class MaterialKind(models.TextChoices):
    SILVERED_GLASS = "silvered-glass", "Silvered glass"
    COATED_GLASS = "coated-glass", "Coated silvered glass"
    SILVERED_POLYMER = "silvered-polymer", "Silvered polymer"
    ALUMINIUM = "aluminium", "Aluminium"
    COLLECTOR_COVER = "collector-cover", "Collector cover"
    OTHER = "other", "Other"


class Quantity(models.TextChoices):
    HEMISPHERICAL = "hemispherical", "Hemispherical"
    SUN_CONIC = "sun_conic", "Sun-conic"
    SPECULAR = "specular", "Specular"


class Band(models.TextChoices):
    UV = "uv", "UV"
    UVA = "uva", "UVA"
    UVB = "uvb", "UVB"

    @property
    def with_range(self) -> str:
        """The band's name and wavelengths, such as "UVA, 315 to 400 nm"."""
        band: Any = self.value
        start_nm, end_nm = BANDS_NM[band]
        return f"{self.label}, {start_nm:g} to {end_nm:g} nm"


def describe_setting(
    quantity: str,
    incidence_deg: float,
    acceptance_mrad: float | None,
    wavelength_nm: float | None = None,
    band: str = "",
) -> str:
    """Return a setting as text, such as "Sun-conic, 10°, 15 mrad" or "Hemispherical, 8°, UVA"."""
    cone = "" if acceptance_mrad is None else f", {acceptance_mrad:g} mrad"
    light = "" if wavelength_nm is None else f", {wavelength_nm:g} nm"
    light += f", {Band(band).label}" if band else ""
    return f"{Quantity(quantity).label}, {incidence_deg:g}°{cone}{light}"


def wavelength_or_band(name: str) -> models.CheckConstraint:
    """Return the constraint that a setting does not name both a wavelength and a band."""
    return models.CheckConstraint(
        condition=models.Q(wavelength_nm=None) | models.Q(band=""),
        name=name,
        violation_error_message="Name a wavelength or a band, not both.",
    )


def only_cones_have_acceptance(name: str) -> models.CheckConstraint:
    """Return the constraint that every quantity but hemispherical has an acceptance angle."""
    hemispherical = models.Q(quantity=Quantity.HEMISPHERICAL)
    return models.CheckConstraint(
        condition=(hemispherical & models.Q(acceptance_mrad=None))
        | (~hemispherical & models.Q(acceptance_mrad__isnull=False)),
        name=name,
        violation_error_message="Sun-conic and specular need an acceptance angle; "
        "hemispherical has none.",
    )


class Material(Record):
    """A mirror product. It outlives campaigns."""

    name = models.CharField(max_length=150)
    kind = models.CharField(max_length=20, choices=MaterialKind)
    supplier = models.CharField(max_length=150, blank=True)
    name_is_public = models.BooleanField(default=False, help_text="The supplier has consented.")
    cover_thickness_mm = models.FloatField(null=True, blank=True)
    cover_index = models.FloatField(null=True, blank=True, help_text="Refractive index.")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Sample(Record):
    """A material in one campaign, under a code."""

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="samples")
    material = models.ForeignKey(Material, models.PROTECT, related_name="samples")
    code = models.SlugField(max_length=40)
    exposure_days = models.FloatField(null=True, blank=True, help_text="Of ageing or soiling.")

    class Meta:
        ordering = ["created_at", "code"]
        constraints = [models.UniqueConstraint("campaign", Lower("code"), name="one_sample_a_code")]

    def __str__(self) -> str:
        return self.code

    @property
    def public_name(self) -> str:
        """The product's name if its supplier consents, and otherwise only its type."""
        material = self.material
        return material.name if material.name_is_public else material.get_kind_display()


class Condition(Record):
    """A cell of the plan. Spectra keep their true angles, and are matched to it.

    Its values are solar-weighted, unless it names one wavelength or an ultraviolet band.
    """

    SETTING_FIELDS = ("quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm", "band")

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="conditions")
    quantity = models.CharField(max_length=15, choices=Quantity)
    incidence_deg = models.FloatField()
    acceptance_mrad = models.FloatField(null=True, blank=True)
    wavelength_nm = models.FloatField(null=True, blank=True)
    band = models.CharField(max_length=3, choices=Band, blank=True)

    class Meta:
        ordering = [
            "band",
            models.F("wavelength_nm").asc(nulls_first=True),
            *("quantity", "incidence_deg", "acceptance_mrad"),
        ]
        constraints = [
            only_cones_have_acceptance("condition_acceptance"),
            wavelength_or_band("condition_wavelength_or_band"),
            models.UniqueConstraint(
                "campaign",
                "quantity",
                "incidence_deg",
                Coalesce("acceptance_mrad", 0.0),
                Coalesce("wavelength_nm", 0.0),
                "band",
                name="condition_once",
                violation_error_message="The plan has this condition already.",
            ),
        ]

    def __str__(self) -> str:
        return describe_setting(*(getattr(self, name) for name in self.SETTING_FIELDS))

    @property
    def is_solar_weighted(self) -> bool:
        return self.target.is_solar_weighted

    @property
    def light(self) -> str:
        """The heading under which the plan lists it, such as "Solar-weighted" or "At 660 nm"."""
        if self.band:
            return Band(self.band).with_range
        return "Solar-weighted" if self.wavelength_nm is None else f"At {self.wavelength_nm:g} nm"

    @property
    def target(self) -> Target:
        quantity: Any = self.quantity
        band: Any = self.band or None
        angles = self.incidence_deg, self.acceptance_mrad
        return Target(str(self.id), quantity, *angles, self.wavelength_nm, band)
