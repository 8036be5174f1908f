"""The text of Sentech's SpectraRay: an ellipsometer's two angles at each incidence angle.

Nothing names them. The header only gives each incidence angle twice.
"""

import re

from sunconic.readers.layout import numeric_columns
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata

NAME = "sentech-text"

_HEADER = re.compile(r"; WAVELENGTH((?: +(\d\d?\.\d+) +\2)+) *\n")


def recognises(source: Source) -> bool:
    return _HEADER.match(source.head) is not None


def read(source: Source) -> list[Scan]:
    header = next(_HEADER.finditer(source.text))
    axis, *columns = numeric_columns(source, header.end())
    scans = []
    for index, (angle, values) in enumerate(zip(header[1].split(), columns, strict=False)):
        name = f"{'Delta' if index % 2 else 'Psi'} {float(angle):g}°"
        metadata = Metadata(incidence_deg=float(angle))
        scans.append(Scan(name, axis, values, "nm", "other", metadata=metadata))
    return scans
