"""Summaries of spectra (status, value, fits and warnings), read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from django.db.models import QuerySet

from computations.results.models import Fit, Origin, Verdict, WeightedValue
from computations.results.partial_results import partial_results
from computations.results.plan_matches import PlanMatches
from computations.results.tasks import reduce_spectra, reduction_subject
from computations.results.warning_groups import Flagged, flag
from labs.models import Campaign, Condition, Entry
from sitekit.jobs.models import Job, Status
from spectra.doubts import doubts_about, uncovered_in
from spectra.models import Spectrum
from spectra.plan_fit import SHARED_RANGE, PlanFit
from spectra.seen_marks import seen_causes
from spectra.uploads import BECAME_A_REPLICATE
from sunconic.checks import Cause, Concern
from sunconic.interlab.completion import can_complete, consequence
from sunconic.optics import SolarWeighted
from sunconic.readers.series import TAKEN_AS_REFLECTANCE

_ROUNDING = 0.00006
_MOST_IDS = 1000
_NO_FAULTS = (TAKEN_AS_REFLECTANCE, BECAME_A_REPLICATE)  # warnings that a lab cannot clear


@dataclass(frozen=True)
class SpectrumSummary:
    spectrum: Spectrum
    status: Literal["pending", "done", "failed"]
    error: str
    conditions: list[Condition]
    """The conditions that it counts for, a solar-weighted one first. Empty if off the plan."""
    weighted: WeightedValue | None
    fits: list[Fit]
    checks: list[Concern]
    """The warnings from the checks of the lab's own data."""
    seen: set[Cause]
    uses_model: bool
    """Whether its entry has a scatter model. If not, no result depends on a fit."""
    makes_a_result_partial: bool
    partial_mean: SolarWeighted | None
    """The measured result that it enters, if that is partial."""
    plan: PlanFit

    @property
    def condition(self) -> Condition | None:
        return self.conditions[0] if self.conditions else None

    @property
    def is_spot_reading(self) -> bool:
        """Whether it is a few wavelengths that count as they are, where the plan names one."""
        return self.spectrum.is_discrete and not all(c.is_solar_weighted for c in self.conditions)

    @property
    def solar_weighted(self) -> SolarWeighted | None:
        row = self.weighted
        if row is None or row.value is None or row.coverage is None:
            return None
        return SolarWeighted(row.value, row.coverage, row.partial, tuple(row.warnings))

    @property
    def data_doubts(self) -> list[Concern]:
        """The warnings about the data that may mean a mistake, as against those that explain."""
        of_reading = (text for text in self.spectrum.warnings if text not in _NO_FAULTS)
        doubts = [*(Concern(Cause.READING, text) for text in of_reading), *self.checks]
        if self.makes_a_result_partial and (weighted := self.solar_weighted):
            if (mean := self.partial_mean) and can_complete(weighted) and not can_complete(mean):
                return [*doubts, Concern(Cause.PARTIAL, f"{SHARED_RANGE} {consequence(mean)}")]
            cause = Cause.SMALL_GAP if can_complete(weighted) else Cause.PARTIAL
            return [*doubts, Concern(cause, consequence(weighted))]
        if self.uses_model or any(each.is_solar_weighted for each in self.conditions):
            return doubts
        return [each for each in doubts if each.cause not in (Cause.PARTIAL, Cause.SMALL_GAP)]

    @property
    def fit_doubts(self) -> list[Concern]:
        """The warnings about poor fits, for an entry that puts this spectrum through a model."""
        poor = (fit for fit in self.fits if fit.verdict == Verdict.POOR)
        fitted = [fit for fit in poor if str(self.spectrum.id) in fit.measurement_keys]
        return [Concern(Cause.POOR_FIT, fit.warnings[0]) for fit in fitted[:1]]

    @property
    def doubts(self) -> list[Concern]:
        return [*self.data_doubts, *(self.fit_doubts if self.uses_model else [])]

    @property
    def flagged(self) -> list[Flagged]:
        return flag(self.spectrum, self.doubts, self.seen)

    @property
    def needs_a_look(self) -> bool:
        return any(doubt.cause not in self.seen for doubt in self.doubts)

    @property
    def falls_short(self) -> bool:
        """Whether its range costs it a result that counts, even if the lab has seen the warning."""
        return any(doubt.cause in (Cause.PARTIAL, Cause.UNCOVERED) for doubt in self.doubts)

    @property
    def warnings(self) -> list[str]:
        """Every warning as a sentence, whether or not it is marked as seen."""
        of_weighting = self.weighted.warnings if self.weighted and not self.is_spot_reading else []
        of_fits = [text for fit in self.own_fits for text in fit.warnings if self.uses_model]
        setting = self.spectrum.setting
        off_plan = [] if self.plan.targets_at(setting) else [self.plan.why_off_the_plan(setting)]
        doubts = (doubt.text for doubt in self.doubts)
        found = [*self.spectrum.warnings, *doubts, *of_weighting, *of_fits, *off_plan]
        return list(dict.fromkeys(found))

    @property
    def remarks(self) -> list[str]:
        """The warnings that only explain."""
        doubts = {doubt.text for doubt in self.doubts}
        return [text for text in self.warnings if text not in doubts]

    @property
    def own_difference(self) -> float | None:
        """The lab's own solar-weighted value minus the computed one, or None if either is missing.

        Both come from the same spectrum, so the difference lies in the calculation alone.
        """
        own = self.spectrum.own_solar_weighted
        ours = self.weighted.value if self.weighted else None
        return None if own is None or ours is None else own - ours

    @property
    def own_rules(self) -> list[str]:
        """The integration rules that give the lab's own value, to two decimals of a percent."""
        own, by_rule = self.spectrum.own_solar_weighted, self.weighted and self.weighted.by_rule
        if own is None or not by_rule:
            return []
        return [rule for rule, value in by_rule.items() if abs(own - value) <= _ROUNDING]

    @property
    def own_fits(self) -> list[Fit]:
        """The fits to this spectrum's own setting, without joint fits."""
        key = str(self.spectrum.id)
        return [fit for fit in self.fits if not fit.joint and key in fit.measurement_keys]


def summaries_of(campaign: Campaign, spectra: Iterable[Spectrum]) -> list[SpectrumSummary]:
    spectra = list(spectra)
    # Read the jobs first: if one is done, whatever is read afterwards is its result or newer.
    subjects = [reduction_subject(spectrum.entry_id, spectrum.sample_id) for spectrum in spectra]
    found = Job.objects.filter(kind=reduce_spectra.name, subject__in=set(subjects))
    jobs = {job.subject: job for job in found}
    among = _holding(spectra)
    weighted = {each.spectrum_id: each for each in WeightedValue.objects.filter(spectrum__in=among)}
    checks = doubts_about(among)
    fits = _fits_by_spectrum(spectra)
    matches = PlanMatches(campaign)
    conditions = matches.of_spectra(among)
    entry_ids = {spectrum.entry_id for spectrum in spectra}
    seen = seen_causes(entry_ids)
    modelling = set(
        Entry.objects.filter(id__in=entry_ids).exclude(model="").values_list("id", flat=True)
    )
    partial = partial_results(entry_ids, campaign.weighting)
    behind_partial = {key for result in partial for key in result.spectrum_ids}
    measured = (result for result in partial if result.origin == Origin.MEASURED)
    means = {key: partial[result] for result in measured for key in result.spectrum_ids}

    def summary(spectrum: Spectrum, job: Job) -> SpectrumSummary:
        failed, row = job.status == Status.FAILED, weighted.get(spectrum.id)
        return SpectrumSummary(
            spectrum=spectrum,
            status="pending" if job.is_unfinished else "failed" if failed else "done",
            error=job.error if failed else "",
            conditions=conditions[spectrum.id],
            weighted=row,
            fits=fits[str(spectrum.id)],
            checks=checks.get(str(spectrum.id), []),
            seen=seen[spectrum.id],
            uses_model=spectrum.entry_id in modelling,
            makes_a_result_partial=bool(row and row.partial) and str(spectrum.id) in behind_partial,
            partial_mean=means.get(str(spectrum.id)),
            plan=matches.fit,
        )

    return [summary(each, jobs[subject]) for each, subject in zip(spectra, subjects, strict=True)]


def summary_of(spectrum: Spectrum) -> SpectrumSummary:
    """Return one summary. Before its job is done, it already tells what the spectrum misses."""
    (summary,) = summaries_of(spectrum.sample.campaign, [spectrum])
    if summary.status != "pending" or not spectrum.is_current:
        return summary
    checks = [each for each in summary.checks if each.cause != Cause.UNCOVERED]
    return replace(summary, checks=[*checks, *uncovered_in(summary.plan, spectrum)])


def _holding(spectra: list[Spectrum]) -> QuerySet[Spectrum]:
    """Return a queryset that includes these spectra.

    If there are too many ids for one query, it holds all the spectra of their entries.
    """
    if len(spectra) <= _MOST_IDS:
        return Spectrum.objects.filter(id__in=[spectrum.id for spectrum in spectra])
    return Spectrum.objects.filter(entry__in={spectrum.entry_id for spectrum in spectra})


def _fits_by_spectrum(spectra: list[Spectrum]) -> dict[str, list[Fit]]:
    by_spectrum = defaultdict(list)
    for fit in Fit.objects.filter(
        reduction__is_current=True,
        reduction__entry__in={spectrum.entry_id for spectrum in spectra},
        reduction__sample__in={spectrum.sample_id for spectrum in spectra},
    ):
        for spectrum_id in fit.spectrum_ids:
            by_spectrum[spectrum_id].append(fit)
    return by_spectrum
