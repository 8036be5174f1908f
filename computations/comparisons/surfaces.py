"""Each sample's surface of reflectance against both angles, as an evaluation computes it."""

import json
import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from uuid import UUID

from computations.comparisons.inputs import CellInput, current_reductions
from computations.comparisons.models import AssignedSurface, Evaluation
from labs.models import Campaign, Quantity
from sunconic.fields.assigned import AssignedPoint, assigned_surface
from sunconic.fields.lobes import Cone
from sunconic.interlab.ranking import ranked

logger = logging.getLogger(__name__)


def surfaces_of(evaluation: Evaluation, inputs: Iterable[CellInput]) -> Iterator[AssignedSurface]:
    """Yield an unsaved surface for each sample that has a sun-conic assigned value.

    Cones narrower than the sun give none. The inputs' cells must hold their assigned values by now.
    """
    campaign = evaluation.campaign
    by_sample = defaultdict(list)
    for given in inputs:
        cell = given.cell
        if cell.is_solar_weighted and cell.quantity in (Quantity.SUN_CONIC, Quantity.HEMISPHERICAL):
            by_sample[cell.sample].append(given)
    cones = _counting_cones(campaign)
    for sample, cells in by_sample.items():
        points = [point for given in cells if (point := _point(given, campaign.consensus))]
        if any(point.holds_the_sun for point in points):
            excluded = _excluded_codes(cells)
            kept = [cone for cone in cones[sample.id] if cone.lab not in excluded]
            yield _filled(AssignedSurface(evaluation=evaluation, sample=sample), points, kept)


def _counting_cones(campaign: Campaign) -> dict[UUID, list[Cone]]:
    """Return the cones of the entries that count, keyed by the sample's id."""
    counting = current_reductions(campaign).filter(entry__counts=True)
    cones: dict[UUID, list[Cone]] = defaultdict(list)
    for sample_id, code, stored in counting.values_list("sample", "entry__code", "cones"):
        cones[sample_id] += [Cone(code, **each) for each in stored]
    return cones


def _point(given: CellInput, consensus: str) -> AssignedPoint | None:
    cell = given.cell
    if cell.assigned_value is None or cell.incidence_deg is None:
        return None
    values = ranked([entered.lab_value() for entered in given.scored], consensus)
    return AssignedPoint(
        cell.incidence_deg,
        cell.acceptance_mrad if cell.quantity == Quantity.SUN_CONIC else None,
        cell.assigned_value,
        cell.standard_uncertainty,
        tuple(value for value in values if value.counts),
    )


def _excluded_codes(cells: list[CellInput]) -> set[str]:
    """Return the entries with an excluded sun-conic result: its fault may be in their cones too."""
    return {
        entered.entry.code
        for given in cells
        for entered in given.scored
        if entered.exclusion and given.cell.quantity == Quantity.SUN_CONIC
    }


def _filled(
    surface: AssignedSurface, points: list[AssignedPoint], cones: list[Cone]
) -> AssignedSurface:
    """Return the surface with its grid, or with the error: the scores must not fail with it."""
    try:
        grid = assigned_surface(points, cones).as_dict()
        json.dumps(grid, allow_nan=False)  # the database would refuse the whole evaluation
    except Exception as error:
        campaign = surface.evaluation.campaign
        logger.exception("The surface of %s in %s failed.", surface.sample.code, campaign.slug)
        surface.error = str(error) or type(error).__name__
    else:
        surface.grid, surface.entry_codes = grid, sorted({cone.lab for cone in cones})
    return surface
