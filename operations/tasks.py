from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from jobs.kinds import Store, job
from operations.models import Tally


@job("discard-expired", every=timedelta(hours=1))
def discard_expired(_: str) -> Store:
    def store() -> None:
        Tally.objects.filter(expires_at__lt=timezone.now()).delete()
        Session.objects.filter(expire_date__lt=timezone.now()).delete()

    return store
