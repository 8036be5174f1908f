"""Predict hemispherical reflectance at other incidence angles.

A stack of air, cover and metal is calibrated at each wavelength to the spectrum given. The model
uncertainty says how far other stacks that match it equally well would differ. For aluminium
those are thin films, as on enhanced aluminium.

Example:
  sunconic predict sphere.csv --mirror silvered-glass --incidence 30 60
"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.reflectance import add_mirror_option, add_spectrum_options, read_one, weighting_from
from portal.cli.report import Report, add_json_option, table

if TYPE_CHECKING:
    from sunconic.optics import Hemispherical, Weighting

_SPHERE_DEG = 8.0


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="HEMISPHERICAL", help="an unpolarised spectrum")
    parser.add_argument(
        "--incidence",
        nargs="+",
        action="extend",
        type=float,
        required=True,
        metavar="DEG",
        help="the angles to predict, from 0 to 85",
    )
    parser.add_argument("--series", metavar="NAME", help="by name or number, if there are several")
    parser.add_argument(
        "--measured-at",
        type=float,
        metavar="DEG",
        help="the spectrum's incidence angle (default: as the file states, else 8)",
    )
    add_mirror_option(parser)
    add_spectrum_options(parser)
    add_plot_option(parser, "the predicted spectra")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.optics import Cover, Hemispherical, Scan, solar_weighted
    from sunconic.readers.series import contradictions

    weighting, warnings = weighting_from(args)
    spectrum = read_one(args.file, args.series, args)
    series = spectrum.series
    angles_deg = (args.measured_at, series.metadata.incidence_deg, _SPHERE_DEG)
    measured_deg = next(angle for angle in angles_deg if angle is not None)
    with spectrum.blamed():
        measured = solar_weighted(series.wavelength_nm, series.value, weighting)
        scan = Scan(series.wavelength_nm, series.value, measured_deg)
    mirror = Hemispherical(scan, args.mirror, Cover(args.cover_index))
    results = [_predicted(mirror, angle_deg, weighting) for angle_deg in args.incidence]
    doubts = (
        *measured.warnings,
        *mirror.too_dark(weighting),
        *contradictions(series, measured_deg),
    )
    warnings += spectrum.labelled(*doubts)
    title = f"{spectrum.label}: {100 * measured.value:.3f} % at {measured_deg:g}°, {args.mirror}"
    if args.plot:
        _plot(results, mirror, title, args.plot)
    data = {
        "results": results,
        "measured_incidence_deg": measured_deg,
        "coverage": measured.coverage,
        "partial": measured.partial,
    }
    return Report(data, f"{title}\n\n{_table(results)}", warnings)


def _predicted(mirror: Hemispherical, angle_deg: float, weighting: Weighting) -> dict[str, Any]:
    from sunconic.optics import solar_weighted_many

    scan = mirror.predict(angle_deg)
    spectra = [scan.value, *mirror.polarised(angle_deg)]
    unpolarised, s, p = solar_weighted_many(scan.wavelength_nm, spectra, weighting).values
    return {
        "incidence_deg": angle_deg,
        "solar_weighted": unpolarised,
        "model_uncertainty": mirror.model_uncertainty(angle_deg, weighting),
        "solar_weighted_s": s,
        "solar_weighted_p": p,
        "wavelength_nm": scan.wavelength_nm,
        "value": scan.value,
    }


def _table(results: list[dict[str, Any]]) -> str:
    columns = {
        "solar_weighted": "solar-weighted (%)",
        "model_uncertainty": "model uncertainty (%-p)",
        "solar_weighted_s": "s (%)",
        "solar_weighted_p": "p (%)",
    }
    rows = [
        [f"{each['incidence_deg']:g}", *(f"{100 * each[key]:.3f}" for key in columns)]
        for each in results
    ]
    return table(["incidence (°)", *columns.values()], rows, labels=0)


def _plot(results: list[dict[str, Any]], mirror: Hemispherical, title: str, path: Path) -> None:
    measured = mirror.scans[0]
    with figure_saved_to(path, height_in=6) as figure:
        spectra, changes = figure.subplots(2, sharex=True, height_ratios=[2, 1])
        for each in results:
            label = f"{each['incidence_deg']:g}° predicted: {100 * each['solar_weighted']:.2f} %"
            spectra.plot(each["wavelength_nm"], 100 * each["value"], label=label)
            changes.plot(each["wavelength_nm"], 100 * (each["value"] - measured.value))
        spectra.plot(measured.wavelength_nm, 100 * measured.value, "k", lw=0.7, label="Measured")
        spectra.set_title(title, loc="left")
        spectra.set_ylabel("Reflectance (%)")
        spectra.legend()
        changes.set(xlabel="Wavelength (nm)", ylabel="Less measured (%-p)")
