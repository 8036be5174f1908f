"""J. A. Woollam's text files from WVASE and CompleteEASE.

A title, a line with the axis unit, and rows: the kind of data, the axis, the incidence angle, then
values and their errors. The kind is E, or nothing, for Psi and Delta. For an intensity it is the
polarisation and R or T, as in uR or pT.
"""

import re
from collections import defaultdict

import numpy as np

from sunconic.readers import labels
from sunconic.readers.scan import Scan, Source
from sunconic.readers.series import Metadata, Polarisation, Quantity
from sunconic.tables import limits
from sunconic.tables.cells import parse_number
from sunconic.tables.sheet import quoted

NAME = "woollam-text"

_START = re.compile(
    r"(?im)^(nm|angstroms?|ev|1/cm|cm-1|um|µm|microns?)[ \t]*\n"
    r"(?=(?:[a-z]\w{0,7}[ \t]+)?(?:[-\d.]+[ \t]+){2}\S+[ \t]+\S+)"
)
_KIND = re.compile(r"(?i)(?!inf|nan)[a-z]\w{0,7}")
_INTENSITY = re.compile(r"([usp])([RT])[a-z]{0,2}")
_POLARISATIONS: dict[str, Polarisation] = {"u": "unpolarised", "s": "s", "p": "p"}
_MOST_HEADER_LINES = 6


def recognises(source: Source) -> bool:
    start = _START.search(source.head)
    if not start or source.head.count("\n", 0, start.start()) > _MOST_HEADER_LINES:
        return False
    # A plain table may stand under a lone "nm" too, but has no angle that stays the same.
    rows = [line.split() for line in source.head[start.end() :].split("\n")[:3]]
    is_marked = (
        "VASEmethod[" in source.head or _INTENSITY.fullmatch(rows[0][0]) or rows[0][0] == "E"
    )
    return bool(is_marked) or (len(rows[0]) == 6 and len({tuple(row[1:2]) for row in rows}) == 1)


def read(source: Source) -> list[Scan]:
    start = next(_START.finditer(source.text))
    axis_unit = labels.axis_unit(start[1])
    groups = _groups(source, start.end())
    has_angles = len({angle for _, angle in groups}) > 1
    scans = []
    for (kind, angle_deg), rows in groups.items():
        axis, first, second = np.array(rows).T
        intensity = _INTENSITY.fullmatch(kind)
        quantity: Quantity = "other"
        if intensity:
            quantity = "reflectance" if intensity[2] == "R" else "transmittance"
        metadata = Metadata(
            incidence_deg=abs(angle_deg) if abs(angle_deg) < 90 else None,
            polarisation=_POLARISATIONS[intensity[1]] if intensity else None,
        )
        columns = {"Psi": first, "Delta": second} if kind == "E" else {kind: first}
        for name, values in columns.items():
            name += f" {angle_deg:g}°" * has_angles
            if np.isnan(values).all():
                source.warnings.append(f"Series {quoted(name)} has no values, and was left out.")
            else:
                scans.append(Scan(name, axis, values, axis_unit, quantity, "fraction", metadata))
    return scans


def _groups(source: Source, start: int) -> dict[tuple[str, float], list[list[float]]]:
    """Return the axis and the first two numbers of each row, by its kind and angle."""
    groups = defaultdict(list)
    first_line = source.text.count("\n", 0, start) + 1
    for number, line in enumerate(source.text[start:].split("\n"), first_line):
        if not (words := line.split()):
            continue
        kind = words.pop(0) if _KIND.fullmatch(words[0]) else "E"
        axis, angle_deg, *values = [*map(parse_number, words[:4]), None, None][:4]
        if axis is None or angle_deg is None or len(words) < 4:
            raise source.error(f"{quoted(line)} is not a whole row of data.", number)
        # The angle may be a measured one, such as 64.999634.
        groups[kind, round(angle_deg, 1)].append(
            [axis, *(np.nan if v is None else v for v in values)]
        )
        limits.SERIES.check(len(groups), source.name)
    return groups
