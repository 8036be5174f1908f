"""The outline of a tower's receiver, as a heliostat sees it.

Each function takes unit vectors to the aim point, a column (east, north, up) for each heliostat. It
returns the distance in metres from the aim point to the outline, measured across the beam: a row
for each heliostat, and a column for each of some even directions.
"""

import numpy as np

from sunconic.arrays import FloatArray

SHAPES = ("flat", "cylinder")
_TURN = (np.arange(48) + 0.5) * 2 * np.pi / 48
_SIDEWAYS, _UPWARD = np.cos(_TURN), np.sin(_TURN)
_TINY = 1e-12


def flat_normal(facing_rad: float, tilt_deg: float) -> FloatArray:
    """Return the normal of a plate that faces this azimuth, and is tilted down."""
    tilt = np.radians(tilt_deg)
    return np.array(
        [*np.cos(tilt) * np.array([np.sin(facing_rad), np.cos(facing_rad)]), -np.sin(tilt)]
    )


def flat_outline_m(
    to_aim: FloatArray, width_m: float, length_m: float, facing_rad: float, tilt_deg: float
) -> FloatArray:
    """Return the outline of a plate, which is a parallelogram, and nothing from behind."""
    normal = flat_normal(facing_rad, tilt_deg)
    level = np.array([np.cos(facing_rad), -np.sin(facing_rad), 0])
    sideways, upward = _across(to_aim)
    facing = np.maximum(-normal @ to_aim, _TINY)
    fractions = []
    for axis, size_m in ((level, width_m), (np.cross(level, normal), length_m)):
        # A step across the beam lands on the plate further along this axis by its dot product with:
        stretch = axis[:, None] + normal[:, None] * (axis @ to_aim) / facing
        along = np.outer((stretch * sideways).sum(axis=0), _SIDEWAYS)
        along += np.outer((stretch * upward).sum(axis=0), _UPWARD)
        fractions.append(np.abs(along) / (size_m / 2))
    return 1 / np.maximum(*fractions)


def cylinder_outline_m(to_aim: FloatArray, width_m: float, length_m: float) -> FloatArray:
    """Return the outline of an upright cylinder's side, aimed at where it faces the heliostat.

    From below it is an arched band, between two halves of ellipses.
    """
    radius_m = width_m / 2
    arch_m = radius_m * to_aim[2][:, None]
    half_length_m = length_m / 2 * np.hypot(*to_aim[:2])[:, None]
    outline_m = radius_m / np.abs(_SIDEWAYS)
    for side in (1, -1):  # a ray leaves the upper rim's ellipse, and enters the lower one's
        centre_m = side * half_length_m - arch_m
        square = (_SIDEWAYS * arch_m / radius_m) ** 2 + _UPWARD**2
        half_chord = (_UPWARD * centre_m) ** 2 - square * (centre_m**2 - arch_m**2)
        rim_m = (_UPWARD * centre_m + side * np.sqrt(np.abs(half_chord))) / square
        is_met = (half_chord >= 0) & (rim_m >= 0) & (rim_m * _UPWARD >= centre_m)
        outline_m = np.where(is_met, np.minimum(outline_m, rim_m), outline_m)
    return outline_m


def _across(to_aim: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return two unit vectors across each beam: a level one, and the one at right angles to it."""
    azimuth = np.arctan2(to_aim[0], to_aim[1])
    sideways = np.array([np.cos(azimuth), -np.sin(azimuth), np.zeros_like(azimuth)])
    return sideways, np.cross(sideways, to_aim, axis=0)
