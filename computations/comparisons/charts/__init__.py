"""Charts of a comparison as plain data, for both pages and reports.

A function that has nothing to draw returns None, or an empty list.
"""

from computations.comparisons.charts.across import deviations_chart, mandel_chart, youden_chart
from computations.comparisons.charts.cells import (
    bands_chart,
    differences_chart,
    spectra_chart,
    values_chart,
)
from computations.comparisons.charts.samples import acceptance_charts, incidence_charts

__all__ = [
    "acceptance_charts",
    "bands_chart",
    "deviations_chart",
    "differences_chart",
    "incidence_charts",
    "mandel_chart",
    "spectra_chart",
    "values_chart",
    "youden_chart",
]
