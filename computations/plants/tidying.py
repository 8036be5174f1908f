"""This app's part in closing an account, and in deleting a campaign that kept its files."""

from typing import Any

from django.dispatch import receiver

from computations.plants.housekeeping import discard_files
from computations.plants.models import FieldFile
from labs.models import User
from labs.signals import account_closing, campaign_deleted


@receiver(account_closing)
def delete_sites_and_files(user: User, **_: Any) -> None:
    """Delete the person's sites and files. A file that defines a reference field stays, private."""
    user.sites.all().delete()
    discard_files(user.field_files.filter(reference_fields=None))
    user.field_files.update(shared_by_link=False)


@receiver(campaign_deleted)
def delete_former_users_files(**_: Any) -> None:
    discard_files(FieldFile.objects.filter(owner__closed_at__isnull=False, reference_fields=None))
