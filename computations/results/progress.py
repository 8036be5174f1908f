"""How far entries are with a campaign's plan, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db import models

from computations.results.models import Origin, Reduction, Result
from computations.results.outcomes import Outcome, outcomes_of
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
class Cell:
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

    def blinded(self) -> "Cell":
        """Only whether it has come in."""
        return Cell(self.sample, self.condition, Stage.MISSING if self.is_lacking else Stage.DONE)


@dataclass(frozen=True)
class Progress:
    entry: Entry
    cells: list[list[Cell]]
    """By sample, then by condition."""
    off_the_plan: int = 0

    def count(self, *stages: str) -> int:
        return sum(cell.stage in stages for row in self.cells for cell in row)

    @property
    def total(self) -> int:
        return sum(map(len, self.cells))

    @property
    def lacking(self) -> list[Cell]:
        return [cell for row in self.cells for cell in row if cell.is_lacking]

    @property
    def needs_a_model(self) -> bool:
        """Whether a few wavelengths stand where the entry has no way to give a value."""
        spectra = (spectrum for cell in self.lacking for spectrum in cell.spectra)
        return not self.entry.model and any(spectrum.is_discrete for spectrum in spectra)

    @property
    def by_condition(self) -> list[tuple[Cell, ...]]:
        return list(zip(*self.cells, strict=True))

    def blinded(self) -> "Progress":
        return Progress(self.entry, [[cell.blinded() for cell in row] for row in self.cells])


def progress_of(campaign: Campaign, entries: Iterable[Entry]) -> list[Progress]:
    entries = list(entries)
    samples, conditions = list(campaign.samples.all()), list(campaign.conditions.all())
    sources = {entry.spectra_from_id or entry.id for entry in entries}
    spectra = Spectrum.objects.current().filter(entry__in=sources).defer("wavelength_nm", "value")
    outcomes: dict[tuple[UUID, UUID], list[Outcome]] = defaultdict(list)
    for outcome in outcomes_of(campaign, spectra):
        outcomes[outcome.spectrum.entry_id, outcome.spectrum.sample_id].append(outcome)
    current = Reduction.objects.filter(is_current=True, entry__in=entries)
    reductions = {(each.entry_id, each.sample_id): each for each in current}
    found = Result.objects.filter(reduction__in=current).defer("wavelength_nm", "reflectance")
    results = {(result.reduction_id, result.key): result for result in found}

    def cell(entry: Entry, sample: Sample, condition: Condition) -> Cell:
        reduction, key = reductions.get((entry.id, sample.id)), str(condition.id)
        of_sample = outcomes[entry.spectra_from_id or entry.id, sample.id]
        here = [outcome for outcome in of_sample if outcome.condition == condition]
        result = results.get((reduction.id, key)) if reduction else None
        is_plain = not (here or entry.model)  # it is missing because it has not been uploaded
        why_missing = reduction.missing.get(key, "") if reduction and not is_plain else ""
        stage, reason = _stage(result, why_missing, here, of_sample if entry.model else here)
        return Cell(sample, condition, stage, reason, result, tuple(o.spectrum for o in here))

    def off_the_plan(entry: Entry) -> int:
        groups = (outcomes[entry.spectra_from_id or entry.id, sample.id] for sample in samples)
        return sum(outcome.condition is None for group in groups for outcome in group)

    return [
        Progress(e, [[cell(e, s, c) for c in conditions] for s in samples], off_the_plan(e))
        for e in entries
    ]


def _stage(
    result: Result | None, why_missing: str, here: list[Outcome], sources: list[Outcome]
) -> tuple[Stage, str]:
    """`here` are the spectra at this condition, and `sources` all that its result may rest on."""
    if any(outcome.status == "pending" for outcome in sources):
        return Stage.COMPUTING, ""
    if errors := [outcome.error for outcome in sources if outcome.status == "failed"]:
        return Stage.LOOK, f"The computation failed: {errors[0]}"
    if result is None:
        return Stage.LOOK if here else Stage.MISSING, why_missing
    doubts = [doubt for outcome in here for doubt in outcome.doubts]
    doubts += [_PARTIAL] * result.partial + [_POOR_FIT] * result.poor_fit
    reason = " ".join(doubts[:1] + [_EXTRAPOLATED] * result.extrapolated)
    if doubts:
        return Stage.LOOK, reason
    if result.origin == Origin.MODELLED:
        return Stage.MODELLED, reason
    return Stage.DONE, ""
