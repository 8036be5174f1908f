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
    """Equal, evenly spaced mirror rows, centred under one receiver.

    Across the axis, a row's normal bisects the sun's transversal angle t and the angle a at which
    the row sees the receiver: cos(incidence) = cos(longitudinal angle) cos((t - a) / 2).
    Acceptance is atan(receiver width / 2 / distance), as for a tower.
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
    """Above the mirrors."""
    receiver_width_m: float
    """The opening of the secondary reflector, or the diameter of a bare tube."""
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
