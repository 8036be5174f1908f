"""This app's part in closing an account: the person's name goes from messages and reasons."""

from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from computations.comparisons.models import (
    Admission,
    Exclusion,
    Message,
    Publication,
    ReferenceValue,
)
from labs.models import User
from labs.redaction import WITHHELD, Redaction
from labs.signals import account_closing


@receiver(account_closing)
def redact_review(user: User, redaction: Redaction, **_: Any) -> None:
    """Strike the person from what the review wrote, without changing a published text.

    Published files withhold a name only while its bearer is in a lab. So there the same mark takes
    its place for good, and a name that was published stays.
    """
    campaigns = redaction.campaigns
    redaction.apply(Message.objects.filter(sample__campaign__in=campaigns), "text")
    unnamed_in = campaigns.filter(
        Q(publications=None) | Q(open_names=False, participations__lab__members=user)
    )
    for model, field in ((Exclusion, "reason"), (Admission, "reason"), (ReferenceValue, "source")):
        redaction.apply(model.objects.filter(sample__campaign__in=unnamed_in), field, WITHHELD)
    redaction.apply(Publication.objects.filter(campaign__in=unnamed_in), "reason", WITHHELD)
