"""The inputs of an evaluation: the current results, and the coordinators' decisions."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from computations.comparisons.models import Admission, Cell, Exclusion, ReferenceValue
from computations.comparisons.revisions import Revisions
from computations.results.models import Origin, Reduction, Result
from labs.models import Campaign, Consensus, Entry, Quantity
from sitekit.jobs.digests import METHOD_VERSION, digest
from sunconic.interlab import LabValue, Observation
from sunconic.interlab.ranking import is_doubtful


@dataclass(frozen=True)
class Entered:
    """One entry's result in one cell."""

    entry: Entry
    result: Result
    exclusion: Exclusion | None
    admission: Admission | None
    revised: bool

    @property
    def is_sound(self) -> bool:
        return not self.result.partial and self.exclusion is None

    def lab_value(self) -> LabValue:
        result = self.result
        return LabValue(
            self.entry.code,
            result.value,
            result.standard_uncertainty,
            tuple(result.replicates),
            counts=self.entry.counts and self.is_sound,
            model_uncertainty=result.model_uncertainty or 0.0,
            doubtful=_is_doubtful(result),
            admitted=self.admission is not None,
        )

    def observation(self, cell: Cell, *, counts: bool) -> Observation:
        assert cell.incidence_deg is not None  # every condition of the plan has one
        return Observation(
            lab=self.entry.code,
            sample=cell.sample.code,
            quantity=cell.quantity,
            incidence_deg=cell.incidence_deg,
            acceptance_mrad=cell.acceptance_mrad,
            value=self.result.value,
            standard_uncertainty=self.result.standard_uncertainty,
            counts=counts,
            modelled=self.result.origin == Origin.MODELLED,
            wavelength_nm=self.result.wavelength_nm,
            reflectance=self.result.reflectance,
            group=str(self.entry.participation_id),
            model_uncertainty=self.result.model_uncertainty or 0.0,
        )


@dataclass(frozen=True)
class CellInput:
    cell: Cell
    """The unsaved cell, with only its sample, measurand and reference set."""
    scored: list[Entered] = field(default_factory=list)
    repeats: list[Entered] = field(default_factory=list)
    """The pilot labs' repeat results from after the round."""


def method_of(campaign: Campaign) -> dict[str, Any]:
    """Return the campaign's method with `METHOD_VERSION`, as an evaluation stores it."""
    return {**campaign.method, "version": METHOD_VERSION}


def current_reductions(campaign: Campaign) -> QuerySet[Reduction]:
    """Return the campaign's current reductions, without those of entries that are set aside."""
    current = Reduction.objects.filter(sample__campaign=campaign, is_current=True)
    return current.filter(entry__is_set_aside=False)


def input_digest(campaign: Campaign) -> str:
    """Return a digest of the inputs, which changes whenever the campaign's evaluation would."""
    of_entry = "entry__code", "entry__counts", "entry__repeats"
    rows = (
        current_reductions(campaign).values_list("id", "sample__code", *of_entry),
        _exclusions(campaign).values_list("id"),
        _admissions(campaign).values_list("id"),
        _references(campaign).values_list("id"),
    )
    return digest(campaign.method, *(sorted(each) for each in rows))


def cell_inputs(campaign: Campaign) -> list[CellInput]:
    """Return the input of each cell that has a result to score.

    Samples are in the plan's order. Within a sample, the plan's conditions precede derived cells.
    """
    reductions = list(current_reductions(campaign).order_by("entry__code"))
    results = defaultdict(list)
    for result in Result.objects.filter(reduction__in=reductions):
        results[result.reduction_id].append(result)
    entries = Entry.objects.filter(participation__campaign=campaign).in_bulk()
    samples = campaign.samples.in_bulk()
    references = {(each.sample_id, each.key): each for each in _references(campaign)}
    exclusions = {(e.entry_id, e.sample_id, e.key): e for e in _exclusions(campaign)}
    admissions = {(a.entry_id, a.sample_id, a.key): a for a in _admissions(campaign)}
    revisions = Revisions.of(campaign)

    cells: dict[tuple[UUID, str], CellInput] = {}
    for reduction in reductions:
        entry, sample = entries[reduction.entry_id], samples[reduction.sample_id]
        for result in results[reduction.id]:
            place = sample.id, result.key
            if place not in cells:
                cell = Cell(sample=sample, reference=references.get(place), **result.measurand)
                cells[place] = CellInput(cell)
            keys = _keys_behind(result, results[reduction.id])
            exclusion = next(
                filter(None, (exclusions.get((entry.id, sample.id, k)) for k in keys)), None
            )
            admission = admissions.get((entry.id, *place)) if _is_doubtful(result) else None
            revised = revisions.is_revised(reduction, result)
            group = cells[place].repeats if entry.repeats_id else cells[place].scored
            group.append(Entered(entry, result, exclusion, admission, revised))
    return sorted((each for each in cells.values() if each.scored), key=_order)


def _keys_behind(result: Result, siblings: list[Result]) -> list[str]:
    """Return the keys of a result and of its sources. Excluding a source excludes the result."""
    if result.quantity not in Quantity.values:
        sources = [each for each in siblings if each.quantity in Quantity.values]
    elif result.origin == Origin.MODELLED:
        sources = [each for each in siblings if _is_measured_condition(each)]
    else:
        return [result.key]
    spectra = set(result.spectrum_ids)
    return [result.key, *sorted(each.key for each in sources if spectra >= set(each.spectrum_ids))]


def _is_doubtful(result: Result) -> bool:
    return is_doubtful(result.origin == Origin.MODELLED, result.extrapolated, result.poor_fit)


def _is_measured_condition(result: Result) -> bool:
    return result.quantity in Quantity.values and result.origin == Origin.MEASURED


def _order(given: CellInput) -> tuple[Any, ...]:
    cell = given.cell
    angles = cell.incidence_deg or 0, cell.acceptance_mrad or 0
    sample = cell.sample.created_at, cell.sample.code
    return *sample, not cell.is_planned, cell.quantity, *angles, cell.label, cell.key


def _exclusions(campaign: Campaign) -> QuerySet[Exclusion]:
    return Exclusion.objects.filter(sample__campaign=campaign, lifted_at=None)


def _admissions(campaign: Campaign) -> QuerySet[Admission]:
    """Return the admissions in force. A consensus that ranks no results has none."""
    in_force = Admission.objects.filter(sample__campaign=campaign, lifted_at=None)
    return in_force if campaign.consensus == Consensus.ROBUST else in_force.none()


def _references(campaign: Campaign) -> QuerySet[ReferenceValue]:
    return ReferenceValue.objects.filter(sample__campaign=campaign, lifted_at=None)
