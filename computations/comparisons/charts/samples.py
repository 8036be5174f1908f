"""Charts of one sample's reflectance against an angle, lab by lab."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.text import slugify

from computations.comparisons.blinded_records import ShownCell
from computations.comparisons.charts.common import (
    OPEN_MARKERS,
    label_of,
    left_out,
    reflectance_axis,
    scores_by_entry,
)
from computations.comparisons.models import Cell
from computations.comparisons.units import PERCENT
from labs.models import Quantity
from sitekit.pagekit.charts import Chart, Trace


def incidence_charts(cells: Sequence[ShownCell]) -> list[Chart]:
    """Return one sample's charts against incidence, one for each quantity and acceptance angle."""
    charts = []
    for series in _series(cells, held="acceptance_mrad"):
        first = series[0].cell
        cone = "" if first.acceptance_mrad is None else f" at {first.acceptance_mrad:g} mrad"
        title = f"{_quantity_of(first)}{cone}, against incidence"
        angles = [each.cell.incidence_deg or 0 for each in series]
        charts.append(
            _chart(incidence_chart_id(first), title, "Incidence angle, °", angles, series)
        )
    return charts


def acceptance_charts(cells: Sequence[ShownCell]) -> list[Chart]:
    """Return one sample's charts against acceptance, one for each quantity and incidence angle."""
    charts = []
    for series in _series(cells, held="incidence_deg"):
        first = series[0].cell
        name = f"acceptance-{first.quantity}-{first.incidence_deg:g}{_suffix(first)}"
        title = f"{_quantity_of(first)} at {first.incidence_deg:g}°, against acceptance"
        angles = [each.cell.acceptance_mrad or 0 for each in series]
        charts.append(_chart(name, title, "Acceptance half-angle, mrad", angles, series))
    return charts


def incidence_chart_id(cell: Cell) -> str:
    """Return the id of the incidence chart that includes this cell, for use as a URL fragment."""
    cone = "" if cell.acceptance_mrad is None else f"-{cell.acceptance_mrad:g}"
    return f"incidence-{cell.quantity}{cone}{_suffix(cell)}"


def _quantity_of(cell: Cell) -> str:
    return Quantity(cell.quantity).label + (f" ({cell.light})" if cell.light else "")


def _suffix(cell: Cell) -> str:
    return f"-{slugify(cell.light)}" if cell.light else ""


def _series(cells: Sequence[ShownCell], held: str) -> list[list[ShownCell]]:
    """Group the plan's cells by quantity, light and the `held` angle, and drop groups of one."""
    series = defaultdict(list)
    for each in cells:
        if each.cell.is_planned:
            series[each.cell.quantity, each.cell.light, getattr(each.cell, held)].append(each)
    return [each for each in series.values() if len(each) > 1]


def _chart(
    name: str, title: str, x_label: str, angles: list[float], series: list[ShownCell]
) -> Chart:
    labs = [
        Trace(
            label_of(*scores.values()),
            x=[angles[place] for place in scores],
            y=[PERCENT.scaled(score.value) for score in scores.values()],
            colour=entry.colour,
            style="line+points",
            hollow=left_out(scores.values()),
        )
        for entry, scores in scores_by_entry(series).items()
    ]
    assigned = Trace(
        "Assigned value",
        x=angles,
        y=[PERCENT.scaled(each.cell.assigned_value) for each in series],
        error=[2 * PERCENT.scaled(each.cell.standard_uncertainty) for each in series],
        colour=None,
        style="dashed",
    )
    note = f"Bars are the assigned value's expanded uncertainty (k = 2). {OPEN_MARKERS}"
    return Chart(
        name, title, x_label, reflectance_axis(series[0].cell), (*labs, assigned), note=note
    )
