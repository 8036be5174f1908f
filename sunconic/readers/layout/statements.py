"""What a table says of one spectrum: in columns beside it, or in rows above it."""

import re
from collections.abc import Iterator, Mapping

from sunconic.readers import quantities
from sunconic.readers.layout.keys import INCIDENCE, Stated, field_of, stated_in
from sunconic.readers.layout.roles import UNCERTAINTY
from sunconic.readers.layout.rows import leading_cells
from sunconic.readers.layout.runs import Block, Rows
from sunconic.readers.layout.stacks import Stack
from sunconic.tables.cells import looks_numeric

Cells = list[tuple[str, str]]
"""Cells that describe a spectrum, each after its heading."""

_KIND = re.compile(r"(?i)(measur\w+|data)?[\s_]?(quantity|type|mode|variable|property|units?)")
_NAME = re.compile(r"(?i)\b(sample|specimen|name|id|lab|material|series)")


def cells_beside(block: Block, rows: Rows, keys: Mapping[int, str]) -> Cells:
    """Return what a long table's columns say of these rows. `keys` are their key columns' cells."""
    label = block.headings.label
    cells = [(label(key), cell) for key, cell in keys.items()]
    for column in (*block.left, *block.right):
        if column not in keys and is_statement(label(column)):
            texts = {block.sheet.cell(row, column) for row in rows} - {""}
            cells += [(label(column), texts.pop())] if len(texts) == 1 else []
    return cells


def is_statement(heading: str) -> bool:
    """Whether a column with this heading describes the spectra, as AOI, Sample or Unit do."""
    return bool(field_of(heading) or _KIND.fullmatch(heading))


def descriptions(cells: Cells) -> list[str]:
    """Return the cells that may name a quantity or a unit, which a sample's name does not."""
    return [
        cell
        for heading, cell in cells
        if _KIND.fullmatch(heading)
        or (len(cell) > 2 and quantities.quantity(cell) != "other" and not _NAME.search(heading))
    ]


def are_uncertainties(cells: Cells) -> bool:
    """Whether the cells mark their rows as uncertainties, as "sd" under "Statistic" does."""
    return any(UNCERTAINTY.fullmatch(cell) and not _NAME.search(head) for head, cell in cells)


def of_spectrum(block: Block, column: int, stack: Stack, beside: Cells) -> Stated:
    """Return the fields that the table states of the spectrum in this column."""
    return stated_in(
        [
            *beside,
            *leading_cells(block.sheet, column),
            *stack.pairs,
            *_angle_as_heading(block, stack),
        ]
    )


def _angle_as_heading(block: Block, stack: Stack) -> Iterator[tuple[str, str]]:
    """Yield a column's bare number as its angle, if AOI stands over such numbers or beside them."""
    if looks_numeric(stack.label):
        above = block.headings.others[:1]
        over = [line.at(column) for line in above for column in block.right[:50]]
        corner = re.split(r"\s*\\\s*|\s/\s", block.headings.label(block.axis_column))[1:]
        texts = filter(None, (*over, *corner))
        yield from ((text, stack.label) for text in texts if INCIDENCE.fullmatch(text))
