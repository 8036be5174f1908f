"""This app's part in closing an account: the person's name goes from messages and reasons."""

from typing import Any

from django.dispatch import receiver

from computations.comparisons.models import (
    Admission,
    Exclusion,
    Message,
    Publication,
    ReferenceValue,
)
from labs.models import Event, EventKind, User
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
    coded = campaigns.filter(open_names=False, participations__lab__members=user)
    published, unpublished = coded.exclude(publications=None), campaigns.filter(publications=None)
    for model, field in ((Exclusion, "reason"), (Admission, "reason"), (ReferenceValue, "source")):
        redaction.keep_withheld(model.objects.filter(sample__campaign__in=published), field)
        redaction.apply(model.objects.filter(sample__campaign__in=unpublished), field, WITHHELD)
    redaction.keep_withheld(Publication.objects.filter(campaign__in=published), "reason")
    amendments = Event.objects.filter(campaign__in=published, kind=EventKind.AMENDMENT)
    redaction.keep_withheld(amendments, "text")
