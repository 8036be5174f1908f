"""Runs of numbers down a column, of which some will turn out to be a spectrum's axis."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.readers import labels
from sunconic.readers.layout.headings import Headings, Lines, read_headings
from sunconic.tables import Sheet
from sunconic.tables.cells import Kind

Rows = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Block:
    """A run, and the columns on either side that belong to it."""

    sheet: Sheet
    rows: Rows
    axis_column: int
    headings: Headings
    right: tuple[int, ...] = ()
    left: tuple[int, ...] = ()

    @cached_property
    def axis(self) -> FloatArray:
        return self.sheet.values[self.rows, self.axis_column]

    @cached_property
    def is_named(self) -> bool:
        return labels.names_axis(self.headings.label(self.axis_column))

    @cached_property
    def span(self) -> range:
        """The sheet's rows from its first number to its last."""
        return range(self.rows[0], self.rows[-1] + 1)

    def shares_rows(self, other: Block) -> bool:
        return self.span.start < other.span.stop and other.span.start < self.span.stop


def find_runs(sheet: Sheet, column: int, read: Lines) -> Iterator[Block]:
    """Yield each run of numbers in the column. Text ends a run; empty cells and comments do not."""
    kinds = sheet.kinds[:, column]
    numbers = np.flatnonzero(kinds == Kind.NUMBER)
    if not numbers.size:
        return
    texts = np.flatnonzero(kinds[numbers[0] : numbers[-1]] == Kind.TEXT) + numbers[0]
    breaks = [row for row in texts.tolist() if not _is_comment(sheet, row, numbers, column)]
    edges = np.unique([0, *np.searchsorted(numbers, breaks), len(numbers)]) if breaks else (0, None)
    above = -1
    for start, stop in pairwise(edges):
        rows = _without_stray_ends(sheet, numbers[start:stop], column)
        if rows[0] != numbers[start]:  # a stray line of numbers is no header
            above = int(rows[0]) - 1
        yield Block(sheet, rows, column, read_headings(sheet, int(rows[0]), column, above, read))
        if len(rows) > 1:  # a number on its own may be a sample's name
            above = int(rows[-1])


def _is_comment(sheet: Sheet, row: int, numbers: Rows, column: int) -> bool:
    """Whether the row is a remark or a repeated page heading, after which the same scan goes on."""
    repeated = sheet.rows[row] == sheet.rows[numbers[0] - 1]
    if not (repeated or sheet.cell(row, 0).startswith(("#", "//"))):
        return False
    split = np.searchsorted(numbers, row)
    around = sheet.values[numbers[max(0, split - 2) : split + 2], column]
    if repeated:  # a repeated heading may also start another table
        return len(around) == 4 and _in_step(around[:3]) and _in_step(around[1:])
    return continues(around[: min(split, 2)], around[min(split, 2) :])


def continues(before: FloatArray, after: FloatArray) -> bool:
    jump = after[0] - before[-1]
    if len(before) > 1:
        return bool(jump * (before[-1] - before[-2]) > 0)
    return len(after) < 2 or bool(jump * (after[1] - after[0]) > 0)


def _without_stray_ends(sheet: Sheet, rows: Rows, column: int) -> Rows:
    """Return the rows without a first line such as "320 2500 5" or a last one like "437 rows"."""
    if len(rows) < 10:
        return rows
    after_gap = rows[-1] > rows[-2] + 1 and rows[-2] == rows[-3] + 1
    if after_gap and np.count_nonzero(sheet.kinds[rows[-1]] == Kind.NUMBER) == 1:
        rows = rows[:-1]
    if not sheet.separator or labels.names_axis(sheet.cell(rows[0] - 1, column)):
        return rows
    widths = [len(sheet.rows[row]) for row in rows[:8]]
    if len(set(widths[3:])) > 1:
        return rows
    while widths.pop(0) != widths[-1] and not _in_step(sheet.values[rows[:3], column]):
        rows = rows[1:]
    return rows


def _in_step(axis: FloatArray) -> bool:
    return bool(np.isclose(axis[1] - axis[0], axis[2] - axis[1], rtol=0.2))
