"""The light that a reflectance holds for: all sunlight, one band of it, or one wavelength."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import covers, gather, is_discrete
from sunconic.optics.weighting import (
    SolarWeighted,
    Weighting,
    coarse_warnings,
    outside_warnings,
    solar_weighted,
    solar_weights,
)

SAME_WAVELENGTH_NM = 2.0
"""How far a separate reading may lie from a wavelength and still count for it."""
LEAST_BAND_COVERAGE = 0.9975
"""Silver is dark in a band's short end, so a value errs by nearly the weight that it lacks.

Under ASTM G173 on the ground, a spectrum from 300 nm lacks less than this even of UVB.
"""
_WIDEST_SHORT_STEP_NM = 10.0  # the Guideline's widest step
_ROUNDING_NM = 1e-6


class Light(ABC):
    """A way to take one reflectance from a spectrum, whose wavelengths are ascending.

    `weights` and `read` raise InputError if the spectrum says nothing of this light.
    """

    @abstractmethod
    def weights(self, wavelength_nm: FloatArray) -> FloatArray:
        """Return the weight of each of a spectrum's wavelengths. They add up to 1."""

    @abstractmethod
    def read(self, wavelength_nm: FloatArray, value: FloatArray) -> SolarWeighted:
        """Return a spectrum's reflectance in this light, and how much of the light it covers."""

    def is_covered_by(self, wavelength_nm: FloatArray) -> bool:
        """Return whether a spectrum gives a value in this light that is not partial."""
        try:
            return not self.read(wavelength_nm, np.zeros_like(wavelength_nm)).partial
        except InputError:
            return False


@dataclass(frozen=True)
class Sunlight(Light):
    weighting: Weighting

    def weights(self, wavelength_nm: FloatArray) -> FloatArray:
        return solar_weights(wavelength_nm, self.weighting)

    def read(self, wavelength_nm: FloatArray, value: FloatArray) -> SolarWeighted:
        return solar_weighted(wavelength_nm, value, self.weighting)


@dataclass(frozen=True)
class SolarBand(Light):
    """The sunlight within a weighting's narrow range, such as UVB.

    Only the weight that a spectrum lacks makes it partial: where it starts does not matter.
    """

    weighting: Weighting

    def __str__(self) -> str:
        start_nm, end_nm = self.weighting.range_nm
        return f"{start_nm:g} to {end_nm:g} nm"

    def weights(self, wavelength_nm: FloatArray) -> FloatArray:
        power = self._power(wavelength_nm)
        return gather(power / power.sum(), self.weighting.grid[0], wavelength_nm)

    def read(self, wavelength_nm: FloatArray, value: FloatArray) -> SolarWeighted:
        weights = self.weights(wavelength_nm)
        whole = self.weighting.power(np.ones(self.weighting.grid[0].size, bool))
        coverage = float(self._power(wavelength_nm).sum() / whole.sum())
        partial = coverage < LEAST_BAND_COVERAGE
        lack = (
            f"Partial range: the spectrum covers {100 * coverage:.1f} % of the weight from {self}."
        )
        warnings = (
            *([lack] if partial else []),
            *outside_warnings(wavelength_nm, value, weights),
            *coarse_warnings(wavelength_nm, value, self.weighting),
        )
        return SolarWeighted(float(weights @ value), coverage, partial, warnings)

    def _power(self, wavelength_nm: FloatArray) -> FloatArray:
        # At every 5 nm, all of UVB has fewer points than a spectrum otherwise needs.
        steps_nm = np.diff(wavelength_nm)
        is_short_scan = steps_nm.size and steps_nm.max() <= _WIDEST_SHORT_STEP_NM + _ROUNDING_NM
        if is_discrete(wavelength_nm) and not is_short_scan:
            raise InputError(f"a few separate wavelengths cannot be weighted from {self}")
        power = self.weighting.power(covers(wavelength_nm, self.weighting.grid[0]))
        if not power.any():
            raise InputError(f"{_span(wavelength_nm)} and covers nothing of {self}")
        return power


@dataclass(frozen=True)
class Monochromatic(Light):
    """One wavelength. A spectrum is interpolated linearly; a separate reading counts if near."""

    wavelength_nm: float

    def __str__(self) -> str:
        return f"{self.wavelength_nm:g} nm"

    def is_near(self, wavelength_nm: float) -> bool:
        return abs(wavelength_nm - self.wavelength_nm) <= SAME_WAVELENGTH_NM + _ROUNDING_NM

    def weights(self, wavelength_nm: FloatArray) -> FloatArray:
        at_nm = np.array([self.wavelength_nm])
        if is_discrete(wavelength_nm):
            at_nm = wavelength_nm[[np.abs(wavelength_nm - at_nm).argmin()]]
            if not self.is_near(at_nm[0]):
                raise InputError(f"there is no reading within {SAME_WAVELENGTH_NM:g} nm of {self}")
        elif not covers(wavelength_nm, at_nm)[0]:
            raise InputError(f"{_span(wavelength_nm)} and does not cover {self}")
        return gather(np.ones(1), at_nm, wavelength_nm)

    def read(self, wavelength_nm: FloatArray, value: FloatArray) -> SolarWeighted:
        weights = self.weights(wavelength_nm)
        level = float(weights @ value)
        warnings = []
        if not 0 <= level <= 1:
            warnings.append(f"The value at {self} is {100 * level:.4g} %, outside 0 to 100 %.")
        if np.ptp(used_nm := wavelength_nm[weights > _ROUNDING_NM]) > 2 * _WIDEST_SHORT_STEP_NM:
            warnings.append(
                f"The value at {self} is interpolated between {used_nm[0]:g} and "
                f"{used_nm[-1]:g} nm. Measure every 10 nm or finer there."
            )
        return SolarWeighted(level, 1.0, False, tuple(warnings))


def _span(wavelength_nm: FloatArray) -> str:
    return f"the spectrum runs from {wavelength_nm[0]:g} to {wavelength_nm[-1]:g} nm"
