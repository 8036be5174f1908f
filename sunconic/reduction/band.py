"""The band that the rival causes span against incidence, and the measurement to narrow it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import Hemispherical, Scan, Weighting
from sunconic.optics.bands import Bands, Reading, bands_in, read_bands
from sunconic.optics.light import Sunlight
from sunconic.optics.observations import observe
from sunconic.optics.rivals import Rivals
from sunconic.optics.sampling import covers
from sunconic.optics.scatter import Geometry
from sunconic.reduction.records import Quantity

_ANGLES_DEG = np.arange(0.0, 71, 5)  # beyond these, dust would set the scale of any chart
_STEEPEST_PLANNED_DEG = 60.0
_NEAR_NORMAL_DEG = 10.0
_ADVISED_NM = np.array([450.0, 660, 1050, 1550])  # those of common diodes and lasers
_ENDS = (0.025, 0.975)
_OUTCOMES = (1 / 6, 1 / 2, 5 / 6)  # equally likely results of a measurement not yet made
_WORTHWHILE = 0.85  # the share of its width that the band may keep


@dataclass(frozen=True)
class Advice:
    """A measurement at the band's acceptance angle, or a hemispherical spectrum."""

    quantity: Quantity
    incidence_deg: float
    wavelength_nm: float | None
    """None for a full spectrum."""
    half_width: float
    """The band's expected half-width at its `widest_deg`, once this is measured."""


@dataclass(frozen=True, eq=False)
class RivalBand:
    """The solar-weighted reflectances between which 95 % of the rivals' weight lies."""

    incidence_deg: FloatArray
    low: FloatArray
    high: FloatArray
    widest_deg: float
    """The angle up to 60 degrees at which the band is widest."""
    half_width: float
    """At `widest_deg`."""
    advice: Advice | None
    """The measurement that would narrow it most there. None if none would by much."""


def rival_band(
    hemispherical: Hemispherical,
    scans: Sequence[Scan],
    quantity: Quantity,
    acceptance_mrad: float,
    weighting: Weighting,
) -> RivalBand | None:
    """Return the band of one quantity's scans at an acceptance angle, or None if none is usable."""
    study = _Study(hemispherical, scans, acceptance_mrad, weighting)
    if not (readings := study.readings()):
        return None
    rivals = Rivals(readings)
    low, high = np.transpose([_ends(rivals, study.bands(angle)) for angle in _ANGLES_DEG])
    widest = np.argmax((high - low) * (_ANGLES_DEG <= _STEEPEST_PLANNED_DEG))
    widest_deg, half_width = float(_ANGLES_DEG[widest]), float(high[widest] - low[widest]) / 2
    options = [*study.wavelengths(rivals, quantity, widest_deg), *study.spheres(widest_deg)]
    useful = [each for each in options if each.half_width < _WORTHWHILE * half_width]
    advice = min(useful, key=lambda each: each.half_width, default=None)
    return RivalBand(_ANGLES_DEG.copy(), low, high, widest_deg, half_width, advice)


@dataclass(frozen=True)
class _Study:
    hemispherical: Hemispherical
    scans: Sequence[Scan]
    acceptance_mrad: float
    weighting: Weighting

    def readings(self) -> list[Reading]:
        readings = []
        for scan in self.scans:
            with suppress(InputError):  # the fits say why it cannot be used
                readings.append(self._read(scan))
        return readings

    def bands(self, incidence_deg: float) -> Bands:
        beam_mrad = self.scans[0].divergence_mrad
        geometry = Geometry(self.hemispherical, incidence_deg, self.acceptance_mrad, beam_mrad)
        return bands_in(Sunlight(self.weighting), geometry)

    def wavelengths(self, rivals: Rivals, quantity: Quantity, at_deg: float) -> Iterator[Advice]:
        """Yield what one more wavelength would leave, there or near normal incidence."""
        target = self.bands(at_deg)
        for angle_deg in sorted({_NEAR_NORMAL_DEG, max(at_deg, _NEAR_NORMAL_DEG)}):
            known_nm = self.hemispherical.at(angle_deg).wavelength_nm
            for nm in _ADVISED_NM[covers(known_nm, _ADVISED_NM)]:
                likely = rivals.reflectance(self._point(angle_deg, nm, 0).bands)
                points = [self._point(angle_deg, nm, likely.quantile(each)) for each in _OUTCOMES]
                widths = [_half_width(Rivals([*rivals.readings, p]), target) for p in points]
                yield Advice(quantity, angle_deg, float(nm), float(np.mean(widths)))

    def spheres(self, at_deg: float) -> Iterator[Advice]:
        """Yield what a hemispherical spectrum there would leave, unless there is one already."""
        known = self.hemispherical
        if known.measured_at(at_deg) is None:
            fuller = Hemispherical([*known.scans, known.predict(at_deg)], known.mirror, known.cover)
            study = _Study(fuller, self.scans, self.acceptance_mrad, self.weighting)
            half_width = _half_width(Rivals(study.readings()), study.bands(at_deg))
            yield Advice("hemispherical", at_deg, None, half_width)

    def _point(self, incidence_deg: float, wavelength_nm: float, value: float) -> Reading:
        like = self.scans[0]
        instrument = (self.acceptance_mrad, like.standard_uncertainty, like.divergence_mrad)
        return self._read(Scan([wavelength_nm], [value], incidence_deg, *instrument))

    def _read(self, scan: Scan) -> Reading:
        return read_bands(observe(scan, self.hemispherical, self.weighting, deconvolve=False))


def _ends(rivals: Rivals, at: Bands) -> list[float]:
    spread = rivals.reflectance(at)
    return [max(spread.quantile(share), 0) for share in _ENDS]


def _half_width(rivals: Rivals, at: Bands) -> float:
    low, high = _ends(rivals, at)
    return (high - low) / 2
