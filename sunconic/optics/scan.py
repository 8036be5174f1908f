"""A measured or modelled spectrum with the angles it holds for."""

import math
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import ascending, is_discrete

SUN_MRAD = 4.7
"""The sun's half-angle."""
NEAR_NORMAL_DEG = 15.0


@dataclass(frozen=True, init=False, eq=False)
class Scan:
    """Unpolarised reflectance as a fraction: a full spectrum, or a few wavelengths.

    Acceptance and beam divergence are half-angles; a hemispherical scan has no acceptance angle.
    The standard uncertainty is fully correlated across wavelength.
    """

    wavelength_nm: FloatArray = field(repr=False)
    value: FloatArray = field(repr=False)
    incidence_deg: float
    acceptance_mrad: float | None
    standard_uncertainty: float | None
    divergence_mrad: float

    def __init__(
        self,
        wavelength_nm: ArrayLike,
        value: ArrayLike,
        incidence_deg: float,
        acceptance_mrad: float | None = None,
        standard_uncertainty: float | None = None,
        divergence_mrad: float = SUN_MRAD,
    ) -> None:
        check_angles(incidence_deg, acceptance_mrad, divergence_mrad)
        if standard_uncertainty is not None and not 0 <= standard_uncertainty < math.inf:
            raise InputError("an uncertainty must be zero or more")
        wavelengths, values = ascending(wavelength_nm, value)
        vars(self).update(
            wavelength_nm=wavelengths,
            value=values,
            incidence_deg=float(incidence_deg),
            acceptance_mrad=None if acceptance_mrad is None else float(acceptance_mrad),
            standard_uncertainty=standard_uncertainty,
            divergence_mrad=divergence_mrad,
        )

    @property
    def discrete(self) -> bool:
        return is_discrete(self.wavelength_nm)


def check_angles(
    incidence_deg: float, acceptance_mrad: float | None = None, divergence_mrad: float = 0
) -> None:
    if not 0 <= incidence_deg < 90:
        raise InputError(
            f"the incidence angle must be at least 0 and below 90 degrees, not {incidence_deg:g}"
        )
    if acceptance_mrad is not None and not 0 < acceptance_mrad < math.inf:
        raise InputError(f"the acceptance angle must be above 0 mrad, not {acceptance_mrad:g}")
    if not 0 <= divergence_mrad < math.inf:
        raise InputError(f"the beam divergence must be 0 mrad or more, not {divergence_mrad:g}")


def same_incidence(first_deg: float, second_deg: float) -> bool:
    """Whether a mirror reflects alike at both angles, as at a sphere's 8° and a bench's 10°."""
    return abs(first_deg - second_deg) <= 1 or max(first_deg, second_deg) <= NEAR_NORMAL_DEG


def same_divergence(first_mrad: float, second_mrad: float) -> bool:
    """A laser's 1 mrad passes for parallel light, and 5 mrad for the sun."""
    return abs(first_mrad - second_mrad) <= 1
