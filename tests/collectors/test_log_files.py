import io

import numpy as np
import pandas as pd
import pvlib
import pytest
import xlsxwriter

from sunconic.collectors import Orientation, Rig, fit_dynamic_model, read_log
from sunconic.errors import ReadError
from sunconic.fields import Site
from tests.collectors.logs import TABLE_7_1, simulated_log, values

LOG = simulated_log()
PLACED = {"site": Site(60.6, 17.4), "orientation": Orientation(45, 160)}


def read(table, rig=None, **csv):
    return read_log(table.to_csv(index=False, **csv).encode(), "log.csv", rig)


def assert_gives_table_7_1(log):
    assert values(fit_dynamic_model(log)) == pytest.approx(TABLE_7_1)


def test_a_german_export_with_date_and_time_apart_reads_the_same():
    table = LOG.assign(date=LOG.time.dt.strftime("%d.%m.%Y"), time=LOG.time.dt.strftime("%H:%M"))
    names = {"beam_w_m2": "Gb [W/m²]", "mean_c": "T_m (°C)", "power_w_m2": "Power (W/m^2)"}
    assert_gives_table_7_1(read(table.rename(columns=names), sep=";", decimal=","))


def test_a_workbook_with_its_own_dates_reads_the_same():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yy hh:mm"}) as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in enumerate([LOG.columns, *LOG.itertuples(index=False)]):
            sheet.write_row(row, 0, cells)
    assert_gives_table_7_1(read_log(stream.getvalue(), "log.xlsx"))


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        ("beam_w_m2", "global (kW/m2)", (LOG.beam_w_m2 + LOG.diffuse_w_m2) / 1000),
        ("beam_w_m2", "DNI", LOG.beam_w_m2 / np.cos(np.radians(LOG.incidence_deg))),
        ("ambient_c", "ambient_k", LOG.ambient_c + 273.15),
        ("power_w_m2", "power_kw", LOG.power_w_m2 * 2.5 / 1000),
    ],
)
def test_other_quantities_and_units_give_the_same_parameters(old, new, column):
    assert_gives_table_7_1(read(LOG.drop(columns=old).assign(**{new: column}), Rig(area_m2=2.5)))


@pytest.mark.parametrize(("heading", "flow"), [("flow_kg_s", 0.0515), ("Flow (l/h)", 180)])
def test_power_follows_from_flow_and_stopped_rows_are_left_out(heading, flow):
    rise_k = LOG.power_w_m2 * 2.5 / (0.0515 * 3700)
    table = LOG.drop(columns=["power_w_m2", "mean_c"]).assign(
        t_in=LOG.mean_c - rise_k / 2, t_out=LOG.mean_c + rise_k / 2, **{heading: flow}
    )
    table.loc[30, [heading, "t_out"]] = 0, 95
    assert_gives_table_7_1(read(table, Rig(2.5, density_kg_m3=1030, specific_heat_j_kg_k=3700)))


def test_a_loggers_marks_for_failed_sensors_are_missing_values():
    table = LOG.copy()
    table.loc[10, "ambient_c"] = table.loc[20, "power_w_m2"] = table.loc[30, "beam_w_m2"] = -6999
    assert_gives_table_7_1(read(table))


@pytest.mark.parametrize(("stamp", "minutes"), [("middle", 0), ("end", -5)])
def test_incidence_angles_follow_from_the_site_and_the_clock(stamp, minutes):
    instants = pd.DatetimeIndex(LOG.time, tz="Etc/GMT-1") + pd.Timedelta(minutes=minutes)
    sun = pvlib.solarposition.get_solarposition(instants, 60.6, 17.4)
    expected = pvlib.irradiance.aoi(45, 160, sun.apparent_zenith, sun.azimuth).to_numpy()
    table = LOG.drop(columns="incidence_deg")
    by_option = read(table, Rig(**PLACED, utc_offset_h=1, stamp=stamp))
    by_stamp = read(table, Rig(**PLACED, stamp=stamp), date_format="%Y-%m-%dT%H:%M+01:00")
    assert by_option.incidence_deg == pytest.approx(expected)
    assert by_stamp.incidence_deg == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (LOG.drop(columns="incidence_deg"), "--utc-offset"),
        (LOG.drop(columns="diffuse_w_m2"), "no column is headed diffuse"),
        (LOG.drop(columns="beam_w_m2"), "no column is headed beam"),
        (LOG.drop(columns="power_w_m2"), "no column is headed power"),
        (LOG.drop(columns="mean_c"), "inlet_c and outlet_c"),
        (LOG.rename(columns={"power_w_m2": "power (W)"}), "--area"),
        (LOG.rename(columns={"ambient_c": "ambient (°F)"}), "must end in one of the units C"),
        (LOG.drop(columns="power_w_m2").assign(inlet=1, outlet=2, flow=3), "units kg/s"),
        (LOG.iloc[[0, 1, 2, 1]], "line 5: this time stands twice"),
    ],
)
def test_what_a_log_lacks_is_named(table, message):
    with pytest.raises(ReadError, match=f"log.csv.*{message}"):
        read(table, Rig(**PLACED))


def test_columns_that_are_not_understood_are_named():
    assert read(LOG.assign(remarks="")).warnings == ()
    (warning,) = read(LOG.assign(wind_m_s=3.0, shaded="no")).warnings
    assert all(words in warning for words in ("left out", "wind_m_s", "shaded"))
