"""The calculator's charts."""

import calendar

import numpy as np

from publications.catalogue.calculator.result import Weighted
from sitekit.pagekit.charts import Chart, Trace
from sunconic.fields import AngleDistribution
from sunconic.fields.breakdown import reflectance_by_incidence

INCIDENCE = "Incidence angle, °"
GREY = 6  # an index into the palette


def curves_chart(weighted: list[Weighted], shown: Weighted, angles: AngleDistribution) -> Chart:
    """Return a chart of each mirror's reflectance against incidence angle.

    The lines span the bins of `angles_chart`, so that the two charts share their x scale.
    """
    centres_deg, _ = angles.incidence_histogram()
    traces = []
    for each in weighted:
        surface = each.mirror.table.surface
        line_deg = np.union1d(centres_deg, surface.incidence_deg)
        line = 100 * reflectance_by_incidence(surface, angles, line_deg)
        traces.append(Trace(each.choice.name, line_deg, line, each.colour))
    surface = shown.mirror.table.surface
    measured = 100 * reflectance_by_incidence(surface, angles, surface.incidence_deg)
    traces.append(Trace("Measured angles", surface.incidence_deg, measured, shown.colour, "points"))
    return Chart(
        "curves",
        "Reflectance at the field's acceptance angles",
        INCIDENCE,
        "Reflectance, %",
        tuple(traces),
        note="Linear between the measured angles, and held constant beyond them.",
    )


def angles_chart(angles: AngleDistribution) -> Chart:
    centres_deg, share = angles.incidence_histogram()
    trace = Trace("Share of the year's weight", centres_deg, 100 * share, GREY, "bars")
    return Chart(
        "angles", "The angles at which the field works", INCIDENCE, "Weight, % a degree", (trace,)
    )


def months_chart(weighted: list[Weighted]) -> Chart:
    traces = []
    for each in weighted:
        monthly = np.array([month.reflectance for month in each.months], dtype=float)
        difference = 100 * (monthly - each.result.near_normal.reflectance)
        traces.append(Trace(each.choice.name, range(12), difference, each.colour, "line+points"))
    return Chart(
        "months",
        "Difference from near-normal, by month",
        "Month",
        "Difference, %-p",
        tuple(traces),
        categories=tuple(calendar.month_abbr[1:]),
    )
