"""Rows of cells: what a text table and a workbook's sheet have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.body import Body
from sunconic.tables.cells import Kind, Kinds, parse_numbers


class Span(NamedTuple):
    """A rectangle of cells."""

    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table's rows of text cells.

    Rows may differ in length. Empty ones are kept, so that a row's index gives its line number.
    """

    rows: Sequence[Sequence[str]]
    file: str
    name: str = ""
    """The name of a workbook's sheet; empty for a text file."""
    decimal_mark: str = "."
    separator: str = ""
    first_line: int = 1
    ends_mid_line: bool = False
    body: Body | None = None
    """The rows whose numbers the fast path has already parsed, if any."""
    percent_cells: frozenset[tuple[int, int]] = frozenset()
    """The row and column of each number that a workbook shows as percent: 0.955 as 95.5 %."""
    merged: tuple[Span, ...] = ()
    """A workbook's merged cells. Only the first cell of each span holds its text."""
    warnings: tuple[str, ...] = ()
    """Sentences for whoever uses this sheet, such as that its formulas have no values."""

    @property
    def width(self) -> int:
        return self.kinds.shape[1]

    @property
    def values(self) -> FloatArray:
        """The numbers by row and column, with NaN where a cell holds none."""
        return self._parsed[0]

    @property
    def kinds(self) -> Kinds:
        """The `Kind` of each cell, by row and column."""
        return self._parsed[1]

    @cached_property
    def _parsed(self) -> tuple[FloatArray, Kinds]:
        body = self.body or Body(0, np.empty((0, 0)))
        rest = np.r_[: body.start, body.stop : len(self.rows)]
        rows = [self.rows[row] for row in rest] if self.body else self.rows
        shape = (len(self.rows), max([body.values.shape[1], *map(len, rows)]))
        limits.CELLS.check(shape[0] * shape[1], self.file)
        values, kinds = np.full(shape, np.nan, order="F"), np.zeros(shape, np.int8, order="F")
        inside = np.s_[body.start : body.stop, : body.values.shape[1]]
        values[inside], kinds[inside] = body.values, Kind.NUMBER
        for index, column in enumerate(zip_longest(*rows, fillvalue="")):
            values[rest, index], kinds[rest, index] = parse_numbers(column, self.decimal_mark)
        return values, kinds

    def cell(self, row: int, column: int) -> str:
        """Return the cell's text without padding, or an empty string outside the sheet."""
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column].strip()
        return ""

    def error(self, cause: str, row: int | None = None, column: int = 0) -> ReadError:
        """Return an error at this cell, which names the file, the sheet and the line."""
        line = None if row is None else int(row) + self.first_line
        return ReadError(f"in sheet {self.name}, {cause}" if self.name else cause, self.file, line)


def quoted(cell: str) -> str:
    """Return a cell's text for a message: printable, shortened and in quotes."""
    text = " ".join("".join(c if c.isprintable() else " " for c in cell[:200]).split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:40]}…"'
