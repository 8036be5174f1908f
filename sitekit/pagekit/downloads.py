"""File downloads. All are sent as attachments, so that the browser never renders one as a page."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header

Rows = Iterable[Sequence[object]]

_FORMULA_STARTS = ("=", "+", "-", "@")
# Where the decimal mark is a comma, Excel splits a line at semicolons and ignores the quotes.
_FORMULA_WITHIN = re.compile(r"(?<=[;\r\n])(?=[=+@-])")


def attachment(
    content: bytes, file_name: str, content_type: str = "application/octet-stream"
) -> HttpResponse:
    printable_name = "".join(filter(str.isprintable, file_name)) or "download"
    disposition = content_disposition_header(as_attachment=True, filename=printable_name)
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition}
    )


def csv_attachment(rows: Rows, file_name: str) -> HttpResponse:
    return attachment(csv_bytes(rows), file_name, "text/csv; charset=utf-8")


def csv_bytes(rows: Rows) -> bytes:
    """Return the rows as CSV, with the byte-order mark by which Excel recognises UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: object) -> object:
    """Escape a cell, so that a spreadsheet does not run a user's text as a formula."""
    if not isinstance(cell, str):
        return cell
    text = _FORMULA_WITHIN.sub(" ", cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
