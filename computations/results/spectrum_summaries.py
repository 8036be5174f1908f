"""Summaries of spectra (status, value, fits and warnings), read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from django.db.models import QuerySet

from computations.results.models import Fit, Verdict, WeightedValue
from computations.results.tasks import reduce_spectra, reduction_subject
from labs.models import Campaign, Condition
from sitekit.jobs.models import Job, Status
from spectra.doubts import doubts_about
from spectra.models import Spectrum
from spectra.uploads import BECAME_A_REPLICATE, OFF_THE_PLAN
from sunconic.readers.series import TAKEN_AS_REFLECTANCE
from sunconic.reduction import match_target

_ROUNDING = 0.00006
_MOST_IDS = 1000
_NO_FAULTS = (TAKEN_AS_REFLECTANCE, BECAME_A_REPLICATE)  # warnings that a lab cannot clear


@dataclass(frozen=True)
class SpectrumSummary:
    spectrum: Spectrum
    status: Literal["pending", "done", "failed"]
    error: str
    condition: Condition | None
    """The matching condition, or None if the spectrum is off the plan."""
    weighted: WeightedValue | None
    fits: list[Fit]
    checks: list[str]
    """The warnings from the checks of the lab's own data."""

    @property
    def doubts(self) -> list[str]:
        """The warnings that may mean a mistake, as against those that only explain."""
        has_value = self.weighted is not None and self.weighted.value is not None
        of_weighting = self.weighted.warnings if self.weighted and has_value else []
        poor_fits = [fit for fit in self.own_fits if fit.verdict == Verdict.POOR]
        of_fits = [fit.warnings[0] for fit in poor_fits]
        of_reading = [text for text in self.spectrum.warnings if text not in _NO_FAULTS]
        return [*of_reading, *of_weighting, *self.checks, *of_fits]

    @property
    def warnings(self) -> list[str]:
        of_weighting = self.weighted.warnings if self.weighted else []
        of_fits = [text for fit in self.own_fits for text in fit.warnings]
        off_plan = [] if self.condition else [OFF_THE_PLAN]
        found = [*self.spectrum.warnings, *self.doubts, *of_weighting, *of_fits, *off_plan]
        return list(dict.fromkeys(found))

    @property
    def remarks(self) -> list[str]:
        """The warnings that only explain."""
        return [text for text in self.warnings if text not in self.doubts]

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
    plan = {condition.target: condition for condition in campaign.conditions.all()}

    def summary(spectrum: Spectrum, job: Job) -> SpectrumSummary:
        angles = spectrum.incidence_deg, spectrum.acceptance_mrad
        target = match_target(spectrum.quantity, *angles, plan, campaign.tolerance)
        failed = job.status == Status.FAILED
        return SpectrumSummary(
            spectrum=spectrum,
            status="pending" if job.is_unfinished else "failed" if failed else "done",
            error=job.error if failed else "",
            condition=plan[target] if target else None,
            weighted=weighted.get(spectrum.id),
            fits=fits[str(spectrum.id)],
            checks=checks.get(str(spectrum.id), []),
        )

    return [summary(each, jobs[subject]) for each, subject in zip(spectra, subjects, strict=True)]


def summary_of(spectrum: Spectrum) -> SpectrumSummary:
    return summaries_of(spectrum.sample.campaign, [spectrum])[0]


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
