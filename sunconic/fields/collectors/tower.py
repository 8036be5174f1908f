"""Heliostat fields."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import (
    INCIDENCE_NODES_DEG,
    Floats,
    acceptance_histograms,
    incidence_histograms,
)
from sunconic.fields.checks import require_among, require_between, require_positive
from sunconic.fields.collectors import receivers
from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.sightlines import Sightlines
from sunconic.fields.rays import Rays, cells_of

MAX_HELIOSTATS = 200_000
MAX_DISTANCE_M = 10_000
HELIOSTAT_CELL_DEG = 4.0
PAIRS_AT_ONCE = 32_000  # so that a block of sun-heliostat pairs fits the processor's cache
TYPICAL_SLOPE_ERROR_MRAD = 1.5
LARGE_HELIOSTAT_M = 12.0
TYPICAL_HELIOSTAT_SHARE = 0.75  # of the receiver's width: 0.9 at PS10, and 0.7 at Crescent Dunes
ONE_SIDED_DEG = 70.0


@dataclass(frozen=True, eq=False, init=False)
class Layout:
    """The positions of a tower's heliostats, which all have the same area.

    `len` gives their number. `read_layout` and `generate_layout` make a layout too.

    Parameters
    ----------
    x_m : array-like
        Distance of each heliostat east of the tower's foot, in metres.
    y_m : array-like
        Distance north of the tower's foot, in metres.
    z_m : array-like, default 0.0
        Height above the tower's foot, in metres. One number serves for a level field.
    name : str, default "layout"
        The layout's name in messages and labels.
    warnings : tuple of str, optional
        Doubts about the layout, which pass on to the results that use it.

    Raises
    ------
    InputError
        If there are no heliostats or more than 200,000, the arrays differ in length, or a
        coordinate is not a finite number or lies beyond 10 km.

    Examples
    --------
    >>> import sunconic
    >>> layout = sunconic.Layout(x_m=[-50, 0, 50], y_m=[200, 220, 200])
    >>> len(layout), layout.z_m.tolist()
    (3, [0.0, 0.0, 0.0])
    """

    x_m: FloatArray = field(repr=False)
    y_m: FloatArray = field(repr=False)
    z_m: FloatArray = field(repr=False)
    name: str
    warnings: tuple[str, ...]

    def __init__(
        self,
        x_m: ArrayLike,
        y_m: ArrayLike,
        z_m: ArrayLike = 0.0,
        name: str = "layout",
        warnings: tuple[str, ...] = (),
    ) -> None:
        try:
            position_m = np.array(np.broadcast_arrays(x_m, y_m, z_m), dtype=float).reshape(3, -1)
        except ValueError:
            raise InputError(f"{name}: x, y and z must be numbers, as many of each") from None
        _check_positions(position_m, name)
        east, north, up = position_m
        vars(self).update(x_m=east, y_m=north, z_m=up, name=name, warnings=tuple(warnings))

    def __len__(self) -> int:
        return len(self.x_m)


def _check_positions(position_m: FloatArray, name: str) -> None:
    count = position_m.shape[1]
    if count == 0:
        raise InputError(f"{name}: the layout is empty; it needs x and y for each heliostat")
    if count > MAX_HELIOSTATS:
        raise InputError(
            f"{name}: {count:,} heliostats are more than the {MAX_HELIOSTATS:,} allowed"
        )
    if not np.isfinite(position_m).all():
        raise InputError(f"{name}: a heliostat's position is not a number")
    if (farthest_m := np.abs(position_m).max()) > MAX_DISTANCE_M:
        raise InputError(
            f"{name}: a heliostat stands {farthest_m / 1000:,.0f} km from the tower; give "
            "positions in metres from the tower's foot, not in map coordinates or millimetres"
        )


@dataclass(frozen=True)
class Tower(Collector):
    """A solar tower, whose heliostats all aim at one height.

    Parameters
    ----------
    layout : Layout
        The heliostats' positions.
    aim_height_m : float
        Height of the aim point above the tower's foot, in metres.
    receiver_size_m : float
        Full width of the receiver in metres, or its diameter.
    tracking_error_mrad : float, default 0.0
        Deviation of the reflected ray due to tracking, from 0 to 100 mrad. Keyword only.
    shape_error_mrad : float, default 0.0
        Deviation of the reflected ray due to the mirror's shape, from 0 to 100 mrad. Keyword only.
    slope_error_mrad : float, optional
        Standard deviation of the mirror's normal per axis, from 0 to 50 mrad. By default 1.5.
        Keyword only.
    receiver_length_m : float, optional
        The receiver's size from bottom to top, in metres. By default its width. Keyword only.
    receiver_shape : {"flat", "cylinder"}, optional
        By default flat if the field lies to one side or a tilt is given. Keyword only.
    receiver_tilt_deg : float, optional
        How far a flat receiver is tilted down, from 0, the default, to 90 degrees. Keyword only.
    heliostat_width_m, heliostat_height_m : float, optional
        A heliostat's size, up to 100 m. One alone gives a square. By default three quarters of
        the receiver's width, and at most 12 m. Keyword only.

    Raises
    ------
    InputError
        If a length is not above 0, the aim point is not above every heliostat, another value is
        outside its range, or a cylinder is tilted.

    Notes
    -----
    A heliostat's incidence angle is half the angle between the sun and its line to the aim point,
    taken on the tower's axis. With the slant range L, the length of that line::

        acceptance = atan(receiver size / (2 L)) - tracking error - shape error

    The tracking and shape errors are those of the reflected ray, twice those of the normal;
    `Collector` says how all three enter. The effective reflectance takes the receiver as each
    heliostat sees it. A flat one faces the middle of the field. On a cylinder, each heliostat aims
    at the point of the side that faces it. Heliostats are focused at their slant range.

    Examples
    --------
    One heliostat sees 5 m of half-width from a slant range of 500 m:

    >>> import sunconic
    >>> tower = sunconic.Tower(sunconic.Layout([0], [400]), aim_height_m=300, receiver_size_m=10)
    >>> tower.acceptance_mrad().round(2).tolist()
    [10.0]
    """

    kind = "tower"

    layout: Layout
    aim_height_m: float
    receiver_size_m: float
    _: KW_ONLY
    receiver_length_m: float | None = None
    receiver_shape: str | None = None
    receiver_tilt_deg: float | None = None
    heliostat_width_m: float | None = None
    heliostat_height_m: float | None = None

    def __post_init__(self) -> None:
        require_positive("receiver size", self.receiver_size_m)
        highest_m = self.layout.z_m.max()
        if self.aim_height_m <= highest_m:
            raise InputError(
                f"{self.layout.name}: the aim point, at {self.aim_height_m:g} m, is below the "
                f"field or level with it (the highest heliostat is at z = {highest_m:g} m); "
                "measure the aim height and z from the tower's foot"
            )
        require_positive("aim height", self.aim_height_m)
        if self.receiver_length_m is not None:
            require_positive("receiver length", self.receiver_length_m)
        sides_m = {"width": self.heliostat_width_m, "height": self.heliostat_height_m}
        for side, length_m in sides_m.items():
            if length_m is not None:
                require_positive(f"heliostat {side}", length_m)
                require_between(f"heliostat {side}", length_m, 0, 100, "m")
        if self.receiver_shape is not None:
            require_among("receiver shape", self.receiver_shape, receivers.SHAPES)
        if self.receiver_tilt_deg is not None:
            require_between("receiver tilt", self.receiver_tilt_deg, 0, 90, "degrees")
        if self.receiver_tilt_deg and self.receiver_shape == "cylinder":
            raise InputError("only a flat receiver can be tilted; a cylinder stands upright")
        super().__post_init__()

    def __str__(self) -> str:
        return f"tower with {len(self.layout):,} heliostats ({self.layout.name})"

    def directions_to_aim(self) -> FloatArray:
        """Return the unit vectors to the aim point: a column (east, north, up) per heliostat."""
        return self._to_aim_m / self._slant_range_m

    @cached_property
    def sightlines(self) -> Sightlines:
        """What the heliostats see of the receiver. The type is internal."""
        tower = self.completed()
        return Sightlines(self._to_aim_m, self._cells[0], tower._outline_m, tower._blur_at_mrad)

    def share_behind_receiver(self) -> float:
        """Return the fraction of the heliostats that see only the back of a flat receiver."""
        if self.completed().receiver_shape != "flat":
            return 0.0
        normal = receivers.flat_normal(self._facing_rad, self.receiver_tilt_deg or 0)
        return float(np.mean(normal @ self._to_aim_m >= 0))

    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        """Sum the sun's weight over the heliostats, by incidence angle and acceptance half-angle.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up), each with its weight.
        nodes_mrad : numpy.ndarray
            Ascending acceptance half-angles in mrad, as from `acceptance_nodes_mrad`.
        cosine : bool
            Whether each ray also counts by its cosine on the heliostat.

        Returns
        -------
        numpy.ndarray
            Weights, not normalised, with a row for every 0.5 degrees of incidence from 0 to 90
            and a column for each of `nodes_mrad`.
        """
        cell, to_aim = self._cells
        by_incidence = incidence_by_direction(to_aim, sun.coarse(), cosine=cosine)
        by_acceptance = acceptance_histograms(cell, self.acceptance_mrad(), nodes_mrad)
        return (by_incidence.T @ by_acceptance.astype(np.float32)).astype(float)

    def _kernel(self, sun: Rays, *, cosine: bool) -> FloatArray:
        to_aim = self._cells[1]
        return self.sightlines.kernel(incidence_by_direction(to_aim, sun.coarse(), cosine=cosine))

    def _typical(self) -> dict[str, Any]:
        off_middle = np.arctan2(self.layout.x_m, self.layout.y_m) - self._facing_rad
        is_aside = np.cos(off_middle) < np.cos(np.radians(ONE_SIDED_DEG))
        is_flat = bool(self.receiver_tilt_deg) or is_aside.mean() < 0.05
        shape = self.receiver_shape or ("flat" if is_flat else "cylinder")
        side_m = min(TYPICAL_HELIOSTAT_SHARE * self.receiver_size_m, LARGE_HELIOSTAT_M)
        return {
            "slope_error_mrad": TYPICAL_SLOPE_ERROR_MRAD,
            "receiver_shape": shape,
            "receiver_length_m": self.receiver_size_m,
            **({"receiver_tilt_deg": 0.0} if shape == "flat" else {}),
            "heliostat_width_m": self.heliostat_height_m or side_m,
            "heliostat_height_m": self.heliostat_width_m or side_m,
        }

    def _outline_m(self, to_aim: FloatArray) -> FloatArray:
        sizes_m = self.receiver_size_m, self.receiver_length_m or 0
        if self.receiver_shape == "cylinder":
            return receivers.cylinder_outline_m(to_aim, *sizes_m)
        tilt_deg = self.receiver_tilt_deg or 0
        return receivers.flat_outline_m(to_aim, *sizes_m, self._facing_rad, tilt_deg)

    def _blur_at_mrad(self, range_m: float) -> FloatArray:
        """Return the ray's standard deviation per axis at each incidence node, with astigmatism."""
        cos_incidence = np.cos(np.radians(INCIDENCE_NODES_DEG))
        side_m = np.hypot(self.heliostat_width_m or 0, self.heliostat_height_m or 0) / np.sqrt(2)
        off_focus_mrad = 1000 * side_m * (1 - cos_incidence) / np.sqrt(12) / range_m
        return self._blur_mrad((1 + cos_incidence**2) / 2, off_focus_mrad)

    @cached_property
    def _facing_rad(self) -> float:
        """The azimuth of the field's middle, from the tower."""
        return float(np.arctan2(self.layout.x_m.mean(), self.layout.y_m.mean()))

    @cached_property
    def _cells(self) -> tuple[NDArray[np.intp], FloatArray]:
        """Each heliostat's cell of direction, and each cell's mean direction to the aim point."""
        heliostats = Rays(self.directions_to_aim(), np.ones(len(self.layout)))
        cell = cells_of(heliostats.direction, HELIOSTAT_CELL_DEG)
        return cell, heliostats.merged(cell).direction

    @cached_property
    def _slant_range_m(self) -> FloatArray:
        return np.linalg.norm(self._to_aim_m, axis=0)

    @cached_property
    def _to_aim_m(self) -> FloatArray:
        return np.array([-self.layout.x_m, -self.layout.y_m, self.aim_height_m - self.layout.z_m])

    def _receiver_half_angle_rad(self) -> FloatArray:
        return np.arctan(self.receiver_size_m / 2 / self._slant_range_m)


def incidence_by_direction(to_aim: FloatArray, sun: Rays, *, cosine: bool) -> Floats:
    """Return the sun's weight at the incidence nodes, for each direction to the aim point."""
    half_to_aim = (to_aim.T / 2).astype(np.float32)
    to_sun, weight = sun.direction.astype(np.float32), sun.weight.astype(np.float32)
    rows = max(1, PAIRS_AT_ONCE // len(weight))
    blocks = []
    for start in range(0, len(half_to_aim), rows):
        # cos^2(a / 2) = (1 + cos a) / 2; rounding can take it just below zero.
        cos_incidence = np.sqrt(np.abs(half_to_aim[start : start + rows] @ to_sun + 0.5))
        blocks.append(
            incidence_histograms(cos_incidence, weight * cos_incidence if cosine else weight)
        )
    return np.concatenate(blocks)
