"""The check of values measured against angle."""

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError

# Noise may carry a measured fraction a little past 0 or 1; a percentage goes much further.
NOISE = 0.05


def points(
    angle_deg: ArrayLike, values: ArrayLike, quantity: str, highest: float = 1.0
) -> tuple[FloatArray, FloatArray]:
    """Check angles from the normal and their values from 0 to `highest`; return both as arrays."""
    angle_deg, values = np.asarray(angle_deg, float).ravel(), np.asarray(values, float).ravel()
    if len(angle_deg) != len(values):
        raise InputError(f"there are {len(angle_deg)} angles but {len(values)} {quantity} values")
    for angle, value in zip(angle_deg, values, strict=True):
        if not np.isfinite([angle, value]).all():
            raise InputError(f"every angle and every {quantity} must be a number")
        if abs(angle) > 90:
            raise InputError(
                f"an angle of {angle:g}° is above 90 degrees from the normal, behind the "
                "collector; give incidence angles in degrees from the normal"
            )
        if not -NOISE <= value <= highest + NOISE:
            raise InputError(
                f"the {quantity} at {angle:g}° is {value:g}; as a fraction it must be between "
                f"0 and {highest:g}"
            )
    return angle_deg, values
