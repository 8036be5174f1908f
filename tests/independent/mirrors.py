"""Simulated mirrors whose true reflectance is known: a smooth stack under causes of loss.

>>> mirror = draw_mirror(np.random.default_rng(0), "polymer", "haze", scatter_loss=0.05)
>>> mirror.mirror_type, mirror.causes
('silvered-polymer', ('haze',))
>>> round(mirror.solar_weighted(8) - mirror.solar_weighted(8, 15), 4)
0.05

A new stack takes about 0.1 s at each angle. Pass `stack=` to put other losses on an old one.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from tests.independent.losses import LOSSES, Beam, Loss
from tests.independent.materials import log_uniform
from tests.independent.stacks import KINDS, MIRROR_TYPES, Stack, draw_stack
from tests.independent.sun import SUN_MRAD, WAVELENGTH_NM, solar_mean

__all__ = ["CAUSES", "KINDS", "WAVELENGTH_NM", "Mirror", "clean_glass", "draw_mirror", "draw_stack"]

CAUSES = (*LOSSES, "mixture")
NEAR_NORMAL_DEG = 8.0
ACCEPTANCE_MRAD = 15.0


@dataclass(frozen=True, eq=False)
class Mirror:
    """A simulated mirror. Reflectances are fractions, for unpolarised light."""

    stack: Stack
    losses: dict[str, tuple[Loss, float]]
    """By cause: the shape of its optical depth, and the factor on that."""
    _spectra: dict = field(default_factory=dict, repr=False)

    @property
    def kind(self):
        return self.stack.kind

    @property
    def mirror_type(self):
        """The name that Sunconic has for this kind of mirror."""
        return MIRROR_TYPES[self.kind]

    @property
    def causes(self):
        return tuple(self.losses)

    @property
    def cause(self):
        """The one cause of loss, or "mixture"."""
        return self.causes[0] if len(self.causes) == 1 else "mixture"

    @property
    def scatter_loss(self):
        """Hemispherical less sun-conic reflectance, solar-weighted, at 8 degrees and 15 mrad."""
        hemispherical = self.solar_weighted(NEAR_NORMAL_DEG)
        return hemispherical - self.solar_weighted(NEAR_NORMAL_DEG, ACCEPTANCE_MRAD)

    def spectrum(
        self, wavelength_nm, incidence_deg, acceptance_mrad=None, divergence_mrad=SUN_MRAD
    ):
        """Return the sun-conic spectrum, or with no acceptance angle the hemispherical one.

        With a divergence of 0 it is the specular spectrum.
        """
        angles = (incidence_deg, acceptance_mrad, divergence_mrad)
        if angles not in self._spectra:
            self._spectra[angles] = _dimmed(self.stack, incidence_deg, *self._depths(*angles))
        return np.interp(wavelength_nm, WAVELENGTH_NM, self._spectra[angles])

    def solar_weighted(self, incidence_deg, acceptance_mrad=None, divergence_mrad=SUN_MRAD):
        """Return the true solar-weighted value of `spectrum`."""
        angles = (incidence_deg, acceptance_mrad, divergence_mrad)
        return solar_mean(self.spectrum(WAVELENGTH_NM, *angles))

    def _depths(self, incidence_deg, acceptance_mrad, divergence_mrad=SUN_MRAD):
        """Return the optical depths of the front and of what lies under it, as two rows."""
        beam = Beam(incidence_deg, acceptance_mrad, divergence_mrad, self.stack.cover_index)
        depths = np.zeros((2, WAVELENGTH_NM.size))
        for loss, factor in self.losses.values():
            scattered = 0 if acceptance_mrad is None else loss.scattered(beam)
            depths[int(loss.under_cover)] += factor * (scattered + loss.absorbed(incidence_deg))
        return depths


def draw_mirror(rng, kind=None, cause=None, *, scatter_loss=None, stack=None):
    """Draw a mirror, and whichever of its kind, cause and scatter loss is not given.

    The scatter loss is log-uniform from 0.1 to 15 %-p. A mixture has two or three causes.
    """
    stack = stack or draw_stack(rng, kind, covered=cause == "haze")
    possible = possible_causes(stack)
    cause = cause or possible[rng.integers(len(possible))]
    if cause not in possible:
        raise ValueError(f"the cause on this stack must be one of {possible}")
    causes = [cause]
    if cause == "mixture":
        causes = rng.choice(possible[:-1], rng.integers(2, 4), replace=False).tolist()
    beam = Beam(NEAR_NORMAL_DEG, ACCEPTANCE_MRAD, SUN_MRAD, stack.cover_index)
    losses = {}
    for name, share in zip(causes, rng.dirichlet([2] * len(causes)), strict=True):
        loss = LOSSES[name].draw(rng)
        losses[name] = (loss, share / solar_mean(loss.scattered(beam)))
    if scatter_loss is None:
        scatter_loss = log_uniform(rng, 0.001, 0.15)
    return _scaled(Mirror(stack, losses), scatter_loss)


def clean_glass(rng, *, stack=None):
    """Draw clean silvered glass, which scatters 0.1 to 0.3 %-p for any cause."""
    return draw_mirror(rng, "glass", scatter_loss=rng.uniform(0.001, 0.003), stack=stack)


def possible_causes(stack):
    """Return the causes that a stack can have: haze needs a cover."""
    return tuple(cause for cause in CAUSES if cause != "haze" or stack.cover)


def _dimmed(stack, incidence_deg, front_depth, buried_depth):
    whole = stack.reflectance(incidence_deg)
    if buried_depth.any():
        front = stack.front_reflectance(incidence_deg)
        whole = front + (whole - front) * np.exp(-buried_depth)
    return whole * np.exp(-front_depth)


def _scaled(mirror, scatter_loss):
    depths = [mirror._depths(NEAR_NORMAL_DEG, mrad) for mrad in (None, ACCEPTANCE_MRAD)]

    def excess(scale):
        sphere, cone = (_dimmed(mirror.stack, NEAR_NORMAL_DEG, *scale * each) for each in depths)
        return solar_mean(sphere - cone) - scatter_loss

    scale = brentq(excess, 0, 0.8)
    losses = {name: (loss, scale * factor) for name, (loss, factor) in mirror.losses.items()}
    return Mirror(mirror.stack, losses)
