"""The calculator's charts."""

import calendar

import numpy as np

from publications.catalogue.calculator.result import Weighted
from sitekit.pagekit.charts import Chart, Trace
from sunconic.arrays import FloatArray
from sunconic.fields import AngleDistribution, Cleanliness
from sunconic.fields.breakdown import effective_by_incidence
from sunconic.fields.caveats import COVERAGE_FACTOR
from sunconic.fields.effective import EffectiveMirror

INCIDENCE = "Incidence angle, °"
ACCEPTANCE = "Acceptance angle, mrad"
GREY = 6  # an index into the palette
# The shares of the weight that the axes span. Their tails reach 90°, where a soiled mirror reflects
# nothing, and hundreds of mrad.
INCIDENCE_SHARE, ACCEPTANCE_SHARE = 0.995, 0.95
DRAWN_MRAD = (20, 100)  # the least and the most that the axis spans


def curves_chart(
    weighted: list[Weighted],
    shown: Weighted,
    angles: AngleDistribution,
    cleanliness: Cleanliness | None,
) -> Chart:
    """Return a chart of each mirror's effective reflectance against incidence angle.

    The lines span the bins of `angles_chart`, so that the two charts share their x scale.
    """

    def percent(mirror: Weighted, incidence_deg: FloatArray) -> FloatArray:
        table = mirror.mirror.table
        return 100 * effective_by_incidence(table, angles, incidence_deg, cleanliness=cleanliness)

    centres_deg, _ = _incidence_histogram(weighted, angles)
    traces = []
    for each in weighted:
        line_deg = np.union1d(centres_deg, each.mirror.table.surface.incidence_deg)
        traces.append(Trace(each.choice.name, line_deg, percent(each, line_deg), each.colour))
    knots_deg = shown.mirror.table.surface.incidence_deg
    traces.append(
        Trace("Measured angles", knots_deg, percent(shown, knots_deg), shown.colour, "points")
    )
    return Chart(
        "curves",
        "Effective reflectance by incidence angle",
        INCIDENCE,
        "Reflectance, %",
        tuple(traces),
        note="The clean mirror is taken as linear between the measured angles, and as constant "
        "beyond them.",
    )


def angles_chart(weighted: list[Weighted], angles: AngleDistribution) -> Chart:
    centres_deg, share = _incidence_histogram(weighted, angles)
    trace = Trace("Share of the year's weight", centres_deg, 100 * share, GREY, "bars")
    return Chart(
        "angles", "The angles at which the field works", INCIDENCE, "Weight, % a degree", (trace,)
    )


def _incidence_histogram(
    weighted: list[Weighted], angles: AngleDistribution
) -> tuple[FloatArray, FloatArray]:
    """Return the bins' centres and shares, as far as the weight or the measurements reach."""
    centres_deg, share = angles.incidence_histogram()
    measured_deg = max(each.mirror.table.surface.incidence_deg[-1] for each in weighted)
    drawn = (np.cumsum(share) - share < INCIDENCE_SHARE) | (centres_deg < measured_deg + 1)
    return centres_deg[drawn], share[drawn]


def acceptance_chart(weighted: list[Weighted], shown: Weighted, angles: AngleDistribution) -> Chart:
    """Return a chart of each clean mirror against acceptance angle, on `cones_chart`'s bins."""
    centres_mrad, _ = _acceptance_histogram(angles)
    by_incidence = angles.effective_weight.sum(axis=1)

    def percent(on_nodes: FloatArray) -> FloatArray:
        return 100 * np.interp(centres_mrad, angles.effective_nodes_mrad, by_incidence @ on_nodes)

    traces = []
    for each in weighted:
        mirror = EffectiveMirror(each.mirror.table, angles)
        line = percent(mirror.value)
        traces.append(Trace(each.choice.name, centres_mrad, line, each.colour))
        if each is shown:
            error = COVERAGE_FACTOR * percent(mirror.acceptance_error)
            band = Trace(
                "Uncertainty of the change", centres_mrad, line, each.colour, "band", error
            )
    return Chart(
        "acceptance",
        "Clean reflectance by acceptance angle",
        ACCEPTANCE,
        "Reflectance, %",
        (*traces, band),
        note="Averaged over the field's incidence angles. Below 4.7 mrad, the sun's half-angle, it "
        "is relative to a lossless mirror.",
    )


def cones_chart(angles: AngleDistribution) -> Chart:
    centres_mrad, share = _acceptance_histogram(angles)
    trace = Trace("Share of the effective value's weight", centres_mrad, 100 * share, GREY, "bars")
    return Chart(
        "cones",
        "How far a ray can stray and still meet the receiver",
        ACCEPTANCE,
        "Weight, % a mrad",
        (trace,),
        note=f"{100 * (1 - share.sum()):z.0f} % of the weight lies beyond {len(share)} mrad.",
    )


def _acceptance_histogram(angles: AngleDistribution) -> tuple[FloatArray, FloatArray]:
    """Return the centres of bins 1 mrad wide, and their shares of the effective value's weight."""
    nodes_mrad, weight = angles.effective_nodes_mrad, angles.effective_weight.sum(axis=0)
    below = np.cumsum(weight) - weight / 2
    edges_mrad = np.arange(np.clip(np.interp(ACCEPTANCE_SHARE, below, nodes_mrad), *DRAWN_MRAD) + 1)
    return edges_mrad[1:] - 0.5, np.diff(np.interp(edges_mrad, nodes_mrad, below, left=0))


def months_chart(weighted: list[Weighted]) -> Chart:
    traces = []
    for each in weighted:
        monthly = np.array([month.effective_reflectance for month in each.months], dtype=float)
        difference = 100 * (monthly - each.result.near_normal.reflectance)
        traces.append(Trace(each.choice.name, range(12), difference, each.colour, "line+points"))
    return Chart(
        "months",
        "Effective reflectance less near-normal, by month",
        "Month",
        "Difference, %-p",
        tuple(traces),
        categories=tuple(calendar.month_abbr[1:]),
    )
