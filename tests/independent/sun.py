"""The sun of the simulator: its half-angle, and weighting by ASTM G173 direct."""

from functools import cache

import numpy as np
from pvlib.spectrum import get_reference_spectra

SUN_MRAD = 4.7
WAVELENGTH_NM = np.arange(300.0, 2501.0, 5.0)
"""A simulated spectrum is the straight line between its values at these wavelengths."""


@cache
def _direct():
    direct = get_reference_spectra()["direct"].loc[320:2500]
    return direct.index.to_numpy(), direct.to_numpy()


def solar_mean(spectrum):
    """Return the solar-weighted mean, from 320 to 2500 nm, of a spectrum on `WAVELENGTH_NM`."""
    sun_nm, power = _direct()
    reflected = np.interp(sun_nm, WAVELENGTH_NM, spectrum) * power
    return float(np.trapezoid(reflected, sun_nm) / np.trapezoid(power, sun_nm))
