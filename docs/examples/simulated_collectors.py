"""The files of docs/collectors.md.

None of them is a measurement. They come from published parameters and pvlib, with seeded noise.
"""

import numpy as np
import pandas as pd
import pvlib
from simulated_tables import write

# The flat plate of Table 7.1 in Helgesson's thesis, and its size and place
ETA0B, B0, ETA0D, K1, K2, CAPACITY = 0.792, 0.20, 0.705, 2.02, 0.03, 7004
AREA_M2, TILT_DEG = 13.1, 45
SITE = pvlib.location.Location(60.6, 17.4, altitude=0)
FLOW_KG_S, SPECIFIC_HEAT = 0.26, 4180


def write_covers(random: np.random.Generator) -> None:
    """The line of Tian et al., and the same panel under dust that takes 6 %."""
    angle_deg = np.array([0, 10, 20, 30, 40, 50, 60, 80])
    absorbed = 0.915 * pvlib.iam.ashrae(angle_deg, 0.0214) - 0.25 * (angle_deg > 70)
    for name, kept in {"clean.csv": 1, "dusty.csv": 0.94}.items():
        reflectance = 1 - kept * absorbed + random.normal(0, 0.001, len(angle_deg))
        write(name, {"incidence_deg": angle_deg, "reflectance": reflectance})


def write_outdoor_spectra() -> None:
    """That panel, against a white standard that stands in a plane with a quarter more light."""
    wavelength_nm = np.arange(350, 1001, 5)
    sun = pvlib.spectrum.get_reference_spectra(wavelength_nm)["global"].to_numpy()
    write("tilted.csv", {"wavelength_nm": wavelength_nm, "irradiance": sun})
    write("reference.csv", {"wavelength_nm": wavelength_nm, "irradiance": 1.25 * sun})
    colour = 1 + 0.5 * np.exp((350 - wavelength_nm) / 60)
    colour /= np.trapezoid(colour * sun) / np.trapezoid(sun)
    spectra = {
        f"R at {angle} deg (%)": 125 * colour * (1 - 0.915 * pvlib.iam.ashrae(angle, 0.0214))
        for angle in (10, 30, 45, 60)
    }
    write("spectra.csv", {"wavelength_nm": wavelength_nm, **spectra})


def write_log(random: np.random.Generator) -> None:
    """Six days of passing clouds, each at its own temperature, with one gap."""
    time = pd.date_range("2024-06-10", periods=6 * 144, freq="10min", tz="Etc/GMT-1")
    hours = np.arange(len(time)) / 6
    sun = SITE.get_solarposition(time)
    sky = SITE.get_clearsky(time, solar_position=sun)
    angle_deg = pvlib.irradiance.aoi(TILT_DEG, 180, sun["apparent_zenith"], sun["azimuth"])
    cloud = np.convolve(random.normal(0.25, 1.2, len(time)), np.ones(6) / 6, "same").clip(0, 1)
    beam = (1 - cloud) * sky["dni"] * np.cos(np.radians(angle_deg)).clip(lower=0)
    diffuse = sky["dhi"] + 0.3 * cloud * sky["ghi"]
    ambient_c = 16 + 5 * np.sin(2 * np.pi * (hours - 9) / 24)
    mean_c = np.repeat([25, 50, 70, 35, 60, 45], 144) + 8 * np.sin(hours)
    warming_k_s = 8 * np.cos(hours) / 3600
    excess_k = mean_c - ambient_c
    power = ETA0B * pvlib.iam.ashrae(angle_deg, B0) * beam + ETA0D * diffuse
    power -= K1 * excess_k + K2 * excess_k**2 + CAPACITY * warming_k_s
    rise_k = (power + random.normal(0, 6, len(time))) * AREA_M2 / (FLOW_KG_S * SPECIFIC_HEAT)
    columns = {
        "time": time.strftime("%d/%m/%Y %H:%M"),
        "beam_w_m2": beam,
        "diffuse_w_m2": diffuse,
        "ambient_c": ambient_c,
        "inlet_c": mean_c - rise_k / 2,
        "outlet_c": mean_c + rise_k / 2,
        "flow_kg_s": np.full(len(time), FLOW_KG_S),
    }
    logged = (time.hour >= 5) & (time.hour < 19) & ~((hours > 58) & (hours < 60))
    write("log.csv", {name: np.asarray(values)[logged] for name, values in columns.items()})


def write_mareco(random: np.random.Generator) -> None:
    """A collector whose reflector stops working when the sun is 20 degrees above its normal."""
    angle_deg = np.arange(0, 71, 10)
    efficiency = 0.584 * pvlib.iam.ashrae(angle_deg, 0.26) + random.normal(0, 0.002, len(angle_deg))
    write("along.csv", {"incidence_deg": angle_deg, "efficiency": efficiency})
    angle_deg = np.array([-60, -45, -30, -15, 0, 15, 25, 45, 60])
    efficiency = 0.584 * pvlib.iam.ashrae(angle_deg, 0.26) * np.where(angle_deg < 20, 1, 0.45)
    write("across.csv", {"transverse_deg": angle_deg, "efficiency": efficiency})


def write_glass() -> None:
    angle_deg = np.arange(0, 91, 10)
    transmittance = 0.91 * pvlib.iam.physical(angle_deg)
    write("glass.csv", {"incidence_deg": angle_deg, "transmittance": transmittance})


def write_all() -> None:
    seeded = np.random.default_rng(1)
    write_covers(seeded)
    write_outdoor_spectra()
    write_log(seeded)
    write_mareco(seeded)
    write_glass()
