"""Warnings about a weather file: its gaps and its clock."""

import numpy as np

from sunconic.fields.rays import unit_vectors
from sunconic.fields.weather.series import Instants, Weather

DAYLIGHT_H = 12.0  # the mean length of a day over a year, at any latitude
CLOCK_SHIFTS_MIN = np.arange(-720, 720, 5)
CLOCK_TOLERANCE_MIN = 15
CLOCK_SAMPLE = 1500
CLOCK_SEEMS_SHIFTED = (
    "The weather's clock seems off: global, diffuse and direct irradiance agree best with"
)


def coverage_warnings(weather: Weather, local: Instants) -> list[str]:
    warnings = []
    known, daylight = ~np.isnan(weather.dni_w_m2), weather.sun_zenith_deg < 90
    dates = np.unique(local[known].astype("datetime64[D]"))
    calendar = np.unique([date[-5:] for date in dates.astype(str)])
    # Counted at one hour of the day, since a typical year may change its year in mid-afternoon.
    days = np.bincount(np.unique(local.astype("datetime64[h]")).astype(np.int64) % 24).max()
    if len(calendar) < 365:
        warnings.append(
            f"The weather covers only {len(calendar)} of the year's 365 days. With less than a "
            "year, the result is not an annual value."
        )
    elif abs(days - 365.25 * round(days / 365.25)) > 10:
        warnings.append(
            f"The weather covers {days} days, so some seasons count more often than others."
        )
    elif (share := weather.step_h[daylight].sum() / (DAYLIGHT_H * days)) < 0.95:
        warnings.append(f"The weather has rows for only {100 * share:.0f} % of the daylight hours.")
    if missing := np.count_nonzero(daylight & ~known):
        warnings.append(
            f"DNI is missing in {missing:,} of {daylight.sum():,} daylight steps, which were "
            "left out."
        )
    return warnings


def clock_warnings(weather: Weather) -> list[str]:
    advice = "Check the file's time zone and longitude. The stamps were used as they are."
    if (shift_min := _clock_shift_min(weather)) is not None:
        return [
            f"{CLOCK_SEEMS_SHIFTED} "
            f"the sun {abs(shift_min)} minutes {'later' if shift_min > 0 else 'earlier'}. {advice}"
        ]
    dni = np.nan_to_num(weather.dni_w_m2)
    if dni[weather.sun_zenith_deg > 95].sum() > 0.005 * dni.sum():
        return [f"The weather's clock seems off: it has direct sunlight at night. {advice}"]
    return []


def _clock_shift_min(weather: Weather) -> int | None:
    """Return the clock shift in minutes that best satisfies GHI = DHI + DNI cos(zenith).

    Return None if the shift is small, or not clearly better than no shift.
    """
    if weather.ghi_w_m2 is None or weather.dhi_w_m2 is None:
        return None
    beam = weather.ghi_w_m2 - weather.dhi_w_m2
    sunny = np.flatnonzero((weather.dni_w_m2 > 100) & (beam > 0))
    if len(sunny) < 20:
        return None
    sunny = np.random.default_rng(0).permutation(sunny)[:CLOCK_SAMPLE]
    east, north, up = unit_vectors(weather.sun_zenith_deg[sunny], weather.sun_azimuth_deg[sunny])
    # A later time turns the sun about the Earth's axis, by a quarter of a degree a minute.
    latitude = np.radians(weather.site.latitude_deg)
    steady = (north * np.cos(latitude) + up * np.sin(latitude)) * np.sin(latitude)
    turn = np.radians(CLOCK_SHIFTS_MIN / 4)[:, None]
    cos_zenith = steady + (up - steady) * np.cos(turn) + east * np.cos(latitude) * np.sin(turn)
    misfit = np.abs(weather.dni_w_m2[sunny] * cos_zenith.clip(0) - beam[sunny]).mean(axis=1)
    best_min = int(CLOCK_SHIFTS_MIN[misfit.argmin()])
    clear = misfit.min() < 0.8 * misfit[CLOCK_SHIFTS_MIN == 0][0]
    return best_min if clear and abs(best_min) >= CLOCK_TOLERANCE_MIN else None
