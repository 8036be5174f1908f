"""The glazing files of LBNL's Optics and of the International Glazing Database.

Header lines start with a brace. The columns have no headings, and their number gives their meaning.
"""

import re

from sunconic.readers import labels
from sunconic.readers.layout import numeric_columns
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Quantity

NAME = "lbnl-optics"

_UNITS = re.compile(r"(?im)^\{\s*Units,\s*Wavelength\s+Units\s*\}(.*)")
_LAST_HEADER_LINE = re.compile(r"(?m)^\{.*\n(?!\s*\{)")
_PARTS = ["front direct", "front diffuse", "back direct", "back diffuse"]
_COLUMNS = {
    3: ["T", "front", "back"],
    8: [*(f"T {part}" for part in _PARTS), *_PARTS],
}


def recognises(source: Source) -> bool:
    return _UNITS.search(source.head) is not None


def read(source: Source) -> list[Scan]:
    header = _LAST_HEADER_LINE.search(source.text)
    axis, *columns = numeric_columns(source, header.end() if header else 0)
    if len(columns) not in _COLUMNS:
        raise source.error(
            f"an Optics file has 4 or 9 columns, but this one has {len(columns) + 1}, so it is not "
            "known which hold reflectance. Replace its header by a heading for each column."
        )
    unit = labels.axis_unit(next(_UNITS.finditer(source.head))[1])
    return [
        Scan(name, axis, values, unit, _quantity(name), axis_is_wavelength=True)
        for name, values in zip(_COLUMNS[len(columns)], columns, strict=True)
    ]


def _quantity(name: str) -> Quantity:
    return "transmittance" if name.startswith("T") else "reflectance"
