"""One simulated sky, written as each provider writes it, must read as that sky."""

import io
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pvlib
import pytest
import xlsxwriter

from sunconic.errors import ReadError
from sunconic.fields import read_weather
from tests.readers.samples import xlsx
from tests.support.weather import SITE, cams, pvsyst, sky, solaranywhere, solargis, station, tmy3

PART_YEAR = "The weather covers only"


def read(text):
    return read_weather(text.encode() if isinstance(text, str) else text, "weather.csv")


def doubts(weather):
    return [warning for warning in weather.warnings if not warning.startswith(PART_YEAR)]


def assert_is_sky(weather, table):
    assert weather.site == SITE
    np.testing.assert_array_equal(weather.instants_utc, table["utc"].to_numpy())
    np.testing.assert_allclose(weather.dni_w_m2, table["dni"], atol=1e-6)
    np.testing.assert_allclose(weather.dhi_w_m2, table["dhi"], atol=1e-6)


WRITERS = {
    "TMY3": tmy3,
    "SolarAnywhere's TMY3": lambda table: tmy3(table, station("End of Period") + ",,,"),
    "SolarAnywhere": solaranywhere,
    "SolarAnywhere, centred": lambda table: solaranywhere(table, "Middle of Period", "middle"),
    "Solargis": solargis,
    "Solargis, ends": lambda table: solargis(table, "end", ", end of the averaging interval"),
    "Solargis, starts": lambda table: solargis(table, "start", ", start of interval"),
    "Solargis, month first": lambda table: solargis(table, date=("Date", "%m/%d/%Y")),
    "CAMS": cams,
    "PVsyst": pvsyst,
    "PVsyst, centred": lambda table: pvsyst(table, "middle"),
    "PVsyst, 1 to 24": lambda table: pvsyst(table, first_hour=1),
    "PVsyst, UT+X": lambda table: pvsyst(
        table.assign(start=table["start"] - pd.Timedelta("2h")), tags=["#Time reference;UT+3.5"]
    ),
}


@pytest.mark.parametrize("step_min", [60, 10])
@pytest.mark.parametrize("writer", WRITERS)
def test_each_format_puts_the_sun_at_the_middle_of_its_step(writer, step_min):
    table = sky(step_min)
    weather = read(WRITERS[writer](table))
    assert_is_sky(weather, table)
    assert doubts(weather) == []


def test_solaranywhere_agrees_with_pvlibs_reader(tmp_path):
    path = tmp_path / "weather.csv"
    path.write_text(solaranywhere(sky(30)).replace(",5.5,", ",5,"))
    theirs, ours = pvlib.iotools.read_solaranywhere(path)[0], read_weather(path)
    middles = (theirs.index - pd.Timedelta("15min")).tz_convert(None)
    np.testing.assert_array_equal(ours.instants_utc, middles.to_numpy())
    np.testing.assert_array_equal(ours.dni_w_m2, theirs["dni"])


def test_cams_agrees_with_pvlibs_reader():
    text = cams(sky(15))
    theirs, ours = pvlib.iotools.read_cams(io.StringIO(text))[0], read(text)
    middles = (theirs.index + pd.Timedelta("7.5min")).tz_convert(None)
    np.testing.assert_array_equal(ours.instants_utc, middles.to_numpy())
    np.testing.assert_allclose(ours.dni_w_m2, theirs["dni"])


@pytest.mark.parametrize("day", ["2021-02-11", "2021-11-03"])
def test_at_noon_in_true_solar_time_the_sun_stands_south(day):
    table = sky(2, day, days=1)
    weather = read(cams(table.assign(utc=table["start"]), "True solar time (TST)"))
    assert weather.sun_azimuth_deg[12 * 30] == pytest.approx(180, abs=0.02)


def test_mcclear_is_marked_as_a_clear_sky():
    weather = read(cams(table := sky(60), prefix="Clear sky "))
    assert_is_sky(weather, table)
    assert "only the modelled clear sky" in doubts(weather)[0]


@pytest.mark.parametrize(
    ("writer", "unit", "scale"),
    [(solargis, "Wh/m2", 1 / 6), (solargis, "kWh/m²", 1 / 6000), (pvsyst, "MJ/m2", 600e-6)],
)
def test_energy_in_a_step_becomes_mean_irradiance(writer, unit, scale):
    assert_is_sky(read(writer(table := sky(10), unit=unit, scale=scale)), table)


def test_a_unit_that_would_outshine_the_sun_is_questioned():
    weather = read(solargis(table := sky(10), unit="Wh/m2"))
    assert_is_sky(weather, table)
    assert "taken as W/m2" in doubts(weather)[0]


def test_minus_nine_is_missing_irradiance_in_solargis_but_a_real_temperature():
    table = sky(60)
    table.loc[12, "dni"] = -9
    weather = read(solargis(table))
    assert np.flatnonzero(np.isnan(weather.dni_w_m2)).tolist() == [12]
    assert set(weather.air_temperature_c) == {-9}


def test_a_typical_year_of_solargis_counts_the_days_of_the_year():
    table = sky(60, "2023-02-27")
    assert_is_sky(read(solargis(table, date=("Day", "%j"))), table)


@pytest.mark.parametrize(
    "text", [solargis(sky(60), "end"), solaranywhere(sky(60), "Other"), tmy3(sky(60), station("?"))]
)
def test_a_stamp_that_the_header_leaves_open_is_said_to_be_taken_as_the_end(text):
    weather = read(text)
    assert_is_sky(weather, sky(60))
    assert "taken as the end" in doubts(weather)[0]


def test_pvsysts_time_shift_moves_the_sun_later():
    """Its manual: with a shift of +10 minutes, the step of 12:00 has the sun of 12:40."""
    weather = read(pvsyst(sky(60), tags=["#Time Shift;10"]))
    assert weather.instants_utc[12] == np.datetime64("2021-02-11T12:40") - np.timedelta64(330, "m")


def test_without_dni_it_is_derived_from_global_and_diffuse_irradiance():
    table = sky(60)
    weather = read(pvsyst(table).replace(";DNI", ";Other"))
    high = weather.sun_zenith_deg < 80
    np.testing.assert_allclose(weather.dni_w_m2[high], table["dni"][high], rtol=0.01)
    assert "derived" in doubts(weather)[0]


def test_a_closing_row_is_named_as_left_out():
    weather = read(tmy3(table := sky(60)) + "Sum,,9,9,9\n")
    assert_is_sky(weather, table)
    assert doubts(weather) == ['Line 75, "Sum 9 9 9", is no step of weather and was left out.']


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (solargis(sky(60)).replace("UTC+5.5", ""), "states no time zone"),
        (solargis(sky(60)).replace("26.900000", "26° 54'"), "no latitude as a decimal number"),
        (solargis(sky(60), unit="lux"), "DNI is in 'lux'"),
        (cams(sky(60), "Local"), "neither UT nor true solar time"),
        (cams(sky(180)), "every hour"),
        (pvsyst(sky(60)).replace("#Time Zone;5.5;\n", ""), "no time zone"),
        (pvsyst(sky(60), tags=["#Time reference;CEST"]), '"CEST" is not understood'),
        (pvsyst(sky(60)).replace("DHI;DNI", "Tamb;WindVel"), "no DNI, nor both"),
        (tmy3(sky(60)).replace("03:00", "three", 1), 'line 5: "02/11/2021 three" is not a date'),
    ],
    ids=lambda value: value[:20],
)
def test_what_a_file_leaves_open_is_refused(text, message):
    with pytest.raises(ReadError, match=f"weather.csv.*{message}"):
        read(text)


def resaved(table, time_format, date_cell=lambda text: date.strptime(text, "%m/%d/%Y")):
    """TMY3 as a workbook, with real dates and with times as fractions of a day."""
    station_row, header, *rows = (line.split(",") for line in tmy3(table).splitlines())
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": time_format})
        sheet.write_row(0, 0, station_row)
        sheet.write_row(1, 0, header)
        for row, (day, clock, *values) in enumerate(rows, 2):
            time = timedelta(hours=int(clock[:2]), minutes=int(clock[3:]))
            sheet.write_row(row, 0, [date_cell(day), None, *map(float, values)])
            sheet.write_number(row, 1, time / timedelta(days=1), style)
    return file.getvalue()


@pytest.mark.parametrize("time_format", ["[h]:mm:ss", "h:mm", "General"])
def test_a_workbook_keeps_the_end_of_each_day(time_format):
    assert_is_sky(read(resaved(table := sky(20), time_format)), table)


def test_the_end_of_a_day_may_be_shown_as_its_midnight():
    assert_is_sky(read(tmy3(table := sky(60)).replace("24:00", "0:00")), table)


def day_first_if_possible(text):
    return date.strptime(text, "%d/%m/%Y") if int(text[3:5]) <= 12 else text


def test_dates_that_a_european_spreadsheet_swapped_are_put_right():
    assert_is_sky(read(resaved(table := sky(60), "h:mm", day_first_if_possible)), table)


def test_a_swap_that_cannot_be_proved_gives_a_warning():
    weather = read(resaved(sky(60, "2021-02-03"), "h:mm", day_first_if_possible))
    assert "swapped days and months" in doubts(weather)[0]


@pytest.mark.parametrize("writer", [solargis, cams, pvsyst])
def test_a_spreadsheet_that_expects_commas_does_no_harm(writer):
    table = sky(60)
    rows = [line.split(",") for line in writer(table).splitlines()]
    assert_is_sky(read(xlsx({"Weather": rows})), table)
    padded = (",".join(cells + [""] * (4 - len(cells))) for cells in rows)
    assert_is_sky(read("\n".join(padded)), table)


@pytest.mark.parametrize("writer", [solargis, cams, pvsyst])
def test_a_spreadsheet_that_expects_semicolons_does_no_harm(writer):
    table = sky(60)
    rows = [line.split(";") for line in writer(table).splitlines()]
    assert_is_sky(read(xlsx({"Weather": rows})), table)
