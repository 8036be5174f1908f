"""Labels and groupings that the comparison's charts share."""

from collections import defaultdict
from collections.abc import Iterable

from computations.comparisons.blinded_records import ShownCell, ShownEntry, ShownScore
from computations.comparisons.models import Cell

OPEN_MARKERS = "Open markers are not in the assigned value."


def label_of(*scores: ShownScore) -> str:
    """Return an entry's legend label: its short name and the marks of the values drawn."""
    marks = dict.fromkeys(mark for score in scores for mark in score.marks)
    words = (m if all(m in score.marks for score in scores) else f"partly {m}" for m in marks)
    return ", ".join([scores[0].entry.short, *words])


def left_out(scores: Iterable[ShownScore]) -> list[bool]:
    """Return which of the scores get an open marker: those that are not in their assigned value."""
    return [not score.in_consensus for score in scores]


def scores_by_entry(cells: Iterable[ShownCell]) -> dict[ShownEntry, dict[int, ShownScore]]:
    """Return each entry's scores, keyed by their cell's index. Entries are sorted by code."""
    found: dict[ShownEntry, dict[int, ShownScore]] = defaultdict(dict)
    for place, cell in enumerate(cells):
        for score in cell.scores:
            found[score.entry][place] = score
    return dict(sorted(found.items(), key=lambda item: item[0].code))


def short_name(cell: Cell) -> str:
    """Return a cell's abbreviated name, for an axis with many cells."""
    if not cell.is_planned:
        return f"{cell.sample.code} {cell.label}"
    cone = "hem." if cell.acceptance_mrad is None else f"{cell.acceptance_mrad:g} mrad"
    specular = " spec." if cell.quantity == "specular" else ""
    return f"{cell.sample.code} {cell.incidence_deg:g}° {cone}{specular} {cell.light}".rstrip()


def reflectance_axis(*cells: Cell) -> str:
    """Return the label of an axis for the reflectances of these cells."""
    is_weighted = all(cell.is_solar_weighted for cell in cells)
    return "Solar-weighted reflectance, %" if is_weighted else "Reflectance, %"
