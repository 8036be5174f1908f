"""An entry's results, gaps and fits for one sample, gathered for its page and API views."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from django.db.models import Q

from computations.results.models import Fit, Overview, Reduction, Result
from computations.results.tasks import compare_entry_models, reduce_spectra, reduction_subject
from labs.models import Condition, Entry, Sample
from sitekit.jobs.models import Job, Status
from sunconic.reduction.specularity import Specularity

NOTHING_UPLOADED = "Nothing is uploaded for this sample yet."


@dataclass(frozen=True)
class JobState:
    status: Literal["pending", "done", "failed"] = "done"
    error: str = ""

    @classmethod
    def of(cls, job: Job | None) -> JobState:
        if job and job.is_unfinished:
            return cls("pending")
        return cls("failed", job.error) if job and job.status == Status.FAILED else cls()


@dataclass(frozen=True)
class Gap:
    """A condition without a result."""

    condition: Condition
    reason: str


class SampleResults:
    def __init__(self, entry: Entry, sample: Sample) -> None:
        self.entry, self.sample = entry, sample
        self._source_id = entry.spectra_from_id or entry.id
        self._subject = reduction_subject(self._source_id, sample.id)
        # Read the job first: if it is done, whatever is read afterwards is its result or newer.
        self.job = JobState.of(reduce_spectra.find(self._subject))
        current = Reduction.objects.filter(
            entry__in=[entry.id, self._source_id], sample=sample, is_current=True
        )
        by_entry = {reduction.entry_id: reduction for reduction in current}
        self._own, self._source = by_entry.get(entry.id), by_entry.get(self._source_id)

    @cached_property
    def results(self) -> list[Result]:
        """The results at the plan's conditions, followed by those derived from them."""
        places = {key: place for place, key in enumerate(self._conditions)}
        results = self._own.results.all() if self._own else []
        return sorted(results, key=lambda each: (places.get(each.key, len(places)), each.label))

    @property
    def results_with_spectra(self) -> list[Result]:
        return [result for result in self.results if result.wavelength_nm is not None]

    @cached_property
    def gaps(self) -> list[Gap]:
        reached = {result.key for result in self.results}
        reasons = self._own.missing if self._own else {}
        return [
            Gap(condition, reasons.get(key, "" if self._own else NOTHING_UPLOADED))
            for key, condition in self._conditions.items()
            if key not in reached
        ]

    @cached_property
    def fits(self) -> list[Fit]:
        """The TIS_E fit at each setting, then the other fits that this entry's values depend on."""
        single = Q(model="tis_e", joint=False)
        lent, own = Q(reduction__in=_any(self._source)), Q(reduction__in=_any(self._own))
        fits = Fit.objects.filter(lent & single | own & ~single)
        return sorted(fits, key=lambda fit: not fit.is_single_tis_e)

    @property
    def specularity(self) -> Specularity | None:
        return self._source.specularity_test if self._source else None

    @cached_property
    def overview(self) -> Overview | None:
        overviews = Overview.objects.filter(reduction__in=_any(self._source))
        return overviews.prefetch_related("fits").first()

    def ask_for_overview(self) -> JobState:
        """Queue the comparison of models unless done, under way or failed. Return its state."""
        if self.overview or not self.fits or self._source is None:
            return JobState()
        if self.job.status == "pending":
            return self.job
        job = compare_entry_models.find(self._subject)
        failed = job and job.status == Status.FAILED and job.requested_at > self._source.created_at
        if not (failed or (job and job.is_unfinished)):
            job = compare_entry_models.request(self._subject)
        return JobState.of(job)

    @cached_property
    def _conditions(self) -> dict[str, Condition]:
        return {str(condition.id): condition for condition in self.sample.campaign.conditions.all()}


def _any(reduction: Reduction | None) -> list[Reduction]:
    return [reduction] if reduction else []
