"""Four invented mirrors, whose true reflectance is known at every angle."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import (
    MIRROR_TYPES,
    Hemispherical,
    MirrorType,
    Scan,
    Scatter,
    solar_weighted,
    stack_reflectance,
)

WAVELENGTH_NM = np.arange(320.0, 2501, 10)
SPHERE_DEG = 8.0


@dataclass(frozen=True)
class SimulatedSample:
    code: str
    name: str
    mirror: MirrorType
    scatter: Scatter
    cutoff_nm: float
    """The wavelength at which the cover turns opaque in the ultraviolet."""
    bands: tuple[tuple[float, float, float], ...]
    """The cover's absorption bands: centre and width in nm, and optical depth."""


SAMPLES = (
    SimulatedSample(
        "glass",
        "2 mm silvered glass",
        "silvered-glass",
        Scatter("coupled", sigma_nm=1.8),
        cutoff_nm=325,
        bands=((1050, 330, 0.014),),  # iron
    ),
    SimulatedSample(
        "antisoiling",
        "4 mm silvered glass with anti-soiling coating",
        "silvered-glass",
        Scatter("coupled", sigma_nm=4.5, exponent=0.7),
        cutoff_nm=332,
        bands=((1050, 330, 0.028),),
    ),
    SimulatedSample(
        "polymer",
        "silvered polymer",
        "silvered-polymer",
        Scatter("coupled", sigma_nm=6.0, exponent=0.7),
        cutoff_nm=365,
        bands=((1180, 35, 0.02), (1400, 50, 0.03), (1690, 45, 0.2), (2300, 110, 0.9)),  # C-H
    ),
    SimulatedSample(
        "aluminium",
        "PVD-coated aluminium",
        "aluminium",
        Scatter("coupled", sigma_nm=9.0, exponent=0.7),
        cutoff_nm=280,
        bands=(),
    ),
)


def true_value(sample: str, incidence_deg: float, acceptance_mrad: float | None = None) -> float:
    """Return the true solar-weighted reflectance: sun-conic, or hemispherical without a cone."""
    return truth(sample, incidence_deg, acceptance_mrad)[0]


@cache
def truth(
    code: str, incidence_deg: float, acceptance_mrad: float | None
) -> tuple[float, FloatArray]:
    """Return the true solar-weighted value, and the s and p spectra at `WAVELENGTH_NM`."""
    sample = next((each for each in SAMPLES if each.code == code), None)
    if sample is None:
        raise InputError(f"the simulated samples are {', '.join(each.code for each in SAMPLES)}")
    hemispherical = _hemispherical(sample)
    s_and_p = hemispherical.polarised(incidence_deg)
    if acceptance_mrad is not None:
        within = sample.scatter.near_specular(hemispherical, incidence_deg, acceptance_mrad)
        s_and_p *= within.value / s_and_p.mean(axis=0)
    return solar_weighted(WAVELENGTH_NM, s_and_p.mean(axis=0)).value, s_and_p


@cache
def _hemispherical(sample: SimulatedSample) -> Hemispherical:
    depth = np.exp((sample.cutoff_nm - WAVELENGTH_NM) / 14)
    for centre_nm, width_nm, strength in sample.bands:
        depth += strength * np.exp(-(((WAVELENGTH_NM - centre_nm) / width_nm) ** 2))
    metal, cover_index = MIRROR_TYPES[sample.mirror]
    s_and_p = stack_reflectance(SPHERE_DEG, cover_index, metal.index(WAVELENGTH_NM), np.exp(-depth))
    return Hemispherical(Scan(WAVELENGTH_NM, s_and_p.mean(axis=0), SPHERE_DEG), sample.mirror)
