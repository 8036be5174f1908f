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
from sunconic.interlab.completion import Completion
from sunconic.interlab.ranking import is_doubtful


@dataclass(frozen=True)
class Entered:
    """One entry's result in one cell."""

    entry: Entry
    result: Result
    exclusion: Exclusion | None
    admission: Admission | None
    revised: bool
    completion: Completion | None = None
    """What completing its spectrum did, if that was partial. `result` then holds it already."""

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

    def observation(self, cell: Cell, *, counts: bool, with_spectrum: bool) -> Observation:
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
            wavelength_nm=self.result.wavelength_nm if with_spectrum else None,
            reflectance=self.result.reflectance if with_spectrum else None,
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
    of_specimens: list[Entered] = field(default_factory=list)
    """The results that test the specimens' homogeneity. One that counts is in `scored` too."""


def method_of(campaign: Campaign) -> dict[str, Any]:
    """Return the campaign's method with `METHOD_VERSION`, as an evaluation stores it."""
    return {**campaign.method, "version": METHOD_VERSION}


def current_reductions(campaign: Campaign) -> QuerySet[Reduction]:
    """Return the campaign's current reductions, except of entries set aside and labs taken out."""
    current = Reduction.objects.filter(sample__campaign=campaign, is_current=True)
    return current.filter(entry__is_set_aside=False, entry__participation__taken_out_at=None)


def input_digest(campaign: Campaign) -> str:
    """Return a digest of the inputs, which changes whenever the campaign's evaluation would."""
    of_entry = "entry__code", "entry__counts", "entry__repeats", "entry__tests_homogeneity"
    rows = (
        current_reductions(campaign).values_list("id", "sample__code", *of_entry),
        _exclusions(campaign).values_list("id"),
        _admissions(campaign).values_list("id"),
        _references(campaign).values_list("id"),
    )
    return digest(campaign.method, *(sorted(each) for each in rows))


def cell_inputs(campaign: Campaign) -> list[CellInput]:
    """Return the input of each cell that has a result, if only a pilot's.

    Samples are in the plan's order. Within a sample, the plan's solar-weighted conditions come
    first, then its wavelengths and bands, then the derived cells.
    """
    reductions = list(current_reductions(campaign).order_by("entry__code"))
    results, by_id = defaultdict(list), {reduction.id: reduction for reduction in reductions}
    for result in Result.objects.filter(reduction__in=reductions):
        result.reduction = by_id[result.reduction_id]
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
            for group in _groups_of(entry, cells[place]):
                group.append(Entered(entry, result, exclusion, admission, revised))
    return sorted(cells.values(), key=_order)


def _groups_of(entry: Entry, given: CellInput) -> list[list[Entered]]:
    """Return the lists of a cell's input in which the entry's result belongs."""
    if entry.repeats_id:
        return [given.repeats]
    if not entry.tests_homogeneity:
        return [given.scored]
    return [given.of_specimens, given.scored] if entry.counts else [given.of_specimens]


def _keys_behind(result: Result, siblings: list[Result]) -> list[str]:
    """Return the keys of a result and of its sources. Excluding a source excludes the result.

    Only solar-weighted results are sources: a fault in the UVB says little of the whole spectrum.
    """
    weighted = (each for each in siblings if each.is_solar_weighted)
    if result.quantity not in Quantity.values:
        sources = [each for each in weighted if each.quantity in Quantity.values]
    elif result.origin == Origin.MODELLED or not result.is_solar_weighted:
        sources = [each for each in weighted if _is_measured_condition(each)]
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
    light = cell.band, cell.at_wavelength_nm or 0
    return *sample, not cell.is_planned, *light, cell.quantity, *angles, cell.label, cell.key


def _exclusions(campaign: Campaign) -> QuerySet[Exclusion]:
    return Exclusion.objects.filter(sample__campaign=campaign, lifted_at=None)


def _admissions(campaign: Campaign) -> QuerySet[Admission]:
    """Return the admissions in force. A consensus that ranks no results has none."""
    in_force = Admission.objects.filter(sample__campaign=campaign, lifted_at=None)
    return in_force if campaign.consensus == Consensus.ROBUST else in_force.none()


def _references(campaign: Campaign) -> QuerySet[ReferenceValue]:
    return ReferenceValue.objects.filter(sample__campaign=campaign, lifted_at=None)
