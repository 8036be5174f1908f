"""The model in which the rate limits count."""

from django.db import models


class Tally(models.Model):
    """How much of a rate limit one client has used in one window, summed over all processes."""

    key = models.CharField(max_length=64, primary_key=True, help_text="Of limit, window, client.")
    count = models.PositiveIntegerField(default=0)
    expires_at = models.DateTimeField(db_index=True)

    class Meta:
        verbose_name_plural = "tallies"

    def __str__(self) -> str:
        return self.key
