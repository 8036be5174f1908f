"""Workbooks (.xlsx, .xls, .ods), with any number of sheets."""

from dataclasses import replace

import numpy as np

from sunconic.errors import ReadError
from sunconic.readers.layout import NO_SPECTRUM, find_scans
from sunconic.readers.scan import Scan, Source
from sunconic.tables import Sheet, limits
from sunconic.tables.cells import Kind
from sunconic.tables.sheet import quoted
from sunconic.tables.workbook import is_workbook, read_workbook

NAME = "workbook"
BINARY = True

_FEWEST_TABLE_LINES = 5
_FEWEST_IN_A_LIST = 30


def recognises(source: Source) -> bool:
    return is_workbook(source.data, source.name)


def read(source: Source) -> list[Scan]:
    all_sheets = read_workbook(source.data, source.name)
    remarks = list(dict.fromkeys(warning for sheet in all_sheets for warning in sheet.warnings))
    sheets = [sheet for sheet in all_sheets if sheet.rows]
    scans: list[Scan] = []
    errors, unused = [], []
    for sheet in sheets:
        try:
            found = find_scans(sheet, source.warnings)
        except ReadError as error:
            errors.append(error)
            continue
        if not found and _holds_a_table(sheet):
            unused.append(sheet.name)
        if len(sheets) > 1:
            found = [replace(scan, name=f"{sheet.name}!{scan.name}".rstrip("!")) for scan in found]
        scans += found
        limits.SERIES.check(len(scans), source.name)
    if not scans:
        first = errors[0] if errors else source.error(NO_SPECTRUM)
        raise source.error(" ".join([first.cause, *remarks]), first.line)
    source.warnings += [remark for remark in remarks if remark not in source.warnings]
    source.warnings += [f"A sheet was left out: {error}" for error in errors]
    source.warnings += [
        f"The sheet {quoted(name)} was left out: it has numbers, but no wavelengths beside them."
        for name in unused
    ]
    return scans


def _holds_a_table(sheet: Sheet) -> bool:
    """Whether it has more numbers than notes do, which set one beside each label."""
    numbers = sheet.kinds == Kind.NUMBER
    longest = max(numbers.sum(axis=axis).max(initial=0) for axis in (0, 1))
    lines = max(np.count_nonzero(numbers.sum(axis=axis) > 1) for axis in (0, 1))
    return bool(lines >= _FEWEST_TABLE_LINES or longest >= _FEWEST_IN_A_LIST)
