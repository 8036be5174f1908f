"""A simulated sky, and its files as each provider of weather writes them."""

import pandas as pd
import pvlib

from sunconic.fields import Site

SITE, ZONE_H = Site(26.9, 71.2, 250), 5.5


def sky(step_min, first_day="2021-02-11", days=3):
    """pvlib's clear sky at the middle of each step, with the step's start on the local clock."""
    step = pd.Timedelta(minutes=step_min)
    starts = pd.date_range(first_day, periods=days * 1440 // step_min, freq=step)
    utc = starts + step / 2 - pd.Timedelta(hours=ZONE_H)
    place = pvlib.location.Location(26.9, 71.2, altitude=250)
    table = place.get_clearsky(utc.tz_localize("UTC")).round().reset_index(drop=True)
    return table.assign(start=starts, middle=starts + step / 2, end=starts + step, utc=utc)


def lines(head, rows):
    return "\n".join([*head, *rows]) + "\n"


def station(mark):
    remark = f"Data Version: 3.6 / LatLon Resolution: 0.01 / Averaging Method: {mark} / A, B"
    return f'0,Desert,NA,5.5,26.9,71.2,250,"{remark}"'


def tmy3(table, first_line="1,DESERT,XX,5.5,26.9,71.2,250"):
    """NREL writes the end of a day as 24:00."""
    head = [first_line, "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2)"]
    clocks = table["end"].dt.strftime("%H:%M").replace("00:00", "24:00")
    rows = zip(table.itertuples(), clocks, strict=True)
    return lines(head, (f"{r.start:%m/%d/%Y},{t},{r.ghi},{r.dni},{r.dhi}" for r, t in rows))


def solaranywhere(table, mark="End of Period", stamp="end"):
    header = (
        "ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2,Clear Sky DNI,"
        "Direct Normal Irradiance (DNI) W/m2,Diffuse Horizontal Irradiance (DIF) W/m2"
    )
    rows = (
        f"{getattr(r, stamp):%m/%d/%Y %H:%M},{r.ghi},1,{r.dni},{r.dhi}" for r in table.itertuples()
    )
    return lines([station(mark), header], rows)


def solargis(table, stamp="middle", mark="", unit="W/m2", scale=1, date=("Date", "%d.%m.%Y")):
    head = [
        "#File type: Solargis_TS",
        "#Parameters: GHI, DNI, DIF",
        "#Local time zone: UTC+6",
        "#Latitude: 26.900000",
        "#Longitude: 71.200000",
        "#Elevation: 250.0 m a.s.l.",
        *["#Description: simulated, for a test"] * 70,
        f"#Time - Time of measurement, time reference UTC+5.5, time format HH:MM{mark}",
        "#DNIc - Clear-sky direct normal irradiance [MJ/m2]",
        *(f"#{name} - Irradiation [{unit}], no data value -9" for name in ("GHI", "DNI", "DIF")),
        "#Data:",
        f"{date[0]};Time;GHI;DNI;DIF;TEMP",
    ]
    rows = (
        f"{getattr(r, stamp):{date[1]};%H:%M};{r.ghi * scale};{r.dni * scale};{r.dhi * scale};-9"
        for r in table.itertuples()
    )
    return lines(head, rows)


def cams(table, reference="Universal time (UT)", prefix=""):
    step = table["end"][0] - table["start"][0]
    hours, minutes = divmod(step.seconds // 60, 60)
    head = [
        "# Latitude (positive North, ISO 19115): 26.9000",
        "# Longitude (positive East, ISO 19115): 71.2000",
        "# Altitude (m): 250.00",
        "# Elevation of CAMS cell (m): 180.5",
        f"# Time reference: {reference}",
        '#     uom:"Wh m-2" [unit]',
        f"# Summarization (integration) period: 0 year 0 month 0 day {hours} h {minutes} min 0 s",
        f"# Observation period;TOA;{prefix}GHI;{prefix}DHI;{prefix}BNI",
    ]
    rows = (
        f"{r.utc - step / 2:%FT%T}.0/{r.utc + step / 2:%FT%T}.0;0;"
        + ";".join(str(value * step.seconds / 3600) for value in (r.ghi, r.dhi, r.dni))
        for r in table.itertuples()
    )
    return lines(head, rows)


def pvsyst(table, stamp="start", tags=(), unit="W/m2", scale=1, first_hour=0):
    head = [
        "#Meteo hourly data;;",
        "#Data Source;Solargis, simulated;",
        "#Latitude;26.9;deg",
        "#Longitude;71.2;",
        "#Altitude;250;m",
        "#Time Zone;5.5;",
        *tags,
        "Year;Month;Day;Hour;Minute;GHI;DHI;DNI",
        f";;;;;{unit};{unit};{unit}",
    ]
    rows = (
        f"{t:%Y;%m;%d};{t.hour + first_hour};{t.minute};"
        f"{r.ghi * scale};{r.dhi * scale};{r.dni * scale}"
        for r, t in zip(table.itertuples(), table[stamp], strict=True)
    )
    return lines(head, rows)
