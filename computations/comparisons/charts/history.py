"""Charts of a lab or a material across campaigns."""

from collections.abc import Mapping, Sequence

from computations.comparisons.charts.common import reflectance_axis
from computations.comparisons.history import Appearance, Assigned
from computations.comparisons.units import PERCENT
from labs.models import Sample
from sitekit.pagekit.charts import Band, Chart, Style, Trace

History = Mapping[Sample, Mapping[str, Assigned]]

NOTE = "Assigned values, with their expanded uncertainties (k = 2)."


def lab_history_chart(appearances: Sequence[Appearance]) -> Chart | None:
    counting = [each for each in appearances if each.entry.counts]
    campaigns = list(dict.fromkeys(each.campaign for each in counting))
    if len(campaigns) < 2:
        return None
    traces = []
    for colour, quantity in enumerate(sorted({each.quantity for each in counting})):
        series = [each for each in counting if each.quantity == quantity]
        modelled = ", with modelled values" if any(each.modelled for each in series) else ""
        x = [campaigns.index(each.campaign) for each in series]
        y = [PERCENT.scaled(each.mean) for each in series]
        traces.append(Trace(f"{quantity.label}{modelled}", x, y, colour, "line+points"))
    return Chart(
        "history",
        "Mean deviation, campaign by campaign",
        "Campaign",
        "Mean deviation, %-p",
        tuple(traces),
        (Band("Assigned value", 0),),
        categories=tuple(campaign.slug for campaign in campaigns),
        note="Of the entry that counts in each campaign.",
    )


def material_chart(history: History) -> Chart | None:
    if len({sample.campaign_id for sample in history}) < 2:
        return None
    places = {sample: float(place) for place, sample in enumerate(history)}
    return Chart(
        "campaigns",
        "Across campaigns",
        "Campaign and sample",
        _axis(history),
        _traces(history, places, "line+points"),
        categories=tuple(f"{sample.campaign.slug}: {sample.code}" for sample in history),
        note=NOTE,
    )


def exposure_chart(history: History) -> Chart | None:
    days = {s: s.exposure_days for s in history if s.exposure_days is not None}
    if len(set(days.values())) < 2:
        return None
    one_each = len(set(days.values())) == len(days)
    traces = _traces(history, days, "line+points" if one_each else "points")
    return Chart(
        "exposure", "Against exposure time", "Exposure, days", _axis(history), traces, note=NOTE
    )


def conditions_of(history: History) -> list[str]:
    """Return the labels of all conditions in a material's history, each once."""
    return list(dict.fromkeys(label for row in history.values() for label in row))


def _axis(history: History) -> str:
    return reflectance_axis(*(each.cell for row in history.values() for each in row.values()))


def _traces(history: History, x: Mapping[Sample, float], style: Style) -> tuple[Trace, ...]:
    """Return a trace for each condition.

    A trace has one point at each x, so a second sample at the same x starts another trace.
    """
    traces = []
    for colour, label in enumerate(conditions_of(history)):
        layers: list[dict[float, Assigned]] = []
        for sample in (each for each in x if label in history[each]):
            if all(x[sample] in layer for layer in layers):
                layers.append({})
            free = next(layer for layer in layers if x[sample] not in layer)
            free[x[sample]] = history[sample][label]
        traces += [_trace(label, layer, colour, style) for layer in layers]
    return tuple(traces)


def _trace(label: str, points: Mapping[float, Assigned], colour: int, style: Style) -> Trace:
    caveats = dict.fromkeys(f"partly {c}" for each in points.values() for c in each.caveats)
    cells = [each.cell for each in points.values()]
    return Trace(
        ", ".join([label, *caveats]),
        x=list(points),
        y=[PERCENT.scaled(cell.assigned_value) for cell in cells],
        error=[2 * PERCENT.scaled(cell.standard_uncertainty) for cell in cells],
        colour=colour,
        style=style,
    )
