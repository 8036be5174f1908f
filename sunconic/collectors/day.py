"""The sun's path over a collector through one day."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.geometry import Orientation, ProjectedAngles, projected_angles
from sunconic.errors import InputError
from sunconic.fields import Weather

STEP_H = 1 / 6


@dataclass(frozen=True)
class SunDay:
    solar_time_h: FloatArray
    """Mean solar time."""
    step_h: FloatArray
    dni_w_m2: FloatArray
    angles: ProjectedAngles

    @classmethod
    def across_the_tubes(cls, dni_w_m2: float = 1000.0) -> SunDay:
        """Return a day whose steady sun crosses the tubes at right angles, on the normal at noon.

        This is the day of Kocsány et al.: an equinox, with the tubes along the Earth's axis.
        """
        hours = np.linspace(6, 18, round(12 / STEP_H) + 1)
        steps_h = np.r_[STEP_H / 2, np.full(len(hours) - 2, STEP_H), STEP_H / 2]
        angles = ProjectedAngles.from_projections(15 * (hours - 12), 0)
        return cls(hours, steps_h, np.full_like(hours, dni_w_m2), angles)

    @classmethod
    def from_weather(cls, weather: Weather, day: date, orientation: Orientation) -> SunDay:
        """Return the weather's sunlit steps on this month and day. The year of `day` is ignored."""
        local = weather.instants_utc + np.timedelta64(round(weather.site.longitude_deg * 240), "s")
        days = local.astype("datetime64[D]")
        day_of_month = (days - days.astype("datetime64[M]")).astype(int) + 1
        zenith_deg, azimuth_deg = weather.sun_zenith_deg, weather.sun_azimuth_deg
        chosen = (weather.month == day.month) & (day_of_month == day.day) & (zenith_deg < 90)
        if not chosen.any():
            raise InputError(f"{weather.label} has no sun on {day:%d %B} at {weather.site}")
        hours = (local - days) / np.timedelta64(1, "h")
        rows = np.flatnonzero(chosen)[np.argsort(hours[chosen])]
        angles = projected_angles(zenith_deg[rows], azimuth_deg[rows], orientation)
        return cls(hours[rows], weather.step_h[rows], weather.dni_w_m2[rows], angles)

    def energy_kwh_m2(self, power_w_m2: FloatArray) -> float:
        return float(power_w_m2 @ self.step_h) / 1000
