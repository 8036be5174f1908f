"""Labs, their members and their instruments."""

from django.db import models
from django.urls import reverse

from labs.models.accounts import User
from labs.models.base import Record


class Lab(Record):
    name = models.CharField(max_length=150)
    members: models.ManyToManyField[User, Membership] = models.ManyToManyField(
        User, through="Membership", related_name="labs"
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("lab", args=[self.id])

    def has_member(self, user: User) -> bool:
        return self.memberships.filter(user=user).exists()


class Membership(Record):
    lab = models.ForeignKey(Lab, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["lab", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.user} of {self.lab}"


class Instrument(Record):
    """A lab's instrument. Its uncertainty and divergence are defaults that an upload copies."""

    lab = models.ForeignKey(Lab, models.PROTECT, related_name="instruments")
    name = models.CharField(max_length=150)
    description = models.TextField(blank=True)
    beam_divergence_mrad = models.FloatField(null=True, blank=True)
    uncertainty = models.FloatField(null=True, blank=True, help_text="Expanded, as a fraction.")
    coverage_factor = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(uncertainty=None) | models.Q(coverage_factor__isnull=False),
                name="instrument_uncertainty_has_its_factor",
                violation_error_message="An uncertainty needs its coverage factor k.",
            )
        ]

    def __str__(self) -> str:
        return self.name
