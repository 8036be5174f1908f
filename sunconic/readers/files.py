"""Reading a file: find its format, then settle its units and names."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import get_args

import numpy as np

from sunconic.errors import InputError, ReadError
from sunconic.readers import formats
from sunconic.readers.archives import is_archive, unpack
from sunconic.readers.labels import names_axis
from sunconic.readers.scan import Source
from sunconic.readers.series import AxisUnit, Series, SpectrumFile
from sunconic.readers.units import to_series
from sunconic.tables import limits
from sunconic.tables.files import File, Frame, load
from sunconic.tables.percent import ValueUnit

_LONGEST_NAME = 150


def read(
    file: File, *, value_unit: ValueUnit | None = None, axis_unit: AxisUnit | None = None
) -> SpectrumFile:
    """The spectra in an instrument's export, a table, a workbook, a ZIP or a DataFrame.

    `value_unit` ("percent", "fraction") and `axis_unit` ("nm", "um", "angstrom", "1/cm") settle
    what the file leaves open.
    """
    for unit, known in ((value_unit, get_args(ValueUnit)), (axis_unit, get_args(AxisUnit))):
        if unit not in (None, *known):
            raise InputError(f"the unit must be one of {', '.join(known)}, not {unit!r}")
    if isinstance(file, Frame):
        _check_axis_is_named(file)
    return read_bytes(*load(file), value_unit=value_unit, axis_unit=axis_unit)


def read_bytes(
    data: bytes,
    name: str,
    *,
    value_unit: ValueUnit | None = None,
    axis_unit: AxisUnit | None = None,
) -> SpectrumFile:
    """As `read`. `name` is the file's, for messages."""
    limits.FILE_BYTES.check(len(data), name)
    if is_archive(data):
        return _read_archive(data, name, value_unit, axis_unit)
    source = Source(data, name)
    found = formats.recognise(source)
    with np.errstate(all="ignore"):  # damaged bytes make wild numbers, which are refused below
        scans = found.read(source)
    if not scans:
        raise source.error("it holds no spectrum.")
    limits.SERIES.check(len(scans), name)
    names = _unique(scan.name.strip() or PureWindowsPath(name).name for scan in scans)
    series = tuple(
        to_series(scan, series_name, name, value_unit, axis_unit)
        for scan, series_name in zip(scans, names, strict=True)
    )
    return SpectrumFile(found.NAME, series, tuple(source.warnings), name)


def _check_axis_is_named(frame: Frame) -> None:
    """An index without a name may hold wavelengths, or the numbers of the rows."""
    if not any(
        names_axis(str(name)) for name in (*frame.index.names, *getattr(frame, "columns", ()))
    ):
        raise InputError('name the column or the index of wavelengths, such as "wavelength_nm"')


def _read_archive(
    data: bytes, name: str, value_unit: ValueUnit | None, axis_unit: AxisUnit | None
) -> SpectrumFile:
    series: list[Series] = []
    warnings: list[str] = []
    for path, content in unpack(data, name):
        try:
            if is_archive(content):
                raise ReadError("it is an archive inside an archive. Unpack it first.", path)
            member = read_bytes(content, path, value_unit=value_unit, axis_unit=axis_unit)
        except ReadError as error:
            warnings.append(f"Left out {error}")
            continue
        warnings += [f"{path}: {warning}" for warning in member.warnings]
        alone = len(member.series) == 1
        series += [replace(s, name=path if alone else f"{path}: {s.name}") for s in member.series]
        limits.SERIES.check(len(series), name)
        limits.FILE_POINTS.check(sum(s.value.size for s in series), name)
    if not series:
        raise ReadError(f"no file in the archive holds a spectrum. {warnings[0]}", name)
    names = _unique(s.name for s in series)
    renamed = tuple(replace(s, name=new) for s, new in zip(series, names, strict=True))
    return SpectrumFile("zip", renamed, tuple(warnings), name)


def _unique(names: Iterable[str]) -> list[str]:
    taken: dict[str, str] = {}
    for name in names:
        printable = "".join(c if c.isprintable() else " " for c in name[:_LONGEST_NAME])
        base = candidate = " ".join(printable.split()) or "series"
        number = 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{base} ({number})"
        taken[candidate.casefold()] = candidate
    return list(taken.values())
