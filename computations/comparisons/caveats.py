"""What assigned values rest on, found without loading their scores."""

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
    """Adds `labs_in_consensus`, and for each flag how many of those labs' results have it."""
    inside = Q(scores__in_consensus=True)
    # Counted, since for an EXISTS of so rare a flag PostgreSQL reads every result of the site.
    flags = {flag: Count("scores", filter=inside & q) for flag, q in _FLAGS.items()}
    labs = Count("scores", filter=inside)
    # A query that counts loses the model's own order.
    return cells.annotate(labs_in_consensus=labs, **flags).order_by(
        *cells.query.order_by, "position"
    )


def caveats_in(cell: Cell) -> list[str]:
    """In words, for a cell from `with_caveats`."""
    return [CAVEATS[flag] for flag in _FLAGS if getattr(cell, flag)]
