"""A place on Earth."""

from dataclasses import dataclass

from sunconic.fields.checks import require_between


@dataclass(frozen=True)
class Site:
    """The place of a solar field on Earth.

    Parameters
    ----------
    latitude_deg : float
        Latitude in degrees, from -90 to 90. North is positive.
    longitude_deg : float
        Longitude in degrees, from -180 to 180. East is positive.
    altitude_m : float, default 0.0
        Height above sea level in metres, from -500 to 9000. It is not looked up.

    Raises
    ------
    InputError
        If a value is outside its range.

    Examples
    --------
    >>> import sunconic
    >>> print(sunconic.Site(37.09, -2.36, altitude_m=500))
    37.09° N, 2.36° W, 500 m
    """

    latitude_deg: float
    longitude_deg: float
    altitude_m: float = 0.0

    def __post_init__(self) -> None:
        require_between("latitude", self.latitude_deg, -90, 90, "degrees (south is negative)")
        require_between("longitude", self.longitude_deg, -180, 180, "degrees (west is negative)")
        require_between("altitude", self.altitude_m, -500, 9000, "m")

    def __str__(self) -> str:
        north = "N" if self.latitude_deg >= 0 else "S"
        east = "E" if self.longitude_deg >= 0 else "W"
        return (
            f"{abs(self.latitude_deg):g}° {north}, {abs(self.longitude_deg):g}° {east}, "
            f"{self.altitude_m:g} m"
        )
