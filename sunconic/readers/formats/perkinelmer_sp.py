"""PerkinElmer's binary spectrum (.sp).

After 44 bytes of signature come blocks: a 16-bit id, a 32-bit length, and the content, which for
a value starts with a 16-bit type. Texts and arrays then give their length.
"""

import re
import struct

import numpy as np

from sunconic.readers import labels
from sunconic.readers.quantities import stated_quantity
from sunconic.readers.scan import DAMAGED, Scan, Source
from sunconic.readers.series import Metadata
from sunconic.tables.percent import stated_unit

NAME = "perkinelmer-sp"
BINARY = True

_DATA_SET, _HISTORY = 120, 35711
_X_RANGE, _POINTS, _X_UNIT, _Y_UNIT, _VALUES = 35698, 35701, 35703, 35704, 35708
_LEAST_BYTES = {_X_RANGE: 18, _POINTS: 6, _VALUES: 6}
_UNKNOWN_KIND = (
    "this PerkinElmer file does not hold one spectrum in a form that Sunconic knows. "
    "Export the spectrum as text (.asc or .csv)."
)


def recognises(source: Source) -> bool:
    return source.data.startswith(b"PEPE") and b"\0" in source.data[:50]


def read(source: Source) -> list[Scan]:
    outer, is_cut = _blocks(source.data[44:])
    blocks, _ = _blocks(outer.get(_DATA_SET, b""))
    is_cut &= source.data.startswith(b"PEPE2D")  # other kinds may be laid out otherwise
    unread = source.error(DAMAGED if is_cut else _UNKNOWN_KIND)
    if any(len(blocks.get(key, b"")) < size for key, size in _LEAST_BYTES.items()):
        raise unread
    first, last = struct.unpack_from("<2d", blocks[_X_RANGE], 2)
    (count,) = struct.unpack_from("<I", blocks[_POINTS], 2)
    if len(blocks[_VALUES]) < 6 + 8 * count or (is_cut and not {_X_UNIT, _Y_UNIT} <= {*blocks}):
        raise unread
    values = np.frombuffer(blocks[_VALUES], "<f8", count, offset=6)
    x_unit, y_unit = (blocks.get(key, b"")[4:].decode("latin-1") for key in (_X_UNIT, _Y_UNIT))
    history = blocks.get(_HISTORY, b"").decode("latin-1")
    model = re.search(r"Lambda \d+S?\+?|Spectrum (One|Two|\d+)|Frontier", history)
    created = re.search(r"[A-Za-z]{3} +\d+ \d\d:\d\d:\d\d \d{4}", history)
    metadata = Metadata(
        model[0] if model else None, labels.parse_date(created[0] if created else None)
    )
    axis = np.linspace(first, last, count)
    axis_unit = labels.stated_axis_unit(x_unit, source.name)
    quantity, doubts = stated_quantity(y_unit)
    return [Scan("", axis, values, axis_unit, quantity, stated_unit(y_unit), metadata, doubts)]


def _blocks(data: bytes) -> tuple[dict[int, bytes], bool]:
    """Return the blocks by their ids, and whether the data end before the last one does."""
    blocks: dict[int, bytes] = {}
    position = 0
    for _ in range(1000):  # a real file has a few dozen
        if position + 6 > len(data):
            return blocks, position != len(data) or not data
        key, length = struct.unpack_from("<HI", data, position)
        position += 6 + length
        blocks.setdefault(key, data[position - length : position])
    return blocks, False
