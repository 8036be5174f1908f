"""The sun's direction as a fixed collector sees it (Helgesson's thesis, section 6.2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.checks import require_between

AXES = ("horizontal", "slope")


@dataclass(frozen=True)
class Orientation:
    tilt_deg: float
    """The tilt from the horizontal."""
    azimuth_deg: float = 180.0
    """Where the collector faces, clockwise from north."""
    axis: str = "horizontal"
    """How its troughs or tubes run: `horizontal`, or up the `slope`."""

    def __post_init__(self) -> None:
        require_between("tilt", self.tilt_deg, 0, 90, "degrees")
        require_between("azimuth", self.azimuth_deg, 0, 360, "degrees from north (south is 180)")
        if self.axis not in AXES:
            raise InputError(f"the axis must be {' or '.join(AXES)}, not {self.axis!r}")


@dataclass(frozen=True)
class ProjectedAngles:
    """Angles from the normal: the true one, and its projections across and along the axis.

    A projection is positive up the slope, or to the right as seen looking out from the collector
    (the west, if it faces south). All three pass 90 degrees when the sun is behind the collector.
    """

    incidence_deg: FloatArray
    transverse_deg: FloatArray
    longitudinal_deg: FloatArray

    @classmethod
    def from_projections(
        cls, transverse_deg: ArrayLike, longitudinal_deg: ArrayLike
    ) -> ProjectedAngles:
        """Return the angles of a sun in front of the collector, from its two projections.

        tan^2(theta) = tan^2(theta_T) + tan^2(theta_L), eq. 6.7.
        """
        across, along = np.broadcast_arrays(
            np.asarray(transverse_deg, float), np.asarray(longitudinal_deg, float)
        )
        if not np.all(np.abs([across, along]) <= 90):
            raise InputError("a projected angle cannot be above 90 degrees from the normal")
        tangent = np.hypot(np.tan(np.radians(across)), np.tan(np.radians(along)))
        return cls(np.degrees(np.arctan(tangent)), across, along)


def projected_angles(
    sun_zenith_deg: ArrayLike, sun_azimuth_deg: ArrayLike, orientation: Orientation
) -> ProjectedAngles:
    """Return the sun's angles on a collector of any orientation. Azimuths run from north."""
    zenith = np.radians(np.asarray(sun_zenith_deg, float))
    bearing = np.radians(np.asarray(sun_azimuth_deg, float) - orientation.azimuth_deg)
    tilt = np.radians(orientation.tilt_deg)
    ahead, right = np.sin(zenith) * np.cos(bearing), np.sin(zenith) * np.sin(bearing)
    normal = np.cos(zenith) * np.cos(tilt) + ahead * np.sin(tilt)
    up_slope = np.cos(zenith) * np.sin(tilt) - ahead * np.cos(tilt)
    across, along = (up_slope, right) if orientation.axis == "horizontal" else (right, up_slope)
    return ProjectedAngles(
        *(np.degrees(np.arctan2(side, normal)) for side in (np.hypot(across, along), across, along))
    )
