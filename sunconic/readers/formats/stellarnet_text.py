"""StellarNet SpectraWiz's text (.TRM, .ABS, .SSM): two lines opened by a quote, then pairs."""

import re

from sunconic.readers.layout import pairs
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Quantity

NAME = "stellarnet-text"

_MODE = re.compile(r'" *(\w+) *-> +Wave:.*')
_QUANTITIES: dict[str, Quantity] = {
    "TRA": "transmittance",
    "REF": "reflectance",
    "ABS": "absorbance",
}


def recognises(source: Source) -> bool:
    return _MODE.search(source.head) is not None


def read(source: Source) -> list[Scan]:
    mode = next(_MODE.finditer(source.text))
    axis, values = pairs(source, mode.end())
    return [Scan("", axis, values, "nm", _QUANTITIES.get(mode[1][:3].upper(), "counts"), "percent")]
