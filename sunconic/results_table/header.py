"""One heading for each column, from a header that may have several rows."""

import re
from collections.abc import Container, Sequence
from itertools import zip_longest

from sunconic.results_table.blocks import Block
from sunconic.results_table.headings import DESCRIBING_ROLES, Heading, is_plain_value, read_heading
from sunconic.tables.uncertainties import stated_expansion

_UNIT = re.compile(r"[(\[].*[)\]]|[kcmµμn]?m|mrad|deg(rees?)?|°|°?C|K|k?W|\w+/[\w^²]+")


def read_header(block: Block) -> dict[int, Heading]:
    """Return each column's heading, from the cells that stand over it."""
    rows = _spread_rows(block)
    letters = {cell for row in rows for cell in row}
    stacks = (
        [
            Heading(cell, "value", cell) if is_letter_code(cell, letters) else read_heading(cell)
            for cell in _stack(cells, letters)
        ]
        for cells in zip(*rows, strict=True)
    )
    return {index: _joined(parts) for index, parts in enumerate(stacks)}


def _spread_rows(block: Block) -> list[list[str]]:
    """Return the header's rows, with each cell repeated over all the columns that it heads.

    These are the columns that it is merged over. In a row without merged cells, they are the
    blanks after it that have a heading below them.
    """
    rows = [list(block.cells[row]) for row in block.header]
    for row, cells, lower in zip_longest(block.header, rows, rows[1:]):
        firsts = [block.anchor(row, column)[1] for column in range(len(cells))]
        has_merged = any(first < column for column, first in enumerate(firsts))
        for column, first in enumerate(firsts):
            if first < column:
                # Without a heading of its own, a column of small numbers is not a second value.
                is_headed = lower and lower[column]
                if is_headed or block.typical(column) > block.typical(first) / 3 > 0:
                    cells[column] = cells[first]
            elif column and lower and lower[column] and not cells[column] and not has_merged:
                spans = read_heading(cells[column - 1]).role not in DESCRIBING_ROLES
                cells[column] = cells[column - 1] if spans else ""
    return rows


def _stack(cells: Sequence[str], letters: Container[str]) -> list[str]:
    """Return the texts over one column. "value" over "nm" is the one heading "value (nm)"."""
    stack = [cell for cell in dict.fromkeys(cells) if cell.strip("-")]
    if len(stack) == 2 and _UNIT.fullmatch(stack[1]) and not is_letter_code(stack[1], letters):
        upper = read_heading(stack[0])
        if is_plain_value(upper) or upper.role == "uncertainty":
            return [f"{stack[0]} ({stack[1].strip('()[]')})"]
    return stack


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
