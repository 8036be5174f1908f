"""How much one file may hold. Each limit lies well above real use."""

from dataclasses import dataclass

from sunconic.errors import ReadError


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, amount: float, file: str = "") -> None:
        if amount > self.most:
            raise ReadError(
                f"it has more than {self.most:,} {self.what}, which is the limit. "
                "Split it, or leave out what is not needed.",
                file,
            )


FILE_BYTES = Limit(50_000_000, "bytes")
ROWS = Limit(1_000_000, "rows")
COLUMNS = Limit(20_000, "columns")
CELLS = Limit(5_000_000, "cells")
POINTS = Limit(200_000, "points in a series")
FILE_POINTS = Limit(5_000_000, "points in all")
SERIES = Limit(1_000, "series")
RUNS = Limit(5_000, "separate runs of numbers in a sheet")
ARCHIVE_MEMBERS = Limit(2_000, "members")
UNPACKED_BYTES = Limit(200_000_000, "bytes when unpacked")
RESULTS_BYTES = Limit(10_000_000, "bytes")
RESULTS_CELLS = Limit(200_000, "cells")
RESULTS_COLUMNS = Limit(1_000, "columns")
RESULTS_ROWS = Limit(20_000, "rows")
RESULTS_TABLES = Limit(200, "separate tables")
RESULTS = Limit(10_000, "readings")
WORKBOOK_MEMORY_BYTES = 600_000_000
WORKBOOK_SECONDS = 60
