"""The jobs that reduce spectra and compare models, and the receivers that request them."""

from typing import Any
from uuid import UUID

from django.db.models import Q
from django.dispatch import receiver

from computations.results.overviews import make_overview
from computations.results.reductions import reduce_if_changed
from computations.results.signals import results_changed
from computations.results.weighted_values import save_weighted, weigh
from labs.models import Campaign, Entry, Lab, Sample
from labs.signals import setup_changed
from sitekit.jobs.kinds import Store, job
from spectra.doubts import find_doubts, save_doubts
from spectra.models import ReportedValue, Spectrum
from spectra.signals import spectra_changed


def reduction_subject(entry_id: UUID, sample_id: UUID) -> str:
    """Return the `Job.subject` for an entry's spectra of one sample."""
    return f"{entry_id} {sample_id}"


@job("reduce")
def reduce_spectra(subject: str) -> Store:
    """Weight, pair, average and fit what an entry has sent of one sample, in any order."""
    entry_id, sample_id = subject.split()
    entry = Entry.objects.get(id=entry_id)
    sample = Sample.objects.select_related("campaign", "material").get(id=sample_id)
    spectra = list(entry.spectra.filter(sample=sample).order_by("created_at"))
    current = [spectrum for spectrum in spectra if spectrum.is_current]
    reported = list(entry.reported_values.current().filter(sample=sample))
    weighted = weigh(spectra, sample.campaign.weighting)
    doubts = find_doubts(current, sample.campaign.weighting)
    reductions = [
        reduce_if_changed(each, sample, current, reported)
        for each in [entry, *entry.borrowers.all()]
    ]

    def store() -> None:
        save_weighted(weighted)
        save_doubts(spectra, doubts)
        for reduction in filter(None, reductions):
            reduction.save()
        if any(reductions):
            results_changed.send(Campaign, campaign=sample.campaign)

    return store


@job("compare-models", queue="heavy")
def compare_entry_models(subject: str) -> Store:
    """Compare the scatter models for the entry and sample of a `reduction_subject`.

    The job is in no group, since no evaluation waits for it.
    """
    return make_overview(*map(UUID, subject.split()))


@receiver(spectra_changed)
def request_reduction(entry: Entry, sample: Sample, **_: Any) -> None:
    reduce_spectra.request(reduction_subject(entry.id, sample.id), group=sample.campaign_id)


@receiver(setup_changed)
def request_all_reductions(campaign: Campaign, lab: Lab | None = None, **_: Any) -> None:
    # A change to one lab leaves the others alone: they would learn of it from pending results.
    sent = Q(sample__campaign=campaign) & (Q(entry__participation__lab=lab) if lab else Q())
    pairs = {
        pair
        for model in (Spectrum, ReportedValue)
        for pair in model.objects.filter(sent).order_by().values_list("entry", "sample").distinct()
    }
    for entry_id, sample_id in sorted(pairs):
        reduce_spectra.request(reduction_subject(entry_id, sample_id), group=campaign.id)
