"""The housekeeping job that deletes expired sessions and rate-limit counts."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from portal.operations.models import Tally
from sitekit.jobs.kinds import Store, job


@job("discard-expired", every=timedelta(hours=1))
def discard_expired(_: str) -> Store:
    def store() -> None:
        Tally.objects.filter(expires_at__lt=timezone.now()).delete()
        Session.objects.filter(expire_date__lt=timezone.now()).delete()

    return store
