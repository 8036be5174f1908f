"""The mirror stack: air, a thick transparent cover and a metal, added incoherently.

Arrays that depend on polarisation have s and p along their first axis.
"""

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray


def stack_reflectance(
    incidence_deg: ArrayLike,
    cover_index: ArrayLike,
    metal_index: ArrayLike,
    transmittance: ArrayLike = 1.0,
) -> FloatArray:
    """Return the s and p reflectance of a covered metal. The arguments broadcast together.

    `transmittance` is the cover's two-way transmittance at normal incidence.
    """
    incidence, cover, metal, cover_passes = np.broadcast_arrays(
        incidence_deg, cover_index, metal_index, transmittance
    )
    slanted = cover_passes ** (1 / cos_in_cover(incidence, cover))
    return add_bounces(fresnel(incidence, 1, cover), fresnel(incidence, cover, metal) * slanted)


def fresnel(incidence_deg: ArrayLike, from_index: ArrayLike, to_index: ArrayLike) -> FloatArray:
    """Return an interface's s and p reflectance, for light that left air at `incidence_deg`."""
    sin_squared = np.sin(np.radians(np.asarray(incidence_deg))) ** 2
    before, after = np.square(np.asarray(from_index)), np.square(np.asarray(to_index))
    normal_before, normal_after = np.sqrt(before - sin_squared), np.sqrt(after - sin_squared)
    s = (normal_before - normal_after) / (normal_before + normal_after)
    p = (after * normal_before - before * normal_after) / (
        after * normal_before + before * normal_after
    )
    return np.abs([s, p]) ** 2


def cos_in_cover(incidence_deg: ArrayLike, cover_index: ArrayLike) -> FloatArray:
    """Return the cosine of the refracted angle, by Snell's law."""
    sine = np.sin(np.radians(np.asarray(incidence_deg)))
    return np.sqrt(1 - (sine / np.asarray(cover_index)) ** 2)


def add_bounces(front: FloatArray, back: FloatArray) -> FloatArray:
    """Return R = R1 + (1 - R1)² B / (1 - R1 B), the sum of all reflections inside the cover.

    R1 is the front face's reflectance, and B that of one pass to the metal and back.
    """
    return front + (1 - front) ** 2 * back / (1 - front * back)


def back_behind(front: FloatArray, reflectance: FloatArray) -> FloatArray:
    """Return the B for which `add_bounces` gives this reflectance."""
    from_inside = np.maximum(reflectance - front, 0)
    return from_inside / ((1 - front) ** 2 + front * from_inside)
