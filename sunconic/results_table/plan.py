"""How a table is to be read: what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from sunconic.errors import ReadError
from sunconic.results_table.blocks import Block
from sunconic.results_table.headings import Heading
from sunconic.results_table.numbers import is_blank, is_number
from sunconic.results_table.records import Layout
from sunconic.results_table.settings import Facts
from sunconic.tables.limits import Limit
from sunconic.tables.sheet import quoted


@dataclass(frozen=True)
class Request:
    """What the caller knows about a table, and wants from it."""

    columns_are: str = ""
    """Labs, samples or spots. It overrules the layout that the headings suggest."""
    of_one_lab: bool = False
    """Whether all sheets are one lab's, so that no sheet's name or title is taken for a lab."""
    any_measurand: bool = False
    """Whether labs are compared on the table's own terms, and not on a campaign's reflectances.

    The table must then name labs, and need not name samples. Its values may have any unit, and any
    column may tell its conditions apart.
    """

    def check(self, limit: Limit, amount: int, file: str) -> None:
        """Check a limit that protects the site. A comparison on one's own machine has none."""
        if not self.any_measurand:
            limit.check(amount, file)


@dataclass(frozen=True)
class ValueColumn:
    index: int
    facts: Facts
    """What its heading says of every reading in it."""
    uncertainty: int | None
    coverage_factor: int | None


@dataclass
class Plan:
    """How a block is to be read. Columns are given by their index."""

    block: Block
    headings: dict[int, Heading]
    request: Request
    layout: Layout = "long"
    describing: dict[str, int] = field(default_factory=dict)
    values: list[ValueColumn] = field(default_factory=list)
    left_out: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def names(self, role: str) -> bool:
        """Whether the rows or the columns name the labs, or the samples."""
        return role in self.describing or self.layout == f"{role}s"

    def error(self, cause: str) -> ReadError:
        return self.block.sheet.error(cause, self.block.header.start)

    def having(self, *roles: str) -> list[int]:
        return [index for index, heading in self.headings.items() if heading.role in roles]

    @cached_property
    def rows(self) -> list[Sequence[str]]:
        """The body's rows, without those that hold only a remark."""
        rows = (self.block.cells[row] for row in self.block.body)
        return [row for row in rows if sum(map(bool, row)) > 1]

    def filled(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if not is_blank(row[column])]

    def has_numbers(self, column: int) -> bool:
        cells = self.filled(column)
        return any(is_number(cell) or re.match(r"\d+[.,]\d+\D*$", cell) for cell in cells)

    def recast(self, column: int, role: str) -> None:
        """Give a column another role than its heading suggests."""
        self.headings[column] = replace(self.headings[column], role=role)

    def named(self, column: int) -> str:
        text = self.headings[column].text
        return quoted(text) if text else f"number {column + 1}, which has no heading,"
