"""The completion of partial results from the other labs' spectra, before they are compared."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from uuid import UUID

from computations.comparisons.inputs import CellInput, Entered
from computations.comparisons.models import completed
from computations.results.derived import DERIVATIONS
from computations.results.models import Origin, Result
from sunconic.interlab.completion import Completion, LabSpectrum, complete
from sunconic.optics import Weighting


def complete_results(inputs: Sequence[CellInput], weighting: Weighting) -> None:
    """Replace each partial result that can be completed, and what is derived from it, in place."""
    by_sample = defaultdict(list)
    for given in inputs:
        by_sample[given.cell.sample_id].append(given)
    for cells in by_sample.values():
        _complete_spectra(cells, weighting)
        _derive_again(cells)


def _complete_spectra(cells: list[CellInput], weighting: Weighting) -> None:
    measured = [
        spectrum
        for given in cells
        for entered in given.scored
        if entered.result.origin == Origin.MEASURED and entered.exclusion is None
        if (spectrum := _spectrum_of(entered))
    ]
    for group, place, entered in _partial(cells):
        own = _spectrum_of(entered)
        if own and (completion := complete(own, measured, weighting)):
            group[place] = _with(entered, completion)


def _derive_again(cells: list[CellInput]) -> None:
    """Complete the derived results that were partial only because their sources were."""
    sources: dict[UUID, list[Entered]] = defaultdict(list)
    for given in cells:
        for entered in given.scored if given.cell.is_planned else ():
            sources[entered.entry.id].append(entered)
    anew = {
        (entry_id, result.key): result
        for entry_id, own in sources.items()
        if any(entered.completion for entered in own)
        for derivation in DERIVATIONS
        for result in derivation.derive(own[0].result.reduction, [each.result for each in own])
    }
    for group, place, entered in _partial([each for each in cells if not each.cell.is_planned]):
        whole = anew.get((entered.entry.id, entered.result.key))
        if whole and not whole.partial:
            group[place] = _with(entered, _change_between(entered.result, whole))


def _partial(cells: list[CellInput]) -> Iterator[tuple[list[Entered], int, Entered]]:
    """Yield each partial result, after its list and its place in that."""
    for given in cells:
        for group in (given.scored, given.repeats):
            yield from ((group, at, each) for at, each in enumerate(group) if each.result.partial)


def _with(entered: Entered, completion: Completion) -> Entered:
    return replace(entered, result=completed(entered.result, completion), completion=completion)


def _change_between(partial: Result, whole: Result) -> Completion:
    before, after = (each.standard_uncertainty or 0.0 for each in (partial, whole))
    return Completion(whole.value - partial.value, math.sqrt(max(0.0, after**2 - before**2)))


def _spectrum_of(entered: Entered) -> LabSpectrum | None:
    result = entered.result
    if result.wavelength_nm is None or result.reflectance is None:
        return None
    lab = str(entered.entry.participation_id)
    return LabSpectrum(lab, result.key, result.wavelength_nm, result.reflectance)
