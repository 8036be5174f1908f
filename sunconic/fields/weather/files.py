"""Weather files, told apart by their content."""

import re
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError, naming
from sunconic.fields.checks import require_between
from sunconic.fields.weather.cams import read_cams
from sunconic.fields.weather.clocks import duration, equation_of_time
from sunconic.fields.weather.epw import read_epw
from sunconic.fields.weather.irradiance import DNI_IS_DERIVED, derived_dni
from sunconic.fields.weather.nrel import read_sam_csv, read_solaranywhere, read_tmy2, read_tmy3
from sunconic.fields.weather.pvgis import read_pvgis_csv, read_pvgis_json
from sunconic.fields.weather.pvsyst import read_pvsyst
from sunconic.fields.weather.quality import clock_warnings, coverage_warnings
from sunconic.fields.weather.records import Records
from sunconic.fields.weather.series import Instants, Weather, sun_position
from sunconic.fields.weather.solargis import read_solargis
from sunconic.tables import File, Sheet, decode_text, load, read_grid
from sunconic.tables.delimited import split_text
from sunconic.tables.workbook import is_workbook

FORMATS = "TMY2, TMY3, EPW, NSRDB/SAM CSV, PVGIS, SolarAnywhere, Solargis, CAMS or PVsyst CSV"
# PVsyst's format comes before Solargis's, since Solargis writes both.
_READERS = (
    read_epw, read_tmy3, read_solaranywhere, read_cams, read_pvsyst, read_solargis, read_pvgis_csv,
    read_sam_csv,
)  # fmt: skip

# Missing-value codes, such as -9900, -999, 9999 or 99.9, lie outside these.
IRRADIANCE_W_M2 = (-50.0, 2000.0)
TEMPERATURE_C = (-90.0, 70.0)


def read_weather(file: File, name: str = "") -> Weather:
    """Read a weather file, and compute the sun's position at each of its steps.

    Parameters
    ----------
    file : str, path-like, bytes or open file
        A TMY2, TMY3, EPW, NSRDB/SAM, PVGIS, SolarAnywhere, Solargis, CAMS or PVsyst file with its
        header, hourly or finer, also as a spreadsheet saved it. The format is told by content.
        The limits are those of any table: 50 MB, a million rows and five million cells.
    name : str, optional
        The file's name in messages and in the result's `label`. By default its own.

    Returns
    -------
    Weather
        The weather at the site that the header names. Its `warnings` tell of missing daylight
        steps, repeated times, less than a year, and a clock that seems off.

    Raises
    ------
    ReadError
        If the file cannot be read, its format is unknown, its header lacks the site or the time
        zone, its steps are longer than an hour, or it has no direct normal irradiance and no
        way to derive it.

    Notes
    -----
    The sun is placed at the instant that the irradiance stands for:

    - TMY2, TMY3 and EPW: the middle of the step that ends at the stamp, in local standard time.
    - NSRDB and SAM CSV: the stamp, or the middle of the hour if there is no `Minute` column.
    - PVGIS, its EPW included: the stamp in UTC, plus the stated irradiance time offset.
    - SolarAnywhere and Solargis: the middle of the step, of which the header says what is stamped.
    - CAMS: the middle of the stated period, in UT or true solar time.
    - PVsyst: the middle of the step that starts at the stamp, plus the stated shifts.

    Energy per step is turned into mean irradiance. Irradiance outside -50 to 2000 W/m2 counts as
    missing, as does Solargis's -9. A clock that seems off is not corrected.

    Examples
    --------
    >>> import sunconic
    >>> weather = sunconic.read_weather("weather.csv")
    >>> weather.label, weather.site.latitude_deg, len(weather.dni_w_m2)
    ('weather.csv (TMY3)', 36.1, 8760)
    """
    data, name = load(file, name)
    with naming(name):
        return _weather(_records(data, name), name)


def _records(data: bytes, name: str) -> Records:
    if not is_workbook(data, name):
        text = decode_text(data, name)
        if records := read_tmy2(text, name) or read_pvgis_json(text, name):
            return records
        # A spreadsheet that expects commas pads the lines of a file with semicolons.
        if ";" in text[-500:]:
            data = "\n".join(line.rstrip(",") for line in text.split("\n")).encode()
    sheets = read_grid(data, name)
    for sheet in sheets:
        if records := _sheet_records(sheet):
            rivals = [
                f"The sheet {other.name} was left out; only {sheet.name} was read."
                for other in sheets
                if other is not sheet and len(other.rows) > 0.9 * len(sheet.rows)
            ]
            return replace(records, warnings=(*sheet.warnings, *rivals, *records.warnings))
    raise InputError(
        f"this is not a known weather format. Give a {FORMATS} file with its header, which names "
        "the site and the time zone."
    )


def _sheet_records(sheet: Sheet) -> Records | None:
    late_row = sheet.rows[len(sheet.rows) * 9 // 10] if sheet.rows else []
    if (
        sheet.name
        and sum(map(bool, late_row)) == 1
        and re.search(r"\d[;,].*[;,]", late_row[0][:200])
    ):
        # The spreadsheet did not split the lines, so each stands in one cell.
        lines = (",".join(cells).rstrip(",") for cells in sheet.rows)
        sheet = replace(split_text("\n".join(lines), sheet.file), name=sheet.name)
    return next(filter(None, (reader(sheet) for reader in _READERS)), None)


def _weather(records: Records, name: str) -> Weather:
    local, first, count = np.unique(records.instants, return_index=True, return_counts=True)
    instants_utc = _in_utc(local, records)
    step_h = _step_lengths_h(local)
    zenith_deg, azimuth_deg = sun_position(records.site, instants_utc)

    def cleaned(values: FloatArray | None, low: float, high: float) -> FloatArray | None:
        if values is None:
            return None
        known = (values[first] >= low) & (values[first] <= high)
        return np.where(known, values[first], np.nan) if known.any() else None

    warnings = list(records.warnings)
    dni, ghi, dhi = (cleaned(v, *IRRADIANCE_W_M2) for v in (records.dni, records.ghi, records.dhi))
    if records.dni is None:
        if ghi is None or dhi is None:
            raise InputError(
                "the weather has no DNI, nor both global and diffuse horizontal irradiance to "
                "derive it from. Give a file with direct irradiance."
            )
        dni = derived_dni(ghi, dhi, zenith_deg)
        warnings.append(DNI_IS_DERIVED)
    if dni is None:
        raise InputError("every value of DNI is missing. Give a file with direct irradiance.")
    weather = Weather(
        site=records.site,
        label=f"{PurePath(name).name} ({records.format})",
        instants_utc=instants_utc,
        step_h=step_h,
        sun_zenith_deg=zenith_deg,
        sun_azimuth_deg=azimuth_deg,
        dni_w_m2=dni,
        ghi_w_m2=ghi,
        dhi_w_m2=dhi,
        air_temperature_c=cleaned(records.temperature, *TEMPERATURE_C),
    )
    warnings += [*coverage_warnings(weather, local), *clock_warnings(weather)]
    if repeated := np.count_nonzero(count > 1):
        warnings.append(
            f"The weather repeats {repeated:,} of its times; the first row of each was used."
        )
    return replace(weather, warnings=tuple(warnings))


def _in_utc(local: Instants, records: Records) -> Instants:
    if records.utc_offset_h is None:
        near_utc = local - duration(records.site.longitude_deg / 15)
        return near_utc - equation_of_time(near_utc)
    require_between("time zone", records.utc_offset_h, -12, 14, "hours")
    return local - duration(records.utc_offset_h)


def _step_lengths_h(instants: Instants) -> FloatArray:
    """Return each step's length in hours, as the distance to its nearer neighbour.

    So a gap adds no weight to the rows beside it.
    """
    gaps_h = np.diff(instants) / np.timedelta64(1, "h")
    if not gaps_h.size or np.median(gaps_h) > 1.01:
        raise InputError("the weather must have a row for every hour, or finer steps.")
    return np.minimum(np.append(gaps_h, 1.0), np.insert(gaps_h, 0, 1.0)).clip(max=1.0)
