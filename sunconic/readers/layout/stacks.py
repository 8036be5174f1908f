"""Headings of several rows, in which an upper cell may stand for several columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sunconic.readers import labels, quantities
from sunconic.readers.layout.headings import Line
from sunconic.readers.layout.keys import SETTINGS, field_of
from sunconic.readers.layout.runs import Block
from sunconic.readers.series import Metadata
from sunconic.tables.cells import looks_numeric


@dataclass(frozen=True)
class Stack:
    """All that stands over one column."""

    label: str
    """Its cell in the header, with its unit."""
    texts: list[str] = field(default_factory=list)
    """Its headings in all rows, the lowest first."""
    pairs: list[tuple[str, str]] = field(default_factory=list)
    """The cell over the axis and its own in each row but the header, such as ("AOI", "30")."""

    @property
    def names(self) -> list[str]:
        """The headings that tell the column from others, the lowest first."""
        return [
            text
            for text in self.texts
            if text == self.label or not looks_numeric(text)
            if not quantities.is_only_a_unit(text)
        ]

    @property
    def full_name(self) -> str:
        """All of `names` from the top, such as "12° p" for "12° AOI" over "P-Polarized"."""
        names = self.names[::-1]
        return " ".join(map(labels.abridged, names) if len(names) > 1 else names)

    @property
    def conditions(self) -> Metadata:
        """The angles and polarisation in the headings. A lower one outweighs a higher one."""
        heads = {cell: head for head, cell in self.pairs}
        found = Metadata()
        for text in reversed(self.texts):
            if not labels.names_other_angle(heads.get(text, "")):
                found = found.updated(labels.conditions(text))
        return found


def stacks_of(block: Block) -> dict[int, Stack]:
    """Return the stack of each of the block's columns."""
    headings = block.headings
    columns = block.left + block.right
    stacks = {column: Stack(headings.label(column)) for column in columns}
    for line in headings.lines:
        if line is headings.units or not line.is_tabular:
            continue
        head = line.at(block.axis_column)
        is_header = line is headings.header
        cells = {c: stacks[c].label if is_header else line.at(c) for c in columns}
        # With one cell beside another that heads it, a line is a field such as "Operator, Ana".
        is_field = sum(map(bool, cells.values())) < 2
        is_heading = is_header or not head or not (is_field or line.sentence)
        if is_heading or field_of(head) in SETTINGS:
            cells |= _spread(block, line, stacks)
        for column, cell in cells.items():
            if cell and is_heading:
                stacks[column].texts.append(cell)
            if cell and not is_header:
                stacks[column].pairs.append((head, cell))
    return stacks


def _spread(block: Block, line: Line, stacks: dict[int, Stack]) -> Iterator[tuple[int, str]]:
    """Yield the columns that a cell of this line stands over besides its own, with its text.

    A workbook says which cells are merged. Saved as text, they leave empty cells.
    """
    merged = [span.columns for span in block.sheet.merged if line.row in span.rows]
    for columns in merged:
        if len(columns) > 1 and columns[0] in stacks and line.at(columns[0]):
            yield from ((c, line.at(columns[0])) for c in columns[1:] if c in stacks)
    lower = [tuple(stacks[column].texts) for column in block.right]
    if all(lower) and not any(len(columns) > 1 for columns in merged):
        cells = [line.at(column) for column in block.right]
        for column, own, text in zip(block.right, cells, _filled_in(cells, lower), strict=True):
            if not own:
                yield column, text


def _filled_in(cells: Sequence[str], lower: Sequence[object]) -> Sequence[str]:
    """Return the cells with each text repeated over its group of `lower` headings.

    A text stands anywhere over a group that is repeated, as s and p are, or else starts its group.
    """
    size = len(set(lower))
    if size < len(lower) and all(each == lower[n % size] for n, each in enumerate(lower)):
        groups = [[*filter(None, cells[n : n + size])] for n in range(0, len(cells), size)]
        if all(len(group) == 1 for group in groups):
            return [groups[n // size][0] for n in range(len(cells))]
    filled = list(cells[:1])
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled if any(cells[:1]) else cells
