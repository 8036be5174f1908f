"""Galactic (Thermo GRAMS) SPC, after Galactic's "Universal Data Format Specification" of 1997.

A header, an optional shared x array, then subfiles: each a subheader, an optional x array of its
own, and y values as floats or as integers with a binary exponent.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.readers import labels
from sunconic.readers.quantities import stated_quantity
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import AxisUnit, Metadata, Quantity
from sunconic.tables import limits
from sunconic.tables.percent import ValueUnit
from sunconic.tables.zipped import is_zip

NAME = "galactic-spc"
BINARY = True

_NEW, _OLD = b"K", b"M"
_SHORT_INTEGERS, _MANY_SUBFILES, _OWN_LABELS, _OWN_X, _X_ARRAY = 0x01, 0x04, 0x20, 0x40, 0x80
_FLOATS = -128  # in place of an exponent
_HEADER = struct.Struct("<B2xbI2dI2B2xI9x9s164x30s264x")
_OLD_HEADER = struct.Struct("<Bxh3f2B238x")
_SUBHEADER = struct.Struct("<xb14xI12x")
_AXIS_UNITS: dict[int, AxisUnit | None] = {0: None, 1: "1/cm", 2: "um", 3: "nm", 14: "eV"}
# Any other type is another quantity, such as degrees, decibels or a refractive index.
_QUANTITIES: dict[int, Quantity] = {
    **dict.fromkeys((0, 11), "unknown"),  # the default, and percent
    **dict.fromkeys((2, 3, 10), "absorbance"),
    **dict.fromkeys((1, 4, 5, 7, 9, 12, 13, 14, 130, 131, 255), "counts"),
    128: "transmittance",
    129: "reflectance",
}
_PERCENT = 11
_OTHER_AXIS = "its axis is neither wavelength nor wavenumber."


def recognises(source: Source) -> bool:
    data = source.data
    if data[1:2] == _OLD:
        return len(data) > 20 and data[3] in (0, 255) and data[16] < 32 and data[4] == 0
    if is_zip(data):  # its second byte is a K too
        return False
    return data[1:2] == _NEW and len(data) > 32 and data[2] < 32 and data[7] == data[27] == 0


def read(source: Source) -> list[Scan]:
    return _read_new(source) if source.data[1:2] == _NEW else _read_old(source)


def _read_new(source: Source) -> list[Scan]:
    header = _HEADER.unpack(_take(source, 0, _HEADER.size))
    flags, *layout, x_type, y_type, stamp, instrument, titles = header
    x_title, y_title = (
        f"{titles.decode('latin-1')}\0".split("\0")[:2] if flags & _OWN_LABELS else ("", "")
    )
    axis_unit = labels.axis_unit(x_title) or _axis_unit(x_type, source)
    if not axis_unit and labels.names_other_axis(x_title):
        raise source.error(_OTHER_AXIS)
    quantity, doubts = stated_quantity(y_title)
    if quantity == "unknown" and (coded := _QUANTITIES.get(y_type, "other")) != "unknown":
        quantity, doubts = coded, ()
    metadata = Metadata(instrument.partition(b"\0")[0].decode("latin-1") or None, _date(stamp))
    unit: ValueUnit | None = "percent" if y_type == _PERCENT or "%" in y_title else None
    return [
        Scan(f"subfile {n}", x, y, axis_unit, quantity, unit, metadata, doubts)
        for n, (x, y) in enumerate(_subfiles(source, flags, *layout))
    ]


def _subfiles(
    source: Source, flags: int, exponent: int, count: int, first: float, last: float, subfiles: int
) -> Iterator[tuple[FloatArray, FloatArray]]:
    subfiles = subfiles if flags & _MANY_SUBFILES else 1
    limits.SERIES.check(subfiles, source.name)
    position = _HEADER.size
    if flags & _X_ARRAY and not flags & _OWN_X:
        axis, position = _array(source, position, "<f4", count)
    for _ in range(subfiles):
        own_exponent, own_count = _SUBHEADER.unpack(_take(source, position, _SUBHEADER.size))
        position += _SUBHEADER.size
        if flags & _OWN_X:
            count = own_count
            axis, position = _array(source, position, "<f4", count)
        power = own_exponent if flags & _MANY_SUBFILES and exponent != _FLOATS else exponent
        if power == _FLOATS:
            values, position = _array(source, position, "<f4", count)
        else:
            bits = 16 if flags & _SHORT_INTEGERS else 32
            values, position = _array(source, position, f"<i{bits // 8}", count)
            values *= 2.0 ** (power - bits)
        yield axis if flags & (_X_ARRAY | _OWN_X) else np.linspace(first, last, count), values


def _read_old(source: Source) -> list[Scan]:
    header = _OLD_HEADER.unpack(_take(source, 0, _OLD_HEADER.size))
    flags, exponent, count, first, last, x_type, y_type = header
    if flags & (_MANY_SUBFILES | _SHORT_INTEGERS) or not 0 < count < 1e9:
        raise source.error("this early kind of SPC cannot be read. Export the spectrum as text.")
    words, _ = _array(source, _OLD_HEADER.size, "<i2", 2 * int(count))
    integers = words[0::2] * 65536 + words[1::2] % 65536  # the high word comes first
    axis, values = np.linspace(first, last, int(count)), integers * 2.0 ** (exponent - 32)
    quantity = _QUANTITIES.get(y_type, "other")
    unit: ValueUnit | None = "percent" if y_type == _PERCENT else None
    return [Scan("subfile 0", axis, values, _axis_unit(x_type, source), quantity, unit)]


def _array(source: Source, position: int, dtype: str, count: int) -> tuple[FloatArray, int]:
    size = count * np.dtype(dtype).itemsize
    return np.frombuffer(_take(source, position, size), dtype).astype(float), position + size


def _take(source: Source, position: int, size: int) -> bytes:
    """Return bytes that the file has declared. If it ends before them, it is cut short."""
    if position + size > len(source.data):
        raise source.error(DAMAGED)
    return source.data[position : position + size]


def _axis_unit(x_type: int, source: Source) -> AxisUnit | None:
    if x_type not in _AXIS_UNITS:
        raise source.error(_OTHER_AXIS)
    return _AXIS_UNITS[x_type]


def _date(stamp: int) -> date | None:
    with suppress(ValueError):
        return date(stamp >> 20, stamp >> 16 & 15, stamp >> 11 & 31) if stamp >> 20 > 1970 else None
    return None
