"""Give the solar-weighted reflectance of every spectrum.

Each is weighted over what it covers; coverage is that part's share of the solar weight. A value
marked as partial cannot be compared with others.

Example:
  sunconic weigh sphere.csv conic.csv --method 5nm
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.outputs import MOST_IN_LEGEND, add_plot_option, figure_saved_to
from portal.cli.paths import read_each
from portal.cli.reflectance import (
    Reflectance,
    add_spectrum_options,
    read_all,
    read_one,
    weighting_from,
)
from portal.cli.report import Report, add_json_option, table

if TYPE_CHECKING:
    from sunconic.optics import SolarWeighted, Weighting


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="files or folders")
    parser.add_argument("--series", metavar="NAME", help="only this series, by name or number")
    relative = parser.add_argument_group("for relative scans")
    for option, what in [
        ("--reference", "the reference mirror's certified spectrum"),
        ("--zero", "the 0 %% baseline scan"),
        ("--full", "the 100 %% baseline scan"),
    ]:
        relative.add_argument(option, type=Path, metavar="FILE", help=what)
    add_spectrum_options(parser)
    add_plot_option(parser, "the spectra over the irradiance")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    weighting, warnings = weighting_from(args)
    curves = {}
    for role in ("reference", "zero", "full"):
        if path := getattr(args, role):
            given = read_one(path, None, args)
            curves[role] = (given.series.wavelength_nm, given.series.value)
            warnings += given.labelled()

    def weigh_file(path: Path) -> list[tuple[Reflectance, SolarWeighted]]:
        spectra, left_out = (
            ([read_one(path, args.series, args)], []) if args.series else read_all(path, args)
        )
        pairs = [_weigh(each, curves, weighting) for each in spectra]
        warnings.extend(left_out)
        warnings.extend(text for each, result in pairs for text in each.labelled(*result.warnings))
        return pairs

    weighed = [pair for file in read_each(args.files, weigh_file, args, warnings) for pair in file]
    if args.plot:
        _plot(weighed, weighting, args.plot)
    data = {"results": [_data(*pair) for pair in weighed]}
    headings = ["file", "series", "solar-weighted (%)", "coverage (%)", ""]
    return Report(data, table(headings, [_row(*pair) for pair in weighed], labels=2), warnings)


def _weigh(
    spectrum: Reflectance, curves: dict[str, Any], weighting: Weighting
) -> tuple[Reflectance, SolarWeighted]:
    """Return the spectrum, made absolute by the reference and baseline `curves`, and its value."""
    from sunconic.optics import solar_weighted
    from sunconic.reduction import make_absolute

    with spectrum.blamed():
        made = make_absolute(spectrum.series.wavelength_nm, spectrum.series.value, **curves)
        result = solar_weighted(made.wavelength_nm, made.value, weighting)
    series = replace(spectrum.series, wavelength_nm=made.wavelength_nm, value=made.value)
    return replace(spectrum, series=series, warnings=spectrum.warnings + made.warnings), result


def _data(spectrum: Reflectance, result: SolarWeighted) -> dict[str, Any]:
    return {
        "file": str(spectrum.path),
        "series": spectrum.series.name,
        "solar_weighted": result.value,
        "coverage": result.coverage,
        "partial": result.partial,
        "warnings": [*spectrum.warnings, *result.warnings],
    }


def _row(spectrum: Reflectance, result: SolarWeighted) -> list[str]:
    return [
        str(spectrum.path),
        spectrum.series.name,
        f"{100 * result.value:.3f}",
        f"{100 * result.coverage:.1f}",
        "partial" if result.partial else "",
    ]


def _plot(
    weighed: list[tuple[Reflectance, SolarWeighted]], weighting: Weighting, path: Path
) -> None:
    with figure_saved_to(path) as figure:
        panel = figure.subplots()
        lines = [panel.plot(s.series.wavelength_nm, 100 * s.series.value)[0] for s, _ in weighed]
        names = [f"{s.label[-48:]}: {100 * result.value:.2f} %" for s, result in weighed]
        grid_nm, irradiance = weighting.grid
        sun = panel.fill_between(grid_nm, 60 * irradiance / irradiance.max(), color="0.88", lw=0)
        panel.set(xlabel="Wavelength (nm)", ylabel="Reflectance (%)", xlim=weighting.range_nm)
        panel.set_ylim(0, min(panel.get_ylim()[1], 135))
        if len(weighed) <= MOST_IN_LEGEND:
            figure.legend(
                [*lines, sun],
                [*names, "Irradiance (relative)"],
                loc="outside lower center",
                ncols=2,
                fontsize="small",
            )
