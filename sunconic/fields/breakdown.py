"""Field reflectance by incidence angle, by month and by heliostat, from a distribution alone."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.collectors.tower import Tower, incidence_by_direction
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.rays import Rays, projected, renumbered, unprojected
from sunconic.fields.surface import ReflectanceModel, Surface
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import surface_for

LATTICE_STEP = np.radians(2.0)
LATTICE_REACH = 1.5  # on the equal-area map, where the horizon lies at the root of 2


@dataclass(frozen=True)
class MonthReflectance:
    """A month without sun or data has a share of 0, and None for the rest."""

    month: int
    share: float
    reflectance: float | None
    mean_incidence_deg: float | None


@dataclass(frozen=True, eq=False)
class HeliostatReflectance:
    """In the layout's order. The mean of `reflectance` by `share` is the field's."""

    x_m: FloatArray
    y_m: FloatArray
    share: FloatArray
    reflectance: FloatArray
    mean_incidence_deg: FloatArray
    acceptance_mrad: FloatArray

    def as_csv(self) -> str:
        rows = np.column_stack(list(vars(self).values())).tolist()
        lines = (",".join(f"{value:.7g}" for value in row) for row in rows)
        return "\n".join([",".join(vars(self)), *lines, ""])

    def merged(self, cell_m: float) -> "HeliostatReflectance":
        """One row for each occupied square of the ground, at its middle, with its weighted mean."""
        column, row = (np.round(each / cell_m).astype(np.intp) for each in (self.x_m, self.y_m))
        cell = renumbered((column - column.min()) * (np.ptp(row) + 1) + row - row.min())
        share = np.bincount(cell, self.share).astype(float)
        parts = (self.reflectance, self.mean_incidence_deg, self.acceptance_mrad)
        x_m, y_m, *means = (
            np.bincount(cell, self.share * part) / share
            for part in (column * cell_m, row * cell_m, *parts)
        )
        return HeliostatReflectance(x_m, y_m, share, *means)


def reflectance_by_incidence(
    surface: Surface, distribution: AngleDistribution, incidence_deg: FloatArray
) -> FloatArray:
    """Averaged over the field's acceptance angles."""
    value = surface.on(incidence_deg, distribution.acceptance_nodes_mrad)
    return value @ distribution.weight.sum(axis=0)


def reflectance_by_month(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> list[MonthReflectance]:
    """Each month's field reflectance, and its share of the year's weight."""
    nodes_mrad = distribution.acceptance_nodes_mrad
    value = surface_for(table, distribution, model).on(INCIDENCE_NODES_DEG, nodes_mrad)
    cosine = distribution.weighting == "energy"
    weights = {
        month: distribution.collector.joint_weight(sun, nodes_mrad, cosine=cosine)
        for month, sun in enumerate(distribution.sun_by_month, 1)
        if sun.weight.size
    }
    year = sum(weight.sum() for weight in weights.values())

    def summary(month: int) -> MonthReflectance:
        if month not in weights:
            return MonthReflectance(month, 0.0, None, None)
        weight, total = weights[month], weights[month].sum()
        return MonthReflectance(
            month,
            share=float(total / year),
            reflectance=float(np.vdot(value, weight) / total),
            mean_incidence_deg=float(INCIDENCE_NODES_DEG @ weight.sum(axis=1) / total),
        )

    return [summary(month) for month in range(1, 13)]


def reflectance_by_heliostat(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> HeliostatReflectance:
    """The field reflectance of each heliostat of a tower.

    The year is summed for a lattice of directions, and interpolated to each heliostat's own."""
    tower = distribution.collector
    if not isinstance(tower, Tower):
        raise InputError("only a tower has heliostats; give a layout or a generated field")
    months = distribution.sun_by_month
    sun = Rays(np.hstack([m.direction for m in months]), np.hstack([m.weight for m in months]))
    directions, corner, corner_share = _lattice(tower.directions_to_aim())
    weight = incidence_by_direction(
        directions, sun.coarse(), cosine=distribution.weighting == "energy"
    ).astype(float)

    surface = surface_for(table, distribution, model)
    knots_mrad, acceptance_mrad = surface.acceptance_mrad, tower.acceptance_mrad()
    reflected = weight @ surface.on(INCIDENCE_NODES_DEG, knots_mrad)
    position = np.interp(acceptance_mrad, knots_mrad, np.arange(len(knots_mrad)))
    below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
    part = position - below
    at_corners = reflected[corner, below] * (1 - part) + reflected[corner, above] * part

    total = (corner_share * weight.sum(axis=1)[corner]).sum(axis=0)
    incidence = (corner_share * (weight @ INCIDENCE_NODES_DEG)[corner]).sum(axis=0)
    return HeliostatReflectance(
        x_m=tower.layout.x_m,
        y_m=tower.layout.y_m,
        share=total / total.sum(),
        reflectance=(corner_share * at_corners).sum(axis=0) / total,
        mean_incidence_deg=incidence / total,
        acceptance_mrad=acceptance_mrad,
    )


def _lattice(direction: FloatArray) -> tuple[FloatArray, np.ndarray, FloatArray]:
    """The lattice directions in use; then each direction's four corners and bilinear shares."""
    position = (projected(direction) + LATTICE_REACH) / LATTICE_STEP
    steps = np.array(list(product((0, 1), repeat=2)))[:, :, None]
    corners = np.floor(position).astype(np.intp) + steps
    share = (1 - np.abs(position - corners)).prod(axis=1)
    east, north = corners[:, 0], corners[:, 1]
    number = renumbered(np.ravel(east * (north.max() + 1) + north)).reshape(share.shape)
    points = np.empty((2, number.max() + 1))
    points[0, number], points[1, number] = east, north
    return unprojected(points * LATTICE_STEP - LATTICE_REACH), number, share
