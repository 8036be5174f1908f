"""Options and file reading shared by the commands that take reflectance spectra."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from sunconic.errors import InputError, ReadError, naming

if TYPE_CHECKING:
    from sunconic.optics import Weighting
    from sunconic.readers import Series, SpectrumFile


@dataclass(frozen=True)
class Reflectance:
    path: Path
    series: Series
    label: str
    """The file's name, and the series' where the file has several."""
    warnings: tuple[str, ...]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Raise the block's `InputError` again as a `ReadError` that names this file and series."""
        try:
            yield
        except InputError as error:
            raise ReadError(f'series "{self.series.name}": {error}', str(self.path)) from None

    def labelled(self, *more: str) -> list[str]:
        """Return this spectrum's warnings and `more`, each once and prefixed with its label."""
        return [f"{self.label}: {warning}" for warning in dict.fromkeys(self.warnings + more)]


def add_spectrum_options(parser: argparse.ArgumentParser) -> None:
    from sunconic.optics import WEIGHTING_SPECTRA

    group = parser.add_argument_group("solar weighting")
    group.add_argument(
        "--method",
        choices=["native", "5nm"],
        default="native",
        help="trapezoids on the irradiance's own wavelengths (default), or sums at every 5 nm",
    )
    group.add_argument(
        "--range",
        nargs=2,
        type=float,
        default=(320, 2500),
        metavar=("FROM", "TO"),
        help="in nm (default: 320 2500)",
    )
    group.add_argument(
        "--irradiance",
        type=Path,
        default="direct",
        metavar="NAME|FILE",
        help=f"ASTM G173's {', '.join(WEIGHTING_SPECTRA)}, or a table (default: direct)",
    )
    add_unit_options(parser)


def add_unit_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where a file leaves its units open")
    group.add_argument("--value-unit", choices=["percent", "fraction"], help="of the values")
    group.add_argument(
        "--axis-unit", choices=["nm", "um", "angstrom", "1/cm", "eV"], help="of the axis"
    )


def add_mirror_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--mirror",
        choices=["silvered-glass", "silvered-polymer", "aluminium"],
        default="silvered-glass",
        help="(default: silvered-glass)",
    )
    parser.add_argument(
        "--cover-index", type=float, metavar="N", help="the cover's refractive index, if known"
    )


def weighting_from(args: argparse.Namespace) -> tuple[Weighting, list[str]]:
    """Return the weighting that the options describe, and any warnings on an irradiance table."""
    from sunconic.optics import WEIGHTING_SPECTRA, Irradiance, Weighting
    from sunconic.readers import read

    weighting = Weighting(range_nm=tuple(args.range), rule=args.method)
    if (name := str(args.irradiance).lower()) in WEIGHTING_SPECTRA:
        return replace(weighting, spectrum=name), []
    if not args.irradiance.exists():
        names = ", ".join(WEIGHTING_SPECTRA)
        raise InputError(f"{args.irradiance}: neither a file nor one of {names}")
    file = read(args.irradiance, value_unit="fraction")
    with naming(args.irradiance):
        series, *others = file.series
        if others:
            raise InputError(f"it has {len(file.series)} columns of irradiance. Keep one.")
        weighting = replace(weighting, spectrum=Irradiance(series.wavelength_nm, series.value))
        _ = weighting.grid  # a short table fails here, under its own name
    return weighting, [f"{file.name}: {each}" for each in (*file.warnings, *series.warnings)]


def read_all(path: Path, args: argparse.Namespace) -> tuple[list[Reflectance], list[str]]:
    """Return every series that can be reflectance, and a warning for each that cannot."""
    file = read_file(path, args)
    found, refusals = [], []
    for series in file.series:
        try:
            found.append(_taken(path, file, series))
        except ReadError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    return found, [f"Left out of {error}" for error in refusals]


def read_one(path: Path, name: str | None, args: argparse.Namespace) -> Reflectance:
    """Return the series called `name` or, without a name, the file's only usable one."""
    file = read_file(path, args)
    usable = [each for each in file.series if each.may_be_reflectance]
    return _taken(path, file, usable[0] if len(usable) == 1 and not name else file.select(name))


def read_file(path: Path, args: argparse.Namespace) -> SpectrumFile:
    from sunconic.readers import read

    return read(path, value_unit=args.value_unit, axis_unit=args.axis_unit)


def _taken(path: Path, file: SpectrumFile, series: Series) -> Reflectance:
    from sunconic.readers import as_reflectance

    label = path.name if len(file.series) == 1 else f"{path.name}, {series.name}"
    warnings = (*file.warnings, *series.warnings, *as_reflectance(series, str(path)))
    return Reflectance(path, series, label, warnings)
