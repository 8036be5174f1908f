"""Spectra condensed to a few bands of wavelength, on which the rival causes are compared."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics.causes import depths
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.light import Light
from sunconic.optics.observations import Observation
from sunconic.optics.scatter import Geometry

_EDGES_NM = (400, 480, 580, 720, 950, 1350)
FRINGE_WINDOW = 0.1  # to each side, as a share of the wavelength
_FRINGE_PHASE = 15.0  # radians for each unit of sin²(θ), in 2 micrometres of silica at 600 nm
_DARKEST = 0.01  # a ratio of smaller reflectances is noise


@dataclass(frozen=True, eq=False)
class Bands:
    """One setting's bands. All arrays have a band along their last axis."""

    places: FloatArray
    """Three rows: the logarithms of the wavelength, the acceptance angle and the cosine."""
    weights: FloatArray
    """Each band's share of the weight."""
    means: FloatArray
    """The matrix that takes a spectrum to its weighted mean in each band."""
    scatter_free: FloatArray
    """What the mirror would read without scatter: hemispherical, less any beam that is cut off."""
    depths: FloatArray
    """The depth of each variant of each cause; see `causes.depths`."""
    stack_errors: FloatArray
    """The relative error of `scatter_free` under each rival stack."""
    calibration: FloatArray
    """Its relative error when the sphere reads one stated uncertainty too high."""


def _condense(geometry: Geometry, weights: FloatArray, *, discrete: bool) -> Bands:
    """Return the bands of a setting whose wavelengths have these weights.

    If `discrete`, each wavelength is a band.
    """
    wavelength_nm = geometry.wavelength_nm
    band = np.arange(weights.size) if discrete else np.searchsorted(_EDGES_NM, wavelength_nm)
    members = weights[:, None] * (band[:, None] == np.unique(band[weights > 0]))
    means = members / members.sum(axis=0)
    light = geometry.hemispherical.clip(min=_DARKEST)
    band_nm = (light @ means) / (light / wavelength_nm @ means)
    whole = geometry.hemispherical @ means
    shifts = geometry.mirror.unmeasured_shifts(geometry.incidence_deg, wavelength_nm)
    angles = (geometry.cones_mrad.mean(), np.cos(np.radians(geometry.incidence_deg)))
    return Bands(
        np.log(np.broadcast_arrays(band_nm, *angles)),
        members.sum(axis=0),
        means,
        whole * geometry.cone_weights.sum(),
        depths(geometry, band_nm),
        shifts @ means / whole.clip(min=_DARKEST),
        (geometry.source.standard_uncertainty or 0) / whole.clip(min=_DARKEST),
    )


def bands_in(light: Light, geometry: Geometry) -> Bands:
    """Return the bands of a setting's reflectance in this light."""
    return _condense(geometry, light.weights(geometry.wavelength_nm), discrete=False)


@dataclass(frozen=True, eq=False)
class Reading:
    """A near-specular scan in bands."""

    observation: Observation
    bands: Bands
    measured: FloatArray
    depth: FloatArray
    """The measured loss, as an optical depth."""
    fringes: FloatArray
    """The standard uncertainty, as a reflectance, from fringes that move with the angle."""


def read_bands(seen: Observation) -> Reading:
    """Return a scan's reading under its own beam, whether or not a fit allowed for that."""
    geometry = seen.geometry.with_beam(seen.scan.divergence_mrad)
    bands = _condense(geometry, seen.weights, discrete=seen.discrete)
    measured = (seen.measured @ bands.means).clip(min=_DARKEST)
    depth = np.log(bands.scatter_free.clip(min=_DARKEST) / measured)
    # Fringes average out within a band of a spectrum.
    where = geometry.mirror, geometry.incidence_deg, geometry.wavelength_nm
    return Reading(seen, bands, measured, depth, fringes(*where) if seen.discrete else 0 * depth)


def fringes(mirror: Hemispherical, incidence_deg: float, at_nm: FloatArray) -> FloatArray:
    """Return the error at single wavelengths of a hemispherical spectrum from another angle.

    A coat of some micrometres makes fringes, and no stack knows where they have moved to.
    """
    sphere = mirror.measured_at(incidence_deg) or mirror.scans[0]
    sines = np.sin(np.radians([incidence_deg, sphere.incidence_deg]))
    moved = min(_FRINGE_PHASE * np.ptp(sines**2), np.sqrt(2))
    ripple = np.zeros_like(at_nm, float)
    for place, wavelength_nm in enumerate(at_nm):
        away = sphere.wavelength_nm / wavelength_nm - 1
        if (near := np.abs(away) <= FRINGE_WINDOW).sum() >= 6:
            trend = np.polynomial.Polynomial.fit(away[near], sphere.value[near], 2)
            ripple[place] = np.std(sphere.value[near] - trend(away[near]))
    return moved * ripple
