"""Linear Fresnel collectors."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.binning import acceptance_histograms, incidence_histograms
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.collectors.base import Collector, SamInput, along_and_across
from sunconic.fields.rays import Rays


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

    Raises
    ------
    InputError
        If a length is not above 0, another value is outside its range, or the errors leave the
        outermost row no acceptance.

    Notes
    -----
    Across the axis, a row's normal bisects the sun's transversal angle t and the angle a at which
    the row sees the receiver. With the row at a distance d from the receiver::

        cos(incidence) = cos(longitudinal angle) cos((t - a) / 2)
        acceptance = atan(receiver width / (2 d)) - tracking error - shape error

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
    The middle row sees 0.2 m of half-width from 10 m:

    >>> import sunconic
    >>> fresnel = sunconic.LinearFresnel(3, 7.5, receiver_height_m=10, receiver_width_m=0.4)
    >>> fresnel.acceptance_mrad().round(1).tolist()
    [16.0, 20.0, 16.0]
    """

    kind = "fresnel"
    sam_input = SamInput(
        "FresnelPhysical",
        "ColRec",
        "reflectivity",
        "SAM's optical efficiency table or incidence angle modifiers may already hold part "
        "of the mirror's angular loss, which this value would then count twice.",
    )

    rows: int
    row_pitch_m: float
    receiver_height_m: float
    receiver_width_m: float
    axis_azimuth_deg: float = 0.0

    def __post_init__(self) -> None:
        require_between("number of rows", self.rows, 1, 200, "rows")
        require_positive("row pitch", self.row_pitch_m)
        require_positive("receiver height", self.receiver_height_m)
        require_positive("receiver width", self.receiver_width_m)
        require_between("axis azimuth", self.axis_azimuth_deg, -360, 360, "degrees")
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
        _, across = along_and_across(sun, self.axis_azimuth_deg)
        up = sun.direction[2]
        to_receiver = np.arctan2(-self._rows_m(), self.receiver_height_m)[:, None]
        cos_incidence = np.hypot(across, up) * np.cos((np.arctan2(across, up) - to_receiver) / 2)
        by_incidence = incidence_histograms(
            cos_incidence, sun.weight * cos_incidence if cosine else sun.weight
        )
        row = np.arange(len(to_receiver))
        return by_incidence.T @ acceptance_histograms(row, self.acceptance_mrad(), nodes_mrad)

    def _rows_m(self) -> FloatArray:
        return (np.arange(self.rows) - (self.rows - 1) / 2) * self.row_pitch_m

    def _receiver_half_angle_rad(self) -> FloatArray:
        distance_m = np.hypot(self._rows_m(), self.receiver_height_m)
        return np.arctan(self.receiver_width_m / 2 / distance_m)
