"""Weight a mirror's reflectance over a solar field's angles.

CURVE has the columns incidence_deg and reflectance, and optionally acceptance_mrad and
standard_uncertainty. Name one collector, and either a weather file or a site for clear sky.

Examples:
  sunconic field curve.csv --collector eurotrough --latitude 37.09 --longitude -2.36
  sunconic field curve.csv --layout layout.csv --aim-height 100 --receiver-size 12 \\
      --weather weather.csv --plot field.png
"""

import argparse
import calendar
import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.outputs import add_output_option, add_plot_option, figure_saved_to
from portal.cli.place import add_site_options, add_weather_option, weather_from
from portal.cli.report import Report, add_json_option, facts, table
from sunconic.errors import InputError

if TYPE_CHECKING:
    from sunconic import fields


def configure(parser: argparse.ArgumentParser) -> None:
    from sunconic.fields import WEIGHTINGS

    parser.add_argument("curve", type=Path, metavar="CURVE", help="a text table or a workbook")
    _add_collector_options(parser)

    group = parser.add_argument_group("sun")
    add_weather_option(group)
    add_site_options(group)
    group.add_argument(
        "--weighting",
        choices=WEIGHTINGS,
        default="energy",
        help="each step counts by the power on the mirror (default), its DNI, or its length",
    )

    parser.add_argument("--by-month", action="store_true", help="also give each month's value")
    for option, what in {
        "--by-heliostat": "each heliostat's value as CSV",
        "--soltrace": "SolTrace's reflectivity table",
        "--sam": "SAM's inputs as JSON",
    }.items():
        add_output_option(parser, option, f"write {what}")
    add_plot_option(parser, "the curve, the angles and a tower's field")
    add_json_option(parser)


def _add_collector_options(parser: argparse.ArgumentParser) -> None:
    from sunconic.fields import Tower
    from sunconic.fields.collectors.named import COLLECTORS, SIZES
    from sunconic.fields.layouts import FIELD_SHAPES

    group = parser.add_argument_group("collector")
    kind = group.add_mutually_exclusive_group(required=True)
    line_focus = [name for name, each in COLLECTORS.items() if each.geometry is not Tower]
    kind.add_argument("--collector", type=str.lower, choices=line_focus, help="a line-focus one")
    kind.add_argument("--layout", type=Path, metavar="FILE", help="heliostats' x, y and z")
    kind.add_argument("--generated", choices=list(FIELD_SHAPES), help="a typical heliostat field")
    for name, size in SIZES.items():
        users = {each.geometry.kind for each in COLLECTORS.values() if name in each.sizes}
        group.add_argument(
            f"--{name.replace('_', '-')}",
            type=float if size.unit else int,
            metavar={"m": "M", "°": "DEG", "": "N"}[size.unit],
            help=f"{' or '.join(sorted(users))}: {size.label.lower()}. {size.hint}",
        )
    for option in ("--tracking-error", "--shape-error"):
        group.add_argument(
            option, type=float, default=0.0, metavar="MRAD", help="taken off the acceptance angle"
        )


def run(args: argparse.Namespace) -> Report:
    from sunconic import fields

    mirror = fields.read_curve(args.curve)
    angles = fields.angle_distribution(_collector(args), weather_from(args), args.weighting)
    result = fields.field_reflectance(mirror, angles)
    data, text = result.as_dict(), _summary(result, angles)
    if args.by_month:
        months = fields.reflectance_by_month(mirror, angles)
        data["by_month"] = [asdict(month) for month in months]
        text += f"\n\n{_month_table(months)}"
    _write_files(args, mirror, angles)
    return Report(data, f"{text}\n\n{fields.NOT_MODELLED}", result.warnings)


def _collector(args: argparse.Namespace) -> "fields.Collector":
    from sunconic import fields
    from sunconic.fields.collectors.named import missing_sizes, named_collector, surplus_sizes

    def spelled(options: list[str]) -> str:
        return " and ".join(f"--{option.replace('_', '-')}" for option in options)

    kind = args.collector or args.generated or "layout"
    chosen = (
        f"--collector {kind}" if args.collector else "--layout" if args.layout else "--generated"
    )
    if missing := missing_sizes(kind, vars(args)):
        raise InputError(f"{chosen} needs {spelled(missing)}")
    if surplus := surplus_sizes(kind, vars(args)):
        raise InputError(f"{chosen} has no use for {spelled(surplus)}")
    layout = args.layout and fields.read_layout(args.layout)
    return named_collector(kind, vars(args), layout)


def _summary(result: "fields.FieldReflectance", angles: "fields.AngleDistribution") -> str:
    uncertainty, normal = result.standard_uncertainty, result.near_normal
    spread = "" if uncertainty is None else f" ± {100 * uncertainty:.2f} %-p (k = 1)"
    return facts(
        {
            "field reflectance": f"{100 * result.reflectance:.2f} %" + spread,
            f"measured at {normal.incidence_deg:g}°": f"{100 * normal.reflectance:.2f} %",
            "difference": f"{100 * result.difference_from_near_normal:+.2f} %-p",
            "mean incidence": f"{result.mean_incidence_deg:.1f}°",
            "acceptance": "{:.1f} to {:.1f} mrad".format(*result.acceptance_mrad),
            "above measured angles": f"{100 * result.share_above_measured:.1f} % of the weight",
            "collector": str(angles.collector),
            "site": str(angles.site),
            "sun": f"{angles.label}, weighted by {angles.weighting}",
        }
    )


def _month_table(months: "list[fields.MonthReflectance]") -> str:
    return table(
        ["month", "weight (%)", "reflectance (%)"],
        [
            [
                calendar.month_abbr[month.month],
                f"{100 * month.share:.1f}",
                "no sun" if month.reflectance is None else f"{100 * month.reflectance:.2f}",
            ]
            for month in months
        ],
    )


def _write_files(
    args: argparse.Namespace, mirror: "fields.ReflectanceTable", angles: "fields.AngleDistribution"
) -> None:
    from sunconic import fields
    from sunconic.fields.figures import draw_field

    if args.by_heliostat:
        args.by_heliostat.write_text(fields.reflectance_by_heliostat(mirror, angles).as_csv())
    if args.soltrace:
        args.soltrace.write_text(fields.soltrace_table(mirror, angles))
    if args.sam:
        args.sam.write_text(json.dumps(fields.sam_inputs(mirror, angles), indent=2) + "\n")
    if args.plot:
        with figure_saved_to(args.plot) as figure:
            draw_field(figure, mirror, angles)
