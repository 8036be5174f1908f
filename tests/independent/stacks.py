"""Smooth simulated multilayers, computed by `tmm`: films coherently, thick covers incoherently."""

from dataclasses import dataclass, field

import numpy as np
import tmm

from tests.independent import materials
from tests.independent.materials import GRID_NM, log_uniform
from tests.independent.sun import WAVELENGTH_NM

MIRROR_TYPES = {
    "glass": "silvered-glass",
    "coated glass": "silvered-glass",
    "polymer": "silvered-polymer",
    "aluminium": "aluminium",
}
"""For each kind of stack, the mirror type that a lab would name to Sunconic."""
KINDS = tuple(MIRROR_TYPES)


@dataclass(frozen=True, eq=False)
class Layer:
    index: np.ndarray
    """On `GRID_NM`."""
    thickness_nm: float = np.inf

    @property
    def thick(self):
        """Whether its thickness varies over a beam by enough to wash out the fringes."""
        return self.thickness_nm > 1000


@dataclass(frozen=True, eq=False)
class Stack:
    """Layers from the front to the opaque metal. Spectra are on `WAVELENGTH_NM`, unpolarised."""

    kind: str
    layers: tuple[Layer, ...]
    _spectra: dict = field(default_factory=dict, repr=False)

    @property
    def cover(self):
        """The thick transparent layer, or None."""
        return next((layer for layer in self.layers[:-1] if layer.thick), None)

    @property
    def cover_index(self):
        if self.cover is None:
            return np.ones_like(WAVELENGTH_NM)
        return np.interp(WAVELENGTH_NM, GRID_NM, self.cover.index.real)

    def reflectance(self, incidence_deg):
        return self._reflectance(len(self.layers), incidence_deg)

    def front_reflectance(self, incidence_deg):
        """Return the part of the reflectance that never enters the cover."""
        if self.cover is None:
            return np.zeros_like(WAVELENGTH_NM)
        return self._reflectance(self.layers.index(self.cover) + 1, incidence_deg)

    def _reflectance(self, depth, incidence_deg):
        if (depth, incidence_deg) not in self._spectra:
            coarse = _unpolarised(self.layers[:depth], np.radians(incidence_deg))
            self._spectra[depth, incidence_deg] = np.interp(WAVELENGTH_NM, GRID_NM, coarse)
        return self._spectra[depth, incidence_deg]


def draw_stack(rng, kind=None, *, covered=False):
    """Draw a stack. Half of the aluminium ones have a top coat, and with `covered` all."""
    kind = kind or KINDS[rng.integers(len(KINDS))]
    if kind not in KINDS:
        raise ValueError(f"the kind must be one of {KINDS}")
    if kind == "aluminium":
        layers = [
            Layer(materials.titania(rng), rng.uniform(45, 70)),
            Layer(materials.silica(rng), rng.uniform(65, 105)),
            Layer(materials.aluminium(rng)),
        ]
        if rng.random() < 0.5 or covered:
            layers.insert(0, Layer(materials.sol_gel(rng), rng.uniform(2e3, 5e3)))
    elif kind == "polymer":
        cover = Layer(materials.polymer(rng), log_uniform(rng, 2e4, 2e5))
        layers = [cover, Layer(materials.silver(rng))]
    else:
        layers = [Layer(materials.glass(rng), rng.uniform(1e6, 4e6)), Layer(materials.silver(rng))]
        if kind == "coated glass":
            layers.insert(0, Layer(materials.front_coating(rng), rng.uniform(20, 150)))
    return Stack(kind, tuple(layers))


def _unpolarised(layers, incidence_rad):
    """Return the reflectance on `GRID_NM`, with the last layer taken as infinitely deep."""
    indices = np.array([np.ones_like(GRID_NM), *(layer.index for layer in layers)]).T
    thickness_nm = [np.inf, *(layer.thickness_nm for layer in layers[:-1]), np.inf]
    coherence = ["i", *("i" if layer.thick else "c" for layer in layers[:-1]), "i"]
    return [
        sum(tmm.inc_tmm(pol, n, thickness_nm, coherence, incidence_rad, nm)["R"] for pol in "sp")
        / 2
        for n, nm in zip(indices, GRID_NM, strict=True)
    ]
