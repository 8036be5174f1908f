"""Parabolic troughs."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import acceptance_histograms, incidence_histograms
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.collectors.base import Collector, SamInput, along_and_across
from sunconic.fields.rays import Rays, renumbered

STRIPS = 257
SUN_STEP_DEG = 0.2


@dataclass(frozen=True)
class Trough(Collector):
    """A trough that tracks about a level axis; azimuth 0 is north-south and 90 east-west.

    At a distance x from the vertex line, with focal length f and absorber radius r:
    cos(incidence) = cos(aperture incidence) cos(atan(x / 2f)), and
    acceptance = asin(r / (f + x^2 / 4f)).
    """

    kind = "trough"
    sam_input = SamInput(
        "TroughPhysical",
        "SolarField",
        "Rho_mirror_clean",
        "SAM's incidence angle modifier may already hold part of the mirror's angular loss. "
        "If yours was measured on a whole collector, this value counts that part twice.",
        copies=4,  # SAM's types of collector
    )

    focal_length_m: float
    aperture_m: float
    absorber_radius_m: float
    axis_azimuth_deg: float = 0.0

    def __post_init__(self) -> None:
        require_positive("focal length", self.focal_length_m)
        require_positive("aperture", self.aperture_m)
        require_positive("absorber radius", self.absorber_radius_m)
        require_between("axis azimuth", self.axis_azimuth_deg, -360, 360, "degrees")
        if self.absorber_radius_m >= self.focal_length_m:
            raise InputError(
                f"an absorber radius of {self.absorber_radius_m:g} m does not fit a focal length "
                f"of {self.focal_length_m:g} m; give both in metres"
            )
        super().__post_init__()

    def __str__(self) -> str:
        return (
            f"trough of {self.aperture_m:g} m aperture and {self.focal_length_m:g} m focal length, "
            f"axis azimuth {self.axis_azimuth_deg:g}°"
        )

    def aperture_incidence_deg(self, sun: Rays) -> FloatArray:
        along, _ = along_and_across(sun, self.axis_azimuth_deg)
        return np.degrees(np.arcsin(np.abs(along).clip(max=1)))

    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        aperture_deg = self.aperture_incidence_deg(sun)
        cell = renumbered((aperture_deg / SUN_STEP_DEG).astype(np.intp))
        weight = np.bincount(cell, sun.weight).astype(float)
        cos_aperture = np.cos(np.radians(np.bincount(cell, sun.weight * aperture_deg) / weight))
        cos_strip = np.cos(np.arctan(self._strips_m() / (2 * self.focal_length_m)))
        by_incidence = incidence_histograms(
            np.outer(cos_strip, cos_aperture), weight * cos_aperture if cosine else weight
        )
        by_incidence[[0, -1]] /= 2  # the trapezoid rule across the aperture
        by_acceptance = acceptance_histograms(np.arange(STRIPS), self.acceptance_mrad(), nodes_mrad)
        return by_incidence.T @ by_acceptance

    def _strips_m(self) -> FloatArray:
        return np.linspace(0, self.aperture_m / 2, STRIPS)

    def _receiver_half_angle_rad(self) -> FloatArray:
        distance_m = self.focal_length_m + self._strips_m() ** 2 / (4 * self.focal_length_m)
        return np.arcsin(self.absorber_radius_m / distance_m)


EUROTROUGH = Trough(focal_length_m=1.71, aperture_m=5.77, absorber_radius_m=0.035)
"""Also the LS-3. For an east-west axis: `dataclasses.replace(EUROTROUGH, axis_azimuth_deg=90)`."""
