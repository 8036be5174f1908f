"""The figure of a mirror's reflectance curves above a field's distribution of angles."""

from typing import TYPE_CHECKING

from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.breakdown import reflectance_by_heliostat
from sunconic.fields.collectors.tower import Tower
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import field_reflectance

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_CURVES = 6


def draw_field(figure: "Figure", table: ReflectanceTable, distribution: AngleDistribution) -> None:
    is_tower = isinstance(distribution.collector, Tower)
    grid = figure.add_gridspec(2, 2 if is_tower else 1, height_ratios=[2, 1])
    curves = figure.add_subplot(grid[0, 0])
    _draw_curves(curves, table, field_reflectance(table, distribution).reflectance)
    angles = figure.add_subplot(grid[1, 0], sharex=curves)
    centres_deg, share = distribution.incidence_histogram()
    angles.bar(centres_deg, 100 * share, width=1, color="#7f7f7f")
    angles.set(xlabel="Incidence angle (°)", ylabel="Weight (%/°)", xlim=(0, 90))
    if is_tower:
        field = reflectance_by_heliostat(table, distribution)
        plan = figure.add_subplot(grid[:, 1], xlabel="East (m)", ylabel="North (m)")
        plan.set_aspect("equal", adjustable="datalim")
        size = min(30.0, 12_000 / len(field.x_m))
        dots = plan.scatter(
            field.x_m, field.y_m, size, 100 * field.reflectance, linewidths=0, rasterized=True
        )
        plan.plot(0, 0, "k^")
        figure.colorbar(dots, label="Reflectance (%)")
    figure.suptitle(f"{distribution.collector}\n{distribution.site}, {distribution.label}", size=10)


def _draw_curves(axes: "Axes", table: ReflectanceTable, field_value: float) -> None:
    knots_mrad = table.surface.acceptance_mrad
    for acceptance_mrad in knots_mrad[:: (len(knots_mrad) - 1) // MOST_CURVES + 1]:
        label = "mirror" if table.acceptance_mrad is None else f"{acceptance_mrad:g} mrad"
        axes.plot(
            INCIDENCE_NODES_DEG, 100 * table.at(INCIDENCE_NODES_DEG, acceptance_mrad), label=label
        )
    axes.plot(table.incidence_deg, 100 * table.reflectance, "k.", label="measured")
    axes.axhline(100 * field_value, color="k", ls="--", label=f"field, {100 * field_value:.2f} %")
    axes.set_ylabel("Reflectance (%)")
    axes.legend(fontsize=8)
