"""Thin films on aluminium: rivals to the incoherent stack, which has no interference.

Enhanced aluminium carries about 85 nm of silica and 58 nm of titania, and often a top coat. Their
band of high reflectance moves to shorter wavelengths as the incidence angle grows.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.optics.metals import ALUMINIUM
from sunconic.optics.sampling import covers, even_points
from sunconic.optics.scan import Scan
from sunconic.optics.stack import add_bounces, fresnel

FILM_NM = np.geomspace(280, 2600, 90)
"""The wavelengths at which the films are computed. Their spectra are smooth."""
_COUNT = 128
_SILICA = 1.46
_COMPARED_NM = (380, 1500)  # where the films show, and spectrometers are quiet
_LIKE_RMS = 0.01  # how closely a design can match a real mirror, whose constants differ
_UNLIKE_SHARE = 0.1  # of the weight is spread evenly, since a likeness can be chance


def film_reflectance(
    incidence_deg: float,
    wavelength_nm: ArrayLike,
    outer_index: ArrayLike,
    films: Sequence[tuple[ArrayLike, ArrayLike]],
    metal_index: ArrayLike,
) -> FloatArray:
    """Return the s and p reflectance of coherent films on a metal, by Airy's sum for each film.

    Each film is an index and a thickness in nm, from the metal outwards. The light left air at
    `incidence_deg` and arrives through `outer_index`. The arguments broadcast together.
    """
    sin_squared = np.sin(np.radians(incidence_deg)) ** 2
    layers = [(metal_index, 0.0), *films, (outer_index, 0.0)]
    size = np.broadcast(wavelength_nm, *(each for layer in layers for each in layer)).shape
    amplitude, below = np.zeros((2, *size), dtype=complex), None
    for index, thickness_nm in layers:
        permittivity = np.broadcast_to(np.square(np.asarray(index)), size)
        normal = np.sqrt(permittivity - sin_squared)
        admittance = np.array([normal, permittivity / normal])
        if below is not None:
            face = (admittance - below) / (admittance + below)
            amplitude = (face + amplitude) / (1 + face * amplitude)
            amplitude *= np.exp(4j * np.pi * normal * thickness_nm / wavelength_nm)
        below = admittance
    return np.abs(amplitude) ** 2


@lru_cache(maxsize=64)
def design_spectra(incidence_deg: float) -> FloatArray:
    """Return the unpolarised reflectance of each design of coating (rows) at `FILM_NM`."""
    silica, titania, density, top, finish, pair = even_points(_COUNT, 6).T[..., None]
    enhanced = pair < 0.75  # the others are only protected, by silica or by their own oxide
    titania_index = 1.95 + 0.45 * density + 0.06 * (1000 / FILM_NM) ** 2
    films = [
        (_SILICA, np.where(enhanced, 45 + 85 * silica, 200 * silica**2)),
        (titania_index, enhanced * (30 + 60 * titania)),
        (_SILICA, (finish > 0.75) * 150 * top),
    ]
    # A top coat of some micrometres adds incoherently.
    outer_index = np.where(finish < 0.3, 1.4 + 0.15 * top, 1)
    back = film_reflectance(incidence_deg, FILM_NM, outer_index, films, ALUMINIUM.index(FILM_NM))
    return add_bounces(fresnel(incidence_deg, 1, outer_index), back).mean(axis=0)


def design_weights(scan: Scan) -> FloatArray:
    """Return each design's weight, by how like its spectrum is to a hemispherical scan's.

    The weights add up to 1. No design is ever dropped.
    """
    first_nm, last_nm = _COMPARED_NM
    used = covers(scan.wavelength_nm, FILM_NM) & (first_nm <= FILM_NM) & (last_nm >= FILM_NM)
    if not used.any():
        return np.full(_COUNT, 1 / _COUNT)
    measured = np.interp(FILM_NM[used], scan.wavelength_nm, scan.value)
    # The level says more of the metal's quality and the calibration than of the films.
    misfit = (design_spectra(scan.incidence_deg)[:, used] - measured).var(axis=1)
    weights = (misfit + _LIKE_RMS**2) ** -3.0
    return (1 - _UNLIKE_SHARE) * weights / weights.sum() + _UNLIKE_SHARE / _COUNT
