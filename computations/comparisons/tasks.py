"""The evaluation job, and this app's signal receivers."""

from typing import Any

from django.dispatch import receiver

from computations.comparisons.evaluation import evaluate_if_changed
from computations.comparisons.revisions import keep_blind_state
from computations.results.signals import results_changed
from computations.results.tasks import reduce_spectra
from labs.models import Campaign, Entry, Sample
from labs.signals import setup_changed
from sitekit.jobs.kinds import Store, job
from spectra.signals import spectra_changed


@job("evaluate", queue="heavy", after=reduce_spectra)
def evaluate_campaign(campaign_id: str) -> Store:
    unsaved = evaluate_if_changed(Campaign.objects.get(id=campaign_id))
    return unsaved.save if unsaved else None


@receiver([results_changed, setup_changed])
def request_evaluation(campaign: Campaign, **_: Any) -> None:
    evaluate_campaign.request(campaign.id, group=campaign.id)


@receiver(spectra_changed)
def note_revision(entry: Entry, sample: Sample, **_: Any) -> None:
    keep_blind_state(entry, sample)
