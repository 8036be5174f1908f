"""Headings of several rows, in which an upper cell may stand for several columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sunconic.readers import quantities
from sunconic.readers.conditions import abridged, conditions_in
from sunconic.readers.layout.headings import Line
from sunconic.readers.layout.keys import SETTINGS, describes_measurement, field_of
from sunconic.readers.layout.runs import Block
from sunconic.readers.series import Metadata
from sunconic.tables.cells import looks_numeric


@dataclass(frozen=True)
class Stack:
    """All that stands over one column."""

    label: str
    """Its cell in the header, with its unit."""
    texts: list[str] = field(default_factory=list)
    """Its headings that may state a quantity, a unit or conditions, the lowest first."""
    remarks: list[str] = field(default_factory=list)
    """Its cells in other rows, such as one of operators. At most they can name it."""
    pairs: list[tuple[str, str]] = field(default_factory=list)
    """The cell over the axis and its own in each row but the header, such as ("AOI", "30")."""

    @property
    def names(self) -> list[str]:
        """The headings that tell the column from others, the lowest first."""
        for texts in (self.texts, self.remarks):
            words = (text for text in texts if text == self.label or not _is_bare_number(text))
            if names := [text for text in words if not quantities.is_only_a_unit(text)]:
                return names
        return []

    @property
    def full_name(self) -> str:
        """All of `names` from the top, such as "12° p" for "12° AOI" over "P-Polarized"."""
        names = self.names[::-1]
        return " ".join(map(abridged, names) if len(names) > 1 else names)

    @property
    def conditions(self) -> Metadata:
        """The angles and polarisation in the headings. A lower one outweighs a higher one."""
        found = conditions_in(self.label)
        for text in reversed(self.texts):
            found = found.updated(conditions_in(text))
        return found


def stacks_of(block: Block) -> dict[int, Stack]:
    """Return the stack of each of the block's columns."""
    headings = block.headings
    stacks = {column: Stack(headings.label(column)) for column in block.left + block.right}
    for line in headings.lines:
        if not line.is_tabular:
            continue
        head = line.at(block.axis_column)
        is_header = line in (headings.header, headings.units)
        cells = {column: line.at(column) for column in stacks}
        # With one cell beside another that heads it, a line is a field such as "Operator, Ana".
        is_field = sum(map(bool, cells.values())) < 2
        is_heading = is_header or not head or not (is_field or line.sentence)
        if is_heading or field_of(head) in SETTINGS:
            cells |= _spread(block, line, stacks)
        has_meaning = is_header or describes_measurement(head)
        for column, cell in cells.items():
            if cell and is_heading:
                (stacks[column].texts if has_meaning else stacks[column].remarks).append(cell)
            if cell and not is_header:
                stacks[column].pairs.append((head, cell))
    return stacks


def _is_bare_number(text: str) -> bool:
    return looks_numeric(text) and not text.endswith("°")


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
