"""A place on Earth."""

from dataclasses import dataclass

from sunconic.fields.checks import require_between


@dataclass(frozen=True)
class Site:
    """North and east are positive. Without an altitude the site is at sea level."""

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
