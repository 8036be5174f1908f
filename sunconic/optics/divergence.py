"""Conversion between specular reflectance and that of a diverging beam, such as the sun's.

All angles are half-angles in mrad. The beam is a uniform disc, and the scatter is round.
"""

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import finite
from sunconic.optics.scan import SUN_MRAD, check_angles

_NODES = 200
_WIDTHS = 800  # Gaussian widths under 1 % apart, so two neighbours match any Gaussian to 1e-5
_WORST_RMS = 0.01


def smear(
    acceptance_mrad: float, divergence_mrad: float, nodes: int = _NODES
) -> tuple[FloatArray, FloatArray]:
    """Return angles and weights such that a diverging beam measures Σ weight x specular(angle).

    A ray deflected by r carries the share of the beam's disc that then overlaps the aperture.
    Integrating by parts turns that into the specular reflectance within r, weighted by how fast
    the overlap shrinks: the length of the two circles' common chord.
    """
    check_angles(0, acceptance_mrad, divergence_mrad)
    if divergence_mrad < 1e-6 * acceptance_mrad:
        return np.array([acceptance_mrad]), np.ones(1)
    narrow, wide = sorted([acceptance_mrad, divergence_mrad])
    turn = (np.arange(nodes) + 0.5) * np.pi / nodes
    angle = wide - narrow * np.cos(turn)
    chord = np.sqrt(((wide + narrow) ** 2 - angle**2) * (angle**2 - (wide - narrow) ** 2)) / angle
    weight = chord * np.sin(turn)
    return angle, weight / weight.sum() * (narrow / divergence_mrad) ** 2


def convert_divergence(
    acceptance_mrad: ArrayLike,
    reflectance: ArrayLike,
    *,
    from_mrad: float,
    to_mrad: float,
    at_mrad: ArrayLike | None = None,
) -> FloatArray:
    """Convert reflectance against acceptance angle from one beam divergence to another.

    Parameters
    ----------
    acceptance_mrad : array-like
        The measured acceptance half-angles: three or more different ones, above 0. [mrad]
    reflectance : array-like
        The reflectance within each, as a fraction, at one wavelength or solar-weighted.
    from_mrad : float
        Half-angle of the beam that it was measured with: 0 for specular reflectance, and 4.7 for
        sun-conic. [mrad]
    to_mrad : float
        Half-angle of the beam to convert to. [mrad]
    at_mrad : array-like, optional
        The acceptance half-angles of the result, above 0. By default the measured ones. [mrad]

    Returns
    -------
    numpy.ndarray
        The reflectance as a fraction within each angle of `at_mrad`.

    Raises
    ------
    InputError
        If there are fewer than three different angles, an angle is out of range, or the arrays
        differ in length or contain NaN. If the fit misses the values by more than 0.01 rms, as when
        they fall as the acceptance angle grows.

    Notes
    -----
    The scatter is modelled as a non-negative sum of round Gaussians. Of one with the standard
    deviation s, a parallel beam finds the share 1 - exp(-φ² / (2 s²)) within the half-angle φ. The
    sum is smeared over the first beam and fitted to the data, and then smeared over the second.
    Each beam is a uniform disc.

    Converting to a narrower beam cannot recover detail at angles smaller than those measured.

    Examples
    --------
    A Gaussian of 3 mrad puts 95.6 % of a parallel beam within 7.5 mrad, but 85.7 % of sunlight.

    >>> import sunconic
    >>> import numpy as np
    >>> angles = np.array([2, 3.5, 5, 7.5, 12.5, 23])
    >>> specular = 1 - np.exp(-(angles**2) / (2 * 3**2))
    >>> conic = sunconic.convert_divergence(angles, specular, from_mrad=0, to_mrad=4.7)
    >>> round(float(specular[3]), 3), round(float(conic[3]), 3)
    (0.956, 0.857)
    """
    from scipy.optimize import nnls

    angles, values = _curve(acceptance_mrad, reflectance, "acceptance angles")
    if np.unique(angles).size < 3 or angles.min() <= 0:
        raise InputError("changing the beam divergence needs three acceptance angles above 0")
    wanted = angles if at_mrad is None else np.atleast_1d(finite(at_mrad, "acceptance angles"))
    widths = np.geomspace(angles.min() / 20, angles.max() * 2, _WIDTHS)
    seen = gaussians_within(angles, from_mrad, widths)
    shares, misfit = nnls(seen, values, maxiter=100 * widths.size)
    if misfit / np.sqrt(values.size) > _WORST_RMS:
        raise InputError(
            f"no scatter gives these values with a beam of {from_mrad:g} mrad; they must be "
            "fractions that rise with the acceptance angle"
        )
    return gaussians_within(wanted, to_mrad, widths) @ shares


def sun_conic_from_specular(
    acceptance_mrad: ArrayLike, specular: ArrayLike, at_mrad: ArrayLike | None = None
) -> FloatArray:
    return convert_divergence(
        acceptance_mrad, specular, from_mrad=0, to_mrad=SUN_MRAD, at_mrad=at_mrad
    )


def specular_from_sun_conic(
    acceptance_mrad: ArrayLike, sun_conic: ArrayLike, at_mrad: ArrayLike | None = None
) -> FloatArray:
    return convert_divergence(
        acceptance_mrad, sun_conic, from_mrad=SUN_MRAD, to_mrad=0, at_mrad=at_mrad
    )


def integrate_scatter(
    scatter_mrad: ArrayLike,
    scatter_per_sr: ArrayLike,
    acceptance_mrad: ArrayLike,
    divergence_mrad: float = 0.0,
) -> FloatArray:
    """Integrate angle-resolved scatter to the reflectance within each acceptance angle.

    Parameters
    ----------
    scatter_mrad : array-like
        Angles r from the specular direction: three or more, all different, in any order. The
        smallest must be 0, or no further from 0 than from the next. [mrad]
    scatter_per_sr : array-like
        The angle-resolved scatter (ARS) of a parallel beam at each angle: the reflected power per
        steradian over the incident power. It must include the specular peak. [1/sr]
    acceptance_mrad : array-like
        The acceptance half-angles φ to integrate to, above 0. [mrad]
    divergence_mrad : float, default 0.0
        Half-angle of a beam to smear the result over, as a uniform disc. The default gives specular
        reflectance, and 4.7 gives sun-conic. [mrad]

    Returns
    -------
    numpy.ndarray
        The reflectance as a fraction within each acceptance angle.

    Raises
    ------
    InputError
        If the scatter lacks the specular peak, or ends before the largest acceptance angle plus the
        divergence. If there are fewer than three scatter angles, one is repeated, any angle is out
        of range, or the arrays differ in length or contain NaN.

    Notes
    -----
    For a parallel beam, and scatter that is the same all round the specular direction::

        rho(φ) = 2π ∫ ARS(r) sin(r) dr,    from r = 0 to φ

    The scatter is interpolated by monotone cubics, and held constant below its smallest angle.

    Examples
    --------
    A Gaussian of 3 mrad has 1 - exp(-7.5² / (2 3²)) = 0.956 of its light within 7.5 mrad.

    >>> import sunconic
    >>> import numpy as np
    >>> angles = np.arange(0, 30, 0.25)
    >>> per_sr = np.exp(-(angles**2) / (2 * 3**2)) / (2 * np.pi * 0.003**2)
    >>> sunconic.integrate_scatter(angles, per_sr, [7.5]).round(3).tolist()
    [0.956]
    >>> sunconic.integrate_scatter(angles, per_sr, [7.5], divergence_mrad=4.7).round(3).tolist()
    [0.857]
    """
    from scipy.interpolate import PchipInterpolator

    angles, scatter = _curve(scatter_mrad, scatter_per_sr, "scatter angles")
    order = np.argsort(angles)
    angles, scatter = angles[order], scatter[order]
    if angles.size < 3 or angles[0] < 0 or not np.diff(angles).all():
        raise InputError("angle-resolved scatter needs three or more different angles, from 0 up")
    if angles[0] > angles[1] - angles[0] + 1e-9:
        raise InputError(f"the scatter starts at {angles[0]:g} mrad and lacks the specular peak")
    if angles[0] > 0:
        angles, scatter = np.append(0, angles), np.append(scatter[0], scatter)
    wanted = np.atleast_1d(finite(acceptance_mrad, "acceptance angles"))
    if (needed := wanted.max() + divergence_mrad) > angles[-1] + 1e-9:
        raise InputError(f"the scatter ends at {angles[-1]:g} mrad; {needed:g} mrad are needed")
    fine_mrad = np.interp(np.arange(0, angles.size - 0.99, 0.125), np.arange(angles.size), angles)
    rings = 2 * np.pi * np.sin(fine_mrad / 1000) * PchipInterpolator(angles, scatter)(fine_mrad)
    within = PchipInterpolator(fine_mrad, rings / 1000).antiderivative()
    beams = (smear(each, divergence_mrad) for each in wanted)
    return np.array([weights @ within(nodes) for nodes, weights in beams])


def _curve(angle_mrad: ArrayLike, value: ArrayLike, what: str) -> tuple[FloatArray, FloatArray]:
    angles, values = finite(angle_mrad, what), finite(value, "values")
    if angles.ndim != 1 or angles.shape != values.shape:
        raise InputError(f"one value is needed for each of the {what}")
    return angles, values


def gaussians_within(
    acceptance_mrad: FloatArray, divergence_mrad: float, widths_mrad: FloatArray
) -> FloatArray:
    """Return the share of each Gaussian (columns) that is measured in each aperture (rows)."""
    beams = (smear(each, divergence_mrad) for each in acceptance_mrad)
    return np.array(
        [
            weights @ -np.expm1(-((nodes[:, None] / widths_mrad) ** 2) / 2)
            for nodes, weights in beams
        ]
    )
