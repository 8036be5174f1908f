"""What pilot labs show of the samples themselves: their drift, and their specimens' differences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from uuid import UUID

from computations.comparisons.inputs import CellInput
from computations.comparisons.models import Cell, Evaluation, HomogeneityTest
from computations.comparisons.units import PERCENT
from labs.models import Specimen
from sunconic.interlab import Drift, drift, homogeneity


def homogeneity_tests(
    evaluation: Evaluation, inputs: Sequence[CellInput]
) -> Iterator[HomogeneityTest]:
    """Yield an unsaved test for each cell in which a pilot has read two specimens or more."""
    campaign = evaluation.campaign
    specimens = Specimen.objects.filter(sample__campaign=campaign).values_list("id", "label")
    labels = {str(specimen_id): label for specimen_id, label in specimens}
    tested = [
        (given.cell, entered)
        for given in inputs
        for entered in given.of_specimens
        if len(entered.result.specimens) > 1 and entered.exclusion is None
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
        drift(*(each.result.replicates or each.result.value for each in (first, last)))
        for last in given.repeats
        if last.is_sound and last.entry.repeats_id and (first := before.get(last.entry.repeats_id))
    ]
    return max(drifts, key=lambda each: each.extra_uncertainty, default=None)


def _own_or_borrowed(cells: Sequence[Cell], measured: dict[Cell, float]) -> list[float]:
    """Return each cell's uncertainty: the one measured there, or else its sample's largest.

    A sample that changed, or whose specimens differ, does so under the other conditions too. The
    largest is that of the solar-weighted conditions, or failing those of single wavelengths. The
    ultraviolet bands lend nothing, since they vary far more than the whole.
    """
    weighted: dict[UUID, list[float]] = defaultdict(list)
    single: dict[UUID, list[float]] = defaultdict(list)
    for cell, uncertainty in measured.items():
        if cell.is_planned and not cell.band:
            (weighted if cell.is_solar_weighted else single)[cell.sample_id].append(uncertainty)

    def borrowed(cell: Cell) -> float:
        lent = weighted[cell.sample_id] or single[cell.sample_id]
        return max(lent, default=0.0) if cell.unit == PERCENT else 0.0

    return [measured[cell] if cell in measured else borrowed(cell) for cell in cells]
