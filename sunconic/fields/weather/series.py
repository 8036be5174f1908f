"""The time series of sun and irradiance, and its clear-sky form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.fields.site import Site

Instants = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class Weather:
    """One value a step. A missing value is NaN, and a quantity that the source lacks is None."""

    site: Site
    label: str
    instants_utc: Instants
    """The instant that each step's irradiance stands for, whatever its file stamped it with."""
    step_h: FloatArray
    sun_zenith_deg: FloatArray
    """Apparent, that is with refraction."""
    sun_azimuth_deg: FloatArray
    """Clockwise from north."""
    dni_w_m2: FloatArray
    ghi_w_m2: FloatArray | None = None
    dhi_w_m2: FloatArray | None = None
    air_temperature_c: FloatArray | None = None
    warnings: tuple[str, ...] = ()

    @property
    def month(self) -> NDArray[np.int64]:
        """1 to 12, by mean solar time, so that no day is split between two months."""
        local = self.instants_utc + np.timedelta64(round(self.site.longitude_deg * 240), "s")
        return local.astype("datetime64[M]").astype(np.int64) % 12 + 1


def clear_sky(site: Site, step_minutes: int = 10) -> Weather:
    """The year 2023 under Ineichen and Perez's (2002) clear sky, with pvlib's Linke turbidity."""
    import pandas as pd
    from pvlib.location import Location

    instants = np.arange("2023", "2024", np.timedelta64(step_minutes, "m"), dtype="datetime64[s]")
    zenith_deg, azimuth_deg = sun_position(site, instants)
    times = pd.DatetimeIndex(instants, tz="UTC")
    sun = pd.DataFrame(
        {
            "apparent_zenith": zenith_deg,
            "zenith": zenith_deg,
            "apparent_elevation": 90 - zenith_deg,
        },
        index=times,
    )
    place = Location(site.latitude_deg, site.longitude_deg, altitude=site.altitude_m)
    sky = place.get_clearsky(times, solar_position=sun)
    return Weather(
        site=site,
        label="clear sky",
        instants_utc=instants,
        step_h=np.full(len(instants), step_minutes / 60),
        sun_zenith_deg=zenith_deg,
        sun_azimuth_deg=azimuth_deg,
        dni_w_m2=sky["dni"].to_numpy(),
        ghi_w_m2=sky["ghi"].to_numpy(),
        dhi_w_m2=sky["dhi"].to_numpy(),
    )


def sun_position(site: Site, instants_utc: Instants) -> tuple[FloatArray, FloatArray]:
    """Apparent zenith and azimuth in degrees, by NREL's algorithm (Reda and Andreas 2004)."""
    import pandas as pd
    from pvlib.solarposition import get_solarposition

    # In parts, since the algorithm holds some hundred numbers for each instant.
    parts = np.array_split(instants_utc, len(instants_utc) // 20_000 + 1)
    sun = pd.concat(
        get_solarposition(
            pd.DatetimeIndex(part, tz="UTC"), site.latitude_deg, site.longitude_deg, site.altitude_m
        )
        for part in parts
    )
    return sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
