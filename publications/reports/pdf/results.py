"""The report's tables of one sample."""

import math
from collections.abc import Iterator, Sequence

from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.charts.common import scores_by_entry
from computations.comparisons.models import Cell
from computations.results.derived.fields import note_on
from publications.reports.edition import PublishedSample
from publications.reports.pdf.common import deviation, expanded, row_name, terms_of, value
from publications.reports.pdf.document import Column, Marked, Row, Table, figures
from publications.reports.wording import remarks_on, summary_of
from sitekit.pagekit.templatetags.pagekit import signed

MOST_CONDITIONS_ABREAST = 5

HOW_TO_READ = (
    "Values are reflectances in percent, and solar-weighted unless their condition names a "
    "wavelength or an ultraviolet band. Differences and uncertainties are in "
    "percentage points (%-p). U and ± are expanded uncertainties (k = 2). “Labs” says how many of "
    "the results are in the assigned value. “All labs” and s are the labs' mean and plain standard "
    "deviation, whether or not they agree. Where labs sent replicates, s_r and s_R are the "
    "repeatability and reproducibility of ISO 5725-2. Under a lab's value stand its deviation from "
    "the assigned value and its scores. Each score is the value less a centre, over a divisor, and "
    "these two follow it in parentheses. A value in square brackets is not in the assigned value."
)


def assigned_table(sample: PublishedSample) -> Table:
    replicated = any(each.cell.precision.get("repeatability") is not None for each in sample.cells)
    precision = {"s_r": "repeatability", "s_R": "reproducibility"} if replicated else {}
    rows: list[Row] = [
        [
            row_name(cell),
            value(cell, cell.assigned_value),
            expanded(cell, cell.standard_uncertainty),
            f"{each.labs_in_consensus} of {len(each.scores)}",
            value(cell, cell.all_lab_value),
            value(cell, cell.standard_deviation),
            *(value(cell, cell.precision.get(name)) for name in precision.values()),
            Marked(summary_of(cell), _rests_on(each)),
        ]
        for each in sample.cells
        for cell in [each.cell]
    ]
    numbers = figures("Assigned, %", "U", "Labs", "All labs", "s", *precision)
    columns = [Column("Condition", 5), *numbers, Column("Outcome", 6)]
    note = note_on(each.cell for each in sample.cells)
    return Table(f"Assigned values of {sample.code}", columns, rows, note)


def lab_tables(sample: PublishedSample) -> Iterator[Table]:
    """Yield tables of labs (rows) by conditions (columns), split to fit the page's width."""
    count = len(sample.cells)
    abreast = math.ceil(count / math.ceil(count / MOST_CONDITIONS_ABREAST))
    for start in range(0, count, abreast):
        caption = f"The labs' values of {sample.code}, in %{', continued' if start else ''}"
        yield _lab_table(caption, sample.cells[start : start + abreast])


def _lab_table(caption: str, cells: Sequence[ShownCell]) -> Table:
    rows: list[Row] = [
        [entry.code, *(_marked(each.cell, scores.get(place)) for place, each in enumerate(cells))]
        for entry, scores in scores_by_entry(cells).items()
    ]
    headings = (row_name(each.cell).replace(", ", "\n", 1) for each in cells)
    return Table(caption, [Column("Lab"), *figures(*headings, share=1)], rows)


def _marked(cell: Cell, score: ShownScore | None) -> Marked:
    if score is None:
        return Marked("–")
    text = value(cell, score.value)
    if score.standard_uncertainty:
        text += f" ± {expanded(cell, score.standard_uncertainty)}"
    parts = terms_of(cell, score)
    scores = [
        f"{label} {signed(getattr(score, name))} {parts[name]}"
        for name, label in (("en", "En"), ("z", "z"))
        if name in parts
    ]
    lines = [deviation(cell, score), *scores, ", ".join(remarks_on(score))]
    detail = "\n".join(filter(None, lines))
    return Marked(text if score.in_consensus else f"[{text}]", detail, score.signal)


def _rests_on(cell: ShownCell) -> str:
    return f"some values {', '.join(cell.caveats)}" if cell.caveats else ""
