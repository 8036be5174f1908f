"""The acceptance angles at which a receiver of any shape, and with optical errors, cuts the light.

Seen from a mirror, a receiver's edge lies at another angle in each direction from the aim point. So
the receiver is a mixture of round cones. Gaussian errors blur each cone's edge, in closed form.
The result is the kernel k = -dg/dφ, where g is the chance that a ray deflected by φ still hits.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.fields.binning import INCIDENCE_NODES_DEG, INCIDENCE_STEP_DEG, shared_histograms
from sunconic.optics.scan import SUN_MRAD

_CONE_RATIO = 1.06
CONES_MRAD = SUN_MRAD * _CONE_RATIO ** np.arange(-38.0, 93)
"""The kernel's nodes, from 0.5 to 1000 mrad. One lies on the sun's edge, where the curves kink."""
CONES_MRAD.flags.writeable = False
_BLUR_RATIO = 1.15
_BLURS_MRAD = 0.1 * _BLUR_RATIO ** np.arange(62.0)

Neighbours = tuple[NDArray[np.intp], FloatArray]
"""For each value, the node below it and the share that goes to the node above."""


def ideal(acceptance_mrad: FloatArray) -> FloatArray:
    """Return the sun-conic reflectance of a lossless mirror that does not scatter."""
    return np.minimum(1, (acceptance_mrad / SUN_MRAD) ** 2)


def over_ideal(reflectance: FloatArray, acceptance_mrad: FloatArray) -> FloatArray:
    """Return sun-conic reflectance over `ideal`. Noise in a narrow cone cannot take it above 1."""
    return np.minimum(reflectance / ideal(acceptance_mrad), np.maximum(reflectance, 1))


def cone_shares(edge_mrad: FloatArray) -> FloatArray:
    """Return the shares at `CONES_MRAD`, for each row of angles to an edge in even directions."""
    below, part = _cones(edge_mrad)
    rows = np.arange(len(edge_mrad))[:, None]
    even = np.full(1, 1 / edge_mrad.shape[1])
    return shared_histograms(rows, below + part, even, len(rows), len(CONES_MRAD)).astype(float)


def strip_kernel(
    cos_incidence: FloatArray,
    weight: FloatArray,
    half_width_mrad: FloatArray,
    blur_mrad: FloatArray,
) -> FloatArray:
    """Return the kernel, by incidence node and cone, of mirror elements that see an endless strip.

    The arguments broadcast. `blur_mrad` is the ray's standard deviation across the strip.
    """
    cos_incidence, weight, half_width_mrad, blur_mrad = (
        each.ravel()
        for each in np.broadcast_arrays(cos_incidence, weight, half_width_mrad, blur_mrad)
    )
    position = np.degrees(np.arccos(cos_incidence.clip(0, 1))) / INCIDENCE_STEP_DEG
    angles, cones = len(INCIDENCE_NODES_DEG), len(CONES_MRAD)
    blur, to_wider = _blurs(blur_mrad)
    angle, to_steeper = _neighbours(position, angles)
    first, count = int(blur.min()), int(np.ptp(blur)) + 2
    row = (blur - first) * angles + angle
    corners = [
        (row + wider * angles + steeper, weight * of_blur * of_angle)
        for wider, of_blur in enumerate((1 - to_wider, to_wider))
        for steeper, of_angle in enumerate((1 - to_steeper, to_steeper))
    ]
    rows, weights = np.array([each[0] for each in corners]), np.array([each[1] for each in corners])
    at_cone = np.add(*_cones(half_width_mrad))[None].repeat(len(corners), axis=0)
    by_width = shared_histograms(rows, at_cone, weights, count * angles, cones)
    kernel = np.zeros((angles, cones))
    for number, layer in enumerate(by_width.reshape(count, angles, cones), first):
        kernel += layer @ _blurred_strips(number)
    return kernel


def blurred(by_cone: FloatArray, blur_mrad: FloatArray) -> FloatArray:
    """Return the kernel of weights by range, incidence node and cone, summed over the ranges.

    `blur_mrad` is the ray's standard deviation per axis, by range and incidence node.
    """
    blur, part = _blurs(blur_mrad)
    first, angle = int(blur.min()), np.arange(by_cone.shape[1])
    layers = np.zeros((np.ptp(blur) + 2, *by_cone.shape[1:]))
    for weight, below, above in zip(by_cone, blur - first, part[..., None], strict=True):
        layers[below, angle] += weight * (1 - above)
        layers[below + 1, angle] += weight * above
    kernel = np.zeros(by_cone.shape[1:])
    for number, layer in enumerate(layers, first):
        kernel += layer @ _blurring(number)
    return kernel


def through_blur(value: FloatArray, blur_mrad: FloatArray) -> FloatArray:
    """Return what each cone takes in, by incidence node, of a value against the deflection.

    This is `blurred` the other way round, for one range: the value's last two axes are incidence
    node and cone, and `blur_mrad` has one standard deviation for each incidence node.
    """
    blur, part = _blurs(blur_mrad)
    taken = np.empty_like(value)
    for number in np.unique(blur):
        rows = blur == number
        narrow, wide = (value[..., rows, :] @ _blurring(each).T for each in (number, number + 1))
        taken[..., rows, :] = narrow + (wide - narrow) * part[rows, None]
    return taken


@cache
def _blurring(number: int) -> FloatArray:
    """Return each cone's kernel (rows) under the blur of this number.

    A ray deflected by φ lies in a cone r with the chance given by Rice's distribution, whose
    derivative by φ has a Bessel function's closed form.
    """
    from scipy.special import i1e

    cone, deflection = CONES_MRAD[:, None] / _BLURS_MRAD[number], CONES_MRAD / _BLURS_MRAD[number]
    kernel = np.exp(-((cone - deflection) ** 2) / 2) * i1e(cone * deflection) * deflection
    kernel[kernel < 1e-30] = 0  # numbers near underflow slow a product down
    return kernel / kernel.sum(axis=1, keepdims=True) * -np.expm1(-(cone**2) / 2)


@cache
def _blurred_strips(number: int) -> FloatArray:
    """Return the kernel of a strip of each half-width (rows) under the blur of this number."""
    return _strips() @ _blurring(number)


@cache
def _strips() -> FloatArray:
    directions = 500
    from_across = (np.arange(directions) + 0.5) / directions * np.pi / 2
    return cone_shares(CONES_MRAD[:, None] / np.cos(from_across))


def _cones(angle_mrad: FloatArray) -> Neighbours:
    return _on_ladder(angle_mrad, CONES_MRAD, _CONE_RATIO)


def _blurs(blur_mrad: FloatArray) -> Neighbours:
    return _on_ladder(blur_mrad, _BLURS_MRAD, _BLUR_RATIO)


def _on_ladder(value: FloatArray, nodes: FloatArray, ratio: float) -> Neighbours:
    position = np.log(value.clip(nodes[0], nodes[-1]) / nodes[0]) / np.log(ratio)
    return _neighbours(position, len(nodes))


def _neighbours(position: FloatArray, count: int) -> Neighbours:
    below = position.astype(np.intp).clip(0, count - 2)
    return below, (position - below).clip(0, 1)
