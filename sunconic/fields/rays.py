"""Weighted directions, and their merging into cells."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray

SUN_CELL_DEG = 2.0


@dataclass(frozen=True, eq=False)
class Rays:
    direction: FloatArray
    """Unit vectors, one in each column. The rows are east, north and up."""
    weight: FloatArray

    def merged(self, cell: NDArray[np.intp]) -> Rays:
        """Return one ray per cell, at its weighted centroid so that first-order errors cancel."""
        sums = np.array([np.bincount(cell, part * self.weight) for part in self.direction])
        return Rays(
            sums / np.linalg.norm(sums, axis=0), np.bincount(cell, self.weight).astype(float)
        )

    def coarse(self) -> Rays:
        return self.merged(cells_of(self.direction, SUN_CELL_DEG))


def joined(parts: Sequence[Rays]) -> Rays:
    directions = np.hstack([each.direction for each in parts])
    return Rays(directions, np.hstack([each.weight for each in parts]))


def unit_vectors(zenith_deg: FloatArray, azimuth_deg: FloatArray) -> FloatArray:
    zenith, azimuth = np.radians(zenith_deg), np.radians(azimuth_deg)
    level = np.sin(zenith)
    return np.array([level * np.sin(azimuth), level * np.cos(azimuth), np.cos(zenith)])


def projected(direction: FloatArray) -> FloatArray:
    """Project directions onto Lambert's equal-area map, whose unit is a radian at the zenith."""
    return direction[:2] * np.sqrt(2 / (1 + direction[2]))


def unprojected(point: FloatArray) -> FloatArray:
    square = (point**2).sum(axis=0)
    return np.vstack([point * np.sqrt(1 - square / 4), 1 - square / 2])


def cells_of(
    direction: FloatArray, cell_deg: float, apart: NDArray[np.int64] | int = 0
) -> NDArray[np.intp]:
    """Return each direction's cell of equal solid angle, numbering the occupied cells from 0.

    Directions with different values of `apart` never share a cell.
    """
    step = np.radians(cell_deg)
    across = int(3 / step) + 1
    east, north = ((projected(direction) + 1.5) / step).astype(np.intp)
    return renumbered((apart * across + east) * across + north)


def renumbered(key: NDArray[np.intp]) -> NDArray[np.intp]:
    """Replace small whole numbers by their rank, without the cost of a sort."""
    present = np.zeros(key.max() + 1, dtype=bool)
    present[key] = True
    occupied = np.flatnonzero(present)
    rank = np.empty(len(present), dtype=np.intp)
    rank[occupied] = np.arange(len(occupied))
    return rank[key]
