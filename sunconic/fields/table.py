"""A mirror's solar-weighted reflectance at the angles where it was measured."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import INCIDENCE_NODES_DEG, interpolation_matrix
from sunconic.fields.caveats import Effect
from sunconic.fields.checks import require_between
from sunconic.fields.completion import Curve, completed_grid, curves_fullest_first
from sunconic.fields.interception import ideal, over_ideal
from sunconic.fields.lobes import Cone, HemisphericalValue, fit_lobes, possible_limits, series_of
from sunconic.fields.surface import Surface
from sunconic.fields.whole import WholeSurface, measured_range_mrad, whole_surface
from sunconic.optics.scan import SUN_MRAD

MAX_GRID_CELLS = 250_000
MAX_ACCEPTANCE_ANGLES = 500
ANY_ACCEPTANCE_MRAD = 1.0  # the one knot of a table that states no acceptance angle
NARROW_CONE_NOISE = 0.02
MOST_SERIES = 6


@dataclass(frozen=True)
class NearNormal:
    """The measured reflectance that a data sheet would quote, to compare a field's value with.

    It is the first point of a `ReflectanceTable`'s fullest curve, whatever its incidence angle.

    Attributes
    ----------
    incidence_deg : float
        The curve's smallest incidence angle, in degrees.
    acceptance_mrad : float or None
        The curve's acceptance half-angle in mrad. None if the table states none.
    reflectance : float
        Solar-weighted reflectance, as a fraction.
    standard_uncertainty : float or None
        Its standard uncertainty (k = 1), as a fraction. None if the table states none.

    Examples
    --------
    >>> import sunconic
    >>> point = sunconic.ReflectanceTable([60, 30, 10], [0.90, 0.93, 0.94]).near_normal
    >>> point.incidence_deg, point.reflectance
    (10.0, 0.94)
    """

    incidence_deg: float
    acceptance_mrad: float | None
    reflectance: float
    standard_uncertainty: float | None


class ReflectanceTable:
    """A mirror's solar-weighted reflectance at the angles where it was measured.

    The angles need not form a grid. Points with the same angles are averaged, with a warning. The
    first four parameters each take one value per point, or one number for all points. They are
    kept as arrays under the same names, sorted by incidence and then by acceptance angle.

    Parameters
    ----------
    incidence_deg : array-like
        Incidence angles in degrees, from 0 to 90.
    reflectance : array-like
        Reflectances as fractions. To allow for noise, -0.05 to 1.1 is accepted.
    acceptance_mrad : array-like, optional
        Acceptance half-angles in mrad, from 0.1 to 3142. By default the reflectance is taken to
        be the same at every acceptance angle.
    standard_uncertainty : array-like, optional
        Standard uncertainties (k = 1) of the reflectances, as fractions. Without them a field's
        value has no `standard_uncertainty`.
    warnings : tuple of str, optional
        Doubts about the data. The table adds its own, and `field_reflectance` passes them on.
    warning_effects : mapping, optional
        For a warning, about how far its cause may move the reflectance, as a fraction: one number,
        or a mapping from the incidence angles concerned. Warnings without one are ranked first.
    hemispherical : sequence of HemisphericalValue, optional
        The mirror's hemispherical reflectance. It tells the effective reflectance how much light
        lies outside the measured cones. Without it, 0.96 is taken as the most there can be.
    cones : sequence of Cone, optional
        Further measurements, whose ratios tell the effective reflectance the change with
        acceptance angle. The site passes these; the type is internal.

    Attributes
    ----------
    near_normal : NearNormal
        The first point of the fullest curve.

    Raises
    ------
    InputError
        If there is no point, the arrays differ in length, a value is not a number in its range,
        or there are over 500 acceptance angles or 250,000 combinations of the two angles.

    Notes
    -----
    The points of one acceptance angle form a curve. The fullest curve (widest in incidence, then
    with most points, then starting lowest, then nearest 12.5 mrad) sets the angular trend. A
    sparser curve takes that trend, shifted to pass through its own points. On the grid so
    completed, reflectance is linear in both angles, and it is held constant outside.

    Examples
    --------
    A lone point at 12.3 mrad takes the trend of the curve at 15 mrad:

    >>> import sunconic
    >>> table = sunconic.ReflectanceTable(
    ...     [10, 30, 60, 10], [0.94, 0.93, 0.90, 0.935], acceptance_mrad=[15, 15, 15, 12.3]
    ... )
    >>> table.at([10, 30, 60], acceptance_mrad=12.3).round(4).tolist()
    [0.935, 0.925, 0.895]
    """

    def __init__(
        self,
        incidence_deg: ArrayLike,
        reflectance: ArrayLike,
        acceptance_mrad: ArrayLike | None = None,
        standard_uncertainty: ArrayLike | None = None,
        *,
        warnings: tuple[str, ...] = (),
        warning_effects: Mapping[str, Effect] | None = None,
        hemispherical: Sequence[HemisphericalValue] = (),
        cones: Sequence[Cone] = (),
    ) -> None:
        points = _checked_points(incidence_deg, reflectance, acceptance_mrad, standard_uncertainty)
        theta, phi, rho, uncertainty = self._points = _averaged(points)
        self.incidence_deg = theta
        self.reflectance = rho
        self.acceptance_mrad = None if acceptance_mrad is None else phi
        self.standard_uncertainty = None if standard_uncertainty is None else uncertainty
        self.series = series_of(cone for cone in cones if cone.acceptance_mrad >= SUN_MRAD)
        self.is_whole = False  # as a publication's surface makes it
        # A sun-conic value in a cone narrower than the sun holds only that part of its disc.
        too_bright = (phi < SUN_MRAD) & (rho > ideal(phi) + NARROW_CONE_NOISE)
        self.cuts_the_beam = acceptance_mrad is not None and not too_bright.any()
        self.hemispherical: tuple[HemisphericalValue, ...] = ()
        if hemispherical and acceptance_mrad is not None:
            self.hemispherical = tuple(
                possible_limits(hemispherical, self._as_cones(*self._points))
            )
        self.warnings = (
            *warnings,
            *_doubts(points, distinct=len(theta)),
            *self._doubts_on_scatter(is_unused=len(self.hemispherical) < len(hemispherical)),
        )
        self.warning_effects = dict(warning_effects or {})
        curves = curves_fullest_first(theta, phi, rho)
        uncertainty_curves = curves_fullest_first(theta, phi, uncertainty)
        self.surface = _surface(curves, theta, phi)
        self.uncertainty_surface = _surface(uncertainty_curves, theta, phi)
        self.near_normal = NearNormal(
            float(curves[0].incidence_deg[0]),
            None if acceptance_mrad is None else curves[0].acceptance_mrad,
            float(curves[0].value[0]),
            None if standard_uncertainty is None else float(uncertainty_curves[0].value[0]),
        )

    def at(self, incidence_deg: ArrayLike, acceptance_mrad: ArrayLike | None = None) -> FloatArray:
        """Interpolate the reflectance linearly, holding it constant outside the measured angles.

        Parameters
        ----------
        incidence_deg : array-like
            Incidence angles in degrees.
        acceptance_mrad : array-like, optional
            Acceptance half-angles in mrad. By default that of the fullest curve.

        Returns
        -------
        numpy.ndarray
            Reflectances as fractions, in the shape to which the two arguments broadcast.
        """
        if acceptance_mrad is None:
            acceptance_mrad = self.near_normal.acceptance_mrad or ANY_ACCEPTANCE_MRAD
        theta, phi = np.broadcast_arrays(incidence_deg, acceptance_mrad)
        rows = interpolation_matrix(theta.ravel(), self.surface.incidence_deg) @ self.surface.value
        columns = interpolation_matrix(phi.ravel(), self.surface.acceptance_mrad)
        return (rows * columns).sum(axis=1).reshape(theta.shape)

    @cached_property
    def whole(self) -> WholeSurface:
        """The table continued to all acceptance angles. The type is internal."""
        rows_deg, knots_mrad = self.surface.incidence_deg, self.surface.acceptance_mrad
        if len(rows_deg) > len(INCIDENCE_NODES_DEG):
            rows_deg = np.unique(INCIDENCE_NODES_DEG.clip(rows_deg[0], rows_deg[-1]))
        on_grid = [
            each.on(rows_deg, knots_mrad).ravel()
            for each in (self.surface, self.uncertainty_surface)
        ]
        incidence_deg, acceptance_mrad = np.meshgrid(rows_deg, knots_mrad, indexing="ij")
        anchors = self._as_cones(incidence_deg.ravel(), acceptance_mrad.ravel(), *on_grid)
        points = self._as_cones(*self._points)
        own = series_of(points)
        series = self.series or own[:: 1 + len(own) // MOST_SERIES]
        lobes = fit_lobes(series, points, self.hemispherical[:MOST_SERIES])
        measured_mrad = measured_range_mrad(points, self.series)
        return whole_surface(anchors, lobes, self.hemispherical, measured_mrad)

    def with_surface(self, whole: WholeSurface) -> ReflectanceTable:
        """Return a table with the same points, whose field values both rest on a given surface.

        Parameters
        ----------
        whole : WholeSurface
            A publication's surface. The type is internal.

        Returns
        -------
        ReflectanceTable
            A new table.
        """
        table = copy(self)
        table.whole, table.is_whole, table.cuts_the_beam = whole, True, False
        table.surface = whole.surface(whole.reflectance)
        if whole.level_uncertainty is not None:
            table.uncertainty_surface = whole.surface(whole.level_uncertainty)
        return table

    def _as_cones(
        self, theta: FloatArray, phi: FloatArray, rho: FloatArray, uncertainty: FloatArray
    ) -> list[Cone]:
        """Return points as cones, with their reflectance over that of a perfect mirror."""
        if self.cuts_the_beam:
            rho, uncertainty = over_ideal(rho, phi), uncertainty / ideal(phi)
        rows = np.column_stack([theta, phi, rho, uncertainty]).tolist()
        return [Cone("", *row[: 3 if self.standard_uncertainty is None else 4]) for row in rows]

    def _doubts_on_scatter(self, *, is_unused: bool) -> list[str]:
        """Return the doubts on narrow cones, and on a hemispherical value that is unused."""
        if self.acceptance_mrad is None:
            unused = "The hemispherical value is not used, since no acceptance angle is stated."
            return [unused] * is_unused
        doubts = []
        if not self.cuts_the_beam:
            doubts.append(
                f"A cone of {self.acceptance_mrad.min():g} mrad is narrower than the sun, and "
                "cannot hold that much of its light. The values look specular, not sun-conic, "
                "and may overstate what a receiver gets."
            )
        if is_unused:
            doubts.append(
                "A sun-conic value lies well above the hemispherical one, which holds all "
                "reflected light and is therefore not used. Check both."
            )
        return doubts


def _doubts(points: FloatArray, distinct: int) -> list[str]:
    _, _, highest, least_sure = points.max(axis=1)
    doubts = {
        "Reflectances given more than once for the same angles were averaged.": (
            distinct < points.shape[1]
        ),
        f"A reflectance of {100 * highest:.1f} % is more than a mirror can have; is it relative "
        "to a reference mirror?": highest > 1 + 1e-9,
        f"An uncertainty of {100 * least_sure:.3g} %-p is very large; is it in the unit of the "
        "reflectance?": least_sure >= 0.1,
    }
    return [text for text, holds in doubts.items() if holds]


def _surface(curves: list[Curve], theta: FloatArray, phi: FloatArray) -> Surface:
    incidence_deg = np.unique(theta)
    return Surface(incidence_deg, np.unique(phi), completed_grid(curves, incidence_deg))


def _checked_points(
    incidence_deg: ArrayLike,
    reflectance: ArrayLike,
    acceptance_mrad: ArrayLike | None,
    standard_uncertainty: ArrayLike | None,
) -> FloatArray:
    phi = ANY_ACCEPTANCE_MRAD if acceptance_mrad is None else acceptance_mrad
    uncertainty = 0.0 if standard_uncertainty is None else standard_uncertainty
    try:
        columns = np.broadcast_arrays(incidence_deg, phi, reflectance, uncertainty)
        points = np.array(columns, dtype=float).reshape(4, -1)
    except ValueError, TypeError:
        raise InputError("angles and reflectances must be numbers, as many of each") from None
    if not points.size:
        raise InputError("there is no reflectance to weight; give at least one")
    for theta, acceptance, rho, u in (points.min(axis=1), points.max(axis=1)):
        require_between("incidence angle", theta, 0, 90, "degrees")
        require_between("acceptance angle", acceptance, 0.1, 3142, "mrad")
        require_between("reflectance", rho, -0.05, 1.1, "as a fraction")
        require_between("standard uncertainty", u, 0, 1, "as a fraction")
    rows, columns_count = len(np.unique(points[0])), len(np.unique(points[1]))
    if columns_count > MAX_ACCEPTANCE_ANGLES or rows * columns_count > MAX_GRID_CELLS:
        raise InputError(
            f"{rows:,} incidence angles by {columns_count:,} acceptance angles are too many; "
            "round the angles to those of the measurement plan"
        )
    return points


def _averaged(points: FloatArray) -> FloatArray:
    angles, group, count = np.unique(points[:2], axis=1, return_inverse=True, return_counts=True)
    return np.vstack([angles, *(np.bincount(group.ravel(), row) / count for row in points[2:])])
