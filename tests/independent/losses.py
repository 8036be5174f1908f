"""Simulated causes of scatter loss, each as an optical depth on `WAVELENGTH_NM`.

A depth d leaves exp(-d) of the light inside the acceptance cone. Only its shape is given here:
the mirror scales it to the loss that was drawn.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import j0, j1

from tests.independent.materials import log_uniform
from tests.independent.sun import WAVELENGTH_NM

_WAVELENGTH_UM = WAVELENGTH_NM / 1e3
_AZIMUTH = (np.arange(16) + 0.5) * np.pi / 8
# Points of equal area on a quarter of the unit disc. Every scatter here is symmetric in both axes.
_DISC = np.outer(np.sqrt((np.arange(6) + 0.5) / 6), np.exp(1j * np.pi * np.array([1, 3]) / 8))


@dataclass(frozen=True)
class Beam:
    """Light from a uniform disc, and the cone that accepts its reflection. Half-angles."""

    incidence_deg: float
    acceptance_mrad: float
    divergence_mrad: float
    cover_index: np.ndarray

    @property
    def cos(self):
        return np.cos(np.radians(self.incidence_deg))

    @property
    def cos_in_cover(self):
        return np.sqrt(1 - (1 - self.cos**2) / self.cover_index**2)

    def steps_to_edge(self, in_plane_mrad, across_mrad):
        """Return how many steps take a ray out of the cone, for each start and azimuth.

        A step ends on the ellipse with these half-axes, in and across the plane of incidence.
        """
        if self.acceptance_mrad < self.divergence_mrad:
            raise ValueError("the cone must be at least as wide as the beam")
        start = self.divergence_mrad * _DISC.reshape(-1, 1)
        step = in_plane_mrad * np.cos(_AZIMUTH) + 1j * across_mrad * np.sin(_AZIMUTH)
        along = (start * step.conj()).real / abs(step)
        to_edge_mrad = np.sqrt(along**2 + self.acceptance_mrad**2 - abs(start) ** 2) - along
        return (to_edge_mrad / abs(step)).ravel()

    def edge_frequency_per_um(self):
        """Return the spatial frequencies that diffract to the cone's edge, by wavelength (rows).

        A flat cover keeps the wave vector along the surface, so they hold beneath it too.
        """
        return self.steps_to_edge(1e3 / self.cos, 1e3) / _WAVELENGTH_UM[:, None]


class Loss:
    under_cover = False
    """Whether it spares the light that the front of the cover reflects."""

    def absorbed(self, incidence_deg):
        """Return the depth that even an integrating sphere loses."""
        return 0.0


@dataclass(frozen=True)
class Roughness(Loss):
    """Fine roughness of the whole reflecting surface, with a Gaussian autocorrelation."""

    correlation_um: float

    @classmethod
    def draw(cls, rng):
        return cls(log_uniform(rng, 0.3, 5))

    def scattered(self, beam):
        outside = np.exp(-((np.pi * self.correlation_um * beam.edge_frequency_per_um()) ** 2))
        return (beam.cos / _WAVELENGTH_UM) ** 2 * outside.mean(axis=1)


@dataclass(frozen=True)
class BuriedRoughness(Loss):
    """Roughness of the metal, with the K-correlation spectrum (1 + (length f)^2)^(-slope / 2)."""

    length_um: float
    slope: float
    under_cover = True

    @classmethod
    def draw(cls, rng):
        return cls(log_uniform(rng, 10, 1000), rng.uniform(2.05, 3.0))

    def scattered(self, beam):
        def variance_above(frequency_per_um):
            return (1 + (self.length_um * frequency_per_um) ** 2) ** (1 - self.slope / 2)

        outside = variance_above(beam.edge_frequency_per_um()).mean(axis=1)
        too_fine_to_scatter = variance_above(beam.cover_index / _WAVELENGTH_UM)
        phase = beam.cover_index * beam.cos_in_cover / _WAVELENGTH_UM
        return phase**2 * (outside - too_fine_to_scatter)


@dataclass(frozen=True)
class Waviness(Loss):
    """Tilted facets, or rolling marks, that send a part of the light into a Gaussian lobe."""

    in_plane_sd_mrad: float
    across_sd_mrad: float
    """At normal incidence. A tilt across the plane turns a ray by less, as cos(incidence)."""

    @classmethod
    def draw(cls, rng):
        widest_mrad = log_uniform(rng, 12, 100)
        return cls(*rng.permutation([widest_mrad, widest_mrad / log_uniform(rng, 1, 3)]).tolist())

    def scattered(self, beam):
        sds = beam.steps_to_edge(self.in_plane_sd_mrad, self.across_sd_mrad * beam.cos)
        return np.full_like(WAVELENGTH_NM, np.exp(-(sds**2) / 2).mean())


@dataclass(frozen=True)
class Haze(Loss):
    """Small scatterers throughout the cover, which spread light far wider than any cone."""

    exponent: float
    under_cover = True

    @classmethod
    def draw(cls, rng):
        return cls(rng.uniform(1, 2))

    def scattered(self, beam):
        return _WAVELENGTH_UM**-self.exponent / beam.cos_in_cover


@dataclass(frozen=True)
class Dust(Loss):
    """Mineral spheres on the front, with log-normal radii, by anomalous diffraction.

    They absorb a part of what they intercept, most in the blue. Half of the extinction is
    diffraction, of which the core of the Airy pattern stays in the cone.
    """

    median_radius_um: float
    """By projected area."""
    absorbed_share: float
    """Of the extinction, at 550 nm."""

    @classmethod
    def draw(cls, rng):
        return cls(log_uniform(rng, 0.7, 10), rng.uniform(0.03, 0.25))

    def absorbed(self, incidence_deg):
        extinction = self._mean(self._efficiency())
        return extinction * self._absorbed_shares() / np.cos(np.radians(incidence_deg))

    def scattered(self, beam):
        edge = self._size() * beam.acceptance_mrad / 1e3
        kept = (1 - j0(edge) ** 2 - j1(edge) ** 2) / 2
        lost = 1 - kept - self._absorbed_shares()[:, None]
        return self._mean(self._efficiency() * lost) / beam.cos

    def _absorbed_shares(self):
        return self.absorbed_share * (_WAVELENGTH_UM / 0.55) ** -0.7

    def _size(self):
        radius_um = self.median_radius_um * 2.2**_SIZE_SDS
        return 2 * np.pi * radius_um / _WAVELENGTH_UM[:, None]

    def _efficiency(self):
        delay = 2 * self._size() * (1.53 - 1)
        # Real grains are not spheres, which damps the ripple of the larger ones.
        ripple = 4 * np.sin(delay) / delay - 4 * (1 - np.cos(delay)) / delay**2
        return 2 - ripple * np.exp(-((delay / 15) ** 2))

    def _mean(self, by_size):
        return np.average(by_size, axis=1, weights=np.exp(-(_SIZE_SDS**2) / 2))


_SIZE_SDS = np.linspace(-2.5, 2.5, 31)
LOSSES = {
    "roughness": Roughness,
    "buried roughness": BuriedRoughness,
    "waviness": Waviness,
    "haze": Haze,
    "dust": Dust,
}
