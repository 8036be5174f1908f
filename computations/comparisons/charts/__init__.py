"""Charts as plain data, for pages and reports alike. One with nothing to show is None."""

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
