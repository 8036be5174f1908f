"""Bruker OPUS's data point table (.dpt): bare pairs with five decimals, on a computed axis.

It names no unit. OPUS keeps reflectance as fractions, so values a little above 1 are absorbance.
"""

import re
from dataclasses import replace

import numpy as np

from sunconic.readers.layout import scans_in_text
from sunconic.readers.scan import Scan, Source
from sunconic.tables.percent import LARGEST_FRACTION, bulk

NAME = "bruker-dpt"

_LINES = re.compile(r"(\d{3,5}\.\d{5}(\d{5})?[,\t]-?\d\.\d{5}(\d{5})?\n){5}")
_LARGEST_ABSORBANCE = 7


def recognises(source: Source) -> bool:
    lines = _LINES.match(source.head)
    return lines is not None and len(re.findall(r"000[,\t]", lines[0])) < 3


def read(source: Source) -> list[Scan]:
    scans = scans_in_text(source)
    if (
        len(scans) == 1
        and LARGEST_FRACTION < bulk(np.nan_to_num(scans[0].values)) < _LARGEST_ABSORBANCE
    ):
        note = "The file names no quantity. OPUS writes fractions, so these values are absorbance."
        return [replace(scans[0], quantity="absorbance", warnings=(*scans[0].warnings, note))]
    return scans
