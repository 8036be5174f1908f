"""The evaluation of a campaign's current results: consensus, scores, findings and surfaces."""

from dataclasses import asdict, dataclass, field

from computations.comparisons.completions import complete_results
from computations.comparisons.findings import findings_of
from computations.comparisons.inputs import CellInput, cell_inputs, input_digest, method_of
from computations.comparisons.models import (
    AssignedSurface,
    Cell,
    ConsensusSpectrum,
    Evaluation,
    Finding,
    HomogeneityTest,
    Score,
)
from computations.comparisons.pilots import allow_for_samples, homogeneity_tests
from computations.comparisons.surfaces import surfaces_of
from computations.comparisons.units import PERCENT
from computations.results.models import Reduction
from computations.results.rows import fields_from
from labs.models import Campaign
from sunconic.checks import is_flat
from sunconic.interlab import Comparison, Observation, compare, compare_spectra, precision
from sunconic.interlab.ranking import ranked
from sunconic.interlab.spectra import SpectralComparison


@dataclass(frozen=True)
class UnsavedEvaluation:
    evaluation: Evaluation
    cells: list[Cell] = field(default_factory=list)
    scores: list[Score] = field(default_factory=list)
    spectra: list[ConsensusSpectrum] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    surfaces: list[AssignedSurface] = field(default_factory=list)
    homogeneity_tests: list[HomogeneityTest] = field(default_factory=list)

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
        HomogeneityTest.objects.bulk_create(self.homogeneity_tests)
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
    complete_results(inputs, weighting)
    unsaved.homogeneity_tests.extend(homogeneity_tests(evaluation, inputs))
    allow_for_samples(inputs, unsaved.homogeneity_tests)
    compared, observed = [given for given in inputs if given.scored], {}
    for given in compared:
        cell, values = given.cell, [entered.lab_value() for entered in given.scored]
        comparison = compare(
            values,
            consensus=campaign.consensus,
            sigma_pt=campaign.sigma_pt if cell.unit == PERCENT else None,
            reference=cell.reference.reference if cell.reference else None,
            extra_uncertainty=cell.extra_uncertainty,
        )
        # A derived cell has no spectrum, and would only repeat its sources' findings.
        if cell.is_planned:
            observed[cell] = _observations(given, comparison)
        spectra = compare_spectra(observed.get(cell, ()), comparison, weighting=weighting)
        _add_cell(unsaved, given, comparison)
        cell.precision = asdict(precision(ranked(values, campaign.consensus)))
        _add_scores(unsaved, given, comparison, spectra)
    unsaved.findings.extend(findings_of(campaign, observed))
    unsaved.surfaces.extend(surfaces_of(evaluation, compared))
    return unsaved


def _add_cell(unsaved: UnsavedEvaluation, given: CellInput, comparison: Comparison) -> None:
    cell = given.cell
    for name, value in fields_from(comparison, Cell).items():
        setattr(cell, name, value)
    cell.evaluation, cell.position = unsaved.evaluation, len(unsaved.cells)
    cell.chi_squared = comparison.chi_squared and asdict(comparison.chi_squared)
    cell.algorithm_a = comparison.algorithm_a and asdict(comparison.algorithm_a)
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
            **fields_from(entered, Score)
            | fields_from(lab, Score)
            | {
                "bands": bands.get(lab.lab),
                "completion": entered.completion and asdict(entered.completion),
            },
        )
        for entered, lab in zip(given.scored, comparison.labs, strict=True)
    )


def _observations(given: CellInput, comparison: Comparison) -> list[Observation]:
    """Return the cell's observations. A flat line among real spectra only stands for its value."""
    curves = [each for each in given.scored if each.result.reflectance is not None]
    flat = {e.entry for e in curves if is_flat(e.result.wavelength_nm, e.result.reflectance)}
    stand_ins = flat if 2 * len(flat) <= len(curves) else set()
    return [
        each.observation(given.cell, counts=score.counts, with_spectrum=each.entry not in stand_ins)
        for each, score in zip(given.scored, comparison.labs, strict=True)
    ]


def _discard_unused_reductions(campaign: Campaign) -> None:
    in_use = Score.objects.filter(cell__evaluation__campaign=campaign).values("result__reduction")
    outdated = Reduction.objects.filter(sample__campaign=campaign, is_current=False)
    outdated.exclude(id__in=in_use).delete()
