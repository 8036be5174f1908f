"""From a block to scans: their names, quantities, units and conditions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sunconic.readers import labels, quantities
from sunconic.readers.layout import settings
from sunconic.readers.layout.doubts import with_doubts
from sunconic.readers.layout.faults import check_cells
from sunconic.readers.layout.keys import metadata_of, names_of
from sunconic.readers.layout.long import grouped_rows, key_columns
from sunconic.readers.layout.preamble import Preamble
from sunconic.readers.layout.roles import value_columns
from sunconic.readers.layout.runs import Block, Rows
from sunconic.readers.layout.stacks import Stack, stacks_of
from sunconic.readers.layout.statements import (
    are_uncertainties,
    cells_beside,
    descriptions,
    of_spectrum,
)
from sunconic.readers.scan import Scan
from sunconic.readers.series import MAY_BE_REFLECTANCE, Quantity
from sunconic.tables import limits
from sunconic.tables.cells import Kind
from sunconic.tables.percent import LARGEST_FRACTION, bulk, stated_unit
from sunconic.tables.sheet import quoted


def scans_in_block(
    block: Block, preamble: Preamble, warnings: list[str], *, titled: bool
) -> list[Scan]:
    """Return a scan for each value column of the block, and for each group of a long table.

    With `titled`, names start with the block's title, to tell it from the sheet's other blocks.
    """
    keys, stacks = key_columns(block), stacks_of(block)
    columns = value_columns(block, stacks, keys, warnings)
    if not columns:
        return []
    groups = grouped_rows(block, keys, warnings)
    limits.SERIES.check(len(groups) * len(columns), block.sheet.file)
    check_cells(block, list(columns))
    title = block.headings.title(max(block.axis_column, *columns))
    of_table = settings.of_table(block, title, preamble)
    of_columns = settings.of_columns({column: stacks[column] for column in columns})
    scans = []
    for group, rows in groups.items():
        beside = cells_beside(block, rows, dict(zip(keys, group, strict=True)))
        if len(groups) > 1 and are_uncertainties(beside):
            name = quoted(" ".join(group))
            warnings.append(f"The rows of {name} were left out as uncertainties.")
            continue
        of_group = of_table.updated(settings.of_group(beside))
        leading = [title if titled else "", *(group if len(groups) > 1 else ())]
        for column, quantity in columns.items():
            stack = stacks[column]
            own = (
                _own_name(stack, column) if len(columns) > 1 else _sole_name(block, stack, preamble)
            )
            stated = of_spectrum(block, column, stack, beside)
            texts = [*descriptions(beside), stack.label, *stack.texts]
            scan = replace(
                _scan(block, rows, column, texts, preamble),
                name=" ".join(filter(None, [*leading, own])),
                full_name=" ".join(filter(None, [*leading, stack.full_name or own])),
                quantity=_quantity(block, quantity, descriptions(beside), title, preamble),
                metadata=of_group.updated(of_columns[column]).updated(metadata_of(stated)),
                title=title,
                names=names_of(preamble.stated | stated),
            )
            if not np.isnan(scan.values).all():
                scans.append(scan)
    return _compared(with_doubts(block, title, scans))


def _own_name(stack: Stack, column: int) -> str:
    if not quantities.is_only_a_unit(stack.label):
        return stack.label
    return next(iter(stack.names), None) or stack.label or f"column {column + 1}"


def _sole_name(block: Block, stack: Stack, preamble: Preamble) -> str:
    """Return the name of a table's only column, or "" if the file's name says more."""
    if not block.headings.header:
        return preamble.name
    return "" if quantities.is_only_a_unit(stack.label) else stack.label


def _quantity(
    block: Block, of_column: Quantity, beside: Sequence[str], title: str, preamble: Preamble
) -> Quantity:
    """Return the quantity by the column's headings, its rows' cells, or the lines above."""
    in_cells = (each for each in map(quantities.quantity, beside) if each != "unknown")
    for found in (of_column, *in_cells, quantities.named_by_title(title), preamble.quantity):
        if found != "unknown":
            return found
    above = set().union(*(line.mentions for line in block.headings.others))
    has_percent = any("%" in "".join(line.cells[:50]) for line in block.headings.lines)
    return "absorbance" if above == {"absorbance"} and not has_percent else "unknown"


def _scan(block: Block, rows: Rows, column: int, texts: list[str], preamble: Preamble) -> Scan:
    """Return a column's numbers with their units. `texts` may state that of the values."""
    sheet, rows = block.sheet, _own_rows(block, rows, column)
    signed = any("%" in sheet.cell(row, column) for row in rows[:: len(rows) // 3 + 1])
    label = block.headings.label(column)
    in_units = (text for text in texts if text == label or _may_state_unit(text))
    unit = "percent" if signed else next(filter(None, map(stated_unit, in_units)), None)
    axis_label = block.headings.label(block.axis_column)
    has_unit = block.is_named or axis_label[-1:] in ")]"
    scan = Scan(
        "",
        sheet.values[rows, block.axis_column],
        sheet.values[rows, column],
        axis_unit=(labels.axis_unit(axis_label) if has_unit else None) or preamble.axis_unit,
        value_unit=unit or preamble.value_unit,
        warnings=_unplaced(block, column),
        axis_is_wavelength=labels.says_wavelength(axis_label),
    )
    if not sheet.percent_cells:
        return scan
    return _as_shown(scan, np.array([(row, column) in sheet.percent_cells for row in rows], bool))


def _may_state_unit(text: str) -> bool:
    """Whether an upper heading is of a quantity or unit, rather than a name such as "RH %"."""
    return quantities.is_only_a_unit(text) or quantities.quantity(text) != "unknown"


def _as_shown(scan: Scan, in_percent: NDArray[np.bool_]) -> Scan:
    """Return the scan as its workbook shows it: a cell that shows 95.5 % holds 0.955.

    A cell that shows 9550 % was formatted by mistake, and counts as the number that it holds.
    """
    shown, plain = (
        scan.values[each & ~np.isnan(scan.values)] for each in (in_percent, ~in_percent)
    )
    if not shown.size or bulk(shown) > LARGEST_FRACTION:
        return scan
    # Cells without the format are in the unit that brings them nearer to the others.
    if plain.size and abs(bulk(plain)) > 10 * abs(bulk(shown)):
        values = np.where(in_percent, 100 * scan.values, scan.values)
        return replace(scan, values=values, value_unit="percent")
    return replace(scan, value_unit="fraction", unit_is_a_format=True)


def _own_rows(block: Block, rows: Rows, column: int) -> Rows:
    """Return the rows without the empty ends of a column that is shorter than its neighbours."""
    if len(block.right) < 2 or not (filled := block.sheet.kinds[rows, column] != Kind.BLANK).any():
        return rows
    axis = block.sheet.values[rows, block.axis_column]
    return rows[(axis >= axis[filled].min()) & (axis <= axis[filled].max())]


def _unplaced(block: Block, column: int) -> tuple[str, ...]:
    kinds = block.sheet.kinds[block.rows[0] : block.rows[-1] + 1]
    lost = (kinds[:, column] == Kind.NUMBER) & (kinds[:, block.axis_column] != Kind.NUMBER)
    count = np.count_nonzero(lost & (kinds[:, block.axis_column] != Kind.TEXT))
    return (f"Values without a wavelength were left out: {count}.",) if count else ()


def _compared(scans: list[Scan]) -> list[Scan]:
    """Mark a scan `beside_percent` if another with the same stated unit, or none, is in percent.

    Small values beside it are then likely to be percent too.
    """
    if len(scans) < 2:
        return scans
    large = {
        scan.value_unit
        for scan in scans
        if scan.quantity in MAY_BE_REFLECTANCE
        and 5 < bulk(scan.values[~np.isnan(scan.values)]) < 150
    }
    return [replace(scan, beside_percent=scan.value_unit in large) for scan in scans]
