"""Air, a thick transparent cover and a metal, added incoherently.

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
    """The s and p reflectance of a covered metal. The arguments broadcast against each other.

    `transmittance` is the cover's, down and up again, at normal incidence.
    """
    incidence, cover, metal, cover_passes = np.broadcast_arrays(
        incidence_deg, cover_index, metal_index, transmittance
    )
    slanted = cover_passes ** (1 / cos_in_cover(incidence, cover))
    return add_bounces(fresnel(incidence, 1, cover), fresnel(incidence, cover, metal) * slanted)


def fresnel(incidence_deg: ArrayLike, from_index: ArrayLike, to_index: ArrayLike) -> FloatArray:
    """The s and p reflectance of an interface, for light that came from air at `incidence_deg`."""
    sin_squared = np.sin(np.radians(incidence_deg)) ** 2
    before, after = np.square(from_index), np.square(to_index)
    normal_before, normal_after = np.sqrt(before - sin_squared), np.sqrt(after - sin_squared)
    s = (normal_before - normal_after) / (normal_before + normal_after)
    p = (after * normal_before - before * normal_after) / (
        after * normal_before + before * normal_after
    )
    return np.abs([s, p]) ** 2


def cos_in_cover(incidence_deg: ArrayLike, cover_index: ArrayLike) -> FloatArray:
    """The cosine of the refracted angle, by Snell's law."""
    return np.sqrt(1 - (np.sin(np.radians(incidence_deg)) / np.asarray(cover_index)) ** 2)


def add_bounces(front: FloatArray, back: FloatArray) -> FloatArray:
    """R = R1 + (1 - R1)² B / (1 - R1 B), where B is what one pass to the metal and back returns."""
    return front + (1 - front) ** 2 * back / (1 - front * back)


def back_behind(front: FloatArray, reflectance: FloatArray) -> FloatArray:
    """`add_bounces` solved for B."""
    from_inside = np.maximum(reflectance - front, 0)
    return from_inside / ((1 - front) ** 2 + front * from_inside)
