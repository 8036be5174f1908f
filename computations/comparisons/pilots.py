"""What pilot labs show of the samples themselves: their drift, and their specimens' differences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from statistics import fmean
from uuid import UUID

from computations.comparisons.inputs import CellInput
from computations.comparisons.models import Cell, Evaluation, HomogeneityTest
from computations.comparisons.units import PERCENT
from computations.results.models import Result
from labs.models import Specimen
from sunconic.interlab import Drift, drift, homogeneity


def homogeneity_tests(
    evaluation: Evaluation, inputs: Sequence[CellInput]
) -> Iterator[HomogeneityTest]:
    """Yield an unsaved test for each cell in which a pilot has read two specimens or more.

    An exclusion does not end the test: a lab's offset cancels among its specimens.
    """
    campaign = evaluation.campaign
    specimens = Specimen.objects.filter(sample__campaign=campaign).values_list("id", "label")
    labels = {str(specimen_id): label for specimen_id, label in specimens}
    tested = [
        (given.cell, entered)
        for given in inputs
        for entered in given.of_specimens
        if len(entered.result.specimens) > 1
    ]
    for position, (cell, entered) in enumerate(tested):
        readings = {labels[key]: values for key, values in entered.result.specimens.items()}
        found = homogeneity(dict(sorted(readings.items())), sigma_pt=campaign.sigma_pt)
        yield HomogeneityTest(
            evaluation=evaluation,
            sample=cell.sample,
            entry=entered.entry,
            position=position,
            figures=asdict(found),
            **cell.measurand,
        )


def allow_for_samples(inputs: Sequence[CellInput], tests: Sequence[HomogeneityTest]) -> None:
    """Set each cell's drift, and the uncertainty that the sample itself adds to it."""
    of_specimens: dict[tuple[UUID, str], float] = defaultdict(float)
    for test in tests:
        place = test.sample_id, test.key
        of_specimens[place] = max(of_specimens[place], test.homogeneity.s_s)
    drifting, differing = {}, {}
    for given in inputs:
        cell = given.cell
        if found := _pilot_drift(given):
            cell.drift, drifting[cell] = asdict(found), found.extra_uncertainty
        if (cell.sample_id, cell.key) in of_specimens:
            differing[cell] = of_specimens[cell.sample_id, cell.key]
    cells = [given.cell for given in inputs]
    for cell, of_drift, s_s in zip(
        cells, _own_or_borrowed(cells, drifting), _own_or_borrowed(cells, differing), strict=True
    ):
        cell.specimen_uncertainty, cell.extra_uncertainty = s_s, math.hypot(of_drift, s_s)


def _pilot_drift(given: CellInput) -> Drift | None:
    """Return the largest drift that a pilot lab's repeat shows in this cell, or None."""
    earlier = (*given.of_specimens, *given.scored)
    before = {entered.entry.id: entered for entered in earlier if entered.is_sound}
    drifts = [
        _drift_between(first.result, last.result)
        for last in given.repeats
        if last.is_sound and last.entry.repeats_id and (first := before.get(last.entry.repeats_id))
    ]
    return max(filter(None, drifts), key=lambda each: each.extra_uncertainty, default=None)


def _drift_between(first: Result, last: Result) -> Drift | None:
    """Return the change between two results. Named specimens are compared only with themselves."""
    if not (first.specimens and last.specimens):
        return drift(*(each.replicates or each.value for each in (first, last)))
    repeated = sorted(first.specimens.keys() & last.specimens.keys())
    if not repeated:
        return None
    levels = {key: fmean(first.specimens[key]) for key in repeated}
    before, after = (
        [value - levels[key] for key in repeated for value in each.specimens[key]]
        for each in (first, last)
    )
    # Where each was read once, nothing tells the repeatability, and nothing is left of `before`.
    return drift(before, after if len(before) > len(repeated) else fmean(after))


def _own_or_borrowed(cells: Sequence[Cell], measured: dict[Cell, float]) -> list[float]:
    """Return each cell's uncertainty: the one measured there, or else its sample's largest.

    A sample that changed, or whose specimens differ, does so under the other conditions too. The
    largest is that at the cell's own wavelength or band, or else the solar-weighted one, or else
    that of any wavelength. A band lends to no other light, since it varies far more than the whole.
    """
    by_light: dict[UUID, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    at_wavelengths: dict[UUID, float] = defaultdict(float)
    for cell, uncertainty in measured.items():
        if cell.is_planned:
            lent = by_light[cell.sample_id]
            lent[cell.light] = max(lent[cell.light], uncertainty)
        if cell.at_wavelength_nm is not None:
            at_wavelengths[cell.sample_id] = max(at_wavelengths[cell.sample_id], uncertainty)

    def borrowed(cell: Cell) -> float:
        lent = by_light[cell.sample_id]
        nearest = lent.get(cell.light, lent.get("", at_wavelengths[cell.sample_id]))
        return nearest if cell.unit == PERCENT else 0.0

    return [measured[cell] if cell in measured else borrowed(cell) for cell in cells]
