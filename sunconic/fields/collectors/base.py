"""The base class of the collectors, and the geometry that they share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import acceptance_nodes
from sunconic.fields.checks import require_between
from sunconic.fields.rays import Rays


@dataclass(frozen=True)
class SamInput:
    """Where PySAM takes a collector's mirror reflectance, and what to know before entering it.

    `copies` is the length of the list that SAM expects, or None where it expects one number.
    """

    module: str
    group: str
    name: str
    note: str
    copies: int | None = None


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

    Raises
    ------
    InputError
        If an error is outside its range, or the two leave a mirror element no acceptance.

    Notes
    -----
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
    sam_input: ClassVar[SamInput]

    tracking_error_mrad: float = 0.0
    shape_error_mrad: float = 0.0

    def __post_init__(self) -> None:
        require_between("tracking error", self.tracking_error_mrad, 0, 100, "mrad")
        require_between("shape error", self.shape_error_mrad, 0, 100, "mrad")
        narrowest_mrad = self.acceptance_mrad().min()
        if narrowest_mrad <= 0:
            raise InputError(
                f"tracking and shape errors of {self._errors_mrad:g} mrad together leave nothing "
                f"of the receiver's acceptance, which is {narrowest_mrad + self._errors_mrad:.1f} "
                "mrad at the farthest mirror; give smaller errors or a larger receiver"
            )

    def acceptance_mrad(self) -> FloatArray:
        """Return each mirror element's acceptance half-angle in mrad, less both errors."""
        return 1000 * self._receiver_half_angle_rad() - self._errors_mrad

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
