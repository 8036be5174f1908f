"""The pages' charts, drawn as SVG for print."""

import io
import threading
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sitekit.pagekit.charts import Band, Chart, Trace, colour_of
from sunconic.plotting import STYLE

INK = "#18212b"
LETTER_IN = 0.07
LINE_IN = 0.14

_PRINT_STYLE: Any = {
    **STYLE,
    "svg.fonttype": "none",  # text stays text, and the document sets it in its own typeface
    "svg.hashsalt": "sunconic",
    "font.size": 8.5,
    "axes.linewidth": 0.6,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.0,
    "lines.markeredgewidth": 0.8,
}
_TURNED: Any = {"rotation": 90, "rotation_mode": "anchor", "ha": "right", "va": "center"}
# Matplotlib's style is global, so only one thread may draw at a time.
_STYLE_LOCK = threading.Lock()


def as_svg(chart: Chart, width_in: float, height_in: float) -> str:
    """Return a chart's axes as SVG, without the title and the legend, which the document sets."""
    svg = io.StringIO()
    with _STYLE_LOCK, matplotlib.rc_context(_PRINT_STYLE):
        axes = _framed(chart, width_in, height_in)
        for band in chart.bands:
            _draw_band(axes, band)
        for trace, shift in zip(chart.traces, _shifts(chart), strict=True):
            _draw_trace(axes, trace, shift, 0.8 / len(chart.traces))
        axes.figure.canvas.print_figure(svg, format="svg", metadata={"Date": None})
    return svg.getvalue()


def ink_of(trace: Trace) -> str:
    """Return a trace's colour in print."""
    return INK if trace.colour is None else colour_of(trace.colour)


def _framed(chart: Chart, width_in: float, height_in: float) -> Axes:
    """Return empty, labelled axes. Margins are fixed, as a layout engine would draw twice."""
    longest = max(map(len, chart.categories), default=0)
    turned = LETTER_IN * longest * len(chart.categories) > width_in - 0.6
    labels_in = max(0.8 * LETTER_IN * longest, 2 * LINE_IN) if turned else LINE_IN
    height_in += labels_in - LINE_IN
    below_in = labels_in + LINE_IN * (2.2 if chart.x_label else 1)
    left, bottom = 0.56 / width_in, below_in / height_in
    figure = Figure(figsize=(width_in, height_in))
    axes = figure.add_axes((left, bottom, 0.98 - left, 0.97 - bottom))
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    if chart.categories:
        places = range(len(chart.categories))
        axes.set_xticks(places, chart.categories, **(_TURNED if turned else {}))
        axes.set_xlim(-0.5, len(places) - 0.5)
        axes.xaxis.grid(False)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    return axes


def _shifts(chart: Chart) -> list[float]:
    """Return an x offset for each trace, so that traces in one category stand side by side."""
    places = [x for trace in chart.traces for x in np.asarray(trace.x).tolist()]
    if not chart.categories or len(set(places)) == len(places):
        return [0.0] * len(chart.traces)
    count = len(chart.traces)
    return ((np.arange(count) - (count - 1) / 2) * 0.8 / count).tolist()


def _draw_band(axes: Axes, band: Band) -> None:
    axes.axhline(band.level, color=INK, linewidth=0.6)
    if band.half_width:
        low, high = band.level - band.half_width, band.level + band.half_width
        axes.axhspan(low, high, color=INK, alpha=0.08, linewidth=0)


def _draw_trace(axes: Axes, trace: Trace, shift: float, bar_width: float) -> None:
    x, y, error = np.array(list(trace.rows()), dtype=float).reshape(-1, 3).T
    x, ink = x + shift, ink_of(trace)
    if trace.style == "bars":
        axes.bar(x, y, bar_width, color=ink, edgecolor=ink, linewidth=0.6)
        return
    if np.isfinite(error).any():
        gaps = np.full_like(x, np.nan)  # one broken line is far quicker than a line for each bar
        bars = np.c_[x, x, gaps].ravel(), np.c_[y - error, y + error, gaps].ravel()
        axes.plot(*bars, color=ink, linewidth=0.7)
    look: dict[str, Any] = {
        "color": ink,
        "marker": "o" if "points" in trace.style else "",
        "markersize": 3.6 if len(x) <= 40 else 1.2,
    }
    axes.plot(x, y, linestyle={"points": "", "dashed": "--"}.get(trace.style, "-"), **look)
    if any(hollow := trace.hollow_rows()):
        axes.plot(x[hollow], y[hollow], linestyle="", markerfacecolor="white", **look)
