"""The progress of entries through a campaign's plan, read in a fixed number of queries."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from django.db import models

from computations.results.models import Origin, Reduction, Result
from computations.results.partial_results import partial_results
from computations.results.sent_data import SentData, sent_data_of
from computations.results.warning_groups import Flagged, Warnings, flag, grouped
from labs.models import Campaign, Condition, Entry, Sample
from spectra.models import ReportedValue, Spectrum
from spectra.plan_fit import BEAMS, OTHER_CONE, name_of
from sunconic.checks import Cause, Concern
from sunconic.interlab.completion import can_complete
from sunconic.reduction import Tolerance
from sunconic.reduction.matching import distance

_POOR_FIT = Concern(Cause.POOR_FIT, "The entry's model does not describe these measurements.")


class Stage(models.TextChoices):
    DONE = "done"
    MODELLED = "modelled"
    REPORTED = "reported"
    PARTIAL = "partial", "Will not count"
    LOOK = "look", "Needs a look"
    COMPUTING = "computing"
    MISSING = "missing"
    NOT_EXPECTED = "not-expected", "Not expected"


_STAGE_OF_ORIGIN: dict[str, Stage] = {
    Origin.MEASURED: Stage.DONE,
    Origin.MODELLED: Stage.MODELLED,
    Origin.REPORTED: Stage.REPORTED,
}


@dataclass(frozen=True)
class PlanCell:
    sample: Sample
    condition: Condition
    stage: Stage
    reason: str = ""
    """Why the cell has no result, or else its result's caveats."""
    result: Result | None = None
    spectra: tuple[Spectrum, ...] = ()
    is_reported: bool = False
    """Whether its result is a reported value, or will be."""

    @property
    def is_lacking(self) -> bool:
        """Whether the lab has yet to send what would give it a result that counts."""
        is_empty = self.result is None and self.stage in (Stage.LOOK, Stage.MISSING)
        return is_empty or self.stage == Stage.PARTIAL

    @property
    def replicate_range(self) -> float | None:
        values = self.result.replicates if self.result else []
        return max(values) - min(values) if values else None


@dataclass(frozen=True)
class Progress:
    entry: Entry
    cells: list[list[PlanCell]]
    """A row for each sample, with a cell for each condition."""
    sent: list[SentData] = field(default_factory=list)
    warnings: Warnings = field(default_factory=Warnings)
    reads_spots: bool = False
    """Whether it has sent only readings at single wavelengths, as a portable reflectometer does."""

    def count(self, *stages: str) -> int:
        return sum(cell.stage in stages for row in self.cells for cell in row)

    @property
    def done(self) -> int:
        """The number of cells that have a result that can count, whatever their warnings."""
        return self.count(*_STAGE_OF_ORIGIN.values())

    @property
    def total(self) -> int:
        return sum(map(len, self.cells)) - self.count(Stage.NOT_EXPECTED)

    @property
    def without_result(self) -> int:
        """The number of cells whose data give no result."""
        return self.count(Stage.LOOK)

    @property
    def too_partial(self) -> int:
        """The number of cells whose result lacks too much of its range to count."""
        return self.count(Stage.PARTIAL)

    @property
    def lacking(self) -> list[PlanCell]:
        return [cell for row in self.cells for cell in row if cell.is_lacking]

    @property
    def needs_a_model(self) -> bool:
        """Whether the entry lacks the scatter model that a cell with a few wavelengths needs."""
        spectra = (spectrum for cell in self.lacking for spectrum in cell.spectra)
        return not self.entry.model and any(spectrum.is_discrete for spectrum in spectra)

    @property
    def only_reports(self) -> bool:
        return any(s.reported for s in self.sent) and not any(s.spectra for s in self.sent)

    @property
    def spectra_off_the_plan(self) -> int:
        return sum(not each.conditions for sent in self.sent for each in sent.spectra)

    @property
    def values_off_the_plan(self) -> int:
        return sum(not each.conditions for sent in self.sent for each in sent.reported)

    @property
    def by_condition(self) -> list[tuple[PlanCell, ...]]:
        return list(zip(*self.cells, strict=True))


def owes_the_plan(entry: Entry) -> bool:
    """Return False for a lab that was taken out, and for an entry that only tests homogeneity."""
    return entry.participation.taken_out_at is None and (
        entry.counts or not entry.tests_homogeneity
    )


def progress_of(campaign: Campaign, entries: Iterable[Entry]) -> list[Progress]:
    """Return each entry's progress, unblinded. The caller checks who may see it."""
    entries = list(entries)
    samples, conditions = list(campaign.samples.all()), list(campaign.conditions.all())
    sent_data = sent_data_of(campaign, {entry.spectra_from_id or entry.id for entry in entries})
    current = Reduction.objects.filter(is_current=True, entry__in=entries)
    reductions = {(each.entry_id, each.sample_id): each for each in current}
    found = Result.objects.filter(reduction__in=current).defer("wavelength_nm", "reflectance")
    results = {(result.reduction_id, result.key): result for result in found}
    partial = partial_results([entry.id for entry in entries], campaign.weighting)
    completable = {r.id for r, weighted in partial.items() if weighted and can_complete(weighted)}
    tolerance = campaign.tolerance

    def cell(entry: Entry, sample: Sample, condition: Condition, sent: SentData) -> PlanCell:
        reduction, key = reductions.get((entry.id, sample.id)), str(condition.id)
        result = results.get((reduction.id, key)) if reduction else None
        why_missing = reduction.missing.get(key, "") if reduction else ""
        found = _cell(entry, sample, condition, sent, result, why_missing)
        if found.stage == Stage.MISSING:
            return replace(found, reason=_other_beam(condition, sent, tolerance) or found.reason)
        if result and found.stage in _STAGE_OF_ORIGIN.values():
            return _with_caveats(found, result, is_completable=result.id in completable)
        return found

    def progress(entry: Entry) -> Progress:
        sent = {s: sent_data[entry.spectra_from_id or entry.id, s.id] for s in samples}
        cells = [[cell(entry, s, c, sent[s]) for c in conditions] for s in samples]
        return _progress(entry, cells, list(sent.values()))

    return [progress(entry) for entry in entries]


def _cell(
    entry: Entry,
    sample: Sample,
    condition: Condition,
    sent: SentData,
    result: Result | None,
    why_missing: str,
) -> PlanCell:
    # Without a model, readings that the plan asks for are no failed attempt at a weighted value.
    needs_a_spectrum = condition.is_solar_weighted and not entry.model
    spectra = tuple(
        each.spectrum
        for each in sent.spectra
        if condition in each.conditions and not (needs_a_spectrum and each.is_spot_reading)
    )
    has_values = any(condition in each.conditions for each in sent.reported)
    may_be_modelled = bool(entry.model and sent.spectra)
    if not (result or spectra or has_values or may_be_modelled):
        stage, reason = Stage.MISSING, ""
    elif sent.is_pending:
        stage, reason = Stage.COMPUTING, ""
    elif sent.error is not None:
        stage, reason = Stage.LOOK, f"The computation failed: {sent.error}"
    elif result:
        stage, reason = _STAGE_OF_ORIGIN[result.origin], ""
    else:
        stage, reason = Stage.LOOK if spectra else Stage.MISSING, why_missing
    is_reported = stage == Stage.REPORTED or (has_values and not spectra)
    return PlanCell(sample, condition, stage, reason, result, spectra, is_reported)


def _with_caveats(cell: PlanCell, result: Result, *, is_completable: bool) -> PlanCell:
    """Return the cell with a few words on each caveat. The warnings give the details."""
    is_too_partial = result.partial and not is_completable
    caveats = {
        "partial range, to be completed": is_completable,
        "too much of the range is missing": is_too_partial,
        "poor fit": result.poor_fit,
        "extrapolated": result.extrapolated,
    }
    reason = "; ".join(words for words, holds in caveats.items() if holds)
    return replace(cell, stage=Stage.PARTIAL if is_too_partial else cell.stage, reason=reason)


def _other_beam(condition: Condition, sent: SentData, tolerance: Tolerance) -> str:
    """Return why sun-conic data at a specular condition's angles do not serve, or the reverse."""
    other, target = OTHER_CONE.get(condition.quantity), condition.target
    light = condition.wavelength_nm, condition.band
    values = [v.value for v in sent.reported if (v.value.wavelength_nm, v.value.band) == light]
    records: list[Spectrum | ReportedValue] = [*(s.spectrum for s in sent.spectra), *values]
    if other is None or not any(
        each.quantity == other
        and distance(each.incidence_deg, each.acceptance_mrad, target, tolerance) < math.inf
        for each in records
    ):
        return ""
    return (
        f"The data at these angles are {name_of(other)}, and {name_of(condition.quantity)} "
        f"reflectance takes {BEAMS[condition.quantity]}."
    )


def _progress(entry: Entry, cells: list[list[PlanCell]], sent: list[SentData]) -> Progress:
    spots = set() if entry.model else _spots_read(sent)

    def shown(cell: PlanCell) -> PlanCell:
        is_beyond = spots and (cell.condition.quantity, cell.condition.wavelength_nm) not in spots
        if cell.stage == Stage.MISSING and (is_beyond or not owes_the_plan(entry)):
            return replace(cell, stage=Stage.NOT_EXPECTED, reason="")
        return cell

    warnings = grouped(_flagged(entry, cells, sent))
    return Progress(entry, [list(map(shown, row)) for row in cells], sent, warnings, bool(spots))


def _spots_read(sent: list[SentData]) -> set[tuple[str, float | None]]:
    """Return the planned quantities and wavelengths of an entry that reads only single wavelengths.

    The set is empty for an entry that has sent a full spectrum or a weighted value.
    """
    spectra = [each for of_sample in sent for each in of_sample.spectra]
    values = [each for of_sample in sent for each in of_sample.reported]
    if any(not each.spectrum.is_discrete for each in spectra):
        return set()
    if any(each.value.wavelength_nm is None for each in values):
        return set()
    served = [*(each.conditions for each in spectra), *(each.conditions for each in values)]
    return {(c.quantity, c.wavelength_nm) for found in served for c in found if c.wavelength_nm}


def _flagged(entry: Entry, cells: list[list[PlanCell]], sent: list[SentData]) -> list[Flagged]:
    """Return an entry's warnings. Those about borrowed data stay with the entry that holds them."""
    results = (cell.result for row in cells for cell in row if cell.result)
    poorly_fitted = {key for result in results if result.poor_fit for key in result.spectrum_ids}
    holds_data, flagged = entry.spectra_from_id is None, []
    for summary in (each for of_sample in sent for each in of_sample.spectra):
        spectrum, doubts = summary.spectrum, summary.data_doubts if holds_data else []
        if entry.model and summary.fit_doubts:
            doubts += summary.fit_doubts
        elif str(spectrum.id) in poorly_fitted and spectrum.quantity != "hemispherical":
            doubts += [_POOR_FIT]
        flagged += flag(spectrum, doubts, summary.seen)
    if holds_data:
        flagged += (each for of_sample in sent for v in of_sample.reported for each in v.flagged)
    return flagged
