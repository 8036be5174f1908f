"""A quantity measured at a few angles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError


@dataclass(frozen=True)
class AngleCurve:
    """A quantity against angle: linear between its ascending angles, and constant beyond them."""

    angle_deg: FloatArray
    value: FloatArray

    @classmethod
    def through(cls, angle_deg: FloatArray, value: FloatArray) -> AngleCurve:
        """Return the curve through points given in any order. A repeated angle is averaged."""
        distinct, group = np.unique(angle_deg, return_inverse=True)
        if len(distinct) < 2:
            raise InputError("a curve needs at least two different angles, not a single angle")
        return cls(distinct, np.bincount(group, value) / np.bincount(group))

    def at(self, angle_deg: ArrayLike) -> FloatArray:
        return np.asarray(np.interp(np.asarray(angle_deg, float), self.angle_deg, self.value))

    def mirrored(self) -> AngleCurve:
        return self.through(np.r_[self.angle_deg, -self.angle_deg], np.tile(self.value, 2))
