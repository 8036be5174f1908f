"""A Monte Carlo ray tracer for a year of a solar field. It shares no optics with Sunconic.

Vectors are the columns of arrays of three rows: east, north and up. Each ray is followed once as a
lossless, scatter-free mirror would send it, and once more for each lobe of the real mirror, so that
most of the noise cancels in their ratio. Nothing shades, blocks or attenuates.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from tests.independent.sun import SUN_MRAD


def dot(a, b):
    return np.einsum("i...,i...->...", a, b)


def unit(vector):
    return vector / np.sqrt(dot(vector, vector))


def sideways(direction):
    """Return two unit vectors square to a direction and to each other; the first is level."""
    azimuth = np.arctan2(direction[1], direction[0])
    level = np.array([-np.sin(azimuth), np.cos(azimuth), np.zeros_like(azimuth)])
    return level, np.cross(direction, level, axis=0)


def turned(direction, by_mrad):
    """Return unit vectors turned by two angles, one about each axis square to them."""
    first, second = sideways(direction)
    step = (first * by_mrad[0] + second * by_mrad[1]) / 1000
    angle = np.hypot(*by_mrad) / 1000
    return direction * np.cos(angle) + step * np.sinc(angle / np.pi)


def sun_of(weather, months=range(1, 13)):
    """Return the direction of the sun and its energy, for each step on which it shines."""
    lit = (weather.sun_zenith_deg < 90) & (weather.dni_w_m2 > 0) & np.isin(weather.month, months)
    zenith, azimuth = np.radians([weather.sun_zenith_deg[lit], weather.sun_azimuth_deg[lit]])
    east, north = np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth)
    return np.array([east, north, np.cos(zenith)]), (weather.dni_w_m2 * weather.step_h)[lit]


@dataclass(frozen=True)
class Traced:
    effective_reflectance: float
    standard_error: float
    """As if the rays were independent; they are spread more evenly, so the error is smaller."""
    intercept: float
    """The share of its light that the lossless, scatter-free mirror puts on the receiver."""


class Trace:
    """Rays that have left a collector's mirrors, and can be followed on for any material.

    The slope error is of the normal, and the ray's error (tracking and shape) of the reflected ray;
    both are standard deviations for each axis. `rays` is a power of two.
    """

    def __init__(self, collector, sun, slope_error_mrad, ray_error_mrad=0.0, rays=2**18, seed=0):
        random = qmc.Sobol(12, bits=52, seed=seed).random(rays).T
        when, where, (radius, turn), normal_deviates = np.split(random, [1, 4, 6])
        slope, error, self._scatter = ndtri(normal_deviates).reshape(3, 2, rays)

        directions, energy = sun
        step = np.searchsorted(np.cumsum(energy) / energy.sum(), when[0])
        spots = collector.spots(directions[:, step], where)
        on_disc = np.sqrt(radius) * np.array([np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)])
        to_sun = turned(spots.to_sun, SUN_MRAD * on_disc)
        normal = turned(spots.normal, slope_error_mrad * slope)
        cosine = dot(to_sun, normal)

        self._collector, self._point = collector, spots.point
        self._direction = turned(2 * cosine * normal - to_sun, ray_error_mrad * error)
        self._power = spots.area * dot(spots.to_sun, spots.normal).clip(min=0)
        self._incidence_deg = np.degrees(np.arccos(cosine.clip(0, 1)))
        self._caught = {}

    def caught(self, lobe_mrad):
        """Return whether each ray meets the receiver once a round Gaussian lobe has turned it."""
        if lobe_mrad not in self._caught:
            direction = turned(self._direction, lobe_mrad * self._scatter)
            self._caught[lobe_mrad] = self._collector.catches(self._point, direction)
        return self._caught[lobe_mrad]

    def of(self, mirror):
        """Return the power intercepted from a mirror over that from a perfect one."""
        lobes = zip(mirror.lobes_mrad, mirror.shares(self._incidence_deg), strict=True)
        real = self._power * sum(share * self.caught(lobe_mrad) for lobe_mrad, share in lobes)
        perfect = self._power * self.caught(0.0)
        ratio = real.sum() / perfect.sum()
        error = np.linalg.norm(real - ratio * perfect) / perfect.sum()
        return Traced(float(ratio), float(error), float(perfect.sum() / self._power.sum()))
