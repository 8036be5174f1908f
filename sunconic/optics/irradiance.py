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

_WIDEST_STEP_NM = 5.0  # the widest step in ASTM G173


@dataclass(frozen=True, init=False, eq=False)
class Irradiance:
    """An irradiance spectrum of your own, to weight reflectance by.

    Pass it to `Weighting`. The parameters are kept as attributes of the same names.

    Parameters
    ----------
    wavelength_nm : array-like
        Two or more wavelengths above 0, in any order. They are stored in ascending order, and the
        values at a repeated wavelength are averaged. [nm]
    value : array-like
        Spectral irradiance per unit of wavelength, not of wavenumber, such as W/m²/nm. Its scale
        does not matter. Negative values down to -1 % of the peak are taken as noise and set to 0.

    Raises
    ------
    InputError
        If there are fewer than two wavelengths, no value above 0, or a value below -1 % of the
        peak. If the arrays differ in length or hold anything but finite numbers.

    Examples
    --------
    Under uniform irradiance, a straight line weighs to its midpoint.

    >>> import sunconic
    >>> import numpy as np
    >>> uniform = sunconic.Weighting(sunconic.Irradiance([400, 800], [1, 1]), range_nm=(400, 800))
    >>> ramp = np.linspace(400, 800, 41), np.linspace(0.8, 0.9, 41)
    >>> round(sunconic.weigh(ramp, uniform).value, 6)
    0.85
    """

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
        """Return the wavelengths in nm, with each step wider than 5 nm split evenly.

        The `native` rule integrates over these, so that a coarse irradiance spectrum does not skip
        features of the reflectance.
        """
        parts = np.ceil(np.diff(self.wavelength_nm) / _WIDEST_STEP_NM)
        position = np.concatenate([[0], parts.cumsum()])
        return np.interp(np.arange(position[-1] + 1), position, self.wavelength_nm)


@cache
def astm_g173(name: str) -> Irradiance:
    """Return an ASTM G173 spectrum in W/m²/nm.

    It is read from pvlib's data file, because importing pvlib would take a second.
    """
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
