"""Any table as sheets of rows of cells."""

from sunconic.errors import ReadError
from sunconic.tables.delimited import split_text
from sunconic.tables.sheet import Sheet
from sunconic.tables.text import decode_text
from sunconic.tables.workbook import is_workbook, read_workbook
from sunconic.tables.zipped import is_zip


def read_grid(data: bytes, name: str, *, expect_names: bool = False) -> list[Sheet]:
    """Return a workbook's sheets, or a text file as one sheet. `name` is for messages.

    Whoever uses a sheet passes on its `warnings`, of which several sheets may share one.
    """
    if is_workbook(data, name):
        return read_workbook(data, name)
    if is_zip(data):
        raise ReadError("this is an archive or a document, not a table. Give the table.", name)
    return [split_text(decode_text(data, name), name, expect_names=expect_names)]
