"""A published material's caveats for a field, and how far the cause of each may move its value."""

from collections import defaultdict
from collections.abc import Callable
from statistics import fmean
from uuid import UUID

import numpy as np

from computations.comparisons.models import Cell, Score
from labs.models import Consensus
from publications.catalogue.materials import (
    AGREED_OUTCOMES,
    PublishedMaterial,
    caveats_of,
    consensus_caveats,
    origin_caveat,
)
from sunconic.fields.caveats import COVERAGE_FACTOR, Effect
from sunconic.fields.whole import WholeSurface

DIFFERENT_LABS = (
    "The values at different angles come from different labs. Their offsets can pass for an "
    "effect of angle, and the uncertainty of the difference from near normal does not cover that."
)
NO_SURFACE = (
    "The surface of this version could not be computed, so what labs measured at other acceptance "
    "angles is not used."
)


def published_caveats(material: PublishedMaterial) -> dict[str, Effect | None]:
    """Return each caveat's effect by incidence angle, keyed by its text. None if it has no size."""
    cells = material.sun_conic_cells
    values: dict[UUID, dict[UUID, float]] = defaultdict(dict)
    of_models = defaultdict(list)
    inside = Score.objects.filter(cell__in=cells, in_consensus=True)
    columns = "cell", "entry", "result__value", "result__model_uncertainty"
    for cell_id, entry_id, value, part in inside.values_list(*columns):
        values[cell_id][entry_id] = value
        of_models[cell_id].append(part or 0.0)
    caveats = {
        text: _by_incidence(where, lambda cell: _doubt_of_consensus(cell, material.surface))
        for text, where in consensus_caveats(cells).items()
    }
    for text, where in caveats_of(cells, origin_caveat).items():
        # The mean, since an error that models share does not average down.
        caveats[text] = _by_incidence(where, lambda c: COVERAGE_FACTOR * fmean(of_models[c.id]))
    if len(labs := {frozenset(values[cell.id]) for cell in cells}) > 1:
        common = frozenset.intersection(*labs)
        caveats[DIFFERENT_LABS] = _by_incidence(cells, lambda c: _shift(c, values[c.id], common))
    if material.surface_failed:
        caveats[NO_SURFACE] = None
    return caveats


def _by_incidence(cells: list[Cell], effect_of: Callable[[Cell], float | None]) -> Effect | None:
    """Return the largest effect at each of the cells' incidence angles, or None if one has none."""
    effects: dict[float, float] = defaultdict(float)
    for cell in cells:
        if (effect := effect_of(cell)) is None or cell.incidence_deg is None:
            return None
        effects[cell.incidence_deg] = max(effects[cell.incidence_deg], effect)
    return dict(effects)


def _doubt_of_consensus(cell: Cell, surface: WholeSurface | None) -> float | None:
    """Return the level's uncertainty if that allows for the labs' spread, and else the spread."""
    is_allowed_for = cell.outcome in AGREED_OUTCOMES or cell.consensus == Consensus.ROBUST
    if cell.warnings or not is_allowed_for:
        return _spread(cell)
    if surface is None or surface.level_uncertainty is None:
        return _expanded(cell)
    at = np.array([[cell.incidence_deg], [cell.acceptance_mrad]], dtype=float)
    return COVERAGE_FACTOR * surface.surface(surface.level_uncertainty).on(*at).item()


def _shift(cell: Cell, values: dict[UUID, float], common: frozenset[UUID]) -> float | None:
    """Return how far the labs that some cells lack move this one's mean, or else its spread."""
    if not common:
        return _spread(cell)
    return abs(fmean(values.values()) - fmean(values[entry] for entry in common))


def _spread(cell: Cell) -> float | None:
    """Return the labs' standard deviation, or the expanded uncertainty if that is more."""
    return max(filter(None, (cell.standard_deviation, _expanded(cell))), default=None)


def _expanded(cell: Cell) -> float | None:
    return cell.standard_uncertainty and COVERAGE_FACTOR * cell.standard_uncertainty
