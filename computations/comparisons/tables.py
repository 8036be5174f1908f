"""Cells arranged for the tables of pages and reports."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from computations.comparisons.blinded_records import (
    ShownCell,
    ShownEntry,
    ShownHomogeneity,
    ShownScore,
)
from computations.comparisons.models import Cell
from labs.models import Quantity, Sample
from sunconic.interlab import PairDifference


@dataclass(frozen=True)
class Spread:
    """The cells with the least and the largest standard deviation among labs.

    They are taken from one sample's conditions of one quantity.
    """

    least: Cell
    largest: Cell


def by_sample(cells: Iterable[ShownCell]) -> dict[Sample, list[ShownCell]]:
    grouped = defaultdict(list)
    for each in cells:
        grouped[each.cell.sample].append(each)
    return dict(grouped)


def scores_in_order(cell: ShownCell, entries: Iterable[ShownEntry]) -> list[ShownScore | None]:
    """Return the cell's score for each of the entries, with None where an entry has none."""
    scores = {score.entry.id: score for score in cell.scores}
    return [scores.get(entry.id) for entry in entries]


def spreads(cells: Sequence[ShownCell]) -> tuple[list[Quantity], dict[Sample, list[Spread | None]]]:
    """Return the quantities, and for each sample a row with a `Spread` or None for each.

    Sutter et al. (2019) quote the largest standard deviation.
    """
    known = [each.cell for each in cells if each.cell.standard_deviation is not None]
    known = [cell for cell in known if cell.is_solar_weighted] or known
    series = defaultdict(list)
    for cell in sorted(known, key=lambda cell: cell.standard_deviation or 0):
        series[cell.sample, cell.quantity].append(cell)
    found = {place: Spread(each[0], each[-1]) for place, each in series.items()}
    quantities = [each for each in Quantity if any(cell.quantity == each for cell in known)]
    samples = dict.fromkeys(cell.sample for cell in known if cell.is_planned)
    return quantities, {s: [found.get((s, each.value)) for each in quantities] for s in samples}


def pair_matrix(cell: ShownCell) -> list[tuple[ShownScore, list[PairDifference | None]]]:
    """Return the upper triangle of pairwise differences: the row's entry minus the column's.

    The lower triangle would only mirror it.
    """
    pairs = {(pair.first, pair.second): pair for pair in cell.pairs()}
    codes = [score.entry.code for score in cell.scores]
    return [
        (score, [pairs.get((score.entry.code, code)) for code in codes[1:]])
        for score in cell.scores[:-1]
    ]


def uneven_samples(tests: Iterable[ShownHomogeneity]) -> list[str]:
    """Return the codes of the samples that fail a test of homogeneity, in the plan's order."""
    return list(dict.fromkeys(each.sample for each in tests if each.figures.passes is False))


def unscored_codes(cells: Sequence[ShownCell]) -> list[str]:
    """Return the codes of the entries whose missing uncertainty leaves a result unscored."""
    unscored = (
        each
        for each in cells
        if each.cell.counting_labs > 2 and not all(s.is_scored for s in each.scores)
    )
    return sorted(
        {s.entry.code for each in unscored for s in each.scores if s.standard_uncertainty is None}
    )
