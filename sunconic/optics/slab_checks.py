"""Checks that the constants derived from a slab are those of a glass or a polymer."""

import numpy as np

from sunconic.arrays import FloatArray

PLAUSIBLE_INDEX = (1.42, 1.7)
"""The range of n for a mirror's cover. Fused silica has 1.46, and polyester up to 1.66."""
LEAST_GAIN = 0.005
"""The excess of reflectance plus transmittance over 1 that calibration no longer excuses."""

_VISIBLE_NM = (400, 780)
_BANDS = 10
_FEWEST_IN_BAND = 5
_CLEAR_OF_NOISE = 3


def index_warnings(wavelength_nm: FloatArray, n: FloatArray, reflectance: FloatArray) -> list[str]:
    """Return a warning, with the likely cause, if the visible n lies outside `PLAUSIBLE_INDEX`."""
    visible = (wavelength_nm >= _VISIBLE_NM[0]) & (wavelength_nm <= _VISIBLE_NM[1])
    used = visible if visible.any() else slice(None)
    index, amplitude = np.median(n[used]), np.sqrt(np.median(reflectance[used]))
    least, most = PLAUSIBLE_INDEX
    if least <= index <= most:
        return []
    of_one_face = (1 + amplitude) / (1 - amplitude)
    if index > most:
        cause = "Check that the slab is uncoated, and that nothing behind it sends light back."
    elif least <= of_one_face <= most:
        cause = (
            f"Is the reflectance that of one face only? That would mean n = {of_one_face:.2f}. "
            "Give the whole slab's, with the reflection from its back face. An anti-reflective "
            "coating or a fluoropolymer also gives a low n."
        )
    else:
        cause = "Check the reflectance's calibration, and that the slab is uncoated and clear."
    return [
        f"n comes out as {index:.2f}, where a cover of glass or polymer has {least:g} to {most:g}. "
        + cause
    ]


def gain_warnings(wavelength_nm: FloatArray, total: FloatArray) -> list[str]:
    """Return a warning if `total`, reflectance plus transmittance, is clearly above 1 in a band."""
    count = int(np.clip(total.size // _FEWEST_IN_BAND, 1, _BANDS))
    gains = []
    for band in np.array_split(np.arange(total.size), count):
        gain = total[band] - 1
        error = gain.std(ddof=1) / np.sqrt(band.size)
        if np.median(gain) > max(LEAST_GAIN, _CLEAR_OF_NOISE * error):
            gains.append((np.median(gain), *wavelength_nm[band[[0, -1]]]))
    if not gains:
        return []
    largest, from_nm, to_nm = max(gains)
    percent = 100 * (1 + largest)
    return [
        f"k comes out negative: reflectance and transmittance add up to {percent:.1f} % "
        f"from {from_nm:.0f} to {to_nm:.0f} nm, so a mirror of this glass reads too bright. Check "
        "both baselines, and that the reflectance is absolute and not relative to a reference."
    ]
