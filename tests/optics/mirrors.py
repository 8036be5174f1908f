"""Mirrors with known answers, written out here without the library's models."""

import numpy as np

from sunconic.optics import Hemispherical, Scan

NM = np.arange(320.0, 2501, 10)
THREE_NM = np.array([450.0, 550, 650])


def silvered(wavelength_nm=NM):
    """Dark in the ultraviolet, with iron's band at 1050 nm."""
    edge = 0.1 + 0.85 / (1 + np.exp((340 - wavelength_nm) / 12))
    return edge - 0.02 * np.exp(-(((wavelength_nm - 1050) / 300) ** 2))


def tis(sigma_nm, incidence_deg, wavelength_nm=NM):
    return np.exp(
        -((4 * np.pi * sigma_nm * np.cos(np.radians(incidence_deg)) / wavelength_nm) ** 2)
    )


def sphere(**options):
    return Hemispherical(Scan(NM, silvered(), 8), **options)


# The power of 1 / wavelength, and the law in the cosines outside and inside the cover.
LOSSES = {
    "roughness": (2, lambda outside, inside: outside**2),
    "buried roughness": (1.5, lambda outside, inside: 1),
    "waviness": (0, lambda outside, inside: 1),
    "haze": (1.5, lambda outside, inside: 1 / inside),
    "dust": (0.2, lambda outside, inside: 1 / outside),
}


def lossy(cause, incidence_deg, wavelength_nm=NM, depth=0.02):
    """A scan at 15 mrad of the mirror of `sphere`, with this optical depth at 660 nm."""
    power, law = LOSSES[cause]
    sine = np.sin(np.radians(incidence_deg))
    slant = law(np.sqrt(1 - sine**2), np.sqrt(1 - (sine / 1.52) ** 2))
    value = sphere().at(incidence_deg).value * np.exp(-depth * slant * (660 / NM) ** power)
    return Scan(wavelength_nm, np.interp(wavelength_nm, NM, value), incidence_deg, 15)


def at_three_wavelengths(scan):
    values = np.interp(THREE_NM, scan.wavelength_nm, scan.value)
    return Scan(THREE_NM, values, scan.incidence_deg, scan.acceptance_mrad)


def write_table(path, values, wavelength_nm=NM, heading="Reflectance (%)"):
    rows = (f"{nm:g},{100 * value:.6f}" for nm, value in zip(wavelength_nm, values, strict=True))
    path.write_text("\n".join([f"Wavelength (nm),{heading}", *rows]))
    return path
