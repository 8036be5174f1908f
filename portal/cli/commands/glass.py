"""Find a glass's n and k, and the mirror that it would make.

The two spectra are the near-normal reflectance and transmittance of an uncoated slab. The mirror
is this glass with Rakić's silver behind it, which is darker than the best mirrors' silver.

Example:
  sunconic glass slab_r.csv slab_t.csv --thickness 4 --mirror-thickness 2 --incidence 10 60
"""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import catch_warnings

from portal.cli.outputs import add_output_option, add_plot_option, figure_saved_to, write_columns
from portal.cli.reflectance import add_spectrum_options, read_one, weighting_from
from portal.cli.report import Report, add_json_option, facts, table
from sunconic.errors import InputWarning, naming

if TYPE_CHECKING:
    from sunconic.optics import Glass

_QUOTED_NM = 550


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("reflectance", type=Path, metavar="REFLECTANCE", help="the slab's spectrum")
    add("transmittance", type=Path, metavar="TRANSMITTANCE", help="likewise; may be the same file")
    add("--series", nargs=2, default=(None, None), metavar=("R", "T"), help="by name or number")
    add("--thickness", type=float, required=True, metavar="MM", help="of the slab")
    add("--mirror-thickness", type=float, metavar="MM", help="of its glass (default: the slab's)")
    angles = "of the mirror (default: 8 30 60)"
    add("--incidence", nargs="+", type=float, default=(8, 30, 60), metavar="DEG", help=angles)
    add_spectrum_options(parser)
    add_output_option(parser, "--save-constants", "write n and k at each wavelength as CSV")
    add_plot_option(parser, "n and k")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.optics import solar_weighted

    weighting, warnings = weighting_from(args)
    glass = _glass(args, warnings)
    thickness_mm = args.thickness if args.mirror_thickness is None else args.mirror_thickness
    results = []
    for angle_deg in args.incidence:
        spectrum = glass.silvered(thickness_mm, angle_deg).mean(axis=0)
        with naming(args.reflectance):
            weighted = solar_weighted(glass.wavelength_nm, spectrum, weighting)
        results.append({"incidence_deg": angle_deg, "solar_weighted": weighted.value})
        warnings += [warning for warning in weighted.warnings if warning not in warnings]
    constants = {"wavelength_nm": glass.wavelength_nm, "n": glass.n, "k": glass.k}
    if args.save_constants:
        write_columns(args.save_constants, constants)
    if args.plot:
        _plot(glass, args.plot)
    terms = glass.sellmeier
    summary = {
        f"n at {_QUOTED_NM} nm": f"{terms.index(_QUOTED_NM):.4f}",
        "Sellmeier A, B1, B2": f"{terms.a:.5g}, {terms.b1:.5g}, {terms.b2:.5g}",
        "Sellmeier C1, C2": f"{terms.c1_um2:.5g}, {terms.c2_um2:.5g} µm²",
    }
    rows = [[f"{r['incidence_deg']:g}", f"{100 * r['solar_weighted']:.3f}"] for r in results]
    headings = ["incidence (°)", f"silvered at {thickness_mm:g} mm, solar-weighted (%)"]
    data = {**constants, "sellmeier": asdict(terms), "results": results}
    return Report(data, f"{facts(summary)}\n\n{table(headings, rows, labels=0)}", warnings)


def _glass(args: argparse.Namespace, warnings: list[str]) -> Glass:
    import numpy as np

    from sunconic.optics import glass_from_slab
    from sunconic.optics.sampling import covers
    from sunconic.readers.series import TAKEN_AS_REFLECTANCE

    reflected = read_one(args.reflectance, args.series[0], args)
    passed = read_one(args.transmittance, args.series[1], args)
    warnings += reflected.labelled()
    warnings += [each for each in passed.labelled() if TAKEN_AS_REFLECTANCE not in each]
    r, t = reflected.series, passed.series
    shared = covers(t.wavelength_nm, r.wavelength_nm)
    wavelength_nm = r.wavelength_nm[shared]
    transmittance = np.interp(wavelength_nm, t.wavelength_nm, t.value)
    with (
        naming(f"{reflected.label} and {passed.label}"),
        catch_warnings(action="ignore", category=InputWarning),  # the report carries them
    ):
        glass = glass_from_slab(wavelength_nm, r.value[shared], transmittance, args.thickness)
    warnings += glass.warnings
    return glass


def _plot(glass: Glass, path: Path) -> None:
    wavelength_nm = glass.wavelength_nm
    with figure_saved_to(path, height_in=6) as figure:
        index, extinction = figure.subplots(2, sharex=True)
        index.plot(wavelength_nm, glass.n, ".", markersize=3, label="From the slab")
        index.plot(wavelength_nm, glass.sellmeier.index(wavelength_nm), label="Sellmeier fit")
        index.set_ylabel("Refractive index n")
        index.legend()
        extinction.plot(wavelength_nm, glass.k, ".", markersize=3)
        extinction.set(xlabel="Wavelength (nm)", ylabel="Extinction coefficient k")
        if (glass.k > 0).any():
            extinction.set_yscale("log", nonpositive="mask")
            extinction.yaxis.set_major_formatter("{x:.0e}")  # the style turns mathtext off
            extinction.yaxis.set_minor_formatter("")
