"""Reading a file: find its format, then settle its units and names."""

from collections import Counter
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
    """Read the spectra in an instrument's export, a table, a workbook, a ZIP or a DataFrame.

    The format is recognised from the content, not from the extension.

    Parameters
    ----------
    file : path, file, bytes or DataFrame
        A path, an open file, or a file's bytes, of at most 50 MB. A string is always a path. In a
        DataFrame, a column or the index must be named for the axis, such as ``wavelength_nm``.
    value_unit : {"percent", "fraction"}, optional
        The unit of the values where the file states none. It overrides a stated unit only if the
        size of the values contradicts that unit. By default the size of the values decides.
    axis_unit : {"nm", "um", "angstrom", "1/cm", "eV"}, optional
        The unit of the axis where the file states none. It never overrides a stated unit. By
        default the range and the steps of the axis decide.

    Returns
    -------
    SpectrumFile
        One or more series, in nm and with percent converted to fractions. What was assumed or left
        out is in its `warnings` and in each series' own. They are not issued as `InputWarning`.

    Raises
    ------
    ReadError
        If the file is missing, damaged, cut short, too large or of a kind that cannot be read, or
        holds no spectrum. In a ZIP, a member that holds no readable spectrum is left out with a
        warning instead, unless none is left.
    InputError
        If a unit is unknown, `file` is of another type, or a DataFrame does not name its axis.

    Examples
    --------
    >>> import sunconic
    >>> series = sunconic.read("sphere.csv").select()
    >>> series.quantity, series.wavelength_nm[[0, -1]].tolist()
    ('reflectance', [320.0, 2500.0])

    A decimal comma, micrometres and percent are all converted.

    >>> series = sunconic.read(b"Wavelength (um);%R\\n0,5;93,5\\n0,6;95,0\\n").select()
    >>> series.wavelength_nm.tolist(), series.value.round(3).tolist()
    ([500.0, 600.0], [0.935, 0.95])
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
    """Read the spectra in a file's bytes, as `read` does. `name` is the file's, for messages."""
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
    """Refuse a frame that names no axis: an unnamed index may hold wavelengths or row numbers."""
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
    """Return the names made printable and short, with repeats numbered as in "name (2)"."""
    taken: dict[str, str] = {}
    repeats: Counter[str] = Counter()
    for name in names:
        printable = "".join(c if c.isprintable() else " " for c in name[:_LONGEST_NAME])
        base = candidate = " ".join(printable.split()) or "series"
        while candidate.casefold() in taken:
            repeats[base.casefold()] += 1
            candidate = f"{base} ({repeats[base.casefold()] + 1})"
        taken[candidate.casefold()] = candidate
    return list(taken.values())
