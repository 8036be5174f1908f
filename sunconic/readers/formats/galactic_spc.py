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
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import AxisUnit, Metadata, Quantity
from sunconic.tables import limits
from sunconic.tables.zipped import is_zip

NAME = "galactic-spc"
BINARY = True

_NEW, _OLD = b"K", b"M"
_SHORT_INTEGERS, _MANY_SUBFILES, _OWN_LABELS, _OWN_X, _X_ARRAY = 0x01, 0x04, 0x20, 0x40, 0x80
_FLOATS = -128  # in place of an exponent
_HEADER = struct.Struct("<B2xbI2dI2B2xI9x9s164x30s264x")
_OLD_HEADER = struct.Struct("<Bxh3f2B238x")
_SUBHEADER = struct.Struct("<xb14xI12x")
_AXIS_UNITS: dict[int, AxisUnit | None] = {0: None, 1: "1/cm", 2: "um", 3: "nm"}
_QUANTITIES: dict[int, Quantity] = {
    0: "unknown", 2: "absorbance", 3: "absorbance", 10: "absorbance", 11: "unknown",
    128: "transmittance", 129: "reflectance",
}  # fmt: skip
_PERCENT = 11


def recognises(source: Source) -> bool:
    data = source.data
    if data[1:2] == _OLD:
        return len(data) > 20 and data[3] in (0, 255) and data[16] < 32 and data[4] == 0
    if is_zip(data):  # its second byte is a K too
        return False
    return data[1:2] == _NEW and len(data) > 32 and data[2] < 32 and data[7] == data[27] == 0


def read(source: Source) -> list[Scan]:
    try:
        return _read_new(source) if source.data[1:2] == _NEW else _read_old(source)
    except struct.error, BufferError:
        raise source.error(DAMAGED) from None


def _read_new(source: Source) -> list[Scan]:
    flags, *layout, x_type, y_type, stamp, instrument, titles = _HEADER.unpack_from(source.data)
    x_title, y_title = (
        f"{titles.decode('latin-1')}\0".split("\0")[:2] if flags & _OWN_LABELS else ("", "")
    )
    axis_unit = labels.axis_unit(x_title) or _axis_unit(x_type, source)
    quantity = labels.quantity(y_title)
    if quantity == "unknown":
        quantity = _QUANTITIES.get(y_type, "counts")
    metadata = Metadata(instrument.partition(b"\0")[0].decode("latin-1") or None, _date(stamp))
    percent = y_type == _PERCENT or "%" in y_title
    return [
        Scan(f"subfile {n}", x, y, axis_unit, quantity, "percent" if percent else None, metadata)
        for n, (x, y) in enumerate(_subfiles(source, flags, *layout))
    ]


def _subfiles(
    source: Source, flags: int, exponent: int, count: int, first: float, last: float, subfiles: int
) -> Iterator[tuple[FloatArray, FloatArray]]:
    subfiles = subfiles if flags & _MANY_SUBFILES else 1
    limits.SERIES.check(subfiles, source.name)
    data, position = source.data, _HEADER.size
    if flags & _X_ARRAY and not flags & _OWN_X:
        axis, position = _array(data, position, "<f4", count)
    for _ in range(subfiles):
        own_exponent, own_count = _SUBHEADER.unpack_from(data, position)
        position += _SUBHEADER.size
        if flags & _OWN_X:
            count = own_count
            axis, position = _array(data, position, "<f4", count)
        power = own_exponent if flags & _MANY_SUBFILES and exponent != _FLOATS else exponent
        if power == _FLOATS:
            values, position = _array(data, position, "<f4", count)
        else:
            bits = 16 if flags & _SHORT_INTEGERS else 32
            values, position = _array(data, position, f"<i{bits // 8}", count)
            values *= 2.0 ** (power - bits)
        yield axis if flags & (_X_ARRAY | _OWN_X) else np.linspace(first, last, count), values


def _read_old(source: Source) -> list[Scan]:
    flags, exponent, count, first, last, x_type, y_type = _OLD_HEADER.unpack_from(source.data)
    if flags & (_MANY_SUBFILES | _SHORT_INTEGERS) or not 0 < count < 1e9:
        raise source.error("this early kind of SPC cannot be read. Export the spectrum as text.")
    words, _ = _array(source.data, _OLD_HEADER.size, "<i2", 2 * int(count))
    integers = words[0::2] * 65536 + words[1::2] % 65536  # the high word comes first
    axis, values = np.linspace(first, last, int(count)), integers * 2.0 ** (exponent - 32)
    quantity = _QUANTITIES.get(y_type, "counts")
    return [Scan("subfile 0", axis, values, _axis_unit(x_type, source), quantity)]


def _array(data: bytes, position: int, dtype: str, count: int) -> tuple[FloatArray, int]:
    end = position + count * np.dtype(dtype).itemsize
    if end > len(data):
        raise BufferError
    return np.frombuffer(data, dtype, count, position).astype(float), end


def _axis_unit(x_type: int, source: Source) -> AxisUnit | None:
    if x_type not in _AXIS_UNITS:
        raise source.error("its axis is neither wavelength nor wavenumber.")
    return _AXIS_UNITS[x_type]


def _date(stamp: int) -> date | None:
    with suppress(ValueError):
        return date(stamp >> 20, stamp >> 16 & 15, stamp >> 11 & 31) if stamp >> 20 > 1970 else None
    return None
