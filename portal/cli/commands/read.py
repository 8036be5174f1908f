"""Show the spectra in a file, as a site would read them.

The format is told from the content. Percent becomes fractions and the axis becomes nm.

Example:
  sunconic read sphere.csv --plot sphere.png
"""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.outputs import MOST_IN_LEGEND, add_plot_option, figure_saved_to
from portal.cli.paths import read_each
from portal.cli.reflectance import add_unit_options, read_file
from portal.cli.report import Report, add_json_option, table

if TYPE_CHECKING:
    from sunconic.readers import Series, SpectrumFile


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="exports, tables, ZIPs or folders"
    )
    parser.add_argument("--series", metavar="NAME", help="only this series, by name or number")
    add_unit_options(parser)
    add_plot_option(parser, "the spectra")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    def read(path: Path) -> tuple[SpectrumFile, list[Series]]:
        file = read_file(path, args)
        return file, [file.select(args.series)] if args.series else list(file.series)

    warnings: list[str] = []
    files = read_each(args.files, read, args, warnings)
    if len(args.files) > 1 or args.folder_of:
        return _report_on_several(files, warnings, args)
    ((file, chosen),), name = files, args.files[0].name
    if args.plot:
        _plot(chosen, name, args.plot)
    data = {"format": file.format, "series": [_data(s) for s in chosen]}
    return Report(data, _text(name, file, chosen), _warnings(file, chosen))


def _report_on_several(
    files: list[tuple[SpectrumFile, list[Series]]], left_out: list[str], args: argparse.Namespace
) -> Report:
    """Return one list of series, as for one file, in which each names its file and format."""
    every = [(file, series) for file, chosen in files for series in chosen]
    if args.plot:
        named = [
            replace(s, name=Path(file.name).name + (f": {s.name}" if file.series[1:] else ""))
            for file, s in every
        ]
        _plot(named, f"{len(files)} file{'s' * (len(files) > 1)}", args.plot)
    series = [{"file": file.name, "format": file.format, **_data(s)} for file, s in every]
    warnings = [
        f"{file.name}: {text}" for file, chosen in files for text in _warnings(file, chosen)
    ]
    text = "\n\n".join(_text(file.name, file, chosen) for file, chosen in files)
    return Report({"format": "files", "series": series}, text, [*left_out, *warnings])


def _warnings(file: SpectrumFile, chosen: list[Series]) -> list[str]:
    warnings = list(file.warnings)
    for series in chosen:
        prefix = f"{series.name}: " if len(chosen) > 1 else ""
        warnings += [prefix + warning for warning in series.warnings]
    return warnings


def _data(series: Series) -> dict[str, Any]:
    day = series.metadata.measured_on
    data = asdict(series)
    data["metadata"]["measured_on"] = day.isoformat() if day else None
    return data


def _text(name: str, file: SpectrumFile, chosen: list[Series]) -> str:
    import numpy as np

    from sunconic.readers.series import AS_IN_FILE

    rows = []
    for series in chosen:
        median = float(np.median(series.value))
        rows.append(
            [
                f"{file.series.index(series) + 1} {series.name}",
                series.quantity,
                _conditions(series),
                str(len(series.value)),
                f"{series.wavelength_nm[0]:.6g} to {series.wavelength_nm[-1]:.6g}",
                f"{median:.4g}" if series.quantity in AS_IN_FILE else f"{100 * median:.2f} %",
            ]
        )
    headings = ["series", "labelled", "stated", "points", "range (nm)", "median"]
    return f"{name}: {file.format}\n\n{table(headings, rows, labels=3)}"


def _conditions(series: Series) -> str:
    known = series.metadata
    formats = {
        "{}": known.instrument,
        "{:%Y-%m-%d}": known.measured_on,
        "{:g}°": known.incidence_deg,
        "{:g} mrad": known.acceptance_mrad,
        "{:s}": known.polarisation,
    }
    return ", ".join(form.format(fact) for form, fact in formats.items() if fact is not None) or "-"


def _plot(chosen: list[Series], title: str, path: Path) -> None:
    """Plot the series with one panel for each quantity, since their scales differ."""
    from sunconic.readers.series import AS_IN_FILE

    quantities = list(dict.fromkeys(series.quantity for series in chosen))
    with figure_saved_to(path, height_in=1.5 + 3 * len(quantities)) as figure:
        panels = figure.subplots(len(quantities), sharex=True, squeeze=False)[:, 0]
        for panel, quantity in zip(panels, quantities, strict=True):
            scale, unit = (1, "") if quantity in AS_IN_FILE else (100, " (%)")
            shown = [series for series in chosen if series.quantity == quantity]
            lines = [
                panel.plot(
                    s.wavelength_nm, scale * s.value, marker="o" if len(s.value) < 30 else ""
                )[0]
                for s in shown
            ]
            panel.set_ylabel(
                ("Value" if quantity in ("unknown", "other") else quantity.capitalize()) + unit
            )
            if len(chosen) > 1 and len(shown) <= MOST_IN_LEGEND:
                names = [series.name[:40] for series in shown]
                panel.legend(
                    lines, names, loc="upper left", bbox_to_anchor=(1, 1), fontsize="small"
                )
        panels[0].set_title(title, loc="left")
        panels[-1].set_xlabel("Wavelength (nm)")
