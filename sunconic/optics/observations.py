"""A scan prepared for a fit: the wavelengths that count, their weights, and the geometry."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.sampling import covers
from sunconic.optics.scan import Scan
from sunconic.optics.scatter import REFERENCE_MRAD, Geometry, Scatter
from sunconic.optics.weighting import Weighting


@dataclass(frozen=True, eq=False)
class Observation:
    scan: Scan
    discrete: bool
    geometry: Geometry
    measured: FloatArray
    weights: FloatArray
    """The points' weights, which add up to 1: solar for a spectrum, equal for a few wavelengths."""
    own_geometry: Geometry
    """The geometry at those of the scan's wavelengths that the hemispherical spectrum covers."""
    own_measured: FloatArray

    def residuals(self, scatter: Scatter) -> FloatArray:
        return self.measured - scatter.reflectance(self.geometry)

    def own_residuals(self, scatter: Scatter) -> FloatArray:
        return self.own_measured - scatter.reflectance(self.own_geometry)


def observe(
    scan: Scan, hemispherical: Hemispherical, weighting: Weighting, *, deconvolve: bool
) -> Observation:
    known_nm = hemispherical.at(scan.incidence_deg).wavelength_nm
    shared = covers(known_nm, scan.wavelength_nm)
    own_nm = scan.wavelength_nm[shared]
    discrete = scan.discrete or hemispherical.at(scan.incidence_deg).discrete
    if discrete:
        grid_nm = own_nm if scan.discrete else known_nm[covers(scan.wavelength_nm, known_nm)]
        own_nm, weights = grid_nm, np.ones_like(grid_nm)
    else:
        grid_nm, _ = weighting.grid
        weights = weighting.power(covers(known_nm, grid_nm) & covers(scan.wavelength_nm, grid_nm))
        grid_nm, weights = grid_nm[weights > 0], weights[weights > 0]
    if not grid_nm.size or not own_nm.size:
        raise InputError(
            "the near-specular and hemispherical measurements share no solar wavelengths; "
            "measure both over the same range"
        )

    def geometry(wavelength_nm: FloatArray) -> Geometry:
        acceptance_mrad = scan.acceptance_mrad or REFERENCE_MRAD
        divergence_mrad = scan.divergence_mrad if deconvolve else 0
        return Geometry(
            hemispherical, scan.incidence_deg, acceptance_mrad, divergence_mrad, wavelength_nm
        )

    return Observation(
        scan,
        discrete,
        geometry(grid_nm),
        np.interp(grid_nm, scan.wavelength_nm, scan.value),
        weights / weights.sum(),
        geometry(own_nm),
        np.interp(own_nm, scan.wavelength_nm, scan.value),
    )
