"""The results that a lab changed after unblinding, by an upload or by a withdrawal."""

from dataclasses import dataclass
from typing import Self
from uuid import UUID

from computations.comparisons.models import BlindState
from computations.results.models import Reduction, Result
from labs.models import Campaign, Entry, Sample
from labs.visibility import UNBLINDED
from spectra.models import ReportedValue, Spectrum


@dataclass(frozen=True)
class Revisions:
    uploaded_late: set[str]
    blind: dict[tuple[UUID, UUID], dict[str, list[str]]]

    @classmethod
    def of(cls, campaign: Campaign) -> Self:
        late = {"sample__campaign": campaign, "after_unblinding": True}
        sent = (Spectrum.objects.filter(**late), ReportedValue.objects.filter(**late))
        states = BlindState.objects.filter(sample__campaign=campaign)
        return cls(
            {str(key) for each in sent for key in each.values_list("id", flat=True)},
            {(each.entry_id, each.sample_id): each.spectrum_ids for each in states},
        )

    def is_revised(self, reduction: Reduction, result: Result) -> bool:
        """Return whether the result uses data sent after unblinding, or has lost some."""
        before = self.blind.get((reduction.entry_id, reduction.sample_id), {}).get(result.key, [])
        now = set(result.spectrum_ids)
        return bool(now & self.uploaded_late or set(before) - now)


def keep_blind_state(entry: Entry, sample: Sample) -> None:
    """Record which spectra the entry's results use, at their first change after unblinding.

    Call it when the spectra change, before the results are recomputed. It covers the entries that
    borrow these spectra too.
    """
    if not Campaign.objects.filter(id=sample.campaign_id, state__in=UNBLINDED).exists():
        return
    for each in [entry, *entry.borrowers.all()]:
        results = Result.objects.filter(
            reduction__entry=each, reduction__sample=sample, reduction__is_current=True
        )
        spectrum_ids = dict(results.values_list("key", "spectrum_ids"))
        BlindState.objects.get_or_create(
            entry=each, sample=sample, defaults={"spectrum_ids": spectrum_ids}
        )
