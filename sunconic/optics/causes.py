"""The causes of near-specular loss, and how each depends on wavelength and on the two angles.

Losses are optical depths: near-specular over hemispherical reflectance is exp(-depth). They are
computed for a fixed, even sample of each cause's parameters, and for mixtures of those.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.optics.sampling import even_points
from sunconic.optics.scatter import Geometry

_VARIANTS = 48  # of each cause
_MIXTURES = 720
_REFERENCE_NM = 650.0
_REFERENCE_MRAD = 12.0
_KNEE_MRAD = (0.5, 20.0)  # the angle below which a power law levels off
_LOBE_MRAD = (2.0, 80.0)  # the standard deviation of a Gaussian lobe


@dataclass(frozen=True)
class Cause:
    """A depth proportional to λ^-p cos(θ)^a cos(θ')^b tail(φ cos(θ)^m), with θ' in the cover.

    The pairs are the ranges of p, a, m and the tail's power q. A negative q counts as 0, which is
    scatter much wider than any acceptance angle. Without a q, the tail is a Gaussian lobe's.
    """

    wavelength_power: tuple[float, float]
    cosine_power: tuple[float, float]
    cover_cosine_power: float
    tail_power: tuple[float, float] | None
    narrowing_power: tuple[float, float]


CAUSES = {
    "roughness": Cause((2, 2), (2, 2), 0, (-0.8, 2.5), (0, 0.5)),
    # Near normal incidence each variant is the twin of one above, so data there never drop either.
    "roughness under the cover": Cause((2, 2), (0, 0), 2, (-0.8, 2.5), (0.2, 1)),
    "K-correlation roughness": Cause((0.7, 2), (0, 0), 2, (-0.3, 2), (-0.1, 1)),
    "waviness": Cause((0, 0), (0, 0), 0, None, (-0.3, 0.3)),
    "haze": Cause((0.7, 2.4), (0, 0), -1, (-0.6, 0.6), (0, 0)),
    # Dust also absorbs, which the sphere sees near normal only. So its loss can outgrow 1 / cos.
    # Coarse grains diffract longer waves further out of the cone, so p can be negative.
    "dust": Cause((-0.5, 0.7), (-1.35, -0.95), 0, (-0.4, 0.4), (0, 0)),
}
_SAMPLE = even_points(_VARIANTS, 5).T[..., None]


def depths(geometry: Geometry, wavelength_nm: FloatArray) -> FloatArray:
    """Return the depth of each variant of each cause (rows) at one setting, for a unit strength."""
    cosine = np.cos(np.radians(geometry.incidence_deg))
    in_cover = geometry.cos_in_cover.mean()
    beam = geometry.cone_weights / geometry.cone_weights.sum()
    rows = []
    for cause in CAUSES.values():
        cones_mrad = geometry.cones_mrad * cosine ** _across(cause.narrowing_power, _SAMPLE[0])
        spectral = (_REFERENCE_NM / wavelength_nm) ** _across(cause.wavelength_power, _SAMPLE[1])
        angular = cosine ** _across(cause.cosine_power, _SAMPLE[4])
        angular *= in_cover**cause.cover_cosine_power
        rows.append(spectral * angular * (_tail(cause, cones_mrad) @ beam)[:, None])
    return np.concatenate(rows)


def mixed(of_variants: FloatArray) -> FloatArray:
    """Turn a row for each variant into one for each rival, which mixes up to three variants."""
    return np.einsum("rv,rv...->r...", _SHARES, of_variants[_MEMBERS])


def _tail(cause: Cause, cones_mrad: FloatArray) -> FloatArray:
    """Return the scatter that falls outside each cone."""
    if cause.tail_power is None:
        lobe_mrad = np.exp(_across(np.log(_LOBE_MRAD), _SAMPLE[2]))
        return np.exp(-((cones_mrad / lobe_mrad) ** 2) / 2)
    knee_mrad = np.exp(_across(np.log(_KNEE_MRAD), _SAMPLE[2]))
    power = _across(cause.tail_power, _SAMPLE[3]).clip(min=0)
    return (np.hypot(knee_mrad, _REFERENCE_MRAD) / np.hypot(knee_mrad, cones_mrad)) ** power


def _across(ends: tuple[float, float] | FloatArray, share: FloatArray) -> FloatArray:
    return ends[0] + (ends[1] - ends[0]) * share


def _mixtures() -> tuple[NDArray[np.int_], FloatArray]:
    """Return three variants for each rival, and their shares: each alone, then twos and threes."""
    count = len(CAUSES) * _VARIANTS
    points = even_points(count + _MIXTURES, 6)
    members, shares = (points[:, :3] * count).astype(int), -np.log(points[:, 3:])
    members[:count, 0] = np.arange(count)
    shares[:count, 1:] = shares[::2, 2] = 0
    return members, shares / shares.sum(axis=1, keepdims=True)


_MEMBERS, _SHARES = _mixtures()
