"""The base class of the collectors, and the geometry that they share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import acceptance_nodes
from sunconic.fields.checks import require_between
from sunconic.fields.rays import Rays

NO_ACCEPTANCE_MRAD = 0.1
"""The acceptance half-angle given to a mirror element to which the errors leave none."""


@dataclass(frozen=True, kw_only=True)
class Collector(ABC):
    """The abstract base class of `Trough`, `LinearFresnel` and `Tower`.

    A collector turns the sun's direction into the incidence angle and the acceptance half-angle
    of each mirror element: a strip of a trough, a Fresnel row or a heliostat.

    Parameters
    ----------
    tracking_error_mrad : float, default 0.0
        Deviation of the reflected ray due to tracking, from 0 to 100 mrad. Keyword only.
    shape_error_mrad : float, default 0.0
        Deviation of the reflected ray due to the mirror's shape, from 0 to 100 mrad. Keyword only.
    slope_error_mrad : float, optional
        Standard deviation of the mirror's normal per axis, from 0 to 50 mrad. By default a typical
        one. Keyword only.

    Raises
    ------
    InputError
        If an error is outside its range.

    Notes
    -----
    The tracking and shape errors are those of the reflected ray: twice those of the normal.

    For the effective reflectance, the three errors are standard deviations, and add in quadrature.
    For the angle-weighted mean, the plain sum of the tracking and shape errors is taken off the
    acceptance half-angle, as in the introduction of [1]_, and the slope error has no effect. The
    sun's width is in neither: sun-conic reflectance includes it.

    References
    ----------
    .. [1] Sutter et al. (2019), "Advanced measurement techniques to characterize the near-specular
       reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003.
       doi:10.1063/1.5117618

    Examples
    --------
    Errors of 1 and 2 mrad take 3 mrad off the acceptance:

    >>> import sunconic
    >>> from dataclasses import replace
    >>> ideal = sunconic.EUROTROUGH
    >>> real = replace(ideal, tracking_error_mrad=1, shape_error_mrad=2)
    >>> isinstance(real, sunconic.Collector)
    True
    >>> round(float(ideal.acceptance_mrad()[0] - real.acceptance_mrad()[0]), 6)
    3.0
    """

    kind: ClassVar[str]

    tracking_error_mrad: float = 0.0
    shape_error_mrad: float = 0.0
    slope_error_mrad: float | None = None

    def __post_init__(self) -> None:
        require_between("tracking error", self.tracking_error_mrad, 0, 100, "mrad")
        require_between("shape error", self.shape_error_mrad, 0, 100, "mrad")
        if self.slope_error_mrad is not None:
            require_between("slope error", self.slope_error_mrad, 0, 50, "mrad")
            if 0 < self.slope_error_mrad < 0.02:
                raise InputError(
                    f"no mirror has a slope error of {self.slope_error_mrad:g} mrad; give it in "
                    "mrad, not radians, or give 0"
                )

    def assumed(self) -> dict[str, Any]:
        """Return the typical values that stand in for those not given, by parameter's name."""
        return {name: value for name, value in self._typical().items() if vars(self)[name] is None}

    def completed(self) -> Self:
        """Return the collector with the values of `assumed` filled in."""
        return self._completed

    def acceptance_mrad(self) -> FloatArray:
        """Return each mirror element's acceptance half-angle in mrad, less both errors.

        Where they leave nothing, it is 0.1 mrad.
        """
        left_mrad = 1000 * self._receiver_half_angle_rad() - self._errors_mrad
        return np.where(left_mrad > 0, left_mrad, NO_ACCEPTANCE_MRAD)

    def acceptance_nodes_mrad(self) -> FloatArray:
        """Return the acceptance half-angles, in mrad, at which the field's weight is tabulated.

        96 nodes span `acceptance_mrad` in equal ratios. One serves if all elements are alike.
        """
        acceptance_mrad = self.acceptance_mrad()
        return acceptance_nodes(acceptance_mrad.min(), acceptance_mrad.max())

    @abstractmethod
    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        """Sum the sun's weight over the mirror, by incidence angle and acceptance half-angle.

        This is a step of `angle_distribution`, which is the function to call.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up), each with its weight.
        nodes_mrad : numpy.ndarray
            Ascending acceptance half-angles in mrad, as from `acceptance_nodes_mrad`.
        cosine : bool
            Whether each ray also counts by its cosine on the aperture or mirror.

        Returns
        -------
        numpy.ndarray
            Weights, not normalised, with a row for every 0.5 degrees of incidence from 0 to 90
            and a column for each of `nodes_mrad`.
        """

    def kernel(self, sun: Rays, *, cosine: bool) -> FloatArray:
        """Sum the sun's weight by incidence angle and by the deflection at which a ray just misses.

        This is a step of `angle_distribution`, which is the function to call.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up), each with its weight.
        cosine : bool
            Whether each ray also counts by its cosine on the aperture or mirror.

        Returns
        -------
        numpy.ndarray
            Weights, not normalised, with a row for every 0.5 degrees of incidence from 0 to 90
            and a column for each of `AngleDistribution.effective_nodes_mrad`.
        """
        return self.completed()._kernel(sun, cosine=cosine)

    @cached_property
    def _completed(self) -> Self:
        assumed = self.assumed()
        return replace(self, **assumed) if assumed else self

    @abstractmethod
    def _kernel(self, sun: Rays, *, cosine: bool) -> FloatArray: ...

    @abstractmethod
    def _typical(self) -> dict[str, Any]: ...

    def _blur_mrad(
        self, leverage: FloatArray, off_focus_mrad: FloatArray | float = 0
    ) -> FloatArray:
        """Return the reflected ray's standard deviation along one axis.

        `leverage` is the mean square of the ray's turn over twice the normal's.
        """
        of_slope = 4 * (self.slope_error_mrad or 0) ** 2 * leverage
        of_ray = self.tracking_error_mrad**2 + self.shape_error_mrad**2
        return np.sqrt(of_slope + of_ray + off_focus_mrad**2)

    @abstractmethod
    def _receiver_half_angle_rad(self) -> FloatArray: ...

    @property
    def _errors_mrad(self) -> float:
        return self.tracking_error_mrad + self.shape_error_mrad


def along_and_across(sun: Rays, axis_azimuth_deg: float) -> tuple[FloatArray, FloatArray]:
    """Return the rays' horizontal components along an axis and towards its right-hand side."""
    east, north, _ = sun.direction
    sin, cos = np.sin(np.radians(axis_azimuth_deg)), np.cos(np.radians(axis_azimuth_deg))
    return east * sin + north * cos, east * cos - north * sin


def strip_leverage(cos_longitudinal: FloatArray, cos_transversal: FloatArray) -> FloatArray:
    """Return the leverage of a line-focus mirror's slope error across the receiver.

    A tilt about the axis counts by the cosine of the sun's longitudinal angle. A tilt along the
    axis counts by its sine, times that of the incidence angle in the cross-section.
    """
    return 1 - (1 - cos_longitudinal**2) * cos_transversal**2
