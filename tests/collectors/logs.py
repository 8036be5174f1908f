"""Simulated logs of the flat plate in Table 7.1 of Helgesson's thesis."""

import numpy as np
import pandas as pd
import pvlib
from scipy.ndimage import gaussian_filter1d
from scipy.special import expit

TABLE_7_1 = {"eta0b": 0.792, "b0": 0.20, "eta0d": 0.705, "k1": 2.02, "k2": 0.03, "capacity": 7004}


def simulated_log(noise_w_m2=0.0, seed=0, b0=lambda angle_deg: 0.20, **replaced):
    """Five days with gaps at night, as a table with the names of `CollectorLog`.

    Each day's temperature is a parabola in time, whose central differences are exact.
    """
    random = np.random.default_rng(seed)
    day, hour = (part.ravel() for part in np.meshgrid(range(5), np.arange(45, 100) / 6))
    log = pd.DataFrame(
        {
            "time": pd.Timestamp("2024-06-10") + pd.to_timedelta(24 * day + hour, "h").round("s"),
            "beam_w_m2": random.uniform(0, 850, day.size),
            "diffuse_w_m2": random.uniform(60, 350, day.size),
            "incidence_deg": 14 * abs(hour - 12) + 2,
            "mean_c": 45 + 10 * day - 1.2 * (hour - 12) ** 2,
            "ambient_c": 10 + hour / 2,
        }
    ).assign(**replaced)
    warming_k_s = 0 if "mean_c" in replaced else -2.4 * (hour - 12) / 3600
    excess_k = log.mean_c - log.ambient_c
    log["power_w_m2"] = (
        0.792 * pvlib.iam.ashrae(log.incidence_deg, b0(log.incidence_deg)) * log.beam_w_m2
        + 0.705 * log.diffuse_w_m2
        - 2.02 * excess_k
        - 0.03 * excess_k**2
        - 7004 * warming_k_s
        + random.normal(0, noise_w_m2, day.size)
    )
    return log.sort_values("time", ignore_index=True)


def values(fit):
    return {name: estimate.value for name, estimate in fit.parameters.items()}


def flowing_log(transit_s, days=10, seed=0, gusts=0.15):
    """One-minute means of a collector that the fitted model does not describe.

    The fluid passes 20 cells in turn, each with its own heat balance, which is stepped by a few
    seconds. Clouds pass within minutes, and each day's wind changes k1 by about `gusts`. Its
    absorber has Table 7.1's optics and losses. Columns are named as in `CollectorLog`.
    """
    random = np.random.default_rng(seed)
    cells, tick_s, minutes = 20, 3, 8 * 60
    hour = 8 + np.arange(minutes * 60 // tick_s)[:, None] * tick_s / 3600
    shape = (len(hour), days)
    weather = gaussian_filter1d(random.normal(size=shape), 90 / tick_s, axis=0)
    sunny = expit(4 * (weather / weather.std() + random.uniform(-0.5, 1.5, days)))
    incidence_deg = np.broadcast_to(np.hypot(15 * (hour - 12), 10), shape)
    beam = 900 * sunny * np.cos(np.radians(incidence_deg))
    diffuse = random.uniform(80, 300, days) * np.cos(np.radians(12 * (hour - 12)))
    ambient_c = np.broadcast_to(10 + hour / 2, shape)
    inlet_c = random.permutation(np.linspace(20, 75, days)) + 3 * np.sin(hour)
    k1 = 2.02 * random.normal(1, gusts, days)
    gain = 0.792 * pvlib.iam.ashrae(incidence_deg, 0.20) * beam + 0.705 * diffuse
    flow_w_m2_k = 7004 / transit_s
    cell_c, outlet_c = np.tile(inlet_c[0], (cells, 1)), np.empty(shape)
    for tick in range(len(hour)):
        excess_k = cell_c - ambient_c[tick]
        carried = cells * flow_w_m2_k * np.diff(cell_c, axis=0, prepend=inlet_c[[tick]])
        cell_c = cell_c + tick_s / 7004 * (gain[tick] - (k1 + 0.03 * excess_k) * excess_k - carried)
        outlet_c[tick] = cell_c[-1]
    columns = {
        "beam_w_m2": beam,
        "diffuse_w_m2": diffuse,
        "incidence_deg": incidence_deg,
        "mean_c": (inlet_c + outlet_c) / 2,
        "ambient_c": ambient_c,
        "power_w_m2": flow_w_m2_k * (outlet_c - inlet_c),
    }
    log = pd.DataFrame(
        {name: each.T.reshape(days * minutes, -1).mean(axis=1) for name, each in columns.items()}
    )
    day, minute = np.divmod(log.index, minutes)
    log["time"] = pd.Timestamp("2024-06-10 08:00") + pd.to_timedelta(1440 * day + minute, "min")
    return log[minute >= 20].reset_index(drop=True)  # once the start has died away
