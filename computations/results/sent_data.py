"""What entries have sent of each sample, matched to the plan, in a fixed number of queries."""

from collections import defaultdict
from dataclasses import dataclass, field
from uuid import UUID

from computations.results.plan_matches import PlanMatches
from computations.results.spectrum_summaries import SpectrumSummary, summaries_of
from computations.results.tasks import reduce_spectra, reduction_subject
from computations.results.warning_groups import Flagged, flag
from labs.models import Campaign, Condition
from sitekit.jobs.models import Job, Status
from spectra.models import ReportedValue, Spectrum
from spectra.seen_marks import seen_causes
from sunconic.checks import Cause, Concern, uncertainty_warning

_ORDER = ("quantity", "incidence_deg", "acceptance_mrad")


@dataclass(frozen=True)
class ValueSummary:
    value: ReportedValue
    conditions: list[Condition]
    """The conditions that it counts for. Empty if it is off the plan."""
    seen: set[Cause]

    @property
    def flagged(self) -> list[Flagged]:
        warning = uncertainty_warning(self.value.standard_uncertainty or 0)
        return flag(self.value, [Concern(Cause.UNCERTAINTY, warning)] if warning else [], self.seen)


@dataclass
class SentData:
    """An entry's current spectra and reported values of one sample, and the state of their job."""

    spectra: list[SpectrumSummary] = field(default_factory=list)
    reported: list[ValueSummary] = field(default_factory=list)
    is_pending: bool = False
    error: str | None = None
    """Why the job failed, or None if it has not."""


def sent_data_of(campaign: Campaign, entry_ids: set[UUID]) -> dict[tuple[UUID, UUID], SentData]:
    """Return the data keyed by entry id and sample id. They are empty where nothing was sent."""
    found: dict[str, SentData] = defaultdict(SentData)
    # Read the jobs first: if one is done, whatever is read afterwards is its result or newer.
    for job in Job.objects.filter(kind=reduce_spectra.name, group=campaign.id):
        found[job.subject].is_pending = job.is_unfinished
        found[job.subject].error = job.error if job.status == Status.FAILED else None
    spectra = Spectrum.objects.current().filter(entry__in=entry_ids).select_related("sample")
    in_order = spectra.defer("wavelength_nm", "value").order_by(
        *_ORDER, "polarisation", "replicate"
    )
    for summary in summaries_of(campaign, in_order):
        of_sample = found[reduction_subject(summary.spectrum.entry_id, summary.spectrum.sample_id)]
        of_sample.spectra.append(summary)
        of_sample.is_pending |= summary.status == "pending"  # it came in after the jobs were read
    values = ReportedValue.objects.current().filter(entry__in=entry_ids).select_related("sample")
    values = values.order_by(*_ORDER, "replicate")
    conditions, seen = PlanMatches(campaign).of_reported(values), seen_causes(entry_ids)
    for value in values:
        of_value = ValueSummary(value, conditions[value.id], seen[value.id])
        found[reduction_subject(value.entry_id, value.sample_id)].reported.append(of_value)
    sample_ids = campaign.samples.values_list("id", flat=True)
    return {(e, s): found[reduction_subject(e, s)] for e in entry_ids for s in sample_ids}
