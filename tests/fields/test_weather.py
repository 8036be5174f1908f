import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

from sunconic.errors import ReadError
from sunconic.fields import Site, clear_sky, read_weather

PVLIB_DATA = Path(pvlib.__file__).parent / "data"
SAM_HEADER = "Source,Latitude,Longitude,Time Zone,Elevation\nsimulated,-28.5,21,{zone},800\n"
PVGIS_CSV = """Latitude (decimal degrees): 45.000
Longitude (decimal degrees): -8.500
Elevation (m): 250.0
Irradiance Time Offset (h): 0.25
month,year
1,2018
time(UTC),T2m,G(h),Gb(n),Gd(h)
20180101:1100,2.5,300.0,700.5,50.0
20180101:1200,3.5,310.0,710.5,55.0

Gb(n): Beam/direct irradiance on a plane always normal to sun rays (W/m2)
"""


def read(text):
    return read_weather(text.encode(), "weather.txt")


def simulated_year(year=2020, step="60min", zone=2):
    times = pd.date_range(f"{year}-01-01 00:30", f"{year}-12-31 23:59", freq=step, tz="Etc/GMT-2")
    sky = pvlib.location.Location(-28.5, 21, altitude=800).get_clearsky(times).round()
    stamps = {name: getattr(times, name) for name in ("year", "month", "day", "hour", "minute")}
    table = pd.DataFrame(stamps | {name: sky[name].to_numpy() for name in sky})
    return SAM_HEADER.format(zone=zone), table


def epw(stamps, comment="", dni=700):
    head = [
        "LOCATION,Town,-,ESP,made,1,37.1,-2.4,1.0,500",
        f"COMMENTS 2,{comment}",
        "DATA PERIODS,1",
    ]
    rows = [f"2019,6,1,{h},{m},?9,21.5,0,0,9e4,0,0,0,800,{dni},90,0" for h, m in stamps]
    return "\n".join(head + rows)


def clock(weather):
    return [time[11:16] for time in weather.instants_utc.astype(str)]


def test_tmy3_agrees_with_pvlibs_reader_at_the_middle_of_the_hour():
    path = PVLIB_DATA / "703165TY.csv"
    theirs = pvlib.iotools.read_tmy3(path)[0].sort_index()
    ours = read_weather(path.read_bytes(), path.name)
    middle = (theirs.index - pd.Timedelta("30min")).tz_convert(None).to_numpy()
    assert ours.dni_w_m2 == pytest.approx(theirs["dni"].to_numpy())
    assert ours.air_temperature_c == pytest.approx(theirs["temp_air"].to_numpy())
    assert np.count_nonzero(ours.instants_utc != middle) <= 1  # pvlib moves a leap day's midnight
    assert (ours.site, ours.warnings) == (Site(55.317, -160.517, 7), ())


@pytest.mark.parametrize("date", ["03/25/1988", "3/25/88", "25.03.1988", "1988-03-25"])
def test_tmy3_is_read_as_a_spreadsheet_saved_it(date):
    weather = read(
        "Title;;\n723170;GREENSBORO;NC;-5;36,1;-79,95;273;;\nA remark\n"
        f"Time (HH:MM);DNI (W/m^2);Date (MM/DD/YYYY)\n9:00;500;{date}\n10:00:00;600;{date}\n"
    )
    assert weather.instants_utc[0] == np.datetime64("1988-03-25T13:30")
    assert weather.site == Site(36.1, -79.95, 273)


def test_tmy2_is_read_whatever_the_towns_name():
    lines = (PVLIB_DATA / "12839.tm2").read_text().splitlines()[:25]
    weather = read("\r\n".join(lines).replace("MIAMI      ", "MIAMI BEACH"))
    assert clock(weather)[0] == "05:30"
    assert weather.air_temperature_c[0] == 20.0
    assert weather.site.longitude_deg == pytest.approx(-(80 + 16 / 60))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (epw([(12, 60), (13, 60)]), ["10:30", "11:30"]),
        (epw([(12, 0), (13, 0)]), ["10:30", "11:30"]),
        (epw([(12, 30), (12, 60)]), ["10:15", "10:45"]),
        (epw([(12, 0), (12, 30)]), ["10:15", "10:45"]),
        (epw([(12, 0), (13, 0)], "Irradiance Time Offset (h):-0.75"), ["11:15", "12:15"]),
        (PVGIS_CSV, ["11:15", "12:15"]),
        (PVGIS_CSV.replace(",", ";").replace(".", ","), ["11:15", "12:15"]),
        (
            SAM_HEADER.format(zone=5.5) + "Month,Day,Hour,Beam\n1,1,9,1\n1,1,10,1",
            ["04:00", "05:00"],
        ),
        (
            SAM_HEADER.format(zone=0) + "Year,Month,Day,Hour,Minute,DNI\n2020,2,29,9,0,1\n"
            "2020,2,29,9,5,1",
            ["09:00", "09:05"],
        ),
    ],
)
def test_each_formats_stamp_becomes_the_instant_that_it_stands_for(text, expected):
    assert clock(read(text)) == expected


@pytest.mark.parametrize("minutes", [(20, 40, 60), (20, 40, 0), (0, 20, 40), (60, 60, 60)])
def test_the_steps_of_an_epw_hour_keep_their_order_however_its_minutes_count(minutes):
    head = epw([]).replace("PERIODS,1", "PERIODS,1,3")
    rows = [
        f"2019,6,1,12,{m},?9,21.5,0,0,9e4,0,0,0,800,{700 + i},90" for i, m in enumerate(minutes)
    ]
    weather = read("\n".join([head, *rows]))
    assert clock(weather) == ["10:10", "10:30", "10:50"]
    assert weather.dni_w_m2.tolist() == [700, 701, 702]


def test_pvgis_json_gives_what_its_csv_gives():
    place = {"latitude": 45, "longitude": -8.5, "elevation": 250, "irradiance_time_offset": 0.25}
    rows = [
        {"time(UTC)": f"20180101:{hour}00", "T2m": 2, "G(h)": 300, "Gb(n)": dni, "Gd(h)": 50}
        for hour, dni in ((11, 700.5), (12, 710.5))
    ]
    outputs = {"months_selected": [], "tmy_hourly": rows}
    file = {"inputs": {"location": place}, "outputs": outputs, "meta": {"inputs": {}}}
    weather = read(json.dumps(file))
    assert weather.site == read(PVGIS_CSV).site
    assert weather.sun_zenith_deg == pytest.approx(read(PVGIS_CSV).sun_zenith_deg)
    assert list(weather.dni_w_m2) == [700.5, 710.5]


def test_a_sound_leap_year_in_half_hours_raises_no_warning():
    header, table = simulated_year(step="30min")
    weather = read(header + table.to_csv(index=False))
    assert weather.warnings == ()
    assert set(weather.step_h) == {0.5}


def test_a_typical_year_that_changes_year_in_the_afternoon_is_one_year():
    header, table = simulated_year(2019)
    table["year"] = 2000 + table["month"].shift(-8, fill_value=12)
    assert read(header + table.to_csv(index=False)).warnings == ()


@pytest.mark.parametrize(("zone", "told"), [(3, "60 minutes later"), (1.5, "30 minutes earlier")])
def test_a_wrong_clock_is_told_with_its_size(zone, told):
    header, table = simulated_year(zone=zone)
    assert told in read(header + table.to_csv(index=False)).warnings[0]


def test_sunlight_at_night_betrays_the_clock_without_global_irradiance():
    header, table = simulated_year(zone=-2)
    assert "at night" in read(header + table.drop(columns="ghi").to_csv(index=False)).warnings[0]


@pytest.mark.parametrize("code", [-9999, -999, 9999, np.nan])
def test_missing_values_are_left_out_and_counted(code):
    header, table = simulated_year()
    table.loc[[12, 36], "dni"] = code
    weather = read(header + table.to_csv(index=False))
    assert np.isnan(weather.dni_w_m2[[12, 36]]).all()
    assert "missing in 2 of" in weather.warnings[0]


def test_less_than_a_year_is_plainly_marked():
    assert "less than a year" in read(PVGIS_CSV).warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "not a known weather format"),
        (PVGIS_CSV.replace("710.5", "oops"), 'line 9: "oops" is not a number'),
        (PVGIS_CSV.replace("0101:12", "0231:12"), "line 9: the date or time does not exist"),
        (PVGIS_CSV.replace("45.000", "145"), "latitude must lie between"),
        (PVGIS_CSV.replace("Gb(n)", "Gb(i)"), "no DNI"),
        (PVGIS_CSV.replace("0101:12", "0102:12"), "every hour"),
        (epw([(12, 0), (13, 0)], dni=9999), "every value of DNI is missing"),
        ('{"a": 1}', "not a typical meteorological year"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(text, message):
    with pytest.raises(ReadError, match=f"weather.txt.*{message}"):
        read(text)


def test_the_clear_sky_is_pvlibs_at_the_sites_altitude_with_the_apparent_sun():
    ours = clear_sky(Site(-23, -69, 3000), step_minutes=300)
    place = pvlib.location.Location(-23, -69, altitude=3000)
    times = pd.DatetimeIndex(ours.instants_utc, tz="UTC")
    assert ours.dni_w_m2 == pytest.approx(place.get_clearsky(times)["dni"].to_numpy())
    sun = place.get_solarposition(times)
    assert ours.sun_zenith_deg == pytest.approx(sun["apparent_zenith"].to_numpy())


def test_a_month_begins_at_the_sites_own_midnight():
    sky = clear_sky(Site(-25, 135), step_minutes=60)
    assert str(sky.instants_utc[np.argmax(sky.month == 2)]) == "2023-01-31T15:00:00"


def test_blythes_irradiance_really_stands_for_half_an_hour_before_its_stamps(reference_data):
    weather = read_weather((reference_data / "weather/blythe_nsrdb_tmy.csv").read_bytes(), "Blythe")
    sunny = weather.dni_w_m2 > 100

    def misfit_w_m2(shift):
        times = pd.DatetimeIndex(weather.instants_utc[sunny], tz="UTC") + pd.Timedelta(shift)
        zenith_deg = pvlib.solarposition.get_solarposition(times, 33.61, -114.58)["apparent_zenith"]
        beam = weather.dni_w_m2[sunny] * np.cos(np.radians(zenith_deg))
        return np.mean(np.abs((weather.ghi_w_m2 - weather.dhi_w_m2)[sunny] - beam))

    assert misfit_w_m2("-30min") < 1 < 40 < misfit_w_m2("0min")
    (warning,) = weather.warnings
    assert "30 minutes earlier" in warning
