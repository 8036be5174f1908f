"""Simulated logs of the flat plate in Table 7.1 of Helgesson's thesis."""

import numpy as np
import pandas as pd
import pvlib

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
