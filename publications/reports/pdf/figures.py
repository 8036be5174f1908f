"""The figures of the report. They are few, as each costs more time than many tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from computations.comparisons.blinded_records import ShownCell
from computations.comparisons.charts import acceptance_charts, differences_chart, incidence_charts
from computations.comparisons.charts.common import OPEN_MARKERS, left_out, scores_by_entry
from computations.comparisons.models import Cell
from computations.comparisons.units import PERCENT
from publications.reports.edition import Edition, PublishedSample
from publications.reports.pdf.document import Figure
from sitekit.pagekit.charts import Band, Chart, Trace
from sunconic.plotting import PALETTE

SPECTRAL_KINDS = ("spectral_band", "wavelength_shift", "detector_step")


def overview_figure(edition: Edition) -> Iterator[Figure]:
    if chart := _deviations_by_lab(edition.cells, bars=False):
        note = f"A point for each sample and condition, in the order of the tables. {OPEN_MARKERS}"
        yield Figure("Each lab's deviations from the assigned values", [chart], note)


def sample_figure(sample: PublishedSample) -> Iterator[Figure]:
    deviations = _deviations_by_lab(sample.cells, bars=True)
    charts = [deviations] if deviations else []
    curves = []
    if len(scores_by_entry(sample.cells)) <= len(PALETTE):  # or no legend could tell labs apart
        curves = [*incidence_charts(sample.cells)[:1], *acceptance_charts(sample.cells)[:1]]
    order = "A lab's deviations stand in the order of the conditions. " if deviations else ""
    note = f"{order}Bars are expanded uncertainties (k = 2). {OPEN_MARKERS}"
    if charts or curves:
        charts += [replace(chart, y_label="Reflectance, %") for chart in curves]
        yield Figure(f"The labs on {sample.code}", charts, note, legend=bool(curves))


def spectral_figures(edition: Edition) -> Iterator[Figure]:
    """Yield a figure of spectral differences for each cell that a spectral finding points to."""
    cited = {finding.cell.id for finding in edition.findings if finding.kind in SPECTRAL_KINDS}
    for each in edition.cells:
        if each.cell.id in cited and (chart := differences_chart(edition.shown, each)):
            caption = f"{chart.title}, on {each.cell.sample.code}: {each.cell.label}"
            yield Figure(caption, [chart], chart.note, legend=True)


def _deviations_by_lab(cells: Sequence[ShownCell], *, bars: bool) -> Chart | None:
    """Return a chart of each entry's deviations side by side, in the order of the plan."""
    planned = [each for each in cells if each.cell.is_planned and _has_consensus(each.cell)]
    by_entry = scores_by_entry(planned)
    spread = np.linspace(-0.42, 0.42, len(planned) + 2)[1:-1]
    traces = tuple(
        Trace(
            entry.short,
            x=column + spread[list(scores)],
            y=[PERCENT.scaled(score.deviation) for score in scores.values()],
            error=[2 * PERCENT.scaled(s.deviation_uncertainty) for s in scores.values()]
            if bars
            else None,
            colour=entry.colour,
            style="points",
            hollow=left_out(scores.values()),
        )
        for column, (entry, scores) in enumerate(by_entry.items())
    )
    if not traces:
        return None
    codes, level = tuple(entry.code for entry in by_entry), Band("Assigned value", 0)
    title = "Deviation from the assigned value"
    return Chart("deviations", title, "Lab", "Deviation, %-p", traces, (level,), codes)


def _has_consensus(cell: Cell) -> bool:
    return cell.outcome not in ("one_lab", "no_labs")
