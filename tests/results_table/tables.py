"""Tables of results to read in tests."""

import io

from xlsxwriter import Workbook

from sunconic.results_table import read_results_table


def read(table, **options):
    """Read bytes, or text whose lines may be separated by " / "."""
    content = table if isinstance(table, bytes) else table.replace(" / ", "\n").encode()
    return read_results_table(content, "results.csv", **options)


def fields(table, *names):
    return [tuple(getattr(result, name) for name in names) for result in table.results]


def workbook(sheets, merged=(), number_format="General", percent=()):
    """Return an XLSX file. The cells of each range in `merged` show the first one's text.

    The cells in `percent`, each a row and a column, are shown as percent in every table.
    """
    with Workbook(content := io.BytesIO()) as book:
        shown = book.add_format({"num_format": number_format})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merged:
                sheet.merge_range(cells, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, shown)
            for row, column in percent if len(rows) > 1 else ():
                sheet.write(row, column, rows[row][column], book.add_format({"num_format": "0.0%"}))
    return content.getvalue()
