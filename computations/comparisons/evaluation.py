"""The evaluation of a campaign's current results: consensus, scores, findings and surfaces."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field

from computations.comparisons.inputs import CellInput, cell_inputs, input_digest, method_of
from computations.comparisons.models import (
    AssignedSurface,
    Cell,
    ConsensusSpectrum,
    Evaluation,
    Finding,
    Score,
)
from computations.comparisons.surfaces import surfaces_of
from computations.comparisons.units import PERCENT
from computations.results.models import Reduction
from computations.results.rows import fields_from
from labs.models import Campaign
from sunconic.interlab import (
    Comparison,
    Drift,
    Observation,
    compare,
    compare_spectra,
    diagnose,
    drift,
    precision,
)
from sunconic.interlab.ranking import ranked
from sunconic.interlab.spectra import SpectralComparison
from sunconic.optics import Weighting


@dataclass(frozen=True)
class UnsavedEvaluation:
    evaluation: Evaluation
    cells: list[Cell] = field(default_factory=list)
    scores: list[Score] = field(default_factory=list)
    spectra: list[ConsensusSpectrum] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    surfaces: list[AssignedSurface] = field(default_factory=list)

    def save(self) -> None:
        """Store this as the current evaluation, and delete older ones that nothing needs."""
        campaign = self.evaluation.campaign
        # Delete first, so that the evaluation being replaced survives for any page reading it.
        campaign.evaluations.filter(is_current=False, publications=None).delete()
        campaign.evaluations.filter(is_current=True).update(is_current=False)
        self.evaluation.save()
        Cell.objects.bulk_create(self.cells)
        Score.objects.bulk_create(self.scores)
        ConsensusSpectrum.objects.bulk_create(self.spectra)
        Finding.objects.bulk_create(self.findings)
        AssignedSurface.objects.bulk_create(self.surfaces)
        _discard_unused_reductions(campaign)


def evaluate_if_changed(campaign: Campaign) -> UnsavedEvaluation | None:
    """Return a new evaluation, or None if the current one was made from the same input."""
    unchanged = campaign.evaluations.filter(is_current=True, input_digest=input_digest(campaign))
    return None if unchanged.exists() else evaluate(campaign)


def evaluate(campaign: Campaign) -> UnsavedEvaluation:
    # Take the digest first: if the input changes meanwhile, this evaluation counts as stale.
    evaluation = Evaluation(
        campaign=campaign, method=method_of(campaign), input_digest=input_digest(campaign)
    )
    unsaved, weighting = UnsavedEvaluation(evaluation), campaign.weighting
    inputs = cell_inputs(campaign)
    drifts = [_pilot_drift(given) for given in inputs]
    of_sample = _drift_uncertainty_by_sample(inputs, drifts)
    observations = []
    for given, own_drift in zip(inputs, drifts, strict=True):
        is_reflectance = given.cell.unit == PERCENT
        borrowed = of_sample.get(given.cell.sample.code, 0.0) if is_reflectance else 0.0
        values = [entered.lab_value() for entered in given.scored]
        comparison = compare(
            values,
            consensus=campaign.consensus,
            sigma_pt=campaign.sigma_pt if is_reflectance else None,
            reference=given.cell.reference.reference if given.cell.reference else None,
            extra_uncertainty=own_drift.extra_uncertainty if own_drift else borrowed,
        )
        observed = _observations(given, comparison)
        spectra = compare_spectra(observed, comparison, weighting=weighting)
        _add_cell(unsaved, given, comparison, own_drift)
        given.cell.precision = asdict(precision(ranked(values, campaign.consensus)))
        _add_scores(unsaved, given, comparison, spectra)
        observations += observed
    _add_findings(unsaved, observations, of_sample, weighting)
    unsaved.surfaces.extend(surfaces_of(evaluation, inputs))
    return unsaved


def _pilot_drift(given: CellInput) -> Drift | None:
    """Return the largest drift that a pilot lab's repeat shows in this cell, or None."""
    before = {entered.entry.id: entered for entered in given.scored if entered.is_sound}
    drifts = [
        drift(*(each.result.replicates or each.result.value for each in (first, last)))
        for last in given.repeats
        if last.is_sound and last.entry.repeats_id and (first := before.get(last.entry.repeats_id))
    ]
    return max(drifts, key=lambda each: each.extra_uncertainty, default=None)


def _drift_uncertainty_by_sample(
    inputs: list[CellInput], drifts: list[Drift | None]
) -> dict[str, float]:
    """Return each sample's largest drift uncertainty over the plan's cells, keyed by its code.

    A sample that changed did so under the conditions that the pilot did not repeat, too.
    """
    largest: dict[str, float] = defaultdict(float)
    for given, found in zip(inputs, drifts, strict=True):
        if found and given.cell.is_planned:
            code = given.cell.sample.code
            largest[code] = max(largest[code], found.extra_uncertainty)
    return dict(largest)


def _add_cell(
    unsaved: UnsavedEvaluation, given: CellInput, comparison: Comparison, found: Drift | None
) -> None:
    cell = given.cell
    for name, value in fields_from(comparison, Cell).items():
        setattr(cell, name, value)
    cell.evaluation, cell.position = unsaved.evaluation, len(unsaved.cells)
    cell.chi_squared = comparison.chi_squared and asdict(comparison.chi_squared)
    cell.algorithm_a = comparison.algorithm_a and asdict(comparison.algorithm_a)
    cell.drift = found and asdict(found)
    unsaved.cells.append(cell)


def _add_scores(
    unsaved: UnsavedEvaluation,
    given: CellInput,
    comparison: Comparison,
    spectra: SpectralComparison | None,
) -> None:
    bands = {}
    if spectra is not None and len(spectra.labs) > 1:
        bands = {lab.lab: asdict(lab.bands) for lab in spectra.labs}
        unsaved.spectra.append(
            ConsensusSpectrum(
                cell=given.cell, wavelength_nm=spectra.wavelength_nm, reflectance=spectra.consensus
            )
        )
    unsaved.scores.extend(
        Score(
            cell=given.cell,
            bands=bands.get(lab.lab),
            **{**fields_from(entered, Score), **fields_from(lab, Score)},
        )
        for entered, lab in zip(given.scored, comparison.labs, strict=True)
    )


def _add_findings(
    unsaved: UnsavedEvaluation,
    observations: list[Observation],
    extra_uncertainty: dict[str, float],
    weighting: Weighting,
) -> None:
    findings = diagnose(
        observations,
        extra_uncertainty=extra_uncertainty,
        consensus=unsaved.evaluation.campaign.consensus,
        weighting=weighting,
    )
    entries = {score.entry.code: score.entry for score in unsaved.scores}
    cells = {
        (cell.sample.code, cell.quantity, cell.incidence_deg, cell.acceptance_mrad): cell
        for cell in unsaved.cells
    }
    unsaved.findings.extend(
        Finding(
            cell=cells[found.sample, found.quantity, found.incidence_deg, found.acceptance_mrad],
            entry=entries[found.lab],
            position=position,
            **fields_from(found, Finding),
        )
        for position, found in enumerate(findings)
    )


def _observations(given: CellInput, comparison: Comparison) -> list[Observation]:
    """Return the cell's observations for the diagnosis, or an empty list for a derived cell.

    A derived cell has no spectrum, and would only repeat its sources' findings.
    """
    if not given.cell.is_planned:
        return []
    pairs = zip(given.scored, comparison.labs, strict=True)
    return [entered.observation(given.cell, counts=score.counts) for entered, score in pairs]


def _discard_unused_reductions(campaign: Campaign) -> None:
    in_use = Score.objects.filter(cell__evaluation__campaign=campaign).values("result__reduction")
    outdated = Reduction.objects.filter(sample__campaign=campaign, is_current=False)
    outdated.exclude(id__in=in_use).delete()
