"""A mirror's hemispherical spectrum at any incidence angle."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.equivalent import MIRROR_TYPES, CalibratedStack, Cover, MirrorType, calibrate
from sunconic.optics.sampling import covers
from sunconic.optics.scan import Scan, check_angles, same_incidence
from sunconic.optics.stack import cos_in_cover
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting, solar_weighted_many

LARGEST_INCIDENCE_DEG = 85.0
_DARKEST_MIRROR = 0.5


class Hemispherical:
    """A mirror's hemispherical spectrum at any angle: measured, or else the stack's prediction.

    `mirror` is "silvered-glass", "silvered-polymer" or "aluminium".
    The stack is calibrated on the scan nearest to normal. Where there are scans at larger angles,
    the stack's error there is taken off, linearly in the length of the path through the cover.
    """

    def __init__(
        self,
        scans: Scan | Sequence[Scan],
        mirror: MirrorType = "silvered-glass",
        cover: Cover | None = None,
    ) -> None:
        if mirror not in MIRROR_TYPES:
            raise InputError(f"the mirror must be one of {', '.join(MIRROR_TYPES)}")
        if not scans:
            raise InputError("a hemispherical spectrum is needed")
        given = [scans] if isinstance(scans, Scan) else scans
        self.scans = sorted(given, key=lambda scan: scan.incidence_deg)
        self.mirror = mirror
        self.cover = cover or Cover()

    @cached_property
    def _stacks(self) -> list[CalibratedStack]:
        return calibrate(self.scans[0], self.mirror, self.cover)

    @property
    def stack(self) -> CalibratedStack:
        return self._stacks[0]

    def measured_at(self, incidence_deg: float) -> Scan | None:
        alike = [scan for scan in self.scans if same_incidence(scan.incidence_deg, incidence_deg)]
        return min(alike, key=lambda scan: abs(scan.incidence_deg - incidence_deg), default=None)

    def at(self, incidence_deg: float) -> Scan:
        return self.measured_at(incidence_deg) or self.predict(incidence_deg)

    def predict(self, incidence_deg: float) -> Scan:
        """The stack's unpolarised spectrum, even at an angle that was measured."""
        base = self.scans[0]
        value = self._corrected(self.stack, incidence_deg)
        return Scan(base.wavelength_nm, value, incidence_deg, None, base.standard_uncertainty)

    def polarised(self, incidence_deg: float) -> FloatArray:
        """The s and p spectra whose mean is `predict`'s."""
        s_and_p = self.stack.polarised(incidence_deg)
        return s_and_p + self.predict(incidence_deg).value - s_and_p.mean(axis=0)

    def model_uncertainty(
        self, incidence_deg: float, weighting: Weighting = STANDARD_WEIGHTING
    ) -> float:
        """The standard uncertainty that the stack adds to `predict`'s solar-weighted value."""
        shifts = self.rival_shifts(incidence_deg, self.stack.wavelength_nm)
        weighted = solar_weighted_many(self.stack.wavelength_nm, shifts, weighting)
        return float(np.linalg.norm(weighted.values))

    def too_dark(self, weighting: Weighting = STANDARD_WEIGHTING) -> list[str]:
        """A warning if the sample is hardly a mirror."""
        base = self.scans[0]
        (level,) = solar_weighted_many(base.wavelength_nm, [base.value], weighting).values
        if level >= _DARKEST_MIRROR:
            return []
        return [f"The models are those of a mirror, and this sample reflects {100 * level:.1f} %."]

    def rival_shifts(self, incidence_deg: float, wavelength_nm: FloatArray) -> FloatArray:
        """How each rival stack (rows) differs, scaled so that they add in quadrature.

        Each rival is taken as the far end of a uniform range that starts at the best stack.
        """
        best, *rivals = (
            np.interp(wavelength_nm, stack.wavelength_nm, self._corrected(stack, incidence_deg))
            for stack in self._stacks
        )
        return (np.array(rivals) - best) / np.sqrt(3 * len(rivals))

    def _corrected(self, stack: CalibratedStack, incidence_deg: float) -> FloatArray:
        check_angles(incidence_deg)
        if incidence_deg > LARGEST_INCIDENCE_DEG:
            raise InputError(
                f"the mirror stack predicts up to {LARGEST_INCIDENCE_DEG:g} degrees, "
                f"not {incidence_deg:g}"
            )
        angles_deg = [incidence_deg, *(scan.incidence_deg for scan in self.scans)]
        path, *measured_paths = 1 / cos_in_cover(angles_deg, self.stack.cover_index.mean())
        value = stack.reflectance(incidence_deg)
        for scan, only_this in zip(self.scans[1:], np.eye(len(self.scans))[1:], strict=True):
            measured = np.interp(stack.wavelength_nm, scan.wavelength_nm, scan.value)
            error = stack.reflectance(scan.incidence_deg) - measured
            known = covers(scan.wavelength_nm, stack.wavelength_nm)
            value -= np.interp(path, measured_paths, only_this) * error * known
        return value
