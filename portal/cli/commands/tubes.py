"""Compare a day's beam power into a flat plate and into tubes.

CURVE is a table of transmittance against incidence_deg, or against elevation_deg if its angles are
measured from the surface. Without a site, a steady 1000 W/m² crosses the tubes from 06:00 to 18:00.
With a site and a date the sky is clear.

Examples:
  sunconic tubes glass.csv --diameter 58 --pitch 75
  sunconic tubes glass.csv --latitude 47.6 --longitude 19.4 --tilt 45 --date 2024-06-21
"""

import argparse
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.collectors import add_placement_options, orientation_from
from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.place import site_from
from portal.cli.report import Report, add_json_option, table
from sunconic.errors import InputError, naming

if TYPE_CHECKING:
    from sunconic.arrays import FloatArray
    from sunconic.collectors.day import SunDay

LABELS = {"flat_plate": "flat plate", "tubes": "tubes"}
STEPS_IN_AN_HOUR = 6


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("curve", type=Path, metavar="CURVE", help="a text table or a workbook")
    parser.add_argument("--column", metavar="NAME", help="the transmittance's column or sample")
    parser.add_argument(
        "--diameter", type=float, default=58, metavar="MM", help="of a tube (default: 58)"
    )
    parser.add_argument(
        "--pitch", type=float, default=75, metavar="MM", help="from centre to centre (default: 75)"
    )
    add_placement_options(parser, "a clear day at a site", axis="slope")
    parser.add_argument("--date", type=iso_date, metavar="YYYY-MM-DD", help="that day")
    add_plot_option(parser, "both powers through the day")
    add_json_option(parser)


def iso_date(text: str) -> date:
    return date.fromisoformat(text)


def run(args: argparse.Namespace) -> Report:
    from sunconic.collectors import Glass, flat_plate_share, tube_share
    from sunconic.collectors.curve_files import read_transmittance_curve

    curve = read_transmittance_curve(args.curve, column=args.column)
    with naming(args.curve):
        glass = Glass.measured(curve.angle_deg, curve.value)
    day, sun = _day(args)
    powers = {
        "flat_plate": day.dni_w_m2 * flat_plate_share(day.angles, glass),
        "tubes": day.dni_w_m2 * tube_share(day.angles, glass, args.diameter, args.pitch),
    }
    title = f"{sun}; tubes of {args.diameter:g} mm, {args.pitch:g} mm apart"
    if args.plot:
        _plot(day, powers, title, args.plot)
    warnings = [*curve.warnings, *glass.warnings]
    data = {
        "sun": sun,
        **{f"{kind}_kwh_m2": day.energy_kwh_m2(power) for kind, power in powers.items()},
        "solar_time_h": day.solar_time_h,
        "incidence_deg": day.angles.incidence_deg,
        "transverse_deg": day.angles.transverse_deg,
        **{f"{kind}_w_m2": power for kind, power in powers.items()},
    }
    return Report(data, f"{title}\n\n{_hourly(day, powers)}", warnings)


def _day(args: argparse.Namespace) -> tuple[SunDay, str]:
    from sunconic.collectors.day import SunDay
    from sunconic.fields import clear_sky

    site = site_from(args)
    if site is None and all(value is None for value in (args.date, args.tilt, args.azimuth)):
        return SunDay.across_the_tubes(), "A steady 1000 W/m² across the tubes"
    if site is None or args.date is None:
        raise InputError("a day at a site needs --latitude, --longitude, --tilt and --date")
    orientation = orientation_from(args, site)
    day = SunDay.from_weather(clear_sky(site), args.date, orientation)
    return day, f"Clear sky on {args.date:%d %B} at {site}"


def _hourly(day: SunDay, powers: dict[str, FloatArray]) -> str:
    rows = [
        [
            "{:02}:{:02}".format(*divmod(round(day.solar_time_h[step] * 60), 60)),
            f"{day.angles.incidence_deg[step]:.1f}",
            *(f"{power[step]:.0f}" for power in powers.values()),
        ]
        for step in range(0, len(day.step_h), STEPS_IN_AN_HOUR)
    ]
    total = ["day (kWh/m²)", "", *(f"{day.energy_kwh_m2(power):.3f}" for power in powers.values())]
    headings = ["solar time", "incidence (°)", *(f"{label} (W/m²)" for label in LABELS.values())]
    return table(headings, [*rows, total])


def _plot(day: SunDay, powers: dict[str, FloatArray], title: str, path: Path) -> None:
    with figure_saved_to(path) as figure:
        axes = figure.subplots()
        for kind, power in powers.items():
            label = f"{LABELS[kind]}, {day.energy_kwh_m2(power):.2f} kWh/m²"
            axes.plot(day.solar_time_h, power, label=label)
        axes.set(xlabel="Mean solar time (h)", ylabel="Beam power through the glass (W/m²)")
        axes.set_title(title, fontsize="medium")
        axes.legend()
