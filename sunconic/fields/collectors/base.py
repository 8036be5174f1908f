"""What all collectors share."""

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
    """Both errors are deviations of the reflected ray: twice those of a mirror's normal."""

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
        """The acceptance half-angle of each mirror element that is left for scatter."""
        return 1000 * self._receiver_half_angle_rad() - self._errors_mrad

    def acceptance_nodes_mrad(self) -> FloatArray:
        acceptance_mrad = self.acceptance_mrad()
        return acceptance_nodes(acceptance_mrad.min(), acceptance_mrad.max())

    @abstractmethod
    def joint_weight(self, sun: Rays, nodes_mrad: FloatArray, *, cosine: bool) -> FloatArray:
        """The sun's weight summed over the mirror, by incidence node and acceptance node.

        With `cosine`, each ray also counts by its cosine on the aperture or mirror.
        """

    @abstractmethod
    def _receiver_half_angle_rad(self) -> FloatArray: ...

    @property
    def _errors_mrad(self) -> float:
        return self.tracking_error_mrad + self.shape_error_mrad


def along_and_across(sun: Rays, axis_azimuth_deg: float) -> tuple[FloatArray, FloatArray]:
    """The rays' level components along an axis, and towards its right-hand side."""
    east, north, _ = sun.direction
    sin, cos = np.sin(np.radians(axis_azimuth_deg)), np.cos(np.radians(axis_azimuth_deg))
    return east * sin + north * cos, east * cos - north * sin
