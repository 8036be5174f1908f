"""A measured or modelled spectrum with its incidence, acceptance and beam angles."""

import math
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import ascending, is_discrete

SUN_MRAD = 4.7
"""The half-angle of the sun's disc."""
NEAR_NORMAL_DEG = 15.0


@dataclass(frozen=True, init=False, eq=False)
class Scan:
    """An unpolarised reflectance spectrum, or a few wavelengths, with its angles.

    `scan` makes one from a file or a pandas object, and checks the units. This constructor does not
    check them. The parameters are kept as attributes of the same names.

    Parameters
    ----------
    wavelength_nm : array-like
        Wavelengths above 0, in any order. They are stored in ascending order, and the values at a
        repeated wavelength are averaged. [nm]
    value : array-like
        Reflectance at each wavelength, as a fraction.
    incidence_deg : float
        Incidence angle, at least 0 and below 90. [degrees]
    acceptance_mrad : float, optional
        Acceptance half-angle, above 0. None, the default, means hemispherical reflectance. [mrad]
    standard_uncertainty : float, optional
        Standard uncertainty (k = 1) of the reflectance as a fraction, fully correlated across
        wavelength. None, the default, means that none is stated.
    divergence_mrad : float, default 4.7
        Half-angle of the beam. The default is the sun's; 0 is a parallel beam. [mrad]

    Raises
    ------
    InputError
        If an angle or the uncertainty is out of range, or if the arrays are empty, differ in length
        or hold anything but finite numbers.

    Examples
    --------
    >>> import sunconic
    >>> laser = sunconic.Scan([660, 405], [0.95, 0.89], incidence_deg=15, acceptance_mrad=12.5)
    >>> laser.wavelength_nm.tolist(), laser.value.tolist(), laser.discrete
    ([405.0, 660.0], [0.89, 0.95], True)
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
        """Whether the scan has fewer than ten wavelengths, or most of its steps exceed 100 nm."""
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
    """Whether two beams count as alike: a laser's 1 mrad as parallel, or 5 mrad as the sun."""
    return abs(first_mrad - second_mrad) <= 1
