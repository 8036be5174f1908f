"""Fit the dynamic collector model to an outdoor test's log.

  q = eta0b K(theta) Ib + eta0d Id - k1 dT - k2 dT^2 - capacity dTm/dt

LOG has the columns time; beam, global or dni; diffuse; ambient_c; inlet_c and outlet_c, or mean_c;
power or flow, with a unit such as power_w_m2 or flow (l/h); and incidence_deg, unless the site is
given. Irradiances other than dni are in the collector's plane. A fine log is averaged over ten
minutes, since the model leaves out the time that the fluid takes through the collector.

Example:
  sunconic collector-test log.csv --area 13.1 --latitude 60.6 --longitude 17.4 --tilt 45 \\
      --utc-offset 1 --plot test.png
"""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.collectors import (
    ESTIMATE_HEADINGS,
    add_placement_options,
    estimate_cells,
    orientation_from,
)
from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.paths import names_of, read_each
from portal.cli.place import site_from
from portal.cli.report import Report, add_json_option, table
from sunconic.errors import naming

if TYPE_CHECKING:
    from sunconic.collectors import DynamicFit, Rig

UNITS_AND_DECIMALS = {"k1": ("W/(m² K)", 3), "k2": ("W/(m² K²)", 4), "capacity": ("J/(m² K)", 0)}
MOST_DAYS_DRAWN = 12


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "logs",
        nargs="+",
        type=Path,
        metavar="LOG",
        help="a table, or several or a folder of one test",
    )
    parser.add_argument(
        "--date-order",
        choices=("day-first", "month-first", "year-first"),
        help="for dates such as 01/06/2024",
    )
    model = parser.add_argument_group("model")
    model.add_argument(
        "--b0-breaks",
        type=float,
        nargs="+",
        default=[],
        metavar="DEG",
        help="fit one b0 for each range of incidence angles between these",
    )
    model.add_argument(
        "--without",
        nargs="+",
        default=[],
        choices=("b0", "eta0d", "k2", "capacity"),
        help="hold these parameters at zero",
    )
    model.add_argument(
        "--max-incidence",
        type=float,
        metavar="DEG",
        help="leave out rows with a steeper beam (default: 70)",
    )
    model.add_argument(
        "--step",
        type=float,
        metavar="MINUTES",
        help="average a finer log over this interval; 0 fits its rows as they are (default: 10)",
    )
    power = parser.add_argument_group("for a log of flow, or of power in W")
    power.add_argument("--area", type=float, metavar="M2", help="the collector's area")
    power.add_argument("--density", type=float, metavar="KG/M3", help="(default: 1000)")
    power.add_argument("--specific-heat", type=float, metavar="J/KG/K", help="(default: 4180)")
    add_placement_options(parser, "for a log without incidence angles")
    parser.add_argument("--utc-offset", type=float, metavar="HOURS", help="of the log's clock")
    parser.add_argument(
        "--stamp",
        choices=("start", "middle", "end"),
        help="where in its step a row's time lies (default: middle)",
    )
    add_plot_option(parser, "measured and modelled power, by day and against each other,")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.collectors import CollectorLog, fit_dynamic_model, read_log

    read = partial(read_log, rig=_rig(args), date_order=args.date_order)
    left_out: list[str] = []
    logs = read_each(args.logs, read, args, left_out)
    limit = {} if args.max_incidence is None else {"max_incidence_deg": args.max_incidence}
    step_s = None if args.step is None else 60 * args.step
    with naming(names_of(args.logs, args)):
        log = CollectorLog.joined(logs)
        fit = fit_dynamic_model(
            log, b0_breaks_deg=args.b0_breaks, without=args.without, step_s=step_s, **limit
        )
    if args.plot:
        _plot(fit, args.plot)
    return Report(fit.as_dict(), _text(fit), [*left_out, *fit.warnings])


def _rig(args: argparse.Namespace) -> Rig:
    from sunconic.collectors import Rig

    site = site_from(args)
    given = {
        "area_m2": args.area,
        "density_kg_m3": args.density,
        "specific_heat_j_kg_k": args.specific_heat,
        "site": site,
        "orientation": site and orientation_from(args, site),
        "utc_offset_h": args.utc_offset,
        "stamp": args.stamp,
    }
    return Rig(**{name: value for name, value in given.items() if value is not None})


def _text(fit: DynamicFit) -> str:
    parameters = []
    for name, estimate in fit.parameters.items():
        unit, decimals = UNITS_AND_DECIMALS.get(name, ("", 4))
        parameters.append([name, unit, *estimate_cells(estimate, decimals)])
    days = [
        [day["date"], f"{day['measured_kwh_m2']:.3f}", f"{day['modelled_kwh_m2']:.3f}"]
        for day in fit.days()
    ]
    points = f"means over {fit.step_s / 60:g} min" if fit.averaged else "rows"
    return "\n\n".join(
        [
            table(["parameter", "unit", *ESTIMATE_HEADINGS], parameters, labels=2),
            f"R² {fit.r_squared:.4f}, rms {fit.rms_w_m2:.1f} W/m², from {len(fit.time)} {points}",
            table(["day", "measured (kWh/m²)", "modelled (kWh/m²)"], days),
        ]
    )


def _plot(fit: DynamicFit, path: Path) -> None:
    import numpy as np

    from sunconic.collectors.log import GAP_STEPS

    day = fit.time.astype("datetime64[D]")
    hours = (fit.time - day) / np.timedelta64(1, "h")
    dates = np.unique(day)
    drawn = dates[np.linspace(0, len(dates) - 1, min(len(dates), MOST_DAYS_DRAWN), dtype=int)]
    columns = min(len(drawn), 3)
    rows = -(-len(drawn) // columns)
    with figure_saved_to(path, height_in=3.8 + 1.9 * rows) as figure:
        halves = figure.add_gridspec(2, 1, height_ratios=[1.9 * rows + 0.4, 3.4])
        by_day, against = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
        panels = by_day.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
        for axes, date in zip(panels, drawn, strict=False):
            today = day == date
            gaps = np.flatnonzero(np.diff(hours[today]) * 3600 > GAP_STEPS * fit.step_s) + 1
            axes.plot(hours[today], fit.measured_w_m2[today], ".", markersize=4, label="measured")
            line = (np.insert(each[today], gaps, np.nan) for each in (hours, fit.modelled_w_m2))
            axes.plot(*line, linewidth=1, label="modelled")
            axes.set_title(str(date), fontsize="medium")
        for axes in panels[len(drawn) :]:
            axes.remove()
        by_day.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
        by_day.supxlabel(f"Hour of the day ({len(drawn)} of {len(dates)} days)", fontsize="medium")
        by_day.supylabel("Power (W/m²)", fontsize="medium")
        scatter = against.subplots()
        scatter.axline((0, 0), slope=1, color="grey", linewidth=0.8)
        scatter.plot(fit.measured_w_m2, fit.modelled_w_m2, ".", markersize=3)
        scatter.set(xlabel="Measured (W/m²)", ylabel="Modelled (W/m²)", aspect="equal")
