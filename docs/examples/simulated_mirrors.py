"""A mirror, its glass, five labs and a field. Only the weather is a measurement."""

import shutil
from pathlib import Path

import numpy as np
import pvlib
from simulated_tables import write

from sunconic import generate_layout
from sunconic.simulation.mirrors import WAVELENGTH_NM, true_value, truth

SAMPLE = "polymer"


def write_spectra(random: np.random.Generator) -> None:
    """The demo's silvered polymer, with a spectrometer's noise."""
    settings = {
        "sphere.csv": (8, None),
        "conic.csv": (10, 15),
        "conic_narrow.csv": (10, 7.5),
        "conic_60.csv": (60, 15),
    }
    for name, angles in settings.items():
        _, s_and_p = truth(SAMPLE, *angles)
        noisy = s_and_p.mean(axis=0) + random.normal(0, 0.001, WAVELENGTH_NM.size)
        write(name, {"wavelength_nm": WAVELENGTH_NM, "%R": 100 * noisy})
    angle_deg = [10, 30, 45, 60]
    reflectance = [true_value(SAMPLE, angle, 15) for angle in angle_deg]
    curve = {"incidence_deg": angle_deg, "reflectance": reflectance}
    write("curve.csv", curve | {"standard_uncertainty": [0.002] * len(angle_deg)})


def write_slab() -> None:
    """4 mm of glass with n = 1.505 + 0.0045 µm² / λ², and a band of iron."""
    n = 1.505 + 4500 / WAVELENGTH_NM**2
    k = 1e-8 + 2e-7 * np.exp(-(((WAVELENGTH_NM - 1050) / 300) ** 2))
    face, one_way = ((n - 1) / (n + 1)) ** 2, np.exp(-4 * np.pi * k * 4e6 / WAVELENGTH_NM)
    passed = (1 - face) ** 2 * one_way / (1 - (face * one_way) ** 2)
    reflected = face * (1 + one_way * passed)
    write("slab_r.csv", {"wavelength_nm": WAVELENGTH_NM, "%R": 100 * reflected})
    write("slab_t.csv", {"wavelength_nm": WAVELENGTH_NM, "%T": 100 * passed})


def write_scatter() -> None:
    """95 % of the light, in a round Gaussian of 3 mrad."""
    angle_mrad = np.arange(0, 30.1, 0.25)
    per_sr = 0.95 * np.exp(-(angle_mrad**2) / 18) / (2 * np.pi * 0.003**2)
    write("resolved.csv", {"scatter_mrad": angle_mrad, "scatter_per_sr": per_sr})
    angle_mrad = np.array([2, 3.5, 5, 7.5, 12.5, 23])
    within = 0.95 * (1 - np.exp(-(angle_mrad**2) / 18))
    write("apertures.csv", {"acceptance_mrad": angle_mrad, "reflectance": within})


def write_all() -> None:
    write_spectra(np.random.default_rng(1))
    write_slab()
    write_scatter()
    values = {"value": [94.0, 94.2, 94.1, 95.9, 93.85], "uncertainty": [0.35, 0.35, 0.3, 0.35, 0.4]}
    write("labs.csv", {"lab": list("ABCDE"), **values})
    layout = generate_layout("north", aim_height_m=100, heliostats=600)
    write("layout.csv", {"x": layout.x_m, "y": layout.y_m})
    # NREL's typical year for Greensboro, North Carolina, which pvlib ships
    shutil.copy(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV", "weather.csv")
