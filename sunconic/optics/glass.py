"""A glass's optical constants from an uncoated slab, and the mirror that it would make."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError, InputWarning
from sunconic.optics.metals import SILVER
from sunconic.optics.sampling import ascending, finite, is_discrete
from sunconic.optics.scan import check_angles
from sunconic.optics.slab_checks import gain_warnings, index_warnings
from sunconic.optics.stack import stack_reflectance

_NM_PER_MM = 1e6
# C2 is held at the infrared resonance of silica: data that end at 2500 nm fix only B2 / C2.
_INFRARED_UM2 = 100.0


@dataclass(frozen=True)
class Sellmeier:
    """Sellmeier's equation for the refractive index of a glass.

    The parameters are kept as attributes of the same names.

    Parameters
    ----------
    a : float
        The constant term A.
    b1 : float
        The strength B1 of the ultraviolet resonance.
    c1_um2 : float
        C1, the squared wavelength of the ultraviolet resonance. [square micrometres]
    b2 : float
        The strength B2 of the infrared resonance.
    c2_um2 : float, default 100.0
        C2, the squared wavelength of the infrared resonance. The default is that of silica, since
        data that end at 2500 nm cannot fix it. [square micrometres]

    Notes
    -----
    With λ in micrometres::

        n² = A + B1 λ² / (λ² - C1) + B2 λ² / (λ² - C2)

    Examples
    --------
    Without resonances, n is the square root of A.

    >>> import sunconic
    >>> sunconic.Sellmeier(a=2.25, b1=0, c1_um2=0.01, b2=0).index([500, 1000]).tolist()
    [1.5, 1.5]
    """

    a: float
    b1: float
    c1_um2: float
    b2: float
    c2_um2: float = _INFRARED_UM2

    def index(self, wavelength_nm: ArrayLike) -> FloatArray:
        """Calculate the refractive index.

        Parameters
        ----------
        wavelength_nm : array-like
            Wavelengths, in nm although the coefficients are in micrometres. [nm]

        Returns
        -------
        numpy.ndarray
            The real refractive index n at each wavelength.

        Raises
        ------
        InputError
            If a wavelength is not above the ultraviolet resonance, or not below half of the
            infrared one, which is 5000 nm by default.
        """
        um2 = (np.asarray(wavelength_nm, dtype=float) / 1000) ** 2
        if um2.min() <= self.c1_um2 or um2.max() >= self.c2_um2 / 4:
            raise InputError("the glass's index holds only from the ultraviolet to 5000 nm")
        resonances = self.b1 / (um2 - self.c1_um2) + self.b2 / (um2 - self.c2_um2)
        return np.sqrt(self.a + um2 * resonances)


@dataclass(frozen=True, eq=False)
class Glass:
    """The complex refractive index n + ik of a glass, as `glass_from_slab` returns it.

    Attributes
    ----------
    wavelength_nm : numpy.ndarray
        The measured wavelengths, ascending. [nm]
    n : numpy.ndarray
        The refractive index at each wavelength, not smoothed.
    k : numpy.ndarray
        The extinction coefficient at each wavelength, dimensionless. It is negative where noise
        lifts the slab's reflectance plus transmittance above 1, and only a lower limit where the
        slab is opaque.
    sellmeier : Sellmeier
        A smooth fit of `n`.
    warnings : tuple of str
        Doubts about the constants, each with its likely cause.

    Examples
    --------
    The example slab has n = 1.505 + 4500 nm² / λ².

    >>> import sunconic
    >>> r, t = (sunconic.read(name).select() for name in ("slab_r.csv", "slab_t.csv"))
    >>> glass = sunconic.glass_from_slab(r.wavelength_nm, r.value, t.value, thickness_mm=4)
    >>> round(float(glass.sellmeier.index(500)), 3)
    1.523
    """

    wavelength_nm: FloatArray
    n: FloatArray
    k: FloatArray
    sellmeier: Sellmeier
    warnings: tuple[str, ...] = ()

    def transmittance(self, wavelength_nm: ArrayLike, path_mm: float) -> FloatArray:
        """Calculate the internal transmittance exp(-4π k d / λ), without reflection at the faces.

        Parameters
        ----------
        wavelength_nm : array-like
            Wavelengths λ. k is interpolated linearly, and held constant beyond those measured. [nm]
        path_mm : float
            The whole length d of the path through the glass. [mm]

        Returns
        -------
        numpy.ndarray
            The transmittance at each wavelength, as a fraction.
        """
        wavelengths = np.asarray(wavelength_nm, dtype=float)
        k = np.interp(wavelengths, self.wavelength_nm, self.k)
        return np.exp(-4 * np.pi * k * path_mm * _NM_PER_MM / wavelengths)

    def silvered(self, thickness_mm: float, incidence_deg: float) -> FloatArray:
        """Calculate the reflectance of a mirror of this glass with silver behind it.

        This is the air/glass/silver stack that `Hemispherical` describes, with the index of
        `sellmeier` and tabulated silver, and with no calibration to a measured mirror.

        Parameters
        ----------
        thickness_mm : float
            The thickness of the mirror's glass, above 0. [mm]
        incidence_deg : float
            Incidence angle, at least 0 and below 90. [degrees]

        Returns
        -------
        numpy.ndarray
            Reflectance as a fraction in two rows, s and then p, at `wavelength_nm`.

        Raises
        ------
        InputError
            If the thickness or the angle is out of range.
        """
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
    """Derive a glass's n and k from the reflectance and transmittance of an uncoated slab.

    Parameters
    ----------
    wavelength_nm : array-like
        The wavelengths of both spectra, in any order and below 5000. [nm]
    reflectance : array-like
        The slab's reflectance R near normal incidence, from both faces, as a fraction.
    transmittance : array-like
        The slab's transmittance T near normal incidence, as a fraction.
    thickness_mm : float
        The slab's thickness d, above 0. [mm]

    Returns
    -------
    Glass
        n and k at each wavelength, and Sellmeier's equation fitted to n.

    Raises
    ------
    InputError
        If the thickness or a wavelength is out of range, or the arrays differ in length or contain
        NaN. If there are fewer than ten wavelengths, or most steps exceed 100 nm. If the values
        cannot be an uncoated slab's as fractions, or the Sellmeier fit does not converge.

    Warns
    -----
    InputWarning
        If n is not that of a glass or polymer, as when R is that of one face, or if k is clearly
        negative. The result's `warnings` hold the same sentences.

    Notes
    -----
    The slab's multiple reflections add incoherently. With the reflectance of one face
    r = ((n - 1) / (n + 1))² and the one-way internal transmittance x = exp(-4π k d / λ)::

        T = (1 - r)² x / (1 - r² x²)
        R = r (1 + x T)

    So r is the smaller root of (2 - R) r² - (1 + 2R + T² - R²) r + R = 0, and x follows from T.
    T is raised to at least 1e-6, so an opaque band gives a lower limit of k.

    Examples
    --------
    Clear glass of n = 1.5 reflects r = 4 % at each face, so R = 2r / (1 + r) and T = 1 - R.

    >>> import sunconic
    >>> slab = 2 * 0.04 / 1.04
    >>> glass = sunconic.glass_from_slab(range(400, 900, 10), [slab] * 50, [1 - slab] * 50, 4)
    >>> round(float(glass.n[0]), 6), round(float(glass.transmittance(550, path_mm=4)), 6)
    (1.5, 1.0)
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
    doubts = (*index_warnings(wavelengths, n, r_slab), *gain_warnings(wavelengths, r_slab + t_slab))
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return Glass(wavelengths, n, k, _fit_sellmeier(wavelengths, n), doubts)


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
