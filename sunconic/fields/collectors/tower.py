"""Heliostat fields."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import Floats, acceptance_histograms, incidence_histograms
from sunconic.fields.checks import require_positive
from sunconic.fields.collectors.base import Collector, SamInput
from sunconic.fields.rays import Rays, cells_of

MAX_HELIOSTATS = 200_000
MAX_DISTANCE_M = 10_000
HELIOSTAT_CELL_DEG = 4.0
PAIRS_AT_ONCE = 32_000  # stays in the processor's cache


@dataclass(frozen=True, eq=False, init=False)
class Layout:
    """Heliostats of equal area, in metres east, north and up from the tower's foot."""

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
    """Heliostats that all aim at one point above the tower's foot.

    Incidence is half the angle between the sun and the line to the aim point, and
    acceptance = atan(receiver size / 2 / slant range).
    """

    kind = "tower"
    sam_input = SamInput(
        "TcsmoltenSalt",
        "HeliostatField",
        "helio_reflectance",
        "SAM takes reflectance and soiling as one number: multiply by your cleanliness.",
    )

    layout: Layout
    aim_height_m: float
    receiver_size_m: float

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
        super().__post_init__()

    def __str__(self) -> str:
        return f"tower with {len(self.layout):,} heliostats ({self.layout.name})"

    def directions_to_aim(self) -> FloatArray:
        return self._to_aim_m / self._slant_range_m

    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        cell, to_aim = self._cells
        by_incidence = incidence_by_direction(to_aim, sun.coarse(), cosine=cosine)
        by_acceptance = acceptance_histograms(cell, self.acceptance_mrad(), nodes_mrad)
        return (by_incidence.T @ by_acceptance.astype(np.float32)).astype(float)

    @cached_property
    def _cells(self) -> tuple[NDArray[np.intp], FloatArray]:
        """Each heliostat's cell of direction, and each cell's mean direction to the aim point."""
        heliostats = Rays(self.directions_to_aim(), np.ones(len(self.layout)))
        cell = cells_of(heliostats.direction, HELIOSTAT_CELL_DEG)
        return cell, heliostats.merged(cell).direction

    @cached_property
    def _slant_range_m(self) -> FloatArray:
        return np.linalg.norm(self._to_aim_m, axis=0)

    @property
    def _to_aim_m(self) -> FloatArray:
        return np.array([-self.layout.x_m, -self.layout.y_m, self.aim_height_m - self.layout.z_m])

    def _receiver_half_angle_rad(self) -> FloatArray:
        return np.arctan(self.receiver_size_m / 2 / self._slant_range_m)


def incidence_by_direction(to_aim: FloatArray, sun: Rays, *, cosine: bool) -> Floats:
    """For each direction to the aim point, the sun's weight at the incidence nodes."""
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
