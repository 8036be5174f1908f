"""Field reflectance by incidence angle, by month and by heliostat, from a distribution alone."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import INCIDENCE_NODES_DEG, interpolation_matrix
from sunconic.fields.cleanliness import Cleanliness, cleanliness_at
from sunconic.fields.collectors.tower import Tower, incidence_by_direction
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.effective import EffectiveMirror, surface_for
from sunconic.fields.interception import CONES_MRAD, ideal
from sunconic.fields.rays import joined, projected, renumbered, unprojected
from sunconic.fields.surface import ReflectanceModel, Surface
from sunconic.fields.table import ReflectanceTable

LATTICE_STEP = np.radians(2.0)
LATTICE_REACH = 1.5  # a radius on the equal-area map, where the horizon lies at sqrt(2)


@dataclass(frozen=True)
class MonthReflectance:
    """One month's field reflectance, as `reflectance_by_month` returns it.

    Attributes
    ----------
    month : int
        The month by mean solar time, from 1 for January to 12.
    share : float
        The month's fraction of the year's weight. 0 for a month without sun or data.
    reflectance : float or None
        The month's field reflectance, as a fraction. None for a month without sun or data.
    mean_incidence_deg : float or None
        The month's weighted mean incidence angle in degrees. None likewise.
    effective_reflectance : float or None
        The month's effective reflectance, as a fraction. None likewise.
    effective_share : float
        The month's fraction of what a perfect mirror sends to the receiver in the year.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94)
    >>> june = sunconic.reflectance_by_month(flat, angles)[5]
    >>> june.month, round(june.reflectance, 6)
    (6, 0.94)
    """

    month: int
    share: float
    reflectance: float | None
    mean_incidence_deg: float | None
    effective_reflectance: float | None = None
    effective_share: float = 0.0


@dataclass(frozen=True, eq=False)
class HeliostatReflectance:
    """The field reflectance of each heliostat, as `reflectance_by_heliostat` returns it.

    Each array has one value per heliostat, in the layout's order.

    Attributes
    ----------
    x_m : numpy.ndarray
        Distance east of the tower's foot, in metres.
    y_m : numpy.ndarray
        Distance north of the tower's foot, in metres.
    share : numpy.ndarray
        The heliostat's fraction of the field's weight. The shares sum to 1.
    reflectance : numpy.ndarray
        Its reflectance over the year, as a fraction. The mean weighted by `share` is the field's.
    mean_incidence_deg : numpy.ndarray
        Its weighted mean incidence angle, in degrees.
    acceptance_mrad : numpy.ndarray
        Its acceptance half-angle in mrad, after the tracking and shape errors.
    effective_reflectance : numpy.ndarray
        Its effective reflectance. The mean weighted by `effective_share` is the field's.
    effective_share : numpy.ndarray
        Its fraction of what a field of perfect mirrors sends to the receiver.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> tower = sunconic.Tower(sunconic.Layout([0, 0], [225, 400]), 300, receiver_size_m=15)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94)
    >>> each = sunconic.reflectance_by_heliostat(flat, sunconic.angle_distribution(tower, sky))
    >>> each.y_m.tolist(), each.acceptance_mrad.round(1).tolist()
    ([225.0, 400.0], [20.0, 15.0])
    """

    x_m: FloatArray
    y_m: FloatArray
    share: FloatArray
    reflectance: FloatArray
    mean_incidence_deg: FloatArray
    acceptance_mrad: FloatArray
    effective_reflectance: FloatArray = field(default_factory=lambda: np.empty(0))
    effective_share: FloatArray = field(default_factory=lambda: np.empty(0))

    def as_csv(self) -> str:
        """Return CSV text: the fields' names, then a row per heliostat to 7 significant digits."""
        columns = {name: column for name, column in vars(self).items() if len(column)}
        rows = np.column_stack(list(columns.values())).tolist()
        lines = (",".join(f"{value:.7g}" for value in row) for row in rows)
        return "\n".join([",".join(columns), *lines, ""])

    def merged(self, cell_m: float) -> HeliostatReflectance:
        """Merge the heliostats into squares on the ground, as for a map of a large field.

        Parameters
        ----------
        cell_m : float
            Side of a square in metres. One square is centred on the tower's foot.

        Returns
        -------
        HeliostatReflectance
            One value for each occupied square, placed at its centre. The shares are summed, and
            the reflectance and the angles are means weighted by share.
        """
        column, row = (np.round(each / cell_m).astype(np.intp) for each in (self.x_m, self.y_m))
        cell = renumbered((column - column.min()) * (np.ptp(row) + 1) + row - row.min())
        share = np.bincount(cell, self.share).astype(float)
        parts = (self.reflectance, self.mean_incidence_deg, self.acceptance_mrad)
        x_m, y_m, *means = (
            np.bincount(cell, self.share * part) / share
            for part in (column * cell_m, row * cell_m, *parts)
        )
        if len(self.effective_share):
            caught = np.bincount(cell, self.effective_share).astype(float)
            means += [np.bincount(cell, self.effective_share * self.effective_reflectance) / caught]
            means += [caught]
        return HeliostatReflectance(x_m, y_m, share, *means)


def reflectance_by_incidence(
    surface: Surface, distribution: AngleDistribution, incidence_deg: FloatArray
) -> FloatArray:
    """Return the reflectance at these incidence angles, averaged over the field's acceptance."""
    value = surface.on(incidence_deg, distribution.acceptance_nodes_mrad)
    return value @ distribution.weight.sum(axis=0)


def effective_by_incidence(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    incidence_deg: FloatArray,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
) -> FloatArray:
    """Return the effective reflectance of the light that meets the mirrors at these angles.

    An angle that the field does not have takes the acceptance angles of the whole field.
    """
    weight = distribution.effective_weight
    weight = weight + 1e-6 * weight.sum(axis=0)
    weight = interpolation_matrix(incidence_deg, INCIDENCE_NODES_DEG) @ weight
    value = EffectiveMirror(table, distribution, model).surface.on(incidence_deg, CONES_MRAD)
    return np.average(value, axis=1, weights=weight) * cleanliness_at(cleanliness, incidence_deg)


def reflectance_by_month(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
) -> list[MonthReflectance]:
    """Compute each month's field reflectance, and its share of the year's weight.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level. By default
        the reflectance is held constant there.
    cleanliness : Cleanliness or float, optional
        A reading of the soiled mirror over the clean one, by default at 15 degrees. It lowers the
        effective reflectance only.

    Returns
    -------
    list of MonthReflectance
        Twelve months from January. Their mean weighted by `share` is the year's value.

    Raises
    ------
    InputError
        If `model` gives a negative or non-finite value, or zero at the edge of the measurements.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> table = sunconic.ReflectanceTable([0, 30, 60, 90], [0.95, 0.94, 0.92, 0.80])
    >>> months = sunconic.reflectance_by_month(table, angles)
    >>> year = sum(month.share * month.reflectance for month in months)
    >>> round(year, 4) == round(sunconic.field_reflectance(table, angles).reflectance, 4)
    True
    """
    nodes_mrad = distribution.acceptance_nodes_mrad
    value = surface_for(table, distribution, model).on(INCIDENCE_NODES_DEG, nodes_mrad)
    effective = _effective_value(table, distribution, model, cleanliness)
    weights = _weights_by_month(distribution)
    year, caught_in_year = np.sum([[each.sum() for each in both] for both in weights.values()], 0)

    def summary(month: int) -> MonthReflectance:
        if month not in weights:
            return MonthReflectance(month, 0.0, None, None)
        weight, caught = weights[month]
        total = weight.sum()
        return MonthReflectance(
            month,
            share=float(total / year),
            reflectance=float(np.vdot(value, weight) / total),
            mean_incidence_deg=float(INCIDENCE_NODES_DEG @ weight.sum(axis=1) / total),
            effective_reflectance=float(np.vdot(effective, caught) / caught.sum()),
            effective_share=float(caught.sum() / caught_in_year),
        )

    return [summary(month) for month in range(1, 13)]


def reflectance_by_heliostat(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
) -> HeliostatReflectance:
    """Compute the field reflectance of each heliostat of a tower.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The angles of a `Tower`, from `angle_distribution`.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level. By default
        the reflectance is held constant there.
    cleanliness : Cleanliness or float, optional
        A reading of the soiled mirror over the clean one, by default at 15 degrees. It lowers the
        effective reflectance only.

    Returns
    -------
    HeliostatReflectance
        Arrays in the layout's order.

    Raises
    ------
    InputError
        If the collector is not a `Tower`, or if `model` gives a negative or non-finite value, or
        zero at the edge of the measurements.

    Notes
    -----
    The year is summed for a lattice of directions to the aim point, about 2 degrees apart, and
    interpolated to each heliostat's own direction.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> tower = sunconic.Tower(sunconic.read_layout("layout.csv"), 100, receiver_size_m=12)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94)
    >>> each = sunconic.reflectance_by_heliostat(flat, sunconic.angle_distribution(tower, sky))
    >>> len(each.reflectance), round(float(each.share @ each.reflectance), 6)
    (600, 0.94)
    """
    tower = distribution.collector
    if not isinstance(tower, Tower):
        raise InputError("only a tower has heliostats; give a layout or a generated field")
    directions, corner, corner_share = _lattice(tower.directions_to_aim())
    weight = incidence_by_direction(
        directions,
        joined(distribution.sun_by_month).coarse(),
        cosine=distribution.weighting == "energy",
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
    effective = _effective_value(table, distribution, model, cleanliness)
    sent, caught = tower.completed().sightlines.intercepted(effective, weight, corner, corner_share)
    return HeliostatReflectance(
        x_m=tower.layout.x_m,
        y_m=tower.layout.y_m,
        share=total / total.sum(),
        reflectance=(corner_share * at_corners).sum(axis=0) / total,
        mean_incidence_deg=incidence / total,
        acceptance_mrad=acceptance_mrad,
        effective_reflectance=sent / caught,
        effective_share=caught / caught.sum(),
    )


@lru_cache(maxsize=2)  # a page weights several mirrors in one field
def _weights_by_month(distribution: AngleDistribution) -> dict[int, tuple[FloatArray, FloatArray]]:
    """Return both values' weights, not normalised, for each month that has sun."""
    cosine, collector = distribution.weighting == "energy", distribution.collector.completed()
    return {
        month: (
            collector.joint_weight(sun, distribution.acceptance_nodes_mrad, cosine=cosine),
            collector.kernel(sun, cosine=cosine) * ideal(CONES_MRAD),
        )
        for month, sun in enumerate(distribution.sun_by_month, 1)
        if sun.weight.size
    }


def _effective_value(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None,
    cleanliness: Cleanliness | float | None,
) -> FloatArray:
    clean = EffectiveMirror(table, distribution, model).value
    return clean * cleanliness_at(cleanliness, INCIDENCE_NODES_DEG)[:, None]


def _lattice(direction: FloatArray) -> tuple[FloatArray, np.ndarray, FloatArray]:
    """Return the lattice directions in use, and each direction's corners and bilinear shares."""
    position = (projected(direction) + LATTICE_REACH) / LATTICE_STEP
    steps = np.array(list(product((0, 1), repeat=2)))[:, :, None]
    corners = np.floor(position).astype(np.intp) + steps
    share = (1 - np.abs(position - corners)).prod(axis=1)
    east, north = corners[:, 0], corners[:, 1]
    number = renumbered(np.ravel(east * (north.max() + 1) + north)).reshape(share.shape)
    points = np.empty((2, number.max() + 1))
    points[0, number], points[1, number] = east, north
    return unprojected(points * LATTICE_STEP - LATTICE_REACH), number, share
