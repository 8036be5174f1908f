"""This app's part in deleting a campaign and in closing an account."""

from typing import Any

from django.dispatch import receiver

from labs.dependents import is_in_use
from labs.models import Lab
from labs.redaction import Redaction
from labs.signals import account_closing, campaign_deleted
from spectra.models import ReportedValue, Spectrum, StoredFile


@receiver(campaign_deleted)
def delete_unused_files(labs: list[Lab], **_: Any) -> None:
    StoredFile.objects.filter(lab__in=labs).exclude(is_in_use(StoredFile)).only("id").delete()


@receiver(account_closing)
def redact_withdrawals(redaction: Redaction, **_: Any) -> None:
    for model in (Spectrum, ReportedValue):
        sent = model.objects.filter(sample__campaign__in=redaction.campaigns)
        redaction.apply(sent, "withdrawal_reason")
