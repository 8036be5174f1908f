"""Field reflectance against a plain sum over all pairs of sun position and heliostat."""

import os
import resource
import sys
from pathlib import Path

import numpy as np

from benchmarks.harness import best_seconds, main, report
from sunconic import fields

MIRROR = fields.ReflectanceTable([15, 30, 60], [0.81431, 0.808901, 0.765849])


def over_all_pairs(tower: fields.Tower, weather: fields.Weather) -> float:
    lit = (weather.sun_zenith_deg < 90) & (weather.dni_w_m2 > 0)
    zenith, azimuth = np.radians([weather.sun_zenith_deg[lit], weather.sun_azimuth_deg[lit]])
    sun = np.array(
        [np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith)]
    )
    reflected = total = 0.0
    for to_aim in np.array_split(tower.directions_to_aim().T, 20):
        incidence = np.arccos((to_aim @ sun).clip(-1, 1)) / 2
        weight = weather.dni_w_m2[lit] * np.cos(incidence)
        reflectance = np.interp(np.degrees(incidence), MIRROR.incidence_deg, MIRROR.reflectance)
        reflected += (weight * reflectance).sum()
        total += weight.sum()
    return reflected / total


def memory() -> None:
    """200,000 heliostats at 5-minute steps, both read as files.

    It runs first, since a process's peak memory never falls.
    """
    sky = fields.clear_sky(fields.Site(33.6, -114.6, 80), step_minutes=5)
    lines = ["Latitude,Longitude,Time Zone,Elevation", "33.6,-114.6,0,80"]
    lines.append("Year,Month,Day,Hour,Minute,DNI,GHI,DHI")
    quantities = np.array([sky.dni_w_m2, sky.ghi_w_m2, sky.dhi_w_m2]).T
    for time, (dni, ghi, dhi) in zip(sky.instants_utc.tolist(), quantities, strict=True):
        lines.append(f"{time:%Y,%m,%d,%H,%M},{dni:.0f},{ghi:.0f},{dhi:.0f}")
    weather = fields.read_weather("\n".join(lines).encode(), "simulated.csv")
    made = fields.generate_layout("surround", 250, heliostats=200_000)
    lines = ["x,y", *(f"{x:.2f},{y:.2f}" for x, y in zip(made.x_m, made.y_m, strict=True))]
    layout = fields.read_layout("\n".join(lines).encode(), "simulated.csv")
    angles = fields.angle_distribution(fields.Tower(layout, 250, 20), weather)
    fields.field_reflectance(MIRROR, angles)
    fields.reflectance_by_month(MIRROR, angles)
    fields.reflectance_by_heliostat(MIRROR, angles)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    report("peak MB", peak_mb, at_most=500)


def speed() -> None:
    """Crescent Dunes in an hourly year, from the reference data."""
    if not (folder := os.environ.get("SUNCONIC_REFERENCE_DATA")):
        print("  skipped, since SUNCONIC_REFERENCE_DATA is not set")
        return
    data = Path(folder)
    weather = fields.read_weather((data / "weather/blythe_nsrdb_tmy.csv").read_bytes(), "Blythe")
    layout = fields.read_layout((data / "layouts/CrescentDunes.csv").read_bytes(), "Crescent Dunes")

    def merged() -> float:
        angles = fields.angle_distribution(fields.Tower(layout, 175, 17.6), weather)
        return float(MIRROR.at(angles.incidence_nodes_deg) @ angles.weight.sum(axis=1))

    def effective() -> float:
        table = fields.read_curve((data / "traced/aluminium.csv").read_bytes(), "aluminium")
        angles = fields.angle_distribution(fields.Tower(layout, 175, 17.6), weather)
        return fields.field_reflectance(table, angles).effective_reflectance

    def plain() -> float:
        return over_all_pairs(fields.Tower(layout, 175, 17.6), weather)

    first_s, plain_s = best_seconds(effective, repeats=1), best_seconds(plain, repeats=2)
    report("effective value in a fresh process, seconds", first_s, at_most=1)
    report("effective value, times faster than all pairs", plain_s / first_s, at_least=2)
    ratio = plain_s / best_seconds(merged, repeats=20)
    report("times faster than all pairs", ratio, at_least=100)
    report("difference from all pairs", abs(merged() - plain()), at_most=1e-5)


if __name__ == "__main__":
    main(memory, speed)
