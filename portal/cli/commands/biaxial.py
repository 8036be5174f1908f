"""Compare three angle modifiers of an asymmetric collector.

Derives the reflector's factor from zero-loss efficiencies measured along and across the axis, and
gives the single-b0, product and glazing-times-reflector modifiers at any pair of projected angles.

Examples:
  sunconic biaxial --longitudinal along.csv --transverse across.csv --at 45 45
  sunconic biaxial --eta0b 0.792 --b0 0.2 --at 45 45 --at 0 60
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.collectors import MODEL_LABELS, add_optics_options, optics_from
from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.report import Report, add_json_option, facts, table

if TYPE_CHECKING:
    from sunconic.collectors import BeamOptics

USUAL_ANGLES_DEG = [(across, along) for along in (0, 45) for across in (-45, 0, 45)]
ANGLES = ("transverse_deg", "longitudinal_deg", "incidence_deg")


def configure(parser: argparse.ArgumentParser) -> None:
    add_optics_options(parser)
    parser.add_argument(
        "--at",
        type=float,
        nargs=2,
        action="append",
        metavar=("TRANSVERSE", "LONGITUDINAL"),
        help="projected angles in degrees at which to give the modifiers; may be repeated",
    )
    add_plot_option(parser, "the reflector's factor and the three modifiers")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    optics = optics_from(args)
    results = [_result(optics, *pair) for pair in args.at or USUAL_ANGLES_DEG]
    sections = [facts({"eta0b": f"{optics.eta0b:.4f}", "b0 of the glazing": f"{optics.b0:.4f}"})]
    reflector = None
    if curve := optics.reflector:
        reflector = {"transverse_deg": curve.angle_deg, "factor": curve.value}
        points = zip(curve.angle_deg, curve.value, strict=True)
        rows = [[f"{angle:g}", f"{factor:.3f}"] for angle, factor in points]
        sections.append(table(["transverse (°)", "reflector's factor"], rows, labels=0))
    headings = [name.replace("_deg", " (°)") for name in ANGLES] + list(MODEL_LABELS.values())
    rows = [
        [f"{result[name]:.1f}" for name in ANGLES]
        + [f"{result['modifier'][model]:.3f}" for model in MODEL_LABELS]
        for result in results
    ]
    sections.append(table(headings, rows, labels=0))
    if args.plot:
        _plot(optics, args.plot)
    data = {"eta0b": optics.eta0b, "b0": optics.b0, "reflector": reflector, "results": results}
    return Report(data, "\n\n".join(sections), optics.warnings)


def _result(optics: BeamOptics, transverse_deg: float, longitudinal_deg: float) -> dict[str, Any]:
    from sunconic.collectors import ProjectedAngles

    angles = ProjectedAngles.from_projections(transverse_deg, longitudinal_deg)
    modifier = {model: float(optics.modifier(angles, model)) for model in MODEL_LABELS}
    return {
        **{name: float(getattr(angles, name)) for name in ANGLES},
        "modifier": modifier,
        "efficiency": {model: optics.eta0b * value for model, value in modifier.items()},
    }


def _plot(optics: BeamOptics, path: Path) -> None:
    import numpy as np

    from sunconic.collectors import ProjectedAngles

    transverse_deg = np.linspace(-90, 90, 361)
    angles = ProjectedAngles.from_projections(transverse_deg, 45)
    with figure_saved_to(path) as figure:
        factor, modifiers = figure.subplots(1, 2, sharex=True, sharey=True)
        if curve := optics.reflector:
            factor.plot(transverse_deg, curve.at(transverse_deg), color="C2")
            factor.plot(curve.angle_deg, curve.value, "o", color="C2")
        else:
            factor.axhline(1, color="C2")
        for (model, label), style in zip(MODEL_LABELS.items(), (":", "--", "-"), strict=True):
            modifiers.plot(transverse_deg, optics.modifier(angles, model), style, label=label)
        factor.set(title="Reflector's factor", xticks=range(-90, 91, 30))
        modifiers.set(title="Modifier at 45° longitudinal")
        figure.supxlabel("Transverse angle (°)", fontsize="medium")
        figure.legend(loc="outside upper right", ncols=3)
