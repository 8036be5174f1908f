"""One heading for each column, from a header that may have several rows."""

from collections.abc import Container, Sequence
from itertools import pairwise

from sunconic.results_table.blocks import Block
from sunconic.results_table.headings import DESCRIBING_ROLES, Heading, read_heading
from sunconic.tables.uncertainties import stated_expansion


def read_header(block: Block) -> dict[int, Heading]:
    """Return each column's heading. An upper row's cell also stands over the blanks after it."""
    rows = [list(block.cells[row]) for row in block.header]
    for upper, lower in pairwise(rows):
        for column in range(1, len(upper)):
            spans = read_heading(upper[column - 1]).role not in DESCRIBING_ROLES
            if not upper[column] and lower[column] and spans:
                upper[column] = upper[column - 1]
    letters = {cell for row in rows for cell in row}
    stacks = (
        [
            Heading(cell, "value", cell) if is_letter_code(cell, letters) else read_heading(cell)
            for cell in dict.fromkeys(cells)
            if cell.strip("-")
        ]
        for cells in zip(*rows, strict=True)
    )
    return {index: _joined(parts) for index, parts in enumerate(stacks)}


def is_letter_code(text: str, others: Container[str]) -> bool:
    """Whether a letter follows its predecessor, as lab K does J, and so means nothing else."""
    return len(text) == 1 and "B" <= text <= "Z" and chr(ord(text) - 1) in others


def _joined(parts: Sequence[Heading]) -> Heading:
    special = [part for part in parts if part.role != "value"]
    names = [part.name for part in parts if part.name]
    role = special[-1].role if special else "value"
    if role in ("lab", "sample") and special[-1] is not parts[-1] and names:
        role = "value"  # "Laboratory" above the labs' names
    return Heading(
        " ".join(part.text for part in parts),
        role,
        " ".join(names),
        {key: value for part in parts for key, value in part.setting.items()},
        next((part.unit for part in reversed(parts) if part.unit), None),
        next((part.coverage_factor for part in parts if part.coverage_factor), None),
        any(part.is_relative for part in parts),
        stated_expansion(" ".join(part.text for part in parts))
        if role == "uncertainty"
        else next((part.expansion for part in parts if part.expansion), ""),
    )
