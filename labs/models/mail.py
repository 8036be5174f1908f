"""The outbox of e-mail."""

from django.db import models

from labs.models.base import Record


class Mail(Record):
    """A message in the outbox, saved in the same transaction as the change that it reports."""

    recipient = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField(blank=True)
    holds_secret = models.BooleanField(default=False, help_text="Its body is blanked once sent.")
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "mail"

    def __str__(self) -> str:
        return f"{self.subject} to {self.recipient}"
