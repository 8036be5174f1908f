"""The mirror stack, calibrated at each wavelength to a measured hemispherical spectrum.

One spectrum does not say how much of the loss is in the cover, which grows with the angle, and how
much in the metal, which hardly does. So beside the best stack there are rivals that match the
spectrum equally well. Their spread is the model's uncertainty.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.glass import Glass, check_thickness
from sunconic.optics.metals import ALUMINIUM, SILVER, ComplexArray
from sunconic.optics.scan import Scan
from sunconic.optics.stack import add_bounces, back_behind, cos_in_cover, fresnel

MirrorType = Literal["silvered-glass", "silvered-polymer", "aluminium"]

# The metal, and the cover's index: soda-lime glass, acrylic, silica.
MIRROR_TYPES = {
    "silvered-glass": (SILVER, 1.52),
    "silvered-polymer": (SILVER, 1.49),
    "aluminium": (ALUMINIUM, 1.46),
}
_BRIGHTEST_SILVER_LOSS = 0.25  # the best films, as a share of the loss of Rakić's silver
_ABSORPTION_ERROR = 0.3  # the relative error of the k measured on a slab

# Divides the loss between cover and metal. It takes the reflectance of both together, the metal's
# tabulated reflectance and the cosine in the cover, and returns the slanted two-way transmittance.
_Split = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


@dataclass(frozen=True)
class Cover:
    """What is known of the transparent layer over a mirror's metal, for `Hemispherical`.

    The parameters are kept as attributes of the same names.

    Parameters
    ----------
    refractive_index : float, optional
        The refractive index at all wavelengths, above 1 and below 3. With None, the default, it is
        the Sellmeier fit of `glass`, or else the usual index for the type of mirror.
    thickness_mm : float, optional
        The layer's thickness, above 0. It has no effect without `glass`. [mm]
    glass : Glass, optional
        The layer's optical constants, from `glass_from_slab`. With the thickness, they fix the
        absorption in a silvered mirror's cover, which otherwise is inferred from the mirror's
        spectrum. An aluminium mirror's cover is taken not to absorb.

    Raises
    ------
    InputError
        If the refractive index or the thickness is out of range.

    Examples
    --------
    The constants of a mirror's own glass narrow the uncertainty of its prediction.

    >>> import sunconic
    >>> r, t = (sunconic.read(name).select() for name in ("slab_r.csv", "slab_t.csv"))
    >>> glass = sunconic.glass_from_slab(r.wavelength_nm, r.value, t.value, thickness_mm=4)
    >>> sphere = sunconic.scan("sphere.csv", 8)
    >>> known = sunconic.Hemispherical(sphere, cover=sunconic.Cover(thickness_mm=2, glass=glass))
    >>> known.model_uncertainty(60) < sunconic.Hemispherical(sphere).model_uncertainty(60)
    True
    """

    refractive_index: float | None = None
    thickness_mm: float | None = None
    glass: Glass | None = None

    def __post_init__(self) -> None:
        if self.refractive_index is not None and not 1 < self.refractive_index < 3:
            raise InputError("the cover's refractive index must lie between 1 and 3")
        if self.thickness_mm is not None:
            check_thickness(self.thickness_mm)


@dataclass(frozen=True, eq=False)
class CalibratedStack:
    """A cover and a metal whose losses at each wavelength reproduce a measured spectrum."""

    wavelength_nm: FloatArray
    cover_index: FloatArray
    metal_index: ComplexArray
    transmittance: FloatArray
    """The cover's two-way transmittance at normal incidence."""
    metal_loss: FloatArray
    """The factor on the tabulated metal's loss 1 - R2."""
    remainder: FloatArray
    """The measurement less the stack, as where it is darker than the front face alone."""

    def layers(self, incidence_deg: float) -> tuple[FloatArray, FloatArray]:
        """Return the front face's reflectance and that of one pass to the metal, for s and p."""
        metal = fresnel(incidence_deg, self.cover_index, self.metal_index)
        slanted = self.transmittance ** (1 / cos_in_cover(incidence_deg, self.cover_index))
        back = np.maximum(1 - self.metal_loss * (1 - metal), 0) * slanted
        return fresnel(incidence_deg, 1, self.cover_index), back

    def polarised(self, incidence_deg: float) -> FloatArray:
        return add_bounces(*self.layers(incidence_deg)) + self.remainder

    def reflectance(self, incidence_deg: float) -> FloatArray:
        return self.polarised(incidence_deg).mean(axis=0)


def calibrate(scan: Scan, mirror: str, cover: Cover) -> list[CalibratedStack]:
    """Return stacks that reproduce a hemispherical scan: the best first, then its rivals."""
    metal, usual_index = MIRROR_TYPES[mirror]
    metal_index = metal.index(scan.wavelength_nm)
    if cover.glass and not cover.refractive_index:
        index = cover.glass.sellmeier.index(scan.wavelength_nm)
    else:
        index = np.full_like(scan.wavelength_nm, cover.refractive_index or usual_index)

    choices: list[tuple[FloatArray, _Split]]
    if metal is ALUMINIUM:
        # Aluminium's thin oxide does not absorb. Its effect lies between a thick cover's and none.
        choices = [(index, _cover_passes(1.0)), (np.ones_like(index), _cover_passes(1.0))]
    elif cover.glass and cover.thickness_mm:
        known = cover.glass.transmittance(scan.wavelength_nm, 2 * cover.thickness_mm)
        powers = (1, 1 - _ABSORPTION_ERROR, 1 + _ABSORPTION_ERROR)
        choices = [(index, _cover_passes(known**power)) for power in powers]
    else:
        splits = [_metal_loses(1), _metal_loses(_BRIGHTEST_SILVER_LOSS), _cover_passes(1.0)]
        choices = [(index, split) for split in splits]
    return [_matched(scan, each, metal_index, split) for each, split in choices]


def _metal_loses(share: float) -> _Split:
    return lambda back, metal, cosine: back / (1 - share * (1 - metal))


def _cover_passes(transmittance: FloatArray | float) -> _Split:
    return lambda back, metal, cosine: transmittance ** (1 / cosine)


def _matched(
    scan: Scan, cover_index: FloatArray, metal_index: ComplexArray, split: _Split
) -> CalibratedStack:
    angle_deg = scan.incidence_deg
    front = fresnel(angle_deg, 1, cover_index).mean(axis=0)
    metal = fresnel(angle_deg, cover_index, metal_index).mean(axis=0)
    cosine = cos_in_cover(angle_deg, cover_index)
    aim = scan.value.copy()
    for _ in range(3):  # the inverse is exact only where s equals p, so correct the aim
        back = back_behind(front, aim).clip(min=1e-12)
        slanted = np.minimum(np.maximum(split(back, metal, cosine), back), 1)
        metal_loss = (1 - back / slanted) / (1 - metal)
        stack = CalibratedStack(
            scan.wavelength_nm, cover_index, metal_index, slanted**cosine, metal_loss, 0 * aim
        )
        miss = scan.value - stack.reflectance(angle_deg)
        aim += miss
    return replace(stack, remainder=miss)
