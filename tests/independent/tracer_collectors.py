"""The ray tracer's mirrors and receivers, as real surfaces. Lengths are in metres.

A collector turns three uniform random numbers for each ray into a spot on its mirrors, as they
track that ray's sun, and says which rays its receiver catches. Troughs and Fresnel rows are
endless, and lie along y in a frame of their own.
"""

from dataclasses import dataclass

import numpy as np

from tests.independent.tracer import dot, sideways, unit


@dataclass(frozen=True)
class Spots:
    point: np.ndarray
    normal: np.ndarray
    to_sun: np.ndarray
    area: np.ndarray
    """Of the curved surface, for a unit of its aperture."""


def _in_frame_of_axis(to_sun, azimuth_deg):
    east, north, up = to_sun
    sin, cos = np.sin(np.radians(azimuth_deg)), np.cos(np.radians(azimuth_deg))
    return np.array([east * cos - north * sin, east * sin + north * cos, up])


def _meets_tube(point, direction, height_m, radius_m):
    x, z = -point[0], height_m - point[2]
    dx, _, dz = direction
    return (np.abs(x * dz - z * dx) < radius_m * np.hypot(dx, dz)) & (x * dx + z * dz > 0)


def _on_sphere(to_sun, middle, facing, offset, radius_m):
    """Return the spots at `offset` from the middle of a concave mirror, square to `facing`."""
    depth_m = np.sqrt(radius_m**2 - dot(offset, offset))
    point = middle + offset + (radius_m - depth_m) * facing
    return Spots(point, (depth_m * facing - offset) / radius_m, to_sun, radius_m / depth_m)


@dataclass(frozen=True)
class Trough:
    """A parabola with a tube at its focus. The frame turns with it, so that z is its axis."""

    focal_length_m: float
    aperture_m: float
    absorber_radius_m: float
    axis_azimuth_deg: float = 0.0

    def spots(self, to_sun, random):
        across, along, up = _in_frame_of_axis(to_sun, self.axis_azimuth_deg)
        x = (random[0] - 0.5) * self.aperture_m
        slope, zero = x / (2 * self.focal_length_m), np.zeros_like(x)
        return Spots(
            point=np.array([x, zero, x * slope / 2]),
            normal=unit(np.array([-slope, zero, zero + 1])),
            to_sun=np.array([zero, along, np.hypot(across, up)]),
            area=np.hypot(1, slope),
        )

    def catches(self, point, direction):
        return _meets_tube(point, direction, self.focal_length_m, self.absorber_radius_m)


@dataclass(frozen=True)
class Fresnel:
    """Rows, each an arc that focuses at its distance, under a level opening or a bare tube."""

    rows: int
    row_pitch_m: float
    receiver_height_m: float
    receiver_width_m: float
    receiver_shape: str
    row_width_m: float
    axis_azimuth_deg: float = 0.0

    def spots(self, to_sun, random):
        to_sun = _in_frame_of_axis(to_sun, self.axis_azimuth_deg)
        x = (np.floor(random[0] * self.rows) - (self.rows - 1) / 2) * self.row_pitch_m
        zero = np.zeros_like(x)
        to_receiver = np.array([-x, zero, zero + self.receiver_height_m])
        facing = unit(unit(to_receiver) + unit(to_sun * [[1], [0], [1]]))
        offset = (random[1] - 0.5) * self.row_width_m * np.array([facing[2], zero, -facing[0]])
        radius_m = 2 * np.hypot(x, self.receiver_height_m)
        return _on_sphere(to_sun, np.array([x, zero, zero]), facing, offset, radius_m)

    def catches(self, point, direction):
        if self.receiver_shape == "cylinder":
            return _meets_tube(point, direction, self.receiver_height_m, self.receiver_width_m / 2)
        path_m = (self.receiver_height_m - point[2]) / direction[2]
        return (path_m > 0) & (np.abs(point[0] + path_m * direction[0]) < self.receiver_width_m / 2)


@dataclass(frozen=True)
class Plate:
    """A rectangle that faces an azimuth (clockwise from north), is tilted down, and has no back."""

    width_m: float
    length_m: float
    azimuth_deg: float = 0.0
    tilt_deg: float = 0.0

    def aim(self, heliostat):
        return np.zeros((3, 1))

    def catches(self, point, direction):
        azimuth, tilt = np.radians([self.azimuth_deg, self.tilt_deg])
        level = np.cos(tilt)
        normal = np.array([[level * np.sin(azimuth)], [level * np.cos(azimuth)], [-np.sin(tilt)]])
        wide, long = sideways(normal)
        hit = point - dot(point, normal) / dot(direction, normal) * direction
        return (
            (dot(direction, normal) < 0)
            & (np.abs(dot(hit, wide)) < self.width_m / 2)
            & (np.abs(dot(hit, long)) < self.length_m / 2)
        )


@dataclass(frozen=True)
class Cylinder:
    """The side of an upright cylinder. A ray that would enter by an end is lost."""

    diameter_m: float
    length_m: float
    aimed_at: str = "axis"
    """Or "surface": at the middle of the side that faces each heliostat."""

    def aim(self, heliostat):
        if self.aimed_at == "axis":
            return np.zeros((3, 1))
        return self.diameter_m / 2 * unit(heliostat * [[1], [1], [0]])

    def catches(self, point, direction):
        p, d = point[:2], direction[:2]
        square = dot(p, d) ** 2 - dot(d, d) * (dot(p, p) - self.diameter_m**2 / 4)
        path_m = (-dot(p, d) - np.sqrt(square.clip(min=0))) / dot(d, d)
        height_m = point[2] + path_m * direction[2]
        return (square > 0) & (path_m > 0) & (np.abs(height_m) < self.length_m / 2)


@dataclass(frozen=True, eq=False)
class Tower:
    """Spherical heliostats with a level edge, each focused at its slant range.

    `heliostats` are measured from the tower's foot, and rays from the receiver's middle."""

    heliostats: np.ndarray
    aim_height_m: float
    receiver: Plate | Cylinder
    heliostat_width_m: float
    heliostat_height_m: float

    def spots(self, to_sun, random):
        which = (random[0] * self.heliostats.shape[1]).astype(int)
        middle = self.heliostats[:, which] - [[0], [0], [self.aim_height_m]]
        to_aim = self.receiver.aim(middle) - middle
        facing = unit(unit(to_aim) + to_sun)
        wide, high = sideways(facing)
        offset = (random[1] - 0.5) * self.heliostat_width_m * wide
        offset += (random[2] - 0.5) * self.heliostat_height_m * high
        return _on_sphere(to_sun, middle, facing, offset, 2 * np.sqrt(dot(to_aim, to_aim)))

    def catches(self, point, direction):
        return self.receiver.catches(point, direction)
