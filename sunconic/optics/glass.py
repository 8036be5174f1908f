"""A glass's optical constants from an uncoated slab, and the mirror that it would make."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.metals import SILVER
from sunconic.optics.sampling import ascending, finite, is_discrete
from sunconic.optics.scan import check_angles
from sunconic.optics.stack import stack_reflectance

_NM_PER_MM = 1e6
# The infrared resonance of silica. Data that end at 2500 nm fix only its strength over its square.
_INFRARED_UM2 = 100.0


@dataclass(frozen=True)
class Sellmeier:
    """n² = A + B1 λ² / (λ² - C1) + B2 λ² / (λ² - C2), with λ in micrometres."""

    a: float
    b1: float
    c1_um2: float
    b2: float
    c2_um2: float = _INFRARED_UM2

    def index(self, wavelength_nm: ArrayLike) -> FloatArray:
        um2 = (np.asarray(wavelength_nm, dtype=float) / 1000) ** 2
        if um2.min() <= self.c1_um2 or um2.max() >= self.c2_um2 / 4:
            raise InputError("the glass's index holds only from the ultraviolet to 5000 nm")
        resonances = self.b1 / (um2 - self.c1_um2) + self.b2 / (um2 - self.c2_um2)
        return np.sqrt(self.a + um2 * resonances)


@dataclass(frozen=True, eq=False)
class Glass:
    """The complex index n + ik at each measured wavelength, and a smooth fit of n."""

    wavelength_nm: FloatArray
    n: FloatArray
    k: FloatArray
    sellmeier: Sellmeier

    def transmittance(self, wavelength_nm: ArrayLike, path_mm: float) -> FloatArray:
        """exp(-4π k d / λ) inside the glass. Beyond the measured wavelengths k is held constant."""
        wavelengths = np.asarray(wavelength_nm, dtype=float)
        k = np.interp(wavelengths, self.wavelength_nm, self.k)
        return np.exp(-4 * np.pi * k * path_mm * _NM_PER_MM / wavelengths)

    def silvered(self, thickness_mm: float, incidence_deg: float) -> FloatArray:
        """The s and p reflectance of this glass with silver behind it, at `wavelength_nm`."""
        check_angles(incidence_deg)
        check_thickness(thickness_mm)
        return stack_reflectance(
            incidence_deg,
            self.sellmeier.index(self.wavelength_nm),
            SILVER.index(self.wavelength_nm),
            self.transmittance(self.wavelength_nm, 2 * thickness_mm),
        )


def glass_from_slab(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, transmittance: ArrayLike, thickness_mm: float
) -> Glass:
    """n and k from an uncoated slab's near-normal reflectance R and transmittance T.

    With the face reflectance r = ((n - 1) / (n + 1))² and the one-way internal transmittance x,
    T = (1 - r)² x / (1 - r² x²) and R = r (1 + x T). So (2 - R) r² - (1 + 2R + T² - R²) r + R = 0.
    """
    check_thickness(thickness_mm)
    wavelengths, r_slab = ascending(wavelength_nm, reflectance)
    _, t_slab = ascending(wavelength_nm, transmittance)
    if is_discrete(wavelengths):
        raise InputError("glass constants need full spectra, not a few wavelengths")
    if r_slab.min() <= 0 or np.median(r_slab) > 0.3 or not 0.3 < np.median(r_slab + t_slab) <= 1.02:
        raise InputError(
            "these are not an uncoated slab's reflectance and transmittance as fractions; "
            "expect about 0.08 and 0.9"
        )
    t_slab = t_slab.clip(min=1e-6)  # an opaque band gives only a lower limit of k
    middle = 1 + 2 * r_slab + t_slab**2 - r_slab**2
    face = 2 * r_slab / (middle + np.sqrt(middle**2 - 4 * r_slab * (2 - r_slab)))
    clear = (1 - face) ** 2
    one_way = 2 * t_slab / (clear + np.sqrt(clear**2 + (2 * face * t_slab) ** 2))
    n = finite((1 + np.sqrt(face)) / (1 - np.sqrt(face)), "the slab's indices")
    k = -np.log(one_way) * wavelengths / (4 * np.pi * thickness_mm * _NM_PER_MM)
    return Glass(wavelengths, n, k, _fit_sellmeier(wavelengths, n))


def check_thickness(thickness_mm: float) -> None:
    if not 0 < thickness_mm < np.inf:
        raise InputError(f"the thickness must be above 0 mm, not {thickness_mm:g}")


def _fit_sellmeier(wavelength_nm: FloatArray, n: FloatArray) -> Sellmeier:
    from scipy.optimize import least_squares

    highest_c1_um2 = 0.8 * (min(wavelength_nm[0], 250) / 1000) ** 2
    result = least_squares(
        lambda terms: Sellmeier(*terms).index(wavelength_nm) - n,
        [1.3, max(np.median(n) ** 2 - 1.3, 0.1), highest_c1_um2 / 5, 0.5],
        bounds=([1, 0, 0, 0], [np.inf, np.inf, highest_c1_um2, 3]),
        x_scale="jac",
    )
    if not result.success:
        raise InputError("Sellmeier's equation does not fit this slab; check that it is uncoated")
    return Sellmeier(*result.x.tolist())
