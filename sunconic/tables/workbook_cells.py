"""A script that reads a workbook from standard input, and prints its sheets and cells as JSON.

The arguments are the limits on cells and on bytes of memory. It imports nothing of this package,
so that it starts in a few hundredths of a second.
"""

import io
import json
import sys
from contextlib import suppress


def main(most_cells: int, most_bytes: int) -> None:
    from python_calamine import CalamineWorkbook

    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # macOS refuses
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            sys.exit(1)
        sheets.append((name, sheet.to_python(skip_empty_area=False) if sheet.end else []))
    sys.stdout.write(json.dumps(sheets, default=str))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
