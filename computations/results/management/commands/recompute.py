"""The command that recomputes results made by an older method version."""

from typing import Any

from django.core.management.base import BaseCommand
from django.db import transaction

from computations.plants.reference_fields import request_missing_weights
from computations.results.models import Reduction
from labs.models import Campaign
from labs.signals import setup_changed
from sitekit.jobs.digests import METHOD_VERSION


class Command(BaseCommand):
    help = "Queue the results that an older release computed. Publications do not change."

    def handle(self, *args: Any, **options: Any) -> None:
        outdated = Reduction.objects.filter(is_current=True).exclude(method_version=METHOD_VERSION)
        for campaign in Campaign.objects.filter(id__in=outdated.values("sample__campaign")):
            with transaction.atomic():
                setup_changed.send(Campaign, campaign=campaign)
            self.stdout.write(f"Recomputing {campaign.slug}.")
        request_missing_weights()
