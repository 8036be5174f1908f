"""Give specular and sun-conic reflectance at any acceptance angle.

TABLE holds angle-resolved scatter, with the specular peak: scatter_mrad, and scatter_per_sr as a
share of the incident power. Or it holds reflectance at three or more acceptance angles:
acceptance_mrad and reflectance, measured with a beam of the --divergence given.

Examples:
  sunconic scatter resolved.csv --acceptance 7.5 12.5 --plot scatter.png
  sunconic scatter apertures.csv --divergence 0
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.report import Report, add_json_option, table
from sunconic.errors import InputError, naming

if TYPE_CHECKING:
    from sunconic.arrays import FloatArray
    from sunconic.optics.profiles import Profile

LABELS = {"specular": "specular", "sun_conic": "sun-conic"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", type=Path, metavar="TABLE", help="a text table or a workbook")
    parser.add_argument(
        "--acceptance",
        nargs="+",
        type=float,
        metavar="MRAD",
        help="the half-angles wanted (default: the table's own acceptance angles)",
    )
    parser.add_argument(
        "--divergence",
        type=float,
        metavar="MRAD",
        help="the half-angle of the beam that measured reflectance: 0 is specular, 4.7 sun-conic",
    )
    add_plot_option(parser, "both against the acceptance angle")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    import numpy as np

    from sunconic.optics.profiles import read_profile

    profile = read_profile(args.table)
    with naming(args.table):
        _check_options(profile, args)
        acceptance_mrad = np.asarray(args.acceptance or np.unique(profile.angle_mrad))
        curves = _curves(profile, acceptance_mrad, args)
    warnings = list(profile.warnings)
    low, high = profile.angle_mrad.min(), profile.angle_mrad.max()
    if not profile.per_steradian and (acceptance_mrad.clip(low, high) != acceptance_mrad).any():
        warnings.append(f"Values outside the measured {low:g} to {high:g} mrad are extrapolated.")
    if args.plot:
        _plot(profile, max(acceptance_mrad), args)
    results = [
        {"acceptance_mrad": angle, **{kind: values[index] for kind, values in curves.items()}}
        for index, angle in enumerate(acceptance_mrad)
    ]
    rows = [
        [f"{each['acceptance_mrad']:g}", *(f"{100 * each[kind]:.3f}" for kind in LABELS)]
        for each in results
    ]
    headings = ["acceptance (mrad)", *(f"{label} (%)" for label in LABELS.values())]
    return Report({"results": results}, table(headings, rows, labels=0), warnings)


def _check_options(profile: Profile, args: argparse.Namespace) -> None:
    if profile.per_steradian and (args.divergence or not args.acceptance):
        raise InputError("angle-resolved scatter needs --acceptance, and takes no --divergence")
    if not profile.per_steradian and args.divergence is None:
        raise InputError("give the beam's --divergence: 0 if it is specular, 4.7 if sun-conic")


def _curves(
    profile: Profile, acceptance_mrad: FloatArray, args: argparse.Namespace
) -> dict[str, FloatArray]:
    from sunconic.optics import SUN_MRAD

    return {
        kind: profile.reflectance(acceptance_mrad, from_mrad=args.divergence, to_mrad=beam_mrad)
        for kind, beam_mrad in zip(LABELS, (0, SUN_MRAD), strict=True)
    }


def _plot(profile: Profile, widest_mrad: float, args: argparse.Namespace) -> None:
    import numpy as np

    narrowest_mrad = widest_mrad / 50 if profile.per_steradian else profile.angle_mrad.min()
    acceptance_mrad = np.linspace(narrowest_mrad, widest_mrad, 100)
    with figure_saved_to(args.plot) as figure:
        axes = figure.subplots()
        for kind, values in _curves(profile, acceptance_mrad, args).items():
            axes.plot(acceptance_mrad, 100 * values, label=LABELS[kind])
        if not profile.per_steradian:
            label = f"measured with a beam of {args.divergence:g} mrad"
            axes.plot(profile.angle_mrad, 100 * profile.value, "k.", label=label)
        axes.set(xlabel="Acceptance half-angle (mrad)", ylabel="Reflectance (%)")
        axes.legend()
