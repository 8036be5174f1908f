from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest

from sunconic.collectors import (
    BeamOptics,
    Orientation,
    ThermalCollector,
    annual_yield,
    with_reflector,
)
from sunconic.errors import InputError
from sunconic.fields import Site, clear_sky

PLATE = ThermalCollector(BeamOptics(0.792, 0.2), 0.705, 2.02, 0.03)
ROOF = Orientation(45, 170)


@pytest.fixture(scope="module")
def weather():
    clear = clear_sky(Site(59.3, 18.1), step_minutes=60)
    return replace(clear, air_temperature_c=np.linspace(-5, 25, 8760))


@pytest.mark.parametrize("sky", ["isotropic", "haydavies", "perez"])
def test_a_flat_plates_yield_agrees_with_a_sum_written_on_pvlib(weather, sky):
    sun = 45, 170, weather.sun_zenith_deg, weather.sun_azimuth_deg
    extra = pvlib.irradiance.get_extra_radiation(pd.DatetimeIndex(weather.instants_utc)).to_numpy()
    light = weather.dni_w_m2, weather.ghi_w_m2, weather.dhi_w_m2, extra
    with np.errstate(all="ignore"):
        plane = pvlib.irradiance.get_total_irradiance(*sun, *light, albedo=0.2, model=sky)
    excess_k = 50 - weather.air_temperature_c
    gain = 0.792 * pvlib.iam.ashrae(pvlib.irradiance.aoi(*sun), 0.2) * plane["poa_direct"]
    power = gain + 0.705 * plane["poa_diffuse"] - 2.02 * excess_k - 0.03 * excess_k**2

    year = annual_yield(PLATE, ROOF, weather, 50, sky=sky)
    found = year.yield_kwh_m2
    assert year.irradiation_kwh_m2 == pytest.approx(np.nansum(plane["poa_global"]) / 1000)
    assert found["single_b0"] == pytest.approx(power[power > 0].sum() / 1000)
    assert found["product"] < found["glazing_reflector"] == found["single_b0"]
    assert year.warnings == ()


def test_a_reflector_that_rejects_the_high_sun_costs_summer_but_not_winter(weather):
    optics = with_reflector(BeamOptics(0.6, 0), [-60, 0, 5, 60], [0.6, 0.6, 0.2, 0.2])
    months = annual_yield(ThermalCollector(optics, 0.3, 2), ROOF, weather, 50).monthly_kwh_m2
    kept = months["glazing_reflector"] / months["single_b0"]
    assert kept[11] == pytest.approx(1)
    assert kept[5] < 0.5


def test_a_pool_colder_than_the_air_gains_nothing_at_night(weather):
    blind = ThermalCollector(BeamOptics(0.01, 0), 0, k1=10)
    year = annual_yield(blind, ROOF, replace(weather, dni_w_m2=np.zeros(8760)), 10, ambient_c=20)
    assert year.yield_kwh_m2["single_b0"] == pytest.approx(0.1 * np.sum(weather.ghi_w_m2 > 0))


@pytest.mark.parametrize("lacking", ["ghi_w_m2", "dhi_w_m2"])
def test_global_or_diffuse_irradiance_follows_from_the_other(weather, lacking):
    found = annual_yield(PLATE, ROOF, replace(weather, **{lacking: None}), 50)
    assert found.yield_kwh_m2 == pytest.approx(annual_yield(PLATE, ROOF, weather, 50).yield_kwh_m2)


def test_missing_hours_are_counted_in_a_warning(weather):
    holed = replace(weather, dni_w_m2=np.where(np.arange(8760) < 760, np.nan, weather.dni_w_m2))
    assert "8000 hours" in annual_yield(PLATE, ROOF, holed, 50).warnings[0]


@pytest.mark.parametrize(
    ("lacking", "message"),
    [
        (["air_temperature_c"], "--ambient"),
        (["ghi_w_m2", "dhi_w_m2"], "neither diffuse nor global"),
    ],
)
def test_weather_that_lacks_a_quantity_is_refused(weather, lacking, message):
    with pytest.raises(InputError, match=message):
        annual_yield(PLATE, ROOF, replace(weather, **dict.fromkeys(lacking)), 50)


def test_the_yield_does_not_depend_on_the_length_of_the_steps():
    hourly, halves = (
        annual_yield(PLATE, ROOF, clear_sky(Site(40, 0), minutes), 50, ambient_c=15)
        for minutes in (60, 30)
    )
    assert halves.yield_kwh_m2 == pytest.approx(hourly.yield_kwh_m2, rel=0.01)
