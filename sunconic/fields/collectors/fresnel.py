"""Linear Fresnel collectors."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import acceptance_histograms, incidence_histograms
from sunconic.fields.checks import require_among, require_between, require_positive
from sunconic.fields.collectors.base import Collector, along_and_across, strip_leverage
from sunconic.fields.collectors.receivers import SHAPES
from sunconic.fields.interception import strip_kernel
from sunconic.fields.rays import Rays

TYPICAL_SLOPE_ERROR_MRAD = 2.5
TYPICAL_ROW_SHARE = 0.75
MOST_ROWS = 24  # so many, evenly spread, stand for a wider collector in the kernel
IMAGE_NODES = 4


@dataclass(frozen=True)
class LinearFresnel(Collector):
    """A linear Fresnel collector: equal, evenly spaced mirror rows, centred under one receiver.

    Parameters
    ----------
    rows : int
        Number of mirror rows, from 1 to 200.
    row_pitch_m : float
        Distance from the middle of one row to that of the next, in metres.
    receiver_height_m : float
        Height of the receiver above the mirrors, in metres.
    receiver_width_m : float
        Opening of the secondary reflector, or diameter of a bare tube, in metres.
    axis_azimuth_deg : float, default 0.0
        Direction of the rows in degrees clockwise from north, from -360 to 360:
        0 is north-south and 90 east-west.
    tracking_error_mrad : float, default 0.0
        Deviation of the reflected ray due to tracking, from 0 to 100 mrad. Keyword only.
    shape_error_mrad : float, default 0.0
        Deviation of the reflected ray due to the mirror's shape, from 0 to 100 mrad. Keyword only.
    slope_error_mrad : float, optional
        Standard deviation of the mirror's normal per axis, from 0 to 50 mrad. By default 2.5.
        Keyword only.
    receiver_shape : {"flat", "cylinder"}, optional
        An opening that faces down, which is the default, or a bare tube. Keyword only.
    row_width_m : float, optional
        Width of a row in metres, at most the pitch. By default three quarters of it. Keyword only.

    Raises
    ------
    InputError
        If a length is not above 0, or another value is outside its range.

    Notes
    -----
    Across the axis, a row's normal bisects the sun's transversal angle t and the angle a at which
    the row sees the receiver. With the row at a distance d from the receiver::

        cos(incidence) = cos(longitudinal angle) cos((t - a) / 2)
        acceptance = atan(receiver width / (2 d)) - tracking error - shape error

    The tracking and shape errors are those of the reflected ray, twice those of the normal;
    `Collector` says how all three enter. The effective reflectance takes the receiver as an endless
    strip. An opening looks narrower by cos(a), and each row is curved to focus on it.

    Examples
    --------
    The middle row sees 0.2 m of half-width from 10 m:

    >>> import sunconic
    >>> fresnel = sunconic.LinearFresnel(3, 7.5, receiver_height_m=10, receiver_width_m=0.4)
    >>> fresnel.acceptance_mrad().round(1).tolist()
    [16.0, 20.0, 16.0]
    """

    kind = "fresnel"

    rows: int
    row_pitch_m: float
    receiver_height_m: float
    receiver_width_m: float
    axis_azimuth_deg: float = 0.0
    _: KW_ONLY
    receiver_shape: str | None = None
    row_width_m: float | None = None

    def __post_init__(self) -> None:
        require_between("number of rows", self.rows, 1, 200, "rows")
        require_positive("row pitch", self.row_pitch_m)
        require_positive("receiver height", self.receiver_height_m)
        require_positive("receiver width", self.receiver_width_m)
        require_between("axis azimuth", self.axis_azimuth_deg, -360, 360, "degrees")
        if self.receiver_shape is not None:
            require_among("receiver shape", self.receiver_shape, SHAPES)
        if self.row_width_m is not None:
            require_positive("row width", self.row_width_m)
            if self.row_width_m > self.row_pitch_m:
                raise InputError(
                    f"rows {self.row_width_m:g} m wide do not fit a pitch of {self.row_pitch_m:g} m"
                )
        super().__post_init__()

    def __str__(self) -> str:
        return f"linear Fresnel of {self.rows} rows, axis azimuth {self.axis_azimuth_deg:g}°"

    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        """Sum the sun's weight over the rows, by incidence angle and acceptance half-angle.

        Parameters
        ----------
        sun : Rays
            Unit vectors to the sun (east, north, up), each with its weight.
        nodes_mrad : numpy.ndarray
            Ascending acceptance half-angles in mrad, as from `acceptance_nodes_mrad`.
        cosine : bool
            Whether each ray also counts by its cosine on the row.

        Returns
        -------
        numpy.ndarray
            Weights, not normalised, with a row for every 0.5 degrees of incidence from 0 to 90
            and a column for each of `nodes_mrad`.
        """
        sun = sun.coarse()
        cos_incidence = np.multiply(*self._cosines(sun, self._rows_m()))
        by_incidence = incidence_histograms(
            cos_incidence, sun.weight * cos_incidence if cosine else sun.weight
        )
        row = np.arange(len(cos_incidence))
        return by_incidence.T @ acceptance_histograms(row, self.acceptance_mrad(), nodes_mrad)

    def _kernel(self, sun: Rays, *, cosine: bool) -> FloatArray:
        sun = sun.coarse()
        count = min(self.rows, MOST_ROWS)
        rows_m = ((np.arange(count) + 0.5) / count - 0.5) * self.rows * self.row_pitch_m
        cos_longitudinal, cos_transversal = self._cosines(sun, rows_m)
        cos_incidence = cos_longitudinal * cos_transversal
        distance_m = np.hypot(rows_m, self.receiver_height_m)[:, None]
        seen = self.receiver_height_m / distance_m if self.receiver_shape == "flat" else 1
        # Off its axis a row's image is an even band. Each part of it lies nearer to one edge of the
        # receiver, and one beyond that edge counts against the rest.
        part, share = np.polynomial.legendre.leggauss(IMAGE_NODES)
        image_m = (self.row_width_m or 0) * (1 - cos_transversal)
        to_edge_m = (self.receiver_width_m * seen + part[:, None, None] * image_m) / 2
        weight = sun.weight * cos_incidence if cosine else sun.weight
        kernel = strip_kernel(
            cos_incidence,
            weight * share[:, None, None] * np.sign(to_edge_m),
            1000 * np.abs(to_edge_m) * cos_longitudinal / distance_m,  # the path grows as 1 / cos
            self._blur_mrad(strip_leverage(cos_longitudinal, cos_transversal)),
        )
        return kernel.clip(min=0)

    def _typical(self) -> dict[str, Any]:
        return {
            "slope_error_mrad": TYPICAL_SLOPE_ERROR_MRAD,
            "receiver_shape": "flat",
            "row_width_m": TYPICAL_ROW_SHARE * self.row_pitch_m,
        }

    def _cosines(self, sun: Rays, rows_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the cosines of the sun's longitudinal angle, and of each row's transversal one."""
        _, across = along_and_across(sun, self.axis_azimuth_deg)
        up = sun.direction[2]
        to_receiver = np.arctan2(-rows_m, self.receiver_height_m)[:, None]
        return np.hypot(across, up), np.cos((np.arctan2(across, up) - to_receiver) / 2)

    def _rows_m(self) -> FloatArray:
        return (np.arange(self.rows) - (self.rows - 1) / 2) * self.row_pitch_m

    def _receiver_half_angle_rad(self) -> FloatArray:
        distance_m = np.hypot(self._rows_m(), self.receiver_height_m)
        return np.arctan(self.receiver_width_m / 2 / distance_m)
