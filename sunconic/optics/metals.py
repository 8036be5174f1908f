"""Optical constants of the two mirror metals.

The Lorentz-Drude parameters are from Rakić, Djurišić, Elazar and Majewski, "Optical properties of
metallic films for vertical-cavity optoelectronic devices", Applied Optics 37, 5271 (1998).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

ComplexArray = NDArray[np.complex128]

_EV_NM = 1239.84198


@dataclass(frozen=True)
class Metal:
    plasma_ev: float
    oscillators: tuple[tuple[float, float, float], ...]
    """Each oscillator's strength f, width g in eV and resonance w in eV, free electrons first."""

    def index(self, wavelength_nm: ArrayLike) -> ComplexArray:
        """Return n + ik = √ε, with ε = 1 + Σ f wp² / (w² - E² - i E g) at the photon energy E."""
        energy_ev = _EV_NM / np.asarray(wavelength_nm, dtype=float)
        terms = [f / (w**2 - energy_ev**2 - 1j * energy_ev * g) for f, g, w in self.oscillators]
        return np.sqrt(1 + self.plasma_ev**2 * np.sum(terms, axis=0))


SILVER = Metal(
    9.01,
    (
        (0.845, 0.048, 0.0),
        (0.065, 3.886, 0.816),
        (0.124, 0.452, 4.481),
        (0.011, 0.065, 8.185),
        (0.840, 0.916, 9.083),
        (5.646, 2.419, 20.29),
    ),
)
ALUMINIUM = Metal(
    14.98,
    (
        (0.523, 0.047, 0.0),
        (0.227, 0.333, 0.162),
        (0.050, 0.312, 1.544),
        (0.166, 1.351, 1.808),
        (0.030, 3.382, 3.473),
    ),
)
