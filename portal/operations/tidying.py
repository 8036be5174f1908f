"""The operator's part in closing an account: the admin site's log no longer names the person."""

from typing import Any

from django.contrib.admin.models import LogEntry
from django.dispatch import receiver

from labs.models import FORMER_USER, User
from labs.signals import account_closing


@receiver(account_closing)
def redact_admin_log(user: User, **_: Any) -> None:
    LogEntry.objects.filter(object_id=str(user.id)).update(object_repr=FORMER_USER)
