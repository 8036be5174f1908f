"""A campaign's plan: its materials, samples and conditions."""

from typing import Any

from django.db import models
from django.db.models.functions import Coalesce, Lower

from labs.models.accounts import User
from labs.models.base import Record
from labs.models.campaigns import Campaign
from sunconic.reduction import Target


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


def describe_setting(quantity: str, incidence_deg: float, acceptance_mrad: float | None) -> str:
    """Return a quantity and its angles as text, such as "Sun-conic, 10°, 15 mrad"."""
    cone = "" if acceptance_mrad is None else f", {acceptance_mrad:g} mrad"
    return f"{Quantity(quantity).label}, {incidence_deg:g}°{cone}"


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
    """A cell of the plan. Spectra keep their true angles, and are matched to it."""

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="conditions")
    quantity = models.CharField(max_length=15, choices=Quantity)
    incidence_deg = models.FloatField()
    acceptance_mrad = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["quantity", "incidence_deg", "acceptance_mrad"]
        constraints = [
            only_cones_have_acceptance("condition_acceptance"),
            models.UniqueConstraint(
                "campaign",
                "quantity",
                "incidence_deg",
                Coalesce("acceptance_mrad", 0.0),
                name="condition_once",
                violation_error_message="The plan has this condition already.",
            ),
        ]

    def __str__(self) -> str:
        return describe_setting(self.quantity, self.incidence_deg, self.acceptance_mrad)

    @property
    def target(self) -> Target:
        quantity: Any = self.quantity
        return Target(str(self.id), quantity, self.incidence_deg, self.acceptance_mrad)
