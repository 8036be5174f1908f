"""Parabolic troughs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import acceptance_histograms, incidence_histograms
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.collectors.base import Collector, along_and_across, strip_leverage
from sunconic.fields.interception import strip_kernel
from sunconic.fields.rays import Rays, renumbered

STRIPS = 257
SUN_STEP_DEG = 0.2
TYPICAL_SLOPE_ERROR_MRAD = 2.5


@dataclass(frozen=True)
class Trough(Collector):
    """A parabolic trough that tracks the sun about a horizontal axis.

    The constant `sunconic.EUROTROUGH` is the `Trough` of the EuroTrough and the LS-3: a focal
    length of 1.71 m, an aperture of 5.77 m and an absorber radius of 0.035 m, with a north-south
    axis, no tracking or shape error, and a typical slope error.
    Vary it with `dataclasses.replace`.

    Parameters
    ----------
    focal_length_m : float
        Focal length f in metres.
    aperture_m : float
        Full width of the aperture in metres.
    absorber_radius_m : float
        Outer radius r of the absorber tube in metres, not its diameter.
    axis_azimuth_deg : float, default 0.0
        Direction of the axis in degrees clockwise from north, from -360 to 360:
        0 is north-south and 90 east-west.
    tracking_error_mrad : float, default 0.0
        Deviation of the reflected ray due to tracking, from 0 to 100 mrad. Keyword only.
    shape_error_mrad : float, default 0.0
        Deviation of the reflected ray due to the mirror's shape, from 0 to 100 mrad. Keyword only.
    slope_error_mrad : float, optional
        Standard deviation of the mirror's normal per axis, from 0 to 50 mrad. By default 2.5.
        Keyword only.

    Raises
    ------
    InputError
        If a length is not above 0, the radius is not below the focal length, or the azimuth or
        an error is outside its range.

    Notes
    -----
    At a distance x from the vertex line, with x uniform over the aperture::

        cos(incidence) = cos(incidence on the aperture) cos(atan(x / (2 f)))
        acceptance = asin(r / (f + x^2 / (4 f))) - tracking error - shape error

    The tracking and shape errors are those of the reflected ray, twice those of the normal;
    `Collector` says how all three enter. The effective reflectance takes the receiver as the strip
    that a tube is.

    Examples
    --------
    The EuroTrough accepts asin(r / f) at its vertex, and less at its rim:

    >>> import sunconic
    >>> trough = sunconic.Trough(focal_length_m=1.71, aperture_m=5.77, absorber_radius_m=0.035)
    >>> trough == sunconic.EUROTROUGH
    True
    >>> trough.acceptance_mrad()[[0, -1]].round(1).tolist()
    [20.5, 12.0]
    """

    kind = "trough"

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
        """Return the sun's incidence angle on the aperture of the tracking trough.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up).

        Returns
        -------
        numpy.ndarray
            One angle for each ray, in degrees from the aperture's normal.
        """
        along, _ = along_and_across(sun, self.axis_azimuth_deg)
        return np.degrees(np.arcsin(np.abs(along).clip(max=1)))

    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        """Sum the sun's weight across the aperture, by incidence angle and acceptance half-angle.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up), each with its weight.
        nodes_mrad : numpy.ndarray
            Ascending acceptance half-angles in mrad, as from `acceptance_nodes_mrad`.
        cosine : bool
            Whether each ray also counts by its cosine on the aperture.

        Returns
        -------
        numpy.ndarray
            Weights, not normalised, with a row for every 0.5 degrees of incidence from 0 to 90
            and a column for each of `nodes_mrad`.
        """
        cos_aperture, weight = self._merged(sun)
        cos_strip = self._cos_strips()
        by_incidence = incidence_histograms(
            np.outer(cos_strip, cos_aperture), weight * cos_aperture if cosine else weight
        )
        by_incidence[[0, -1]] /= 2  # the trapezoid rule across the aperture
        by_acceptance = acceptance_histograms(np.arange(STRIPS), self.acceptance_mrad(), nodes_mrad)
        return by_incidence.T @ by_acceptance

    def _kernel(self, sun: Rays, *, cosine: bool) -> FloatArray:
        cos_aperture, weight = self._merged(sun)
        some = np.s_[4::8, None]  # the midpoint rule across the aperture
        cos_strip = self._cos_strips()[some]
        return strip_kernel(
            cos_strip * cos_aperture,
            weight * cos_aperture if cosine else weight,
            1000 * self._receiver_half_angle_rad()[some] * cos_aperture,
            self._blur_mrad(strip_leverage(cos_aperture, cos_strip)),
        )

    def _typical(self) -> dict[str, Any]:
        return {"slope_error_mrad": TYPICAL_SLOPE_ERROR_MRAD}

    def _merged(self, sun: Rays) -> tuple[FloatArray, FloatArray]:
        """Return the cosine on the aperture and the weight, for each small step of that angle."""
        aperture_deg = self.aperture_incidence_deg(sun)
        cell = renumbered((aperture_deg / SUN_STEP_DEG).astype(np.intp))
        weight = np.bincount(cell, sun.weight).astype(float)
        return np.cos(np.radians(np.bincount(cell, sun.weight * aperture_deg) / weight)), weight

    def _cos_strips(self) -> FloatArray:
        return np.cos(np.arctan(self._strips_m() / (2 * self.focal_length_m)))

    def _strips_m(self) -> FloatArray:
        return np.linspace(0, self.aperture_m / 2, STRIPS)

    def _receiver_half_angle_rad(self) -> FloatArray:
        distance_m = self.focal_length_m + self._strips_m() ** 2 / (4 * self.focal_length_m)
        return np.arcsin(self.absorber_radius_m / distance_m)


EUROTROUGH = Trough(focal_length_m=1.71, aperture_m=5.77, absorber_radius_m=0.035)
"""The EuroTrough and the LS-3, with a north-south axis.

For an east-west axis: `dataclasses.replace(EUROTROUGH, axis_azimuth_deg=90)`.
"""
