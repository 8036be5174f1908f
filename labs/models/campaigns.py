"""A campaign with its method, and the events of its audit trail."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils import timezone

from labs.models.accounts import User
from labs.models.base import Record
from sunconic.optics import WEIGHTING_SPECTRA, Weighting
from sunconic.reduction import Tolerance

IRRADIANCE_CHOICES = {name: each.label for name, each in WEIGHTING_SPECTRA.items()}


class State(models.TextChoices):
    DRAFT = "draft"
    OPEN = "open"
    REVIEW = "review", "In review"
    PUBLISHED = "published"


class Rule(models.TextChoices):
    NATIVE = "native", "Trapezoid rule on the table's own wavelengths"
    FIVE_NM = "5nm", "Plain sums at every 5 nm"


class Consensus(models.TextChoices):
    ROBUST = "robust", "Robust random-effects value"
    MAJORITY = "majority", "Paule-Mandel over the consistent majority"
    ALGORITHM_A = "algorithm-a", "Algorithm A"
    PAULE_MANDEL = "paule-mandel", "Paule-Mandel"
    DERSIMONIAN_LAIRD = "dersimonian-laird", "DerSimonian-Laird"
    WEIGHTED_MEAN = "weighted-mean", "Weighted mean"
    MEDIAN = "median", "Median"


class Campaign(Record):
    METHOD_FIELDS = (
        "irradiance",
        "range_start_nm",
        "range_end_nm",
        "rule",
        "incidence_tolerance_deg",
        "acceptance_tolerance_mrad",
        "consensus",
        "sigma_pt",
    )

    slug = models.SlugField(unique=True)
    title = models.CharField(max_length=200)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    coordinators = models.ManyToManyField(User, related_name="coordinated_campaigns")
    former_coordinators = models.ManyToManyField(
        User, related_name="+", blank=True, help_text="Those who stepped down after it opened."
    )
    instructions = models.TextField(blank=True)
    deadline = models.DateTimeField(null=True, blank=True)
    time_zone = models.CharField(max_length=64, default="UTC")
    open_names = models.BooleanField(default=False, help_text="Labs see each other's names.")
    is_simulated = models.BooleanField(default=False)

    irradiance = models.CharField(max_length=20, choices=IRRADIANCE_CHOICES, default="direct")
    range_start_nm = models.FloatField(default=320.0)
    range_end_nm = models.FloatField(default=2500.0)
    rule = models.CharField(max_length=10, choices=Rule, default=Rule.FIVE_NM)
    incidence_tolerance_deg = models.FloatField(default=2.5)
    acceptance_tolerance_mrad = models.FloatField(default=1.0)
    consensus = models.CharField(max_length=20, choices=Consensus, default=Consensus.ROBUST)
    sigma_pt = models.FloatField(null=True, blank=True, help_text="As a fraction.")

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(range_start_nm__lt=models.F("range_end_nm")),
                name="range_ascends",
                violation_error_message="The wavelength range must end above its start.",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("campaign", args=[self.slug])

    def format_time(self, moment: datetime) -> str:
        """Format a time in the campaign's time zone, and name the zone, as labs work in many."""
        local = moment.astimezone(ZoneInfo(self.time_zone))
        return f"{local.day} {local:%B %Y, %H:%M} ({self.time_zone.replace('_', ' ')})"

    @property
    def deadline_text(self) -> str:
        return self.format_time(self.deadline) if self.deadline else ""

    @property
    def takes_labs(self) -> bool:
        return self.state in (State.DRAFT, State.OPEN)

    def why_not_ready(self) -> str | None:
        """Return what keeps this draft from opening, or None."""
        if not (self.samples.exists() and self.conditions.exists()):
            return "A campaign needs a sample and a condition before it opens."
        if self.deadline is not None and self.deadline <= timezone.now():
            return "The deadline has passed. Move it before you open the campaign."
        return None

    @property
    def method(self) -> dict[str, Any]:
        return {field: getattr(self, field) for field in self.METHOD_FIELDS}

    @property
    def weighting(self) -> Weighting:
        method = self.method
        return Weighting(
            method["irradiance"], (self.range_start_nm, self.range_end_nm), method["rule"]
        )

    @property
    def tolerance(self) -> Tolerance:
        return Tolerance(self.incidence_tolerance_deg, self.acceptance_tolerance_mrad)


class EventKind(models.TextChoices):
    PLAIN = "plain"
    AMENDMENT = "amendment", "A change after opening, which the plan shows"
    CONFIDENTIAL = "confidential", "For coordinators alone"


class Event(Record):
    """A line of a campaign's audit trail."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="events")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    participation = models.ForeignKey(
        "Participation",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The lab that it is about. Other labs never see such a line.",
    )
    kind = models.CharField(max_length=12, choices=EventKind, default=EventKind.PLAIN)
    text = models.TextField()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.text

    @property
    def when(self) -> str:
        return self.campaign.format_time(self.created_at)
