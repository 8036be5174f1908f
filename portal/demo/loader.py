"""The loader that fills a new site with the demo and publishes its first campaign."""

import json
from typing import Any

from django.db import transaction

from computations.comparisons.publication import publish
from computations.comparisons.tasks import evaluate_campaign
from computations.results.tasks import reduce_spectra
from labs.campaigns import close_campaign
from labs.models import Campaign, User
from portal.data_folder import data_folder, write_private
from portal.demo.accounts import create_accounts, email_of
from portal.demo.campaigns import PUBLISHED_SLUG, create_campaigns
from publications.reports.tasks import make_files
from sitekit.jobs.kinds import JobKind, wait_for
from sitekit.jobs.models import Job
from sunconic.errors import InputError

ACCOUNTS_FILE = "demo-accounts.json"
LONGEST_WAIT_S = 600


def load_demo() -> dict[str, Any]:
    """Load what is not there yet, and return the accounts. Workers must be running."""
    path = data_folder() / ACCOUNTS_FILE
    if not Campaign.objects.filter(slug=PUBLISHED_SLUG, is_simulated=True).exists():
        if User.objects.exists():
            raise InputError("this site is in use, so the demo stays out; give it its own --data")
        with transaction.atomic():
            accounts = create_accounts()
            create_campaigns()
            write_private(path, json.dumps(accounts, indent=2))
    campaign = Campaign.objects.get(slug=PUBLISHED_SLUG)
    if not campaign.publications.exists():
        _wait_for_all(reduce_spectra, evaluate_campaign)
        _publish(campaign)
    _wait_for_all(make_files)
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def _wait_for_all(*kinds: JobKind) -> None:
    if not wait_for(Job.objects.filter(kind__in=[kind.name for kind in kinds]), LONGEST_WAIT_S):
        raise InputError("no worker took the demo's jobs; is one running?")


@transaction.atomic
def _publish(campaign: Campaign) -> None:
    coordinator = User.objects.get(email=email_of("coordinator"))
    close_campaign(campaign, coordinator)
    publish(campaign, coordinator)
