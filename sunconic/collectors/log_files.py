"""Reading a collector test's log from a table."""

from dataclasses import dataclass, replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.geometry import Orientation, projected_angles
from sunconic.collectors.log import CollectorLog, usual_step_s
from sunconic.collectors.log_columns import MASS_FLOWS, QUANTITIES, LogColumns
from sunconic.errors import InputError, ReadError
from sunconic.fields import Site
from sunconic.fields.checks import require_between, require_positive
from sunconic.fields.weather.series import sun_position
from sunconic.tables import File, load, read_columns
from sunconic.tables.times import Times, parse_times

STEPS_TO_MIDDLE = {"middle": 0.0, "start": 0.5, "end": -0.5}
_TIME = ("time", "timestamp", "datetime", "date and time", "date")
_LARGEST_POWER_W_M2 = 5000


@dataclass(frozen=True)
class Rig:
    """The facts of a test rig that its log may not state.

    Each is needed only if the log's columns call for it.
    """

    area_m2: float | None = None
    density_kg_m3: float = 1000.0
    specific_heat_j_kg_k: float = 4180.0
    site: Site | None = None
    orientation: Orientation | None = None
    utc_offset_h: float | None = None
    stamp: str = "middle"
    """Whether a row's time is the `start`, `middle` or `end` of the step that it stands for."""

    def __post_init__(self) -> None:
        if self.area_m2 is not None:
            require_positive("collector's area", self.area_m2, "m²")
        require_between("fluid's density", self.density_kg_m3, 0.5, 2500, "kg/m³")
        require_between("specific heat", self.specific_heat_j_kg_k, 500, 5000, "J/(kg K)")
        require_between("UTC offset", self.utc_offset_h or 0, -12, 14, "hours")
        if self.stamp not in STEPS_TO_MIDDLE:
            raise InputError(f"the stamp must be one of {', '.join(STEPS_TO_MIDDLE)}")


def read_log(
    file: File, name: str = "", rig: Rig | None = None, *, date_order: str | None = None
) -> CollectorLog:
    """Read a collector test's log from a table. `name` is the file's, for messages."""
    data, name = load(file, name)
    rig = rig or Rig()
    optional = {key: quantity.headings for key, quantity in QUANTITIES.items()}
    required = {"time": list(_TIME), **{key: optional.pop(key) for key in ("diffuse", "ambient")}}
    table = LogColumns(read_columns(data, name, required, optional | {"date": ["date"]}), name)
    times = _times(table, date_order)
    incidence_deg, angle_notes = _incidence_deg(table, times, rig)
    power_w_m2, power_notes = _power_w_m2(table, rig)
    return CollectorLog(
        time=times.clock,
        beam_w_m2=_beam_w_m2(table, incidence_deg),
        diffuse_w_m2=table.values("diffuse"),
        incidence_deg=incidence_deg,
        mean_c=_mean_c(table),
        ambient_c=table.values("ambient"),
        power_w_m2=np.where(np.abs(power_w_m2) < _LARGEST_POWER_W_M2, power_w_m2, np.nan),
        logged_warming_k_s=table.values("warming") if table.has("warming") else None,
        warnings=(*table.columns.warnings, *table.left_out(), *angle_notes, *power_notes),
    )


def _times(table: LogColumns, order: str | None) -> Times:
    columns = table.columns
    dates, clocks = columns.texts("time"), None
    if table.has("date") and columns.heading("date") != columns.heading("time"):
        dates, clocks = columns.texts("date"), dates
    times = parse_times(dates, clocks, order=order, file=table.file, lines=columns.lines)
    _, first_rows = np.unique(times.clock, return_index=True)
    if (repeats := np.setdiff1d(np.arange(len(dates)), first_rows)).size:
        cause = "this time stands twice; remove one row, or log on a clock without summer time"
        raise ReadError(cause, table.file, columns.lines[int(repeats[0])])
    if len(dates) < 2:
        raise table.error("a log needs more than one row")
    if times.utc_offset_h is None and columns.unit("time").upper() == "UTC":
        return replace(times, utc_offset_h=0)
    return times


def _incidence_deg(table: LogColumns, times: Times, rig: Rig) -> tuple[FloatArray, list[str]]:
    if table.has("incidence"):
        notes = ["the log's own incidence angles are used, not the site's"] if rig.site else []
        return np.abs(table.values("incidence")), notes
    if rig.site is None or rig.orientation is None:
        raise table.error(
            "no column is headed incidence_deg; add one, or give the collector's latitude, "
            "longitude and tilt"
        )
    offset_h = rig.utc_offset_h if times.utc_offset_h is None else times.utc_offset_h
    if offset_h is None:
        raise table.error(
            "the sun's position needs the time zone of the log's clock; give --utc-offset, "
            "or write times like 2024-06-21T14:30+01:00"
        )
    shift_s = STEPS_TO_MIDDLE[rig.stamp] * usual_step_s(times.clock) - 3600 * offset_h
    sun = sun_position(rig.site, times.clock + np.timedelta64(round(shift_s), "s"))
    return projected_angles(*sun, rig.orientation).incidence_deg, []


def _beam_w_m2(table: LogColumns, incidence_deg: FloatArray) -> FloatArray:
    if table.has("beam"):
        return table.values("beam")
    if table.has("global"):
        return table.values("global") - table.values("diffuse")
    if table.has("dni"):
        return table.values("dni") * np.maximum(np.cos(np.radians(incidence_deg)), 0)
    raise table.error("no column is headed beam, global or dni; one of them is needed")


def _mean_c(table: LogColumns) -> FloatArray:
    if table.has("inlet", "outlet"):
        mean_c = (table.values("inlet") + table.values("outlet")) / 2
    elif table.has("mean"):
        mean_c = table.values("mean")
    else:
        raise table.error("columns headed inlet_c and outlet_c are needed, or one headed mean_c")
    if table.has("flow"):  # standing fluid does not show the collector's temperature
        return np.where(table.columns.numbers("flow", allow_blank=True) > 0, mean_c, np.nan)
    return mean_c


def _power_w_m2(table: LogColumns, rig: Rig) -> tuple[FloatArray, list[str]]:
    if table.has("power"):
        power, unit = table.values("power"), table.unit("power")
        if unit.endswith("/m2") or (not unit and rig.area_m2 is None):
            return power, []
        notes = [] if unit else ["the power has no unit; it is taken as W for the whole area"]
    elif table.has("flow", "inlet", "outlet"):
        power, notes = _power_from_flow_w(table, rig)
    else:
        raise table.error("no column is headed power; add one, or flow with inlet_c and outlet_c")
    if rig.area_m2 is None:
        raise table.error("the log is of the whole collector, so its area is needed (--area)")
    return power / rig.area_m2, notes


def _power_from_flow_w(table: LogColumns, rig: Rig) -> tuple[FloatArray, list[str]]:
    """Return the power rho V cp (T_out - T_in), Helgesson's eq. 7.2, and notes on the fluid."""
    flow_kg_s = table.values("flow")
    water = []
    if rig.specific_heat_j_kg_k == Rig.specific_heat_j_kg_k:
        water.append(f"{Rig.specific_heat_j_kg_k:g} J/(kg K)")
    if table.unit("flow") not in MASS_FLOWS:
        flow_kg_s = flow_kg_s * rig.density_kg_m3
        if rig.density_kg_m3 == Rig.density_kg_m3:
            water.append(f"{Rig.density_kg_m3:g} kg/m³")
    rise_k = table.values("outlet") - table.values("inlet")
    notes = [f"the fluid is taken as cold water, with {' and '.join(water)}"] if water else []
    return flow_kg_s * rig.specific_heat_j_kg_k * rise_k, notes
