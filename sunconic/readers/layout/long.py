"""Long tables, in which some columns say which spectrum a row belongs to."""

import re
import unicodedata
from collections import defaultdict

import numpy as np

from sunconic.readers import quantities
from sunconic.readers.layout.keys import SETTINGS, field_of
from sunconic.readers.layout.runs import Block, Rows
from sunconic.tables.cells import Kind, parse_number
from sunconic.tables.sheet import quoted

Key = tuple[str, ...]

_IDENTIFIER = re.compile(
    r"(?i)(sample|specimen|series|replicate|repeat|rep|run|scan|spot|id|lab|name)"
    r"([\s_]?(id|no\.?|name|number|#))?"
)
_TOTAL = re.compile(r"(?i)(total|summe?|mean|average)\b")


def _is_key_heading(label: str) -> bool:
    return field_of(label) in SETTINGS or _IDENTIFIER.fullmatch(label) is not None


def is_text(block: Block, column: int) -> bool:
    kinds = block.sheet.kinds[block.rows, column]
    return bool(np.count_nonzero(kinds == Kind.TEXT) > 10 * np.count_nonzero(kinds == Kind.NUMBER))


def key_columns(block: Block) -> list[int]:
    """Return the columns of a long table that say which spectrum a row belongs to."""
    if len(block.left + block.right) < 2:
        return []
    most = len(block.rows) / len(np.unique(block.axis))  # rows at each wavelength
    keys = []
    for column in block.left + block.right:
        label = block.headings.label(column)
        if most <= 1.4 and not _is_key_heading(label):
            continue
        distinct = _count_distinct(block, column)
        if _is_key_heading(label):
            # Another value in every row is a count of rows, unless it is a setting or a sample.
            counts_rows = distinct >= max(2, len(block.rows)) and not (
                most > 1 and field_of(label) in (*SETTINGS, "sample")
            )
            is_key = distinct <= np.ceil(2 * most) and not counts_rows
        else:
            could_be = is_text(block, column) or quantities.quantity(label) in ("unknown", "other")
            is_key = could_be and 1 < distinct <= np.ceil(most) + 1
            is_key = is_key and (is_text(block, column) or column != (block.left + block.right)[-1])
        if is_key:
            keys.append(column)
    return keys


def _count_distinct(block: Block, column: int) -> int:
    if (block.sheet.kinds[block.rows, column] == Kind.NUMBER).all():
        return len(np.unique(block.sheet.values[block.rows, column]))
    return len({block.sheet.cell(row, column) for row in block.rows} - {""})


def grouped_rows(block: Block, keys: list[int], warnings: list[str]) -> dict[Key, Rows]:
    """Return the rows of each spectrum, by its cells in the key columns."""
    if not keys:
        return {(): block.rows}
    for column in keys:
        if not (block.headings.label(column) or is_text(block, column)):
            warnings.append(
                f"Column {column + 1} has no heading. Its numbers were used only to tell the "
                'spectra apart. If they are incidence angles, head it "AOI".'
            )
    groups = defaultdict(list)
    key: Key = ("",) * len(keys)
    for row in block.rows:
        # A name that is written once holds for the rows below it.
        key = tuple(block.sheet.cell(row, c) or last for c, last in zip(keys, key, strict=True))
        groups[key].append(row)
    if len(groups[key]) == 1 < len(groups) < len(block.rows) and _TOTAL.match(" ".join(key)):
        warnings.append(f"The last row, {quoted(key[0])}, was left out as a summary.")
        del groups[key]
    return _respelt_joined(block, {key: np.array(rows) for key, rows in groups.items()})


def _respelt_joined(block: Block, groups: dict[Key, Rows]) -> dict[Key, Rows]:
    """Merge groups whose keys differ only in spelling, such as Glass and GLASS.

    They stay separate if both have a value at the same wavelength.
    """
    spellings = defaultdict(list)
    for key in groups:
        spellings[tuple(map(_plain_spelling, key))].append(key)
    joined = {}
    for keys in spellings.values():
        rows = np.sort(np.concatenate([groups[key] for key in keys]))
        if len(np.unique(block.sheet.values[rows, block.axis_column])) == len(rows):
            joined[max(keys, key=lambda key: len(groups[key]))] = rows
        else:
            joined |= {key: groups[key] for key in keys}
    return joined


def _plain_spelling(cell: str) -> str | float:
    number = parse_number(cell)
    words = unicodedata.normalize("NFKC", cell).casefold().rstrip(".").split()
    return " ".join(words) if number is None else number
