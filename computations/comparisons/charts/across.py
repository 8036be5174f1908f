"""Charts that span several cells: an entry's deviations, Mandel's h and k, and Youden plots."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from computations.comparisons.blinded_records import ShownCell
from computations.comparisons.charts.common import (
    OPEN_MARKERS,
    label_of,
    left_out,
    scores_by_entry,
    short_name,
)
from computations.comparisons.units import PERCENT
from computations.comparisons.visibility import ShownEvaluation
from sitekit.pagekit.charts import Band, Chart, Style, Trace
from sunconic.interlab import compare, youden

MANDEL = {
    "h": ("Mandel's h: each lab's value against the others'", {"Upper": 1, "Lower": -1}),
    "k": ("Mandel's k: each lab's scatter against the others'", {"Upper": 1}),
}
MANDEL_LEVELS: dict[str, Style] = {"5 %": "dashed", "1 %": "line"}


def deviations_chart(cells: Sequence[ShownCell], code: str) -> Chart | None:
    """Return a chart of one entry's deviation in each cell of the plan."""
    scored = [
        (each.cell, score)
        for each in _by_quantity(cells)
        if (score := each.score_of(code)) and score.deviation is not None
    ]
    if not scored:
        return None
    scores = [score for _, score in scored]
    trace = Trace(
        label_of(*scores),
        x=range(len(scores)),
        y=[PERCENT.scaled(score.deviation) for score in scores],
        error=[2 * PERCENT.scaled(score.deviation_uncertainty) for score in scores],
        colour=scores[0].entry.colour,
        style="points",
        hollow=left_out(scores),
    )
    return Chart(
        f"deviations-{code}",
        f"Deviations of {scores[0].entry} from the assigned values",
        "Sample and condition",
        "Deviation, %-p",
        (trace,),
        (Band("Assigned value", 0),),
        categories=tuple(short_name(cell) for cell, _ in scored),
        note="Bars are the deviation's expanded uncertainty (k = 2). "
        "Where one misses the line, the stated uncertainty does not cover the deviation. "
        f"{OPEN_MARKERS}",
    )


def mandel_chart(cells: Sequence[ShownCell], statistic: Literal["h", "k"]) -> Chart | None:
    """Return a chart of Mandel's h or k (ISO 5725-2) for each lab in each cell of the plan.

    A lab that keeps to one side, or stays beyond the limits, shows a pattern.
    """
    title, sides = MANDEL[statistic]
    name = f"mandel_{statistic}"
    tested = [each for each in _by_quantity(cells) if each.cell.precision.get(name)]
    if not tested:
        return None
    tests = [{test["lab"]: test for test in each.cell.precision[name]} for each in tested]
    traces = []
    for entry, scores in scores_by_entry(tested).items():
        if places := [place for place in scores if entry.code in tests[place]]:
            values = [tests[place][entry.code]["statistic"] for place in places]
            drawn = [scores[place] for place in places]
            label, hollow = label_of(*drawn), left_out(drawn)
            traces.append(Trace(label, places, values, entry.colour, "points", hollow=hollow))
    limits = np.array([each.cell.precision[name][0]["limits"] for each in tested]).T
    traces += [
        Trace(f"{side} {level} limit", range(len(tested)), sign * limit, None, style)
        for (level, style), limit in zip(MANDEL_LEVELS.items(), limits, strict=True)
        for side, sign in sides.items()
    ]
    return Chart(
        f"mandel-{statistic}",
        title,
        "Sample and condition",
        statistic,
        tuple(traces),
        categories=tuple(short_name(each.cell) for each in tested),
        note="Among the labs that count. The limits inform, and take no lab out.",
    )


def youden_chart(shown: ShownEvaluation, first: ShownCell, second: ShownCell) -> Chart | None:
    """Return a Youden plot: each lab's deviation in one cell against that in another.

    Both cells must be reflectances, since the axes are in percentage points.
    """
    assert shown.evaluation is not None  # or there would be no cells
    consensus = shown.evaluation.method["consensus"]
    found = youden(
        *(compare(**c.compare_arguments(), consensus=consensus) for c in (first, second))
    )
    if not found.points:
        return None
    traces = [
        Trace(
            label_of(across, up),
            [PERCENT.scaled(across.deviation)],
            [PERCENT.scaled(up.deviation)],
            across.entry.colour,
            "points",
            hollow=any(left_out([across, up])),
        )
        for point in found.points
        if (across := first.score_of(point.lab)) and (up := second.score_of(point.lab))
    ]
    radius = 100 * (found.radius or 0)
    reach = 1.1 * max(radius, *(100 * max(abs(p.first), abs(p.second)) for p in found.points))
    traces.append(Trace("Equal deviations", [-reach, reach], [-reach, reach], None, "dashed"))
    note = "A lab far out along the dashed line has a bias; one far from it differs on one sample."
    if radius:
        turn = np.linspace(0, np.pi, 41)
        x, y = radius * np.cos(turn), radius * np.sin(turn)
        traces += [Trace("Ring, upper half", x, y, None), Trace("Ring, lower half", x, -y, None)]
        note += " Without biases, 95 % of the labs would lie within the ring."
    note += " An open marker is left out of one assigned value, or of both."
    return Chart(
        "youden",
        f"Youden plot: {first.cell.sample.code} and {second.cell.sample.code}",
        f"Deviation on {short_name(first.cell)}, %-p",
        f"Deviation on {short_name(second.cell)}, %-p",
        tuple(traces),
        (Band("Assigned value", 0),),
        note=note,
    )


def _by_quantity(cells: Sequence[ShownCell]) -> list[ShownCell]:
    """Return the plan's cells sorted by quantity, since a lab's errors are shared within one."""
    return sorted((c for c in cells if c.cell.is_planned), key=lambda c: c.cell.quantity)
