"""Options and output shared by the commands for non-tracking collectors."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.place import add_site_options
from sunconic.errors import InputError, naming

if TYPE_CHECKING:
    from sunconic.collectors import BeamOptics, Coefficient, Orientation
    from sunconic.fields import Site

MODEL_LABELS = {
    "single_b0": "single b0",
    "product": "product",
    "glazing_reflector": "glazing × reflector",
}
ESTIMATE_HEADINGS = ("value", "standard uncertainty", "95 % interval")


def estimate_cells(estimate: Coefficient, decimals: int, scale: float = 1) -> list[str]:
    """Return an estimate's table cells, one for each of `ESTIMATE_HEADINGS`."""

    def text(number: float) -> str:
        return f"{number * scale:z.{decimals}f}"

    if estimate.standard_uncertainty is None or estimate.interval is None:
        return [text(estimate.value), "", ""]
    interval = " to ".join(map(text, estimate.interval))
    return [text(estimate.value), text(estimate.standard_uncertainty), interval]


def add_placement_options(parser: argparse.ArgumentParser, title: str, axis: str = "") -> None:
    """Add the options for a collector's site and orientation, as a group called `title`.

    If `axis` is given, add `--axis` too, with that default.
    """
    group = parser.add_argument_group(title)
    add_site_options(group)
    group.add_argument("--tilt", type=float, metavar="DEG", help="from the horizontal")
    group.add_argument(
        "--azimuth",
        type=float,
        metavar="DEG",
        help="clockwise from north (default: facing the equator)",
    )
    if axis:
        group.add_argument(
            "--axis",
            choices=("horizontal", "slope"),
            help=f"how the troughs or tubes run (default: {axis})",
        )
    parser.set_defaults(axis=axis or "horizontal")


def orientation_from(args: argparse.Namespace, site: Site) -> Orientation:
    from sunconic.collectors import Orientation

    if args.tilt is None:
        raise InputError("the collector's --tilt is needed")
    equator_deg = 180 if site.latitude_deg >= 0 else 0
    return Orientation(args.tilt, equator_deg if args.azimuth is None else args.azimuth, args.axis)


def add_optics_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("beam optics: --eta0b and --b0, or --longitudinal")
    group.add_argument("--eta0b", type=float, help="zero-loss efficiency for beam radiation")
    group.add_argument("--b0", type=float, help="the glazing's modifier coefficient")
    group.add_argument(
        "--longitudinal",
        type=Path,
        metavar="FILE",
        help="table of incidence_deg and efficiency, measured along the axis",
    )
    group.add_argument(
        "--transverse",
        type=Path,
        metavar="FILE",
        help="table of transverse_deg and efficiency, measured across it (default: a flat plate)",
    )


def optics_from(args: argparse.Namespace) -> BeamOptics:
    from sunconic.collectors import BeamOptics, fit_glazing, with_reflector
    from sunconic.collectors.curve_files import read_efficiency_curve

    if [args.eta0b, args.b0].count(None) != (2 if args.longitudinal else 0):
        raise InputError("give either --eta0b and --b0, or --longitudinal")
    if path := args.longitudinal:
        curve = read_efficiency_curve(path)
        with naming(path):
            fit = fit_glazing(curve.angle_deg, curve.value)
            warnings = (*curve.warnings, *fit.warnings)
            optics = BeamOptics(fit.tau_alpha_normal.value, fit.b0.value, warnings=warnings)
    else:
        optics = BeamOptics(args.eta0b, args.b0)
    if path := args.transverse:
        curve = read_efficiency_curve(path, transverse=True)
        optics = replace(optics, warnings=(*optics.warnings, *curve.warnings))
        with naming(path):
            optics = with_reflector(optics, curve.angle_deg, curve.value)
    return optics
