"""The progress of entries through a campaign's plan, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db import models

from computations.results.models import Origin, Reduction, Result
from computations.results.spectrum_summaries import SpectrumSummary, summaries_of
from labs.models import Campaign, Condition, Entry, Sample
from spectra.models import Spectrum

_PARTIAL = "Its range is partial, so it stays out of the consensus."
_EXTRAPOLATED = "It lies beyond the angles measured."
_POOR_FIT = "The model fits the measurements poorly."


class Stage(models.TextChoices):
    DONE = "done"
    MODELLED = "modelled"
    LOOK = "look", "Needs a look"
    COMPUTING = "computing"
    MISSING = "missing"


@dataclass(frozen=True)
class PlanCell:
    sample: Sample
    condition: Condition
    stage: Stage
    reason: str = ""
    result: Result | None = None
    spectra: tuple[Spectrum, ...] = ()

    @property
    def is_lacking(self) -> bool:
        return self.result is None and self.stage != Stage.COMPUTING

    @property
    def replicate_range(self) -> float | None:
        values = self.result.replicates if self.result else []
        return max(values) - min(values) if values else None


@dataclass(frozen=True)
class Progress:
    entry: Entry
    cells: list[list[PlanCell]]
    """A row for each sample, with a cell for each condition."""
    off_the_plan: int = 0

    def count(self, *stages: str) -> int:
        return sum(cell.stage in stages for row in self.cells for cell in row)

    @property
    def total(self) -> int:
        return sum(map(len, self.cells))

    @property
    def lacking(self) -> list[PlanCell]:
        return [cell for row in self.cells for cell in row if cell.is_lacking]

    @property
    def needs_a_model(self) -> bool:
        """Whether the entry lacks the scatter model that a cell with a few wavelengths needs."""
        spectra = (spectrum for cell in self.lacking for spectrum in cell.spectra)
        return not self.entry.model and any(spectrum.is_discrete for spectrum in spectra)

    @property
    def by_condition(self) -> list[tuple[PlanCell, ...]]:
        return list(zip(*self.cells, strict=True))


def progress_of(campaign: Campaign, entries: Iterable[Entry]) -> list[Progress]:
    """Return each entry's progress, unblinded. The caller checks who may see it."""
    entries = list(entries)
    samples, conditions = list(campaign.samples.all()), list(campaign.conditions.all())
    sources = {entry.spectra_from_id or entry.id for entry in entries}
    spectra = Spectrum.objects.current().filter(entry__in=sources).defer("wavelength_nm", "value")
    summaries: dict[tuple[UUID, UUID], list[SpectrumSummary]] = defaultdict(list)
    for summary in summaries_of(campaign, spectra):
        summaries[summary.spectrum.entry_id, summary.spectrum.sample_id].append(summary)
    current = Reduction.objects.filter(is_current=True, entry__in=entries)
    reductions = {(each.entry_id, each.sample_id): each for each in current}
    found = Result.objects.filter(reduction__in=current).defer("wavelength_nm", "reflectance")
    results = {(result.reduction_id, result.key): result for result in found}

    def cell(entry: Entry, sample: Sample, condition: Condition) -> PlanCell:
        reduction, key = reductions.get((entry.id, sample.id)), str(condition.id)
        of_sample = summaries[entry.spectra_from_id or entry.id, sample.id]
        here = [summary for summary in of_sample if summary.condition == condition]
        result = results.get((reduction.id, key)) if reduction else None
        is_plain = not (here or entry.model)  # nothing uploaded, so no reason is needed
        why_missing = reduction.missing.get(key, "") if reduction and not is_plain else ""
        stage, reason = _stage(result, why_missing, here, of_sample if entry.model else here)
        return PlanCell(sample, condition, stage, reason, result, tuple(o.spectrum for o in here))

    def off_the_plan(entry: Entry) -> int:
        groups = (summaries[entry.spectra_from_id or entry.id, sample.id] for sample in samples)
        return sum(summary.condition is None for group in groups for summary in group)

    return [
        Progress(e, [[cell(e, s, c) for c in conditions] for s in samples], off_the_plan(e))
        for e in entries
    ]


def _stage(
    result: Result | None,
    why_missing: str,
    here: list[SpectrumSummary],
    sources: list[SpectrumSummary],
) -> tuple[Stage, str]:
    """Return a cell's stage, and the reason to show with it.

    `here` are the spectra at this condition, and `sources` all that its result may depend on.
    """
    if any(summary.status == "pending" for summary in sources):
        return Stage.COMPUTING, ""
    if errors := [summary.error for summary in sources if summary.status == "failed"]:
        return Stage.LOOK, f"The computation failed: {errors[0]}"
    if result is None:
        return Stage.LOOK if here else Stage.MISSING, why_missing
    doubts = [doubt for summary in here for doubt in summary.doubts]
    doubts += [_PARTIAL] * result.partial + [_POOR_FIT] * result.poor_fit
    reason = " ".join(doubts[:1] + [_EXTRAPOLATED] * result.extrapolated)
    if doubts:
        return Stage.LOOK, reason
    if result.origin == Origin.MODELLED:
        return Stage.MODELLED, reason
    return Stage.DONE, ""
