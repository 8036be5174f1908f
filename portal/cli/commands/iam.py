"""Fit an incidence angle modifier to a cover's reflectance.

CURVE is a table of incidence_deg and reflectance. With --incidence the files hold reflectance
spectra instead, one series for each angle.

Examples:
  sunconic iam clean.csv --plot clean.png
  sunconic iam dusty.csv --before clean.csv
  sunconic iam spectra.csv --incidence 10 30 45 60 --range 350 1000
"""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.collectors import ESTIMATE_HEADINGS, estimate_cells
from portal.cli.outputs import add_output_option, add_plot_option, figure_saved_to, write_columns
from portal.cli.paths import misplaced, names_of, read_each
from portal.cli.reflectance import add_unit_options, read_file
from portal.cli.report import Report, add_json_option, table
from sunconic.errors import InputError, naming

if TYPE_CHECKING:
    from sunconic.collectors import ModifierFit
    from sunconic.collectors.curve_files import MeasuredCurve


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="CURVE", help="a table, or spectra or their folder"
    )
    parser.add_argument(
        "--before",
        type=Path,
        metavar="CURVE",
        help="the same collector when clean or new, for the loss to dust or age",
    )
    parser.add_argument(
        "--max-incidence",
        type=float,
        metavar="DEG",
        help="leave steeper angles out of the fit (default: 70)",
    )
    spectra = parser.add_argument_group("from spectra")
    spectra.add_argument(
        "--incidence", type=float, nargs="+", metavar="DEG", help="each series' angle, in order"
    )
    spectra.add_argument(
        "--range",
        type=float,
        nargs=2,
        metavar=("FROM", "TO"),
        help="in nm (default: 320 2500, or outdoors 350 1000)",
    )
    for plane, owner in {"tilted": "the collector's", "reference": "the white standard's"}.items():
        spectra.add_argument(
            f"--{plane}-irradiance",
            type=Path,
            nargs="+",
            default=[],
            metavar="FILE",
            help=f"outdoors: spectral irradiance on {owner} plane, once or for each angle",
        )
    add_unit_options(parser)
    add_output_option(parser, "--save-curve", "write the spectra's means as a CURVE, for --before")
    add_plot_option(parser, "the fitted line over the points")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.collectors import optical_loss

    name = names_of(args.files, args)
    curve = _from_spectra(args) if args.incidence else _from_table(args)
    fit = _fit(curve, name, args.max_incidence)
    data, warnings, fits = fit.as_dict(), list(fit.warnings), {"measured": fit}
    rows = [
        ["tau_alpha at normal incidence", *estimate_cells(fit.tau_alpha_normal, 4)],
        ["b0", *estimate_cells(fit.b0, 4)],
    ]
    if args.before:
        before = _fit(_read(args.before), str(args.before), args.max_incidence)
        loss = optical_loss(before, fit)
        warnings += [f"{args.before}: {warning}" for warning in before.warnings]
        data |= {"before": before.as_dict(), "loss": loss.as_dict()}
        fits = {"before": before, "after": fit}
        rows += [
            ["loss at normal incidence (%-p)", *estimate_cells(loss.absolute, 2, 100)],
            ["loss (% of the value before)", *estimate_cells(loss.relative, 2, 100)],
            ["change of b0", *estimate_cells(loss.b0_change, 4)],
        ]
    if args.save_curve:
        write_columns(
            args.save_curve, {"incidence_deg": curve.angle_deg, "reflectance": curve.value}
        )
    if args.plot:
        _plot(fits, args.plot)
    summary = f"R² {fit.r_squared:.4f}, from {fit.used.sum()} of {len(fit.used)} points"
    return Report(data, f"{table(['', *ESTIMATE_HEADINGS], rows)}\n\n{summary}", warnings)


def _from_table(args: argparse.Namespace) -> MeasuredCurve:
    if args.files[1:] or args.range or args.tilted_irradiance or args.reference_irradiance:
        raise InputError("give one table of angles, or spectra with their angles in --incidence")
    return _read(args.files[0])


def _read(path: Path) -> MeasuredCurve:
    from sunconic.collectors import read_reflectance_curve

    return read_reflectance_curve(path)


def _from_spectra(args: argparse.Namespace) -> MeasuredCurve:
    from sunconic.collectors.spectra import curve_from_spectra
    from sunconic.readers import read

    warnings: list[str] = []
    # As "fractions", so that an irradiance of 1.6 W/m²/nm is not taken for a percentage.
    tilted, reference = (
        read_each(paths, partial(read, value_unit="fraction"), args, warnings)
        for paths in (args.tilted_irradiance, args.reference_irradiance)
    )
    spectra = read_each(args.files, partial(read_file, args=args), args, warnings)
    curve = curve_from_spectra(spectra, args.incidence, args.range, tilted, reference)
    names = (file.name for file in spectra for _ in file.series)
    for name, angle_deg in zip(names, args.incidence, strict=True):
        warnings += [f"{name}: {text}" for text in misplaced(Path(name), angle_deg)]
    return replace(curve, warnings=(*warnings, *curve.warnings))


def _fit(curve: MeasuredCurve, name: str, max_incidence_deg: float | None) -> ModifierFit:
    from sunconic.collectors import fit_modifier

    limit = {} if max_incidence_deg is None else {"max_incidence_deg": max_incidence_deg}
    with naming(name):
        fit = fit_modifier(curve.angle_deg, curve.value, **limit)
    return replace(fit, warnings=(*curve.warnings, *fit.warnings))


def _plot(fits: dict[str, ModifierFit], path: Path) -> None:
    import numpy as np

    from sunconic.collectors.modifier import excess_path

    with figure_saved_to(path) as figure:
        linear, by_angle = figure.subplots(1, 2)
        for index, (label, fit) in enumerate(fits.items()):
            colour = f"C{index}"
            angle_deg, used = np.abs(fit.incidence_deg), fit.used
            line_deg = np.linspace(0, angle_deg[used].max(), 100)
            for axes, scale in ((linear, excess_path), (by_angle, np.asarray)):
                axes.plot(scale(line_deg), fit.tau_alpha_at(line_deg), color=colour)
                (dots,) = axes.plot(scale(angle_deg[used]), fit.tau_alpha[used], "o", color=colour)
            dots.set_label(f"{label}, b0 = {fit.b0.value:.4f}")
            if not used.all():
                steep = angle_deg[~used], fit.tau_alpha[~used]
                by_angle.plot(*steep, "x", color=colour, label=f"{label}, left out")
        linear.set(xlabel="1/cos θ − 1", ylabel="τα = 1 − reflectance")
        by_angle.set(xlabel="Incidence angle θ (°)")
        figure.legend(loc="outside upper center", ncols=4)
