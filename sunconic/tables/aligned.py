"""Columns aligned with spaces, in which only position shows which cell a short row leaves empty."""

import re
from collections import Counter
from collections.abc import Sequence

from sunconic.tables.cells import looks_numeric


def with_gaps(lines: Sequence[str], rows: Sequence[list[str]]) -> list[list[str]]:
    widths = Counter(len(row) for row in rows if len(row) > 2 and looks_numeric(row[0]))
    width = max(widths, key=lambda width: (widths[width] > 1, width), default=0)
    full = (
        line
        for line, row in zip(lines, rows, strict=True)
        if len(row) == width > 0 and all(map(looks_numeric, row))
    )
    columns = _spans(next(full, ""))
    return [
        _placed(line, row, columns) if 0 < len(row) < width == len(columns) else row
        for line, row in zip(lines, rows, strict=True)
    ]


def _spans(line: str) -> list[tuple[int, int]]:
    return [word.span() for word in re.finditer(r"\S+", line.expandtabs())]


def _placed(line: str, row: list[str], columns: list[tuple[int, int]]) -> list[str]:
    """Return the row with empty cells for its gaps, if each number stands under its own column."""
    if "    " not in line.expandtabs().rstrip() or not all(map(looks_numeric, row)):
        return row
    under = [
        [index for index, (left, right) in enumerate(columns) if left < stop and start < right]
        for start, stop in _spans(line)
    ]
    places = [found[0] for found in under if len(found) == 1]
    if not len(set(places)) == len(under) == len(row):
        return row
    cells = dict(zip(places, row, strict=True))
    return [cells.get(index, "") for index in range(places[-1] + 1)]
