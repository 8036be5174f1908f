"""Fit a scatter model to near-specular spectra.

Near-specular files may hold full spectra or a few wavelengths. Several are fitted jointly, each
with its --incidence and --acceptance; one value serves all. The hemispherical spectrum is taken
as it is at the smallest incidence angle, and the mirror stack carries it to the others.

Examples:
  sunconic tis sphere.csv conic.csv --incidence 10
  sunconic tis sphere.csv conic.csv conic_60.csv --incidence 10 60 --acceptance 15 --model coupled
"""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.paths import misplaced, read_each
from portal.cli.reflectance import (
    Reflectance,
    add_mirror_option,
    add_spectrum_options,
    read_all,
    read_one,
    weighting_from,
)
from portal.cli.report import Report, add_json_option, facts, table
from portal.cli.terminal import stage
from sunconic.errors import InputError

if TYPE_CHECKING:
    from sunconic.optics import FitCurve, Hemispherical, Scan, Scatter, ScatterFit, Weighting


def configure(parser: argparse.ArgumentParser) -> None:
    from sunconic.optics import MODELS

    add = parser.add_argument
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    add("hemispherical", type=Path, metavar="HEMISPHERICAL", help="a full spectrum")
    add("conic", nargs="+", type=Path, metavar="CONIC", help="sun-conic or specular reflectance")
    add("--incidence", **several, type=float, required=True, metavar="DEG", help="of CONIC")
    add("--acceptance", **several, type=float, metavar="MRAD", help="half-angle, if they differ")
    add("--model", choices=MODELS, default="tis_e", help="(default: tis_e)")
    add("--scaled", action="store_true", help="also fit a factor up to 1, for a flat loss")
    add("--series", **several, metavar="NAME", help="of CONIC, by name or number")
    add("--hemispherical-series", metavar="NAME", help="of HEMISPHERICAL, by name or number")
    add_mirror_option(parser)
    add_spectrum_options(parser)
    add_plot_option(parser, "data, model and residuals")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.optics import Cover, Hemispherical, Scan, fit_scatter

    weighting, warnings = weighting_from(args)
    sphere = read_one(args.hemispherical, args.hemispherical_series, args)
    conics, scans = _near_specular(args, warnings)
    whole = Scan(sphere.series.wavelength_nm, sphere.series.value, min(args.incidence))
    mirror = Hemispherical(whole, args.mirror, Cover(args.cover_index))
    stage("Fitting")
    fit = fit_scatter(args.model, mirror, scans, scaled=args.scaled, weighting=weighting)
    if fit.scatter is None:
        names = ", ".join(dict.fromkeys(str(each.path) for each in [sphere, *conics]))
        raise InputError(f"{names}: {fit.warnings[0]}")
    warnings += fit.warnings
    for spectrum, scan in zip([sphere, *conics], [whole, *scans], strict=True):
        warnings += _notes(spectrum, scan, weighting)
    for conic, scan in zip(conics, scans, strict=True):
        warnings += [f"{conic.label}: {text}" for text in misplaced(conic.path, scan.incidence_deg)]
    with sphere.blamed():
        settings = [_setting(curve, fit.scatter, mirror, weighting) for curve in fit.curves]
    if args.plot:
        _plot(fit, args.plot)
    data = {
        "model": fit.model,
        "verdict": fit.verdict,
        "sigma_nm": fit.scatter.sigma_nm,
        "sigma_upper_limit_nm": fit.sigma_upper_limit_nm,
        "acceptance_mrad": fit.scatter.reference_mrad if args.acceptance else None,
        "scale": fit.scatter.scale,
        "rms": fit.rms,
        "solar_weighted_model": settings[0]["solar_weighted_model"],
        "parameters": {name: asdict(each) for name, each in fit.parameters.items()},
        "settings": settings,
    }
    return Report(data, f"{_facts(fit, data['acceptance_mrad'])}\n\n{_table(settings)}", warnings)


def _near_specular(
    args: argparse.Namespace, warnings: list[str]
) -> tuple[list[Reflectance], list[Scan]]:
    from sunconic.optics import Scan

    def usable(path: Path) -> Path:
        read_all(path, args)
        return path

    # A folder's other files must be gone before the values of the options are counted out.
    paths = read_each(args.conic, usable, args, warnings) if args.folder_of else args.conic
    count = max(len(paths), len(args.series or []))

    def each[T](values: list[T], what: str) -> list[T]:
        if len(values) not in (1, count):
            raise InputError(
                f"{what} has {len(values)} values for {count} near-specular "
                f"{'spectrum' if count == 1 else 'spectra'}; give one, or one for each"
            )
        return values * (count // len(values))

    places = zip(each(paths, "CONIC"), each(args.series or [None], "--series"), strict=True)
    conics = [read_one(path, name, args) for path, name in places]
    angles = zip(
        each(args.incidence, "--incidence"),
        each(args.acceptance or [None], "--acceptance"),
        strict=True,
    )
    return conics, [
        Scan(conic.series.wavelength_nm, conic.series.value, *setting)
        for conic, setting in zip(conics, angles, strict=True)
    ]


def _notes(spectrum: Reflectance, scan: Scan, weighting: Weighting) -> list[str]:
    from sunconic.optics import solar_weighted
    from sunconic.readers.series import contradictions

    notes = contradictions(spectrum.series, scan.incidence_deg, scan.acceptance_mrad)
    if not scan.discrete:
        with spectrum.blamed():
            notes += solar_weighted(scan.wavelength_nm, scan.value, weighting).warnings
    return spectrum.labelled(*notes)


def _setting(
    curve: FitCurve, scatter: Scatter, mirror: Hemispherical, weighting: Weighting
) -> dict[str, Any]:
    from sunconic.optics import solar_weighted

    acceptance_mrad = curve.acceptance_mrad or scatter.reference_mrad
    model = scatter.near_specular(mirror, curve.incidence_deg, acceptance_mrad)
    return {
        "incidence_deg": curve.incidence_deg,
        "acceptance_mrad": curve.acceptance_mrad,
        "solar_weighted_model": solar_weighted(model.wavelength_nm, model.value, weighting).value,
        "mean_residual": curve.weighted_measured - curve.weighted_modelled,
    }


def _facts(fit: ScatterFit, acceptance_mrad: float | None) -> str:
    from sunconic.optics import MODEL_NAMES

    shown = {"model": MODEL_NAMES[fit.model], "verdict": fit.verdict}
    for name, each in fit.parameters.items():
        spread = "" if each.standard_uncertainty is None else f" ± {each.standard_uncertainty:.2g}"
        shown[name.removesuffix("_nm")] = f"{each.value:.4g}{spread}"
    if fit.sigma_upper_limit_nm is not None:
        shown["sigma"] = f"below {fit.sigma_upper_limit_nm:.2g}"
    shown["sigma"] += f" nm at {acceptance_mrad:g} mrad" if acceptance_mrad else " nm"
    return facts(shown | {"rms": f"{100 * (fit.rms or 0):.3f} %-p"})


def _table(settings: list[dict[str, Any]]) -> str:
    rows = [
        [
            _angles(each["incidence_deg"], each["acceptance_mrad"]),
            f"{100 * each['solar_weighted_model']:.3f}",
            f"{100 * each['mean_residual']:+.3f}",
        ]
        for each in settings
    ]
    return table(["setting", "solar-weighted model (%)", "mean residual (%-p)"], rows)


def _angles(incidence_deg: float, acceptance_mrad: float | None) -> str:
    return f"{incidence_deg:g}°" + (f", {acceptance_mrad:g} mrad" if acceptance_mrad else "")


def _plot(fit: ScatterFit, path: Path) -> None:
    from sunconic.optics import MODEL_NAMES, is_discrete

    with figure_saved_to(path, height_in=6) as figure:
        spectra, residuals = figure.subplots(2, sharex=True, height_ratios=[2, 1])
        first = fit.curves[0]
        spectra.plot(first.wavelength_nm, 100 * first.hemispherical, "0.6", label="Hemispherical")
        for curve in fit.curves:
            label = _angles(curve.incidence_deg, curve.acceptance_mrad)
            (line,) = spectra.plot(curve.wavelength_nm, 100 * curve.modelled, label=label)
            size = 10 if is_discrete(curve.wavelength_nm) else 2
            dots: dict[str, Any] = {"color": line.get_color(), "markersize": size, "alpha": 0.6}
            spectra.plot(curve.wavelength_nm, 100 * curve.measured, ".", **dots)
            difference = curve.measured - curve.modelled
            residuals.plot(curve.wavelength_nm, 100 * difference, ".", **dots)
        title = f"{MODEL_NAMES[fit.model]}, {fit.verdict} fit: data as dots, model as lines"
        spectra.set_title(title, loc="left")
        spectra.set_ylabel("Reflectance (%)")
        spectra.legend()
        residuals.axhline(0, color="0.3", linewidth=0.8)
        residuals.set(xlabel="Wavelength (nm)", ylabel="Data less model (%-p)")
