"""What a tower's heliostats see of the receiver, and how much of their light it takes in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.fields.binning import Floats
from sunconic.fields.interception import CONES_MRAD, blurred, cone_shares, ideal, through_blur
from sunconic.fields.rays import renumbered

RING_RATIO = 1.05
HELIOSTATS_AT_ONCE = 2000

Numbers = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Sightlines:
    """The heliostats' lines to the aim point, in rings of like slant range that share one blur."""

    to_aim_m: FloatArray
    """A column (east, north, up) for each heliostat."""
    cell: Numbers
    """Each heliostat's cell of direction."""
    outline_m: Callable[[FloatArray], FloatArray]
    """The receiver's outline for unit vectors to the aim point; see `receivers`."""
    blur_mrad: Callable[[float], FloatArray]
    """The ray's standard deviation at each incidence node, for a slant range in metres."""

    def kernel(self, by_incidence: Floats) -> FloatArray:
        """Return the field's kernel, from the sun's weight by cell and incidence node."""
        by_cone = [by_incidence[cells].T @ cones for cells, cones in self._cones_by_ring]
        return blurred(np.array(by_cone), np.array([blur for _, blur in self._rings]))

    def intercepted(
        self, value: FloatArray, weight: FloatArray, corner: Numbers, share: FloatArray
    ) -> FloatArray:
        """Return what each heliostat sends to the receiver: one row as it is, and one if perfect.

        `value` is the mirror's on the kernel's nodes, and `weight` the sun's by direction and
        incidence node. A heliostat's direction is that of its `corner`s, each with its `share`.
        """
        both = np.array([value, np.ones_like(value)]) * ideal(CONES_MRAD)
        sent = np.empty((2, len(self.cell)))
        for members, blur_mrad in self._rings:
            by_cone = through_blur(both, blur_mrad)
            for some in np.array_split(members, 1 + len(members) // HELIOSTATS_AT_ONCE):
                used, place = np.unique(corner[:, some], return_inverse=True)
                at_corners = (weight[used] @ by_cone)[:, place.reshape(-1, len(some))]
                taken = np.vecdot(at_corners, self._cones(self.to_aim_m[:, some]))
                sent[:, some] = (taken * share[:, some]).sum(axis=1)
        return sent

    def _cones(self, to_aim_m: FloatArray) -> FloatArray:
        range_m = np.linalg.norm(to_aim_m, axis=0)
        return cone_shares(1000 * np.arctan(self.outline_m(to_aim_m / range_m) / range_m[:, None]))

    @cached_property
    def _rings(self) -> list[tuple[Numbers, FloatArray]]:
        """Each ring's heliostats, and its blur."""
        range_m = np.linalg.norm(self.to_aim_m, axis=0)
        ring = renumbered((np.log(range_m / range_m.min()) / np.log(RING_RATIO)).astype(np.intp))
        rings = np.split(np.argsort(ring, kind="stable"), np.bincount(ring).cumsum()[:-1])
        return [(members, self.blur_mrad(range_m[members].mean())) for members in rings]

    @cached_property
    def _cones_by_ring(self) -> list[tuple[Numbers, FloatArray]]:
        """Each ring's cells, and the cones of each cell's heliostats as seen from their centre."""
        found = []
        for members, _ in self._rings:
            cells, group, count = np.unique(
                self.cell[members], return_inverse=True, return_counts=True
            )
            sums_m = np.array([np.bincount(group, each[members]) for each in self.to_aim_m])
            found.append((cells, self._cones(sums_m / count) * count[:, None]))
        return found
