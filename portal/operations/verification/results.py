"""The checks that recompute each step from file to score, from the stored step before it."""

import uuid
from collections.abc import Iterable, Iterator
from copy import copy

import numpy as np

from computations.comparisons.evaluation import evaluate
from computations.comparisons.models import (
    AssignedSurface,
    Cell,
    Evaluation,
    HomogeneityTest,
    Score,
)
from computations.results.models import Reduction, WeightedValue
from computations.results.reductions import reduce_if_changed
from computations.results.weighted_values import weigh
from labs.models import Record
from portal.operations.verification.checked import Checked, agree
from spectra.models import InputRole, Spectrum
from sunconic.readers import read_bytes
from sunconic.reduction import make_absolute


def check_spectra() -> Checked:
    checked = Checked("spectra")
    for spectrum_id in Spectrum.objects.values_list("id", flat=True).iterator():
        with checked.examining(name := f"spectrum {spectrum_id}"):
            spectrum = Spectrum.objects.select_related("file", "sample__campaign").get(
                id=spectrum_id
            )
            if not _is_in_its_file(spectrum):
                checked.faults.append(f"{name} is not what its file holds")
            stored = WeightedValue.objects.filter(spectrum=spectrum).first()
            (anew,) = weigh([_without_results(spectrum)], spectrum.sample.campaign.weighting)
            if stored and stored.method_digest == anew.method_digest:
                checked.compare(name, {"solar-weighted": stored}, {"solar-weighted": anew})
            else:
                checked.skipped += 1
    return checked


def check_reductions() -> Checked:
    checked = Checked("results")
    current = Reduction.objects.filter(is_current=True)
    for stored in current.select_related("entry", "sample__campaign").iterator():
        entry, sample = stored.entry, stored.sample
        with checked.examining(name := f"{sample.campaign.slug}, {sample.code}, {entry.code}"):
            spectra = entry.source.spectra.current().filter(sample=sample).order_by("created_at")
            reported = entry.source.reported_values.current().filter(sample=sample)
            anew = reduce_if_changed(_without_results(entry), sample, list(spectra), list(reported))
            if anew and anew.reduction.input_digest == stored.input_digest:
                old, new = stored.results.all(), anew.results
                checked.compare(name, {r.label: r for r in old}, {r.label: r for r in new})
                if not agree(_cones(stored), _cones(anew.reduction)):
                    checked.faults.append(f"{name}: its values by acceptance angle differ")
            else:
                checked.skipped += stored.results.count()
    return checked


def check_evaluations() -> Checked:
    checked = Checked("consensus values and scores")
    for stored in Evaluation.objects.filter(is_current=True).select_related("campaign"):
        with checked.examining(name := stored.campaign.slug):
            anew = evaluate(stored.campaign)
            old = _by_place(stored.cells.all(), Score.objects.filter(cell__evaluation=stored))
            if anew.evaluation.input_digest == stored.input_digest:
                checked.compare(name, old, _by_place(anew.cells, anew.scores))
                checked.faults += _surface_faults(name, stored.surfaces.all(), anew.surfaces)
                tests = stored.homogeneity_tests.all(), anew.homogeneity_tests
                if not _same_tests(*tests):
                    checked.faults.append(f"{name}: its tests of homogeneity differ")
            else:
                checked.skipped += len(old)
    return checked


def _cones(reduction: Reduction) -> list[list[float | None]]:
    return [[cone[key] for key in sorted(cone)] for cone in reduction.cones]


def _same_tests(stored: Iterable[HomogeneityTest], anew: Iterable[HomogeneityTest]) -> bool:
    old, new = ([test.homogeneity for test in tests] for tests in (stored, anew))
    return len(old) == len(new) and all(
        (a.specimens, a.passes, a.odd) == (b.specimens, b.passes, b.odd)
        and agree([*a.means, a.s_x, a.s_w, a.s_s], [*b.means, b.s_x, b.s_w, b.s_s])
        for a, b in zip(old, new, strict=True)
    )


def _surface_faults(
    name: str, stored: Iterable[AssignedSurface], anew: Iterable[AssignedSurface]
) -> Iterator[str]:
    """Yield a fault for each surface that differs, and for each that could not be made."""
    old, new = ({str(each): each for each in rows} for rows in (stored, anew))
    for key in sorted(old.keys() | new.keys()):
        if key not in old or key not in new:
            yield f"{name}, {key}: {'surplus' if key in old else 'missing'}"
        elif error := old[key].error or new[key].error:
            yield f"{name}, {key}: it could not be made ({error})"
        else:
            was, grid = old[key].grid or {}, new[key].grid or {}
            parts = [part for part in grid if not agree(was.get(part), grid[part])]
            parts += ["entry_codes"] * (old[key].entry_codes != new[key].entry_codes)
            yield from (f"{name}, {key}: {part} differs" for part in parts)


def _is_in_its_file(spectrum: Spectrum) -> bool:
    """Return whether the stored file still gives the spectrum's numbers.

    A relative scan is made absolute again, from the curves that were kept with it.
    """
    parsed = read_bytes(bytes(spectrum.file.content), spectrum.file.name, **spectrum.reading)
    curves = {each.role: (each.wavelength_nm, each.value) for each in spectrum.inputs.all()}
    stored = scan = (spectrum.wavelength_nm, spectrum.value)
    if curves:
        scan = curves.pop(InputRole.SCAN)
        absolute = make_absolute(*scan, **curves)
        if not agree((absolute.wavelength_nm, absolute.value), stored):
            return False
    return any(np.array_equal((each.wavelength_nm, each.value), scan) for each in parsed.series)


def _without_results[Row: Record](row: Row) -> Row:
    """Return a copy under a new id, since the jobs' functions skip a row that has a result."""
    twin = copy(row)
    twin.id = uuid.uuid4()
    return twin


def _by_place(cells: Iterable[Cell], scores: Iterable[Score]) -> dict[str, Record]:
    places = {cell.id: (str(cell), cell) for cell in cells}
    return {
        **dict(places.values()),
        **{f"{places[s.cell_id][0]}, entry {s.entry_id}": s for s in scores},
    }
