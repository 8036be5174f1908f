"""The charts of a material's published surface: one for each incidence angle."""

from collections.abc import Iterator

import numpy as np

from computations.comparisons.models import Cell
from publications.catalogue.materials import PublishedMaterial
from sitekit.pagekit.charts import Chart, Trace
from sunconic.fields.whole import WholeSurface

WIDEST_DRAWN_MRAD = 70.0  # on a linear axis, more would squeeze the angles of real receivers


def surface_charts(material: PublishedMaterial) -> list[Chart]:
    """Return a chart against acceptance angle for each incidence angle of the surface."""
    if (whole := material.surface) is None:
        return []
    return [
        Chart(
            f"surface-{row + 1}",
            f"At {incidence_deg:g}° incidence",
            "Acceptance angle, mrad",
            "Reflectance, %",
            tuple(_traces(material, whole, row)),
        )
        for row, incidence_deg in enumerate(whole.incidence_deg)
    ]


def _traces(material: PublishedMaterial, whole: WholeSurface, row: int) -> Iterator[Trace]:
    incidence_deg, (low, high) = whole.incidence_deg[row], whole.measured_mrad
    widest = max([WIDEST_DRAWN_MRAD, *(c.acceptance_mrad or 0 for c in material.sun_conic_cells)])
    mrad = np.union1d(whole.acceptance_mrad, [low, high])
    mrad = mrad[mrad <= widest]
    percent = 100 * np.interp(mrad, whole.acceptance_mrad, whole.reflectance[row])
    if (uncertainty := whole.standard_uncertainty) is not None:
        half_width = 200 * np.interp(mrad, whole.acceptance_mrad, uncertainty[row])
        yield Trace("Uncertainty, k = 2", mrad, percent, 0, "band", half_width)
    if low < high:
        inside = (low <= mrad) & (mrad <= high)
        yield Trace("Within the measured range", mrad[inside], percent[inside])
    beyond = np.where((low < mrad) & (mrad < high), np.nan, percent)
    yield Trace("Beyond the measurements", mrad, beyond, 0, "dashed")
    yield _assigned([c for c in material.sun_conic_cells if c.incidence_deg == incidence_deg])
    if spheres := material.hemispherical_cells:
        limit = min(spheres, key=lambda cell: abs((cell.incidence_deg or 0) - incidence_deg))
        yield Trace(limit.label, mrad, np.full_like(mrad, limit.assigned_value) * 100, None)


def _assigned(cells: list[Cell]) -> Trace:
    rows = [(c.acceptance_mrad, c.assigned_value, c.standard_uncertainty) for c in cells]
    mrad, value, uncertainty = np.array(rows, dtype=float).T
    return Trace("Assigned value", mrad, 100 * value, 1, "points", 200 * uncertainty)
