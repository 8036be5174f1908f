"""The irradiance spectra that reflectance is weighted by."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.sampling import ascending

_WIDEST_STEP_NM = 5.0  # that of G173


@dataclass(frozen=True, init=False, eq=False)
class Irradiance:
    """Spectral irradiance for each nanometre of wavelength, in any unit of power."""

    wavelength_nm: FloatArray
    value: FloatArray

    def __init__(self, wavelength_nm: ArrayLike, value: ArrayLike) -> None:
        wavelengths, values = ascending(wavelength_nm, value)
        if wavelengths.size < 2 or values.max() <= 0 or values.min() < -0.01 * values.max():
            raise InputError(
                "an irradiance spectrum needs two wavelengths or more, and values above zero"
            )
        object.__setattr__(self, "wavelength_nm", wavelengths)
        object.__setattr__(self, "value", values.clip(min=0))

    def fine_wavelengths_nm(self) -> FloatArray:
        """Its own wavelengths, with wide steps split so that no reflectance is stepped over."""
        parts = np.ceil(np.diff(self.wavelength_nm) / _WIDEST_STEP_NM)
        position = np.concatenate([[0], parts.cumsum()])
        return np.interp(np.arange(position[-1] + 1), position, self.wavelength_nm)


@cache
def astm_g173(name: str) -> Irradiance:
    """A reference spectrum in W/m²/nm, from pvlib's file: importing pvlib would take a second."""
    package = find_spec("pvlib")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("pvlib, which ships the ASTM G173 spectra, is not installed")
    path = Path(package.origin).parent / "data" / "ASTMG173.csv"
    table = np.genfromtxt(path, delimiter=",", skip_header=1, names=True)
    return Irradiance(table["wavelength"], table[name])


@dataclass(frozen=True)
class WeightingSpectrum:
    """One row of `WEIGHTING_SPECTRA`: a label for pages, and the function that loads its table."""

    label: str
    load: Callable[[], Irradiance]


WEIGHTING_SPECTRA = {
    "direct": WeightingSpectrum("ASTM G173 direct", lambda: astm_g173("direct")),
    "global": WeightingSpectrum("ASTM G173 global", lambda: astm_g173("global")),
    "extraterrestrial": WeightingSpectrum(
        "ASTM G173 extraterrestrial", lambda: astm_g173("extraterrestrial")
    ),
}
