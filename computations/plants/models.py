"""Models of saved sites, field files, cached distributions and reference fields."""

from django.db import models
from django.utils import timezone

from labs.models import Campaign, Record, User
from sunconic.fields import Site


class SavedSite(Record):
    """A site's coordinates, saved under a name. Only the owner sees them."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="sites")
    name = models.CharField(max_length=100)
    latitude = models.FloatField(help_text="In degrees; south is negative.")
    longitude = models.FloatField(help_text="In degrees; west is negative.")
    altitude = models.FloatField(default=0.0, help_text="In metres.")

    class Meta:
        ordering = ["name", "created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def place(self) -> Site:
        return Site(self.latitude, self.longitude, self.altitude)


class FileKind(models.TextChoices):
    LAYOUT = "layout", "Heliostat layout"
    WEATHER = "weather", "Weather file"


class FieldFile(Record):
    """A layout or a weather file, as it was uploaded. It never changes."""

    owner = models.ForeignKey(User, models.CASCADE, null=True, related_name="field_files")
    kind = models.CharField(max_length=10, choices=FileKind)
    name = models.CharField(max_length=150)
    summary = models.CharField(max_length=200, help_text="What was read from it.")
    warnings = models.JSONField(default=list)
    shared_by_link = models.BooleanField(
        default=False, help_text="Anyone who has its id, as in a result's link, may use it."
    )
    expires_at = models.DateTimeField(null=True, help_text="For an upload without an account.")
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name


class CachedDistribution(models.Model):
    """A field's annual angle distribution. It serves every mirror, and can be recomputed."""

    key = models.CharField(max_length=64, primary_key=True, help_text="The digest of `field`.")
    field = models.JSONField(help_text="The site, collector and weighting.")
    files = models.ManyToManyField(FieldFile, related_name="distributions")
    used_at = models.DateTimeField(default=timezone.now)
    size_bytes = models.PositiveIntegerField(default=0)
    packed = models.BinaryField(null=True, help_text="Empty until its job has run.")

    def __str__(self) -> str:
        return self.key


class ReferenceField(Record):
    """A field in which a campaign's labs are compared.

    It keeps a distribution of its own, so that no result depends on what the cache holds.
    """

    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="reference_fields")
    name = models.CharField(max_length=100)
    field = models.JSONField(help_text="The site, collector and weighting.")
    files = models.ManyToManyField(FieldFile, related_name="reference_fields")
    description = models.TextField(blank=True, help_text="Empty until its job has run.")
    packed = models.BinaryField(null=True, help_text="Empty until its job has run.")
    acceptance_weight = models.JSONField(
        null=True, help_text="An `AcceptanceWeight`. Empty until a job has run."
    )
    compares_effective = models.BooleanField(
        default=True,
        help_text="Whether labs are compared on effective reflectance too. "
        "Not in a field of release 0.1.0.",
    )

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["campaign", "name"], name="one_field_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        """The `Result.key` of the angle-weighted means in this field."""
        return f"field-{self.id}"

    @property
    def effective_key(self) -> str:
        """The `Result.key` of the effective values in this field."""
        return f"effective-{self.id}"
