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
    """A parabolic trough that tracks the sun about a horizontal axis.

    The constant `sunconic.EUROTROUGH` is the `Trough` of the EuroTrough and the LS-3: a focal
    length of 1.71 m, an aperture of 5.77 m and an absorber radius of 0.035 m, with a north-south
    axis and no errors. Vary it with `dataclasses.replace`.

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

    Raises
    ------
    InputError
        If a length is not above 0, the radius is not below the focal length, the azimuth or an
        error is outside its range, or the errors leave the rim no acceptance.

    Notes
    -----
    At a distance x from the vertex line, with x uniform over the aperture::

        cos(incidence) = cos(incidence on the aperture) cos(atan(x / (2 f)))
        acceptance = asin(r / (f + x^2 / (4 f))) - tracking error - shape error

    The tracking and shape errors are those of the reflected ray:
    twice those of the mirror's normal. Their plain sum is taken off the acceptance half-angle,
    as in the introduction of [1]_. The sun's width is not: sun-conic reflectance includes it.

    References
    ----------
    .. [1] Sutter et al. (2019), "Advanced measurement techniques to characterize the near-specular
       reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003.
       doi:10.1063/1.5117618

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
    sam_input = SamInput(
        "TroughPhysical",
        "SolarField",
        "Rho_mirror_clean",
        "SAM's incidence angle modifier may already hold part of the mirror's angular loss. "
        "If yours was measured on a whole collector, this value counts that part twice.",
        copies=4,  # one for each of SAM's four collector types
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
"""The EuroTrough and the LS-3, with a north-south axis.

For an east-west axis: `dataclasses.replace(EUROTROUGH, axis_azimuth_deg=90)`.
"""
