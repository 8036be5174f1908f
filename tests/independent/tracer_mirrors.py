"""Invented mirrors for the ray tracer: sums of round Gaussian lobes, and their sun-conic tables."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.stats import ncx2

from tests.independent.sun import SUN_MRAD


def within_cone(lobe_mrad, acceptance_mrad):
    """Return the share of a pillbox sun's light that a lobe leaves within each cone.

    From a point of the sun, the square of a ray's angle is a non-central chi-squared."""
    acceptance_mrad = np.asarray(acceptance_mrad, dtype=float)
    if lobe_mrad == 0:
        return np.minimum(1, (acceptance_mrad / SUN_MRAD) ** 2)
    nodes, weights = np.polynomial.legendre.leggauss(64)
    off_centre = (nodes + 1) / 2 * (SUN_MRAD / lobe_mrad) ** 2
    return ncx2.cdf((acceptance_mrad[..., None] / lobe_mrad) ** 2, 2, off_centre) @ weights / 2


@dataclass(frozen=True)
class LobedMirror:
    lobes_mrad: tuple[float, ...]
    """Standard deviations for each axis of the reflected ray; 0 is the specular beam."""
    shares: Callable
    """Of the incident light, for each lobe (rows) at some incidence angles in degrees (columns)."""

    def sun_conic(self, incidence_deg, acceptance_mrad):
        """Return the reflectance at each incidence angle (rows) and acceptance angle (columns)."""
        cones = [within_cone(lobe_mrad, acceptance_mrad) for lobe_mrad in self.lobes_mrad]
        return self.shares(np.asarray(incidence_deg, dtype=float)).T @ cones

    def soiled(self, reading, read_at_deg):
        """Return the mirror under dust whose loss grows with the path through it."""

        def shares(incidence_deg):
            path = np.cos(np.radians(read_at_deg)) / np.cos(np.radians(incidence_deg))
            return self.shares(incidence_deg) * reading**path

        return LobedMirror(self.lobes_mrad, shares)


def _invented(hemispherical, fall, core_mrad, scattered):
    """`scattered` maps a lobe to its part of the reflected light at normal and grazing incidence.

    The core has the rest. All reflected light falls by `fall` towards grazing incidence."""

    def shares(incidence_deg):
        slant = 1 - np.cos(np.radians(incidence_deg))
        parts = [normal + (grazing - normal) * slant for normal, grazing in scattered.values()]
        return (hemispherical - fall * slant**2) * np.array([1 - sum(parts), *parts])

    return LobedMirror((core_mrad, *scattered), shares)


MIRRORS = {
    "glass-like": _invented(0.95, 0.04, 0.0, {10.0: (0.004, 0.008)}),
    "narrow core": _invented(0.93, 0.10, 2.0, {10.0: (0.03, 0.07)}),
    "diffusive": _invented(0.89, 0.12, 0.8, {10.0: (0.14, 0.20), 35.0: (0.08, 0.22)}),
}


def fitted_mirror(incidence_deg, acceptance_mrad, reflectance, lobes_mrad):
    """Return the mirror of these lobes that comes nearest to a table (rows by incidence angle)."""
    cones = np.array([within_cone(lobe_mrad, acceptance_mrad) for lobe_mrad in lobes_mrad])
    rows, *_ = np.linalg.lstsq(cones.T, reflectance.T)
    return LobedMirror(
        tuple(lobes_mrad), lambda at: np.array([np.interp(at, incidence_deg, row) for row in rows])
    )
