"""Give a fixed collector's heat over a year.

The parameters are those that `sunconic collector-test` and `sunconic biaxial` give. Without a
weather file the sky is clear all year, which gives an upper limit.

Example:
  sunconic annual-yield --eta0b 0.792 --b0 0.2 --eta0d 0.705 --k1 2.02 --k2 0.03 \\
      --weather weather.csv --tilt 45 --temperature 25 50 75
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.collectors import (
    MODEL_LABELS,
    add_optics_options,
    add_placement_options,
    optics_from,
    orientation_from,
)
from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.place import add_weather_option, weather_from
from portal.cli.report import Report, add_json_option, table

if TYPE_CHECKING:
    from sunconic.collectors import AnnualYield


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--temperature",
        type=float,
        nargs="+",
        required=True,
        metavar="C",
        help="the fluid's mean operating temperature",
    )
    add_optics_options(parser)
    thermal = parser.add_argument_group("the other parameters")
    thermal.add_argument("--eta0d", type=float, required=True, help="efficiency for diffuse light")
    thermal.add_argument("--k1", type=float, required=True, help="heat loss, W/(m² K)")
    thermal.add_argument("--k2", type=float, default=0, help="heat loss, W/(m² K²) (default: 0)")
    add_placement_options(parser, "site and orientation", axis="horizontal")
    weather = parser.add_argument_group("weather")
    add_weather_option(weather)
    weather.add_argument("--ambient", type=float, metavar="C", help="a constant air temperature")
    weather.add_argument("--albedo", type=float, default=0.2, help="of the ground (default: 0.2)")
    weather.add_argument(
        "--sky",
        choices=("haydavies", "isotropic", "perez"),
        default="haydavies",
        help="the model of diffuse light on a tilted plane (default: haydavies)",
    )
    add_plot_option(parser, "each month's heat")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.collectors import ThermalCollector, annual_yield

    collector = ThermalCollector(optics_from(args), args.eta0d, args.k1, args.k2)
    weather = weather_from(args)
    orientation = orientation_from(args, weather.site)
    options = {"ambient_c": args.ambient, "albedo": args.albedo, "sky": args.sky}
    yields = {
        operating_c: annual_yield(collector, orientation, weather, operating_c, **options)
        for operating_c in args.temperature
    }
    first = yields[args.temperature[0]]
    source = f"{weather.label} at {weather.site}"
    if args.plot:
        _plot(yields, source, args.plot)
    data = {
        "weather": weather.label,
        "irradiation_kwh_m2": first.irradiation_kwh_m2,
        "results": [
            {
                "operating_c": operating_c,
                "yield_kwh_m2": year.yield_kwh_m2,
                "monthly_kwh_m2": year.monthly_kwh_m2,
            }
            for operating_c, year in yields.items()
        ],
    }
    rows = [
        [f"at {operating_c:g} °C", *(f"{year.yield_kwh_m2[model]:.0f}" for model in MODEL_LABELS)]
        for operating_c, year in yields.items()
    ]
    heading = f"{source}: {first.irradiation_kwh_m2:.0f} kWh/m² on the collector's plane"
    text = table(["heat (kWh/m²)", *MODEL_LABELS.values()], rows)
    return Report(data, f"{heading}\n\n{text}", first.warnings)


def _plot(yields: dict[float, AnnualYield], title: str, path: Path) -> None:
    from calendar import month_abbr

    with figure_saved_to(path) as figure:
        axes = figure.subplots()
        for index, (operating_c, year) in enumerate(yields.items()):
            for (model, label), style in zip(MODEL_LABELS.items(), (":", "--", "-"), strict=True):
                name = f"{operating_c:g} °C, {label}"
                months = year.monthly_kwh_m2[model]
                axes.plot(month_abbr[1:], months, style, color=f"C{index}", label=name)
        axes.set(ylabel="Heat in the month (kWh/m²)", ylim=(0, None))
        axes.set_title(title, fontsize="medium")
        figure.legend(loc="outside lower center", ncols=min(len(yields), 3))
