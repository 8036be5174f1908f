"""The time series of sun and irradiance, and its clear-sky form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.fields.site import Site

Instants = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class Weather:
    """The sun's position and the irradiance at a site, as arrays with one value per time step.

    `clear_sky` and `read_weather` return one. A missing value is NaN, and a quantity that the
    source lacks altogether is None.

    Attributes
    ----------
    site : Site
        Where the weather holds.
    label : str
        Its source: "clear sky", or a weather file's name and format.
    instants_utc : numpy.ndarray of datetime64
        The instant, in UTC, that each step's irradiance stands for, whatever its file's stamp.
    step_h : numpy.ndarray
        Length of each step in hours.
    sun_zenith_deg : numpy.ndarray
        The sun's apparent zenith angle, that is with refraction, in degrees.
    sun_azimuth_deg : numpy.ndarray
        The sun's azimuth in degrees clockwise from north.
    dni_w_m2 : numpy.ndarray
        Direct normal irradiance in W/m2.
    ghi_w_m2 : numpy.ndarray or None
        Global horizontal irradiance in W/m2.
    dhi_w_m2 : numpy.ndarray or None
        Diffuse horizontal irradiance in W/m2.
    air_temperature_c : numpy.ndarray or None
        Air temperature in degrees Celsius. None for a clear sky.
    warnings : tuple of str
        Doubts about the source, such as gaps or a clock that seems off.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> sky.label, float(sky.step_h.sum()), sky.air_temperature_c
    ('clear sky', 8760.0, None)
    """

    site: Site
    label: str
    instants_utc: Instants
    step_h: FloatArray
    sun_zenith_deg: FloatArray
    sun_azimuth_deg: FloatArray
    dni_w_m2: FloatArray
    ghi_w_m2: FloatArray | None = None
    dhi_w_m2: FloatArray | None = None
    air_temperature_c: FloatArray | None = None
    warnings: tuple[str, ...] = ()

    @property
    def month(self) -> NDArray[np.int64]:
        """Each step's month, 1 to 12, by mean solar time so that no day falls in two months."""
        local = self.instants_utc + np.timedelta64(round(self.site.longitude_deg * 240), "s")
        return local.astype("datetime64[M]").astype(np.int64) % 12 + 1


def clear_sky(site: Site, step_minutes: int = 10) -> Weather:
    """Model a cloudless year at a site, for use where there is no weather file.

    Parameters
    ----------
    site : Site
        The place. Its altitude enters the air mass and the refraction.
    step_minutes : int, default 10
        Length of a time step in minutes.

    Returns
    -------
    Weather
        The year 2023 in UTC, labelled "clear sky", with direct, global and diffuse irradiance in
        W/m2 and no air temperature.

    Notes
    -----
    The irradiance is pvlib's implementation of the model of [1]_, with pvlib's Linke turbidity
    for the site and season. The sun's position is pvlib's too.

    References
    ----------
    .. [1] Ineichen and Perez (2002), "A new airmass independent formulation for the Linke
       turbidity coefficient", Solar Energy 73, 151-157.

    Examples
    --------
    At 37.09 degrees north the sun comes within 37.09 - 23.44 degrees of the zenith:

    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> len(sky.dni_w_m2), round(float(sky.sun_zenith_deg.min()))
    (8760, 14)
    """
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
    """Return the sun's apparent zenith angle and its azimuth, in degrees.

    The algorithm is NREL's (Reda and Andreas 2004).
    """
    import pandas as pd
    from pvlib.solarposition import get_solarposition

    # Compute in chunks, since the algorithm holds some hundred numbers for each instant.
    parts = np.array_split(instants_utc, len(instants_utc) // 20_000 + 1)
    sun = pd.concat(
        get_solarposition(
            pd.DatetimeIndex(part, tz="UTC"), site.latitude_deg, site.longitude_deg, site.altitude_m
        )
        for part in parts
    )
    return sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
