"""Workbooks (.xlsx, .xls, .ods), with any number of sheets."""

from dataclasses import replace

from sunconic.errors import ReadError
from sunconic.readers.layout import NO_SPECTRUM, find_scans
from sunconic.readers.scan import Scan, Source
from sunconic.tables import limits
from sunconic.tables.workbook import is_workbook, read_workbook

NAME = "workbook"
BINARY = True


def recognises(source: Source) -> bool:
    return is_workbook(source.data, source.name)


def read(source: Source) -> list[Scan]:
    sheets = [sheet for sheet in read_workbook(source.data, source.name) if sheet.rows]
    scans: list[Scan] = []
    errors = []
    for sheet in sheets:
        try:
            found = find_scans(sheet, source.warnings)
        except ReadError as error:
            errors.append(error)
            continue
        if len(sheets) > 1:
            found = [replace(scan, name=f"{sheet.name}!{scan.name}".rstrip("!")) for scan in found]
        scans += found
        limits.SERIES.check(len(scans), source.name)
    if not scans:
        raise errors[0] if errors else source.error(NO_SPECTRUM)
    source.warnings += [f"A sheet was left out: {error}" for error in errors]
    return scans
