"""The caveats of assigned values, found without loading their scores."""

from django.db.models import Count, Q, QuerySet

from computations.comparisons.models import Cell
from computations.results.models import Origin

CAVEATS = {
    "modelled": "modelled",
    "extrapolated": "extrapolated",
    "poor_fit": "poor fit",
    "partial": "partial range",
}
_FLAGS = {
    "modelled": Q(scores__result__origin=Origin.MODELLED),
    "extrapolated": Q(scores__result__extrapolated=True),
    "poor_fit": Q(scores__result__poor_fit=True),
}


def with_caveats(cells: QuerySet[Cell]) -> QuerySet[Cell]:
    """Annotate cells with `labs_in_consensus`, and with a count for each caveat flag.

    Each count is the number of results in the consensus that have the flag.
    """
    inside = Q(scores__in_consensus=True)
    # Count, not Exists: for so rare a flag, EXISTS makes PostgreSQL scan every result of the site.
    flags = {flag: Count("scores", filter=inside & q) for flag, q in _FLAGS.items()}
    labs = Count("scores", filter=inside)
    # An aggregating query drops `Meta.ordering`.
    return cells.annotate(labs_in_consensus=labs, **flags).order_by(
        *cells.query.order_by, "position"
    )


def caveats_in(cell: Cell) -> list[str]:
    """Return the labels of a cell's caveats. The cell must come from `with_caveats`."""
    return [CAVEATS[flag] for flag in _FLAGS if getattr(cell, flag)]
