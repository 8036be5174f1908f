"""A collector's heat over a year at a constant operating temperature (Helgesson, section 7.2)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.biaxial import MODELS, BeamOptics
from sunconic.collectors.geometry import Orientation, projected_angles
from sunconic.errors import InputError
from sunconic.fields import Weather
from sunconic.fields.checks import require_between

SKY_MODELS = ("haydavies", "isotropic", "perez")
HOURS_IN_A_YEAR = 8760


@dataclass(frozen=True)
class ThermalCollector:
    """The steady part of the dynamic model: k1 in W/(m2 K), k2 in W/(m2 K2)."""

    optics: BeamOptics
    eta0d: float
    k1: float
    k2: float = 0.0

    def __post_init__(self) -> None:
        require_between("efficiency eta0d", self.eta0d, 0, 1.5, "as a fraction")
        require_between("loss coefficient k1", self.k1, 0, 50, "W/(m² K)")
        require_between("loss coefficient k2", self.k2, 0, 1, "W/(m² K²)")


@dataclass(frozen=True)
class AnnualYield:
    irradiation_kwh_m2: float
    """The irradiation on the collector's plane."""
    monthly_kwh_m2: Mapping[str, FloatArray]
    """The heat of each month from January, under each modifier model."""
    warnings: tuple[str, ...]

    @property
    def yield_kwh_m2(self) -> dict[str, float]:
        return {model: float(months.sum()) for model, months in self.monthly_kwh_m2.items()}


def annual_yield(
    collector: ThermalCollector,
    orientation: Orientation,
    weather: Weather,
    operating_c: float,
    *,
    ambient_c: float | None = None,
    albedo: float = 0.2,
    sky: str = "haydavies",
) -> AnnualYield:
    """Sum q = eta0b K Ib + eta0d Id - k1 dT - k2 dT^2 over the sunlit steps where it is positive.

    pvlib transposes the irradiance with the `sky` model. `ambient_c` replaces the weather's air
    temperature. The thermal capacity is left out, since the temperature is constant.
    """
    require_between("operating temperature", operating_c, -30, 250, "°C")
    angles = projected_angles(weather.sun_zenith_deg, weather.sun_azimuth_deg, orientation)
    beam, diffuse = _on_plane_w_m2(weather, orientation, albedo, sky)
    excess_k = operating_c - _ambient_c(weather, ambient_c)
    besides_beam = collector.eta0d * diffuse - collector.k1 * excess_k - collector.k2 * excess_k**2
    known = np.isfinite(beam + besides_beam)
    counted = known & (beam + diffuse > 0)

    def by_month(power_w_m2: FloatArray) -> FloatArray:
        energy_kwh_m2 = np.maximum(power_w_m2, 0) * weather.step_h / 1000
        return np.bincount(weather.month[counted] - 1, energy_kwh_m2[counted], 12).astype(float)

    optics = collector.optics
    monthly = {
        model: by_month(optics.eta0b * optics.modifier(angles, model) * beam + besides_beam)
        for model in MODELS
    }
    warnings = [*weather.warnings, *optics.warnings]
    if not HOURS_IN_A_YEAR <= round(hours := weather.step_h[known].sum()) <= HOURS_IN_A_YEAR + 24:
        warnings.append(f"the sums are over {hours:.0f} hours of complete weather, not one year")
    return AnnualYield(float(by_month(beam + diffuse).sum()), monthly, tuple(warnings))


def _ambient_c(weather: Weather, ambient_c: float | None) -> FloatArray:
    if ambient_c is not None:
        require_between("ambient temperature", ambient_c, -60, 60, "°C")
        return np.full_like(weather.step_h, ambient_c, dtype=float)
    if weather.air_temperature_c is None:
        raise InputError(f"{weather.label} has no air temperature; give one with --ambient")
    return weather.air_temperature_c


def _on_plane_w_m2(
    weather: Weather, orientation: Orientation, albedo: float, sky: str
) -> tuple[FloatArray, FloatArray]:
    """Return the beam, and the diffuse irradiance from sky and ground, on the collector's plane."""
    from pvlib import irradiance

    require_between("albedo", albedo, 0, 1, "as a fraction")
    if sky not in SKY_MODELS:
        raise InputError(f"the sky model must be one of {', '.join(SKY_MODELS)}, not {sky!r}")
    zenith_deg = weather.sun_zenith_deg
    dni = weather.dni_w_m2 * (zenith_deg < 90)
    ghi, dhi = _global_and_diffuse(weather, dni * np.cos(np.radians(zenith_deg)))
    instants = weather.instants_utc
    day_of_year = (instants - instants.astype("datetime64[Y]")) // np.timedelta64(1, "D") + 1
    with np.errstate(invalid="ignore", divide="ignore"):  # Perez divides by the diffuse irradiance
        plane = irradiance.get_total_irradiance(
            orientation.tilt_deg,
            orientation.azimuth_deg,
            zenith_deg,
            weather.sun_azimuth_deg,
            dni,
            ghi,
            dhi,
            dni_extra=irradiance.get_extra_radiation(day_of_year),
            albedo=albedo,
            model=sky,
        )
    from_sky = np.where(dhi == 0, 0, plane["poa_sky_diffuse"])
    return plane["poa_direct"], from_sky + plane["poa_ground_diffuse"]


def _global_and_diffuse(weather: Weather, beam_w_m2: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the global and the diffuse horizontal irradiance.

    If one is missing, it follows from the other and the beam.
    """
    ghi, dhi = weather.ghi_w_m2, weather.dhi_w_m2
    if dhi is not None:
        return dhi + beam_w_m2 if ghi is None else ghi, dhi
    if ghi is None:
        raise InputError(
            f"{weather.label} has neither diffuse nor global irradiance; one is needed"
        )
    return ghi, np.maximum(ghi - beam_w_m2, 0)
