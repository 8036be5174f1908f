"""Compute a mirror's effective reflectance over a year in a solar field.

CURVE has the columns incidence_deg and reflectance, and optionally acceptance_mrad,
standard_uncertainty and hemispherical. Name one collector, and either a weather file or a site
for clear sky. The effective reflectance is the value for a plant model. The angle-weighted mean
beside it takes the receiver as a sharp-edged cone.

Examples:
  sunconic field curve.csv --collector eurotrough --latitude 37.09 --longitude -2.36
  sunconic field curve.csv --layout layout.csv --aim-height 100 --receiver-size 12 \\
      --weather weather.csv --slope-error 1.5 --cleanliness 0.95 --plot field.png
"""

import argparse
import calendar
import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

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

    group = parser.add_argument_group("soiling")
    group.add_argument(
        "--cleanliness",
        type=float,
        metavar="FRACTION",
        help="a reading of the soiled mirror over the clean one, such as 0.95 (default: clean)",
    )
    group.add_argument(
        "--cleanliness-angle",
        type=float,
        metavar="DEG",
        help="the incidence angle of that reading (default: 15)",
    )

    parser.add_argument("--by-month", action="store_true", help="also give each month's value")
    for option, what in {
        "--by-heliostat": "each heliostat's value as CSV",
        "--soltrace-optics": "an optics file for SolTrace to import",
        "--soltrace": "the angle-weighted mean by incidence as CSV, which SolTrace cannot load",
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
        as_number: dict[str, Any] = {
            "type": float if size.unit else int,
            "metavar": {"m": "M", "°": "DEG", "": "N"}[size.unit],
        }
        group.add_argument(
            _option(name),
            **({"type": str.lower, "choices": size.choices} if size.choices else as_number),
            help=f"{' or '.join(sorted(users))}: {size.label.lower()}. {size.hint}",
        )
    group.add_argument(
        "--slope-error",
        type=float,
        metavar="MRAD",
        help="standard deviation of the mirror's normal, per axis (default: a typical one)",
    )
    for option in ("--tracking-error", "--shape-error"):
        group.add_argument(
            option,
            type=float,
            default=0.0,
            metavar="MRAD",
            help="of the reflected ray; the angle-weighted mean takes it off the acceptance angle",
        )


def run(args: argparse.Namespace) -> Report:
    from sunconic import fields

    cleanliness = _cleanliness(args)
    mirror = fields.read_curve(args.curve)
    angles = fields.angle_distribution(_collector(args), weather_from(args), args.weighting)
    result = fields.field_reflectance(mirror, angles, cleanliness=cleanliness)
    data, text = result.as_dict(), _summary(result, angles, cleanliness)
    if args.by_month:
        months = fields.reflectance_by_month(mirror, angles, cleanliness=cleanliness)
        data["by_month"] = [asdict(month) for month in months]
        text += f"\n\n{_month_table(months)}"
    _write_files(args, mirror, angles, cleanliness)
    warnings = result.warnings if args.json else _with_effects(result)
    return Report(data, f"{text}\n\n{fields.NOT_MODELLED}", warnings)


def _option(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _cleanliness(args: argparse.Namespace) -> fields.Cleanliness | None:
    from sunconic.fields import Cleanliness

    if args.cleanliness_angle is None:
        return None if args.cleanliness is None else Cleanliness(args.cleanliness)
    if args.cleanliness is None:
        raise InputError("--cleanliness-angle needs --cleanliness")
    return Cleanliness(args.cleanliness, args.cleanliness_angle)


def _collector(args: argparse.Namespace) -> fields.Collector:
    from sunconic import fields
    from sunconic.fields.collectors.named import missing_sizes, named_collector, surplus_sizes

    def spelled(options: list[str]) -> str:
        return " and ".join(map(_option, options))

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


def _summary(
    result: fields.FieldReflectance,
    angles: fields.AngleDistribution,
    cleanliness: fields.Cleanliness | None,
) -> str:
    effective = _value(
        result.effective_reflectance, result.effective_uncertainty, result.effective_open_downward
    )
    mean = _value(result.reflectance, result.standard_uncertainty, result.open_downward)
    soiling = "a clean mirror"
    if cleanliness:
        soiling = (
            f"{result.field_cleanliness:.3f} over the year, from {cleanliness.reading:g} at "
            f"{cleanliness.incidence_deg:g}°; in the effective value only"
        )
    acceptance = "{:.1f} to {:.1f} mrad".format(*result.acceptance_mrad)
    if result.share_outside_acceptance is None:
        acceptance += "; the curve states none, and is taken to hold for each"
    normal = result.near_normal
    return facts(
        {
            "effective reflectance": effective,
            "angle-weighted mean": mean,
            f"measured at {normal.incidence_deg:g}°": f"{100 * normal.reflectance:.2f} %",
            "mean minus measured": f"{100 * result.difference_from_near_normal:+.2f} %-p",
            "cleanliness": soiling,
            "slope error": f"{result.slope_error_mrad:g} mrad",
            **({"taken as typical": _assumed(result)} if result.assumed else {}),
            "mean incidence": f"{result.mean_incidence_deg:.1f}°",
            "acceptance": acceptance,
            "above measured angles": f"{100 * result.share_above_measured:.1f} % of the weight",
            "collector": str(angles.collector),
            "site": str(angles.site),
            "sun": f"{angles.label}, weighted by {angles.weighting}",
        }
    )


def _value(reflectance: float, uncertainty: float | None, is_open: bool) -> str:
    spread = "" if uncertainty is None else f" ± {100 * uncertainty:.2f} %-p (k = 1)"
    return f"{100 * reflectance:.2f} %{spread}" + (", open downward" if is_open else "")


def _assumed(result: fields.FieldReflectance) -> str:
    """Return the typical values that were taken, as the options that would replace them."""
    from sunconic.fields.collectors.named import SIZES

    names = {size.parameter: name for name, size in SIZES.items()}
    names["slope_error_mrad"] = "slope_error"
    return " ".join(
        f"{_option(names[parameter])} {value if isinstance(value, str) else format(value, 'g')}"
        for parameter, value in result.assumed.items()
    )


def _with_effects(result: fields.FieldReflectance) -> list[str]:
    """Return the warnings, each led by how far its cause may move the effective reflectance."""

    def size(effect: float | None) -> str:
        if effect is None:
            return ""
        return "(under 0.01 %-p) " if effect < 1e-4 else f"(about {100 * effect:.2f} %-p) "

    pairs = zip(result.warnings, result.warning_effects, strict=True)
    return [size(effect) + text for text, effect in pairs]


def _month_table(months: list[fields.MonthReflectance]) -> str:
    def percent(value: float | None) -> str:
        return "no sun" if value is None else f"{100 * value:.2f}"

    return table(
        ["month", "effective (%)", "its weight (%)", "angle-weighted (%)", "its weight (%)"],
        [
            [
                calendar.month_abbr[month.month],
                percent(month.effective_reflectance),
                f"{100 * month.effective_share:.1f}",
                percent(month.reflectance),
                f"{100 * month.share:.1f}",
            ]
            for month in months
        ],
    )


def _write_files(
    args: argparse.Namespace,
    mirror: fields.ReflectanceTable,
    angles: fields.AngleDistribution,
    cleanliness: fields.Cleanliness | None,
) -> None:
    from sunconic import fields
    from sunconic.fields.figures import draw_field

    if args.by_heliostat:
        each = fields.reflectance_by_heliostat(mirror, angles, cleanliness=cleanliness)
        args.by_heliostat.write_text(each.as_csv())
    if args.soltrace:
        args.soltrace.write_text(fields.soltrace_table(mirror, angles))
    if args.soltrace_optics:
        args.soltrace_optics.write_text(
            fields.soltrace_optics(mirror, angles, cleanliness=cleanliness, name=args.curve.stem)
        )
    if args.sam:
        inputs = fields.sam_inputs(mirror, angles, cleanliness=cleanliness)
        args.sam.write_text(json.dumps(inputs, indent=2) + "\n")
    if args.plot:
        with figure_saved_to(args.plot) as figure:
            draw_field(figure, mirror, angles, cleanliness)
