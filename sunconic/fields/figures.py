"""The figure of a mirror's reflectance curves above a field's distribution of angles."""

from typing import TYPE_CHECKING

import numpy as np

from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.breakdown import reflectance_by_heliostat
from sunconic.fields.cleanliness import Cleanliness
from sunconic.fields.collectors.tower import Tower
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import field_reflectance
from sunconic.optics.scan import SUN_MRAD

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_CURVES = 6


def draw_field(
    figure: Figure,
    table: ReflectanceTable,
    distribution: AngleDistribution,
    cleanliness: Cleanliness | None = None,
) -> None:
    is_tower = isinstance(distribution.collector, Tower)
    grid = figure.add_gridspec(2, 2 if is_tower else 1, height_ratios=[2, 1])
    curves = figure.add_subplot(grid[0, 0])
    _draw_curves(curves, table)
    _draw_field_values(curves, table, distribution, cleanliness)
    angles = figure.add_subplot(grid[1, 0], sharex=curves)
    centres_deg, share = distribution.incidence_histogram()
    angles.bar(centres_deg, 100 * share, width=1, color="#7f7f7f")
    angles.set(xlabel="Incidence angle (°)", ylabel="Weight (%/°)", xlim=(0, 90))
    if is_tower:
        field = reflectance_by_heliostat(table, distribution, cleanliness=cleanliness)
        plan = figure.add_subplot(grid[:, 1], xlabel="East (m)", ylabel="North (m)")
        plan.set_aspect("equal", adjustable="datalim")
        size = min(30.0, 12_000 / len(field.x_m))
        dots = plan.scatter(
            field.x_m,
            field.y_m,
            size,
            100 * field.effective_reflectance,
            linewidths=0,
            rasterized=True,
        )
        plan.plot(0, 0, "k^")
        figure.colorbar(dots, label="Effective reflectance (%)")
    figure.legend(loc="outside lower center", ncols=4, fontsize=8)
    figure.suptitle(f"{distribution.collector}\n{distribution.site}, {distribution.label}", size=10)


def _draw_curves(axes: Axes, table: ReflectanceTable) -> None:
    knots_mrad = table.surface.acceptance_mrad
    drawn = np.full(len(table.reflectance), True)
    if table.acceptance_mrad is not None and len(knots_mrad) > MOST_CURVES:
        # Cones that hold only a part of the sun would flatten all other curves.
        knots_mrad = knots_mrad[knots_mrad >= min(SUN_MRAD, knots_mrad[-MOST_CURVES])]
        knots_mrad = knots_mrad[:: (len(knots_mrad) - 1) // MOST_CURVES + 1]
        drawn = np.isin(table.acceptance_mrad, knots_mrad)
    for acceptance_mrad in knots_mrad:
        label = "mirror" if table.acceptance_mrad is None else f"{acceptance_mrad:.3g} mrad"
        axes.plot(
            INCIDENCE_NODES_DEG, 100 * table.at(INCIDENCE_NODES_DEG, acceptance_mrad), label=label
        )
    axes.plot(table.incidence_deg[drawn], 100 * table.reflectance[drawn], "k.", label="measured")
    axes.set_ylabel("Reflectance (%)")


def _draw_field_values(
    axes: Axes,
    table: ReflectanceTable,
    distribution: AngleDistribution,
    cleanliness: Cleanliness | None,
) -> None:
    result = field_reflectance(table, distribution, cleanliness=cleanliness)
    effective = "effective, soiled" if cleanliness else "effective"
    for label, value, is_open, style in (
        (effective, result.effective_reflectance, result.effective_open_downward, "--"),
        ("angle-weighted", result.reflectance, result.open_downward, ":"),
    ):
        text = f"{label}: {100 * value:.2f} %" + (", open downward" if is_open else "")
        axes.axhline(100 * value, color="k", ls=style, label=text)
