"""A published material's caveats for a field, and how far the cause of each may move its value."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from computations.comparisons.models import Cell, Score
from publications.catalogue.materials import (
    AGREED_OUTCOMES,
    PublishedMaterial,
    caveats_of,
    consensus_caveats,
    origin_caveat,
)
from sunconic.fields.caveats import COVERAGE_FACTOR

DIFFERENT_LABS = (
    "The values at different angles come from different labs. Their offsets can pass for an "
    "effect of angle, and the uncertainty of the difference from near normal does not cover that."
)
NO_SURFACE = (
    "The surface of this version could not be computed, so what labs measured at other acceptance "
    "angles is not used."
)


def published_caveats(material: PublishedMaterial) -> dict[str, float | None]:
    """Return each caveat's effect, keyed by its text. None means that it has no size.

    An effect is that of the worst cell concerned, however little of a field's weight lies there.
    """
    cells = material.sun_conic_cells
    entries, of_models = defaultdict(set), defaultdict(list)
    inside = Score.objects.filter(cell__in=cells, in_consensus=True)
    for cell_id, entry_id, part in inside.values_list("cell", "entry", "result__model_uncertainty"):
        entries[cell_id].add(entry_id)
        of_models[cell_id].append(part or 0.0)
    caveats = {
        text: _largest(map(_doubt_of_consensus, where))
        for text, where in consensus_caveats(cells).items()
    }
    for text, where in caveats_of(cells, origin_caveat).items():
        # The mean, since an error that models share does not average down.
        caveats[text] = COVERAGE_FACTOR * max(fmean(of_models[cell.id]) for cell in where)
    if len({frozenset(entries[cell.id]) for cell in cells}) > 1:
        caveats[DIFFERENT_LABS] = _largest(map(_spread, cells))
    if material.surface_failed:
        caveats[NO_SURFACE] = None
    return caveats


def _doubt_of_consensus(cell: Cell) -> float | None:
    """Return the uncertainty of a value that is merely indicative, and else the labs' spread."""
    is_agreed = cell.outcome in AGREED_OUTCOMES and not cell.warnings
    return _expanded(cell) if is_agreed else _spread(cell)


def _spread(cell: Cell) -> float | None:
    """Return the labs' standard deviation, or the expanded uncertainty if that is more."""
    return max(filter(None, (cell.standard_deviation, _expanded(cell))), default=None)


def _expanded(cell: Cell) -> float | None:
    return cell.standard_uncertainty and COVERAGE_FACTOR * cell.standard_uncertainty


def _largest(effects: Iterable[float | None]) -> float | None:
    every = list(effects)
    known = [effect for effect in every if effect is not None]
    return max(known) if known == every else None
