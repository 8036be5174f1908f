"""From a block to scans: which columns are values, and what they are called."""

import re
from dataclasses import replace

import numpy as np

from sunconic.readers import labels
from sunconic.readers.layout.axes import is_row_count
from sunconic.readers.layout.faults import check_cells
from sunconic.readers.layout.keys import metadata_of, names_of
from sunconic.readers.layout.long import grouped_rows, is_text, key_columns
from sunconic.readers.layout.runs import Block, Rows
from sunconic.readers.layout.statements import in_preamble, of_spectrum
from sunconic.readers.scan import Scan
from sunconic.readers.series import Metadata
from sunconic.tables import limits
from sunconic.tables.cells import Kind
from sunconic.tables.percent import ValueUnit, bulk, only_shown_as_percent, stated_unit
from sunconic.tables.sheet import quoted

_UNCERTAINTY = re.compile(
    r"(?i)uncert|unsicher|std|±|\+/-|^(u|u_\w+|sd|sigma|err|error)\s*([(\[].*)?$|[\s_](sd|err|unc)$"
)


def scans_in_block(block: Block, warnings: list[str], *, titled: bool) -> list[Scan]:
    """Return a scan for each value column of the block, and for each group of a long table.

    With `titled`, names start with the block's title, to tell it from the sheet's other blocks.
    """
    keys = key_columns(block)
    columns = _value_columns(block, keys, warnings)
    if not columns:
        return []
    check_cells(block, columns)
    groups = grouped_rows(block, keys, warnings)
    limits.SERIES.check(len(groups) * len(columns), block.sheet.file)
    title = block.headings.title(max(block.axis_column, *columns))
    of_all = in_preamble(block)
    scans = []
    for group, rows in groups.items():
        for column in columns:
            own = _own_name(block, column, alone=len(columns) == 1)
            varying = group if len(groups) > 1 else ()
            name = " ".join(filter(None, [title if titled else "", *varying, own]))
            stated = of_spectrum(block, column, rows, dict(zip(keys, group, strict=True)))
            metadata = (
                labels.conditions(title)
                .updated(metadata_of(of_all))
                .updated(labels.conditions(block.headings.label(column)))
                .updated(metadata_of(stated))
            )
            scan = _scan(block, rows, column, name, metadata)
            scans.append(replace(scan, title=title, names=names_of(of_all | stated)))
    return _compared([scan for scan in scans if not np.isnan(scan.values).all()])


def _value_columns(block: Block, keys: list[int], warnings: list[str]) -> list[int]:
    def usable(column: int) -> bool:
        values = block.sheet.values[block.rows, column]
        if column in keys or np.isnan(values).all() or is_text(block, column):
            return False
        in_electronvolts = re.search(r"\beV\b", block.headings.label(column))
        return not (in_electronvolts or (len(values) > 2 and is_row_count(values)))

    right = [column for column in block.right if usable(column)]
    left = [
        column
        for column in block.left
        if usable(column)
        and (not right or labels.quantity(block.headings.label(column)) != "unknown")
    ]
    columns = left + right
    doubted = [column for column in columns if _is_uncertainty(block, column, columns[0])]
    for column in doubted if len(doubted) < len(columns) else doubted[1:]:
        label = block.headings.label(column)
        warnings.append(
            f"Column {quoted(label) if label else column + 1} was left out as an uncertainty."
        )
        columns.remove(column)
    return columns


def _is_uncertainty(block: Block, column: int, first_column: int) -> bool:
    """Whether a column holds uncertainties. In the first, "std" likely means a standard mirror."""
    label = block.headings.label(column)
    if column == first_column:
        label = re.sub(r"(?i)std(?!\W?dev)", "", label)
    after_sign = block.sheet.cell(block.rows[0], column - 1) in ("±", "+/-", "+-")
    return after_sign or _UNCERTAINTY.search(label) is not None


def _own_name(block: Block, column: int, *, alone: bool) -> str:
    label = block.headings.label(column)
    if not labels.is_only_a_unit(label):
        return label
    over = [cell for cell in block.headings.over(column)[:1] if not labels.is_only_a_unit(cell)]
    if alone:
        return ""
    return over[0] if over else label or f"column {column + 1}"


def _scan(block: Block, rows: Rows, column: int, name: str, metadata: Metadata) -> Scan:
    rows = _own_rows(block, rows, column)
    values = block.sheet.values[rows, column]
    headings = block.headings.about(column)
    signed = any("%" in block.sheet.cell(row, column) for row in rows[:: len(rows) // 3 + 1])
    unit: ValueUnit | None = (
        "percent" if signed else next(filter(None, map(stated_unit, headings)), None)
    )
    warnings = _unplaced(block, column)
    if unit == "percent" and not signed and only_shown_as_percent(block.sheet, values):
        unit, warnings = "fraction", (*warnings, "The cells hold fractions, shown as percent.")
    axis_label = block.headings.label(block.axis_column)
    return Scan(
        name,
        block.sheet.values[rows, block.axis_column],
        values,
        axis_unit=labels.axis_unit(axis_label)
        if block.is_named or axis_label[-1:] in ")]"
        else None,
        quantity=next((q for q in map(labels.quantity, headings) if q != "unknown"), "unknown"),
        value_unit=unit,
        metadata=metadata,
        warnings=warnings,
        axis_is_wavelength=labels.says_wavelength(axis_label),
    )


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
    """Mark the scans `beside_percent` if one of several unlabelled columns is clearly in percent.

    Small unlabelled values beside it may be percent too.
    """
    unlabelled = [
        s for s in scans if not s.value_unit and s.quantity not in ("absorbance", "counts")
    ]
    if len(unlabelled) > 1 and any(
        5 < bulk(s.values[~np.isnan(s.values)]) < 150 for s in unlabelled
    ):
        return [replace(scan, beside_percent=True) for scan in scans]
    return scans
