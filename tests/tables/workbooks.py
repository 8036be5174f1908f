"""Small workbooks of each kind, for the tests of what calamine passes over."""

import io
import re
import struct
import zipfile

import xlsxwriter
import xlwt

from tests.readers.samples import zipped


def written_xlsx(fill):
    """Return the workbook that `fill(book, sheet)` writes."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        fill(book, book.add_worksheet("S"))
    return stream.getvalue()


def written_xls(fill):
    stream, book = io.BytesIO(), xlwt.Workbook()
    fill(book, book.add_sheet("S"))
    book.save(stream)
    return stream.getvalue()


def edited(data, pattern, replacement):
    """Return a zipped workbook with this replacement made in all its parts."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(re.search(pattern, part) for part in parts.values())
    return zipped({name: re.sub(pattern, replacement, part) for name, part in parts.items()})


def xlsb(rows, codes):
    """Return a binary workbook. Each cell is a number and its style, and the last row is hidden."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + (
            bytes([len(body)]) + body
        )

    def text(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def counted(kind, records):
        return record(kind, struct.pack("<I", len(records))) + b"".join(records)

    cells = b""
    for index, row in enumerate(rows):
        cells += record(0, struct.pack("<I7xB5x", index, 0x10 * (row is rows[-1])))
        for column, (number, style) in enumerate(row):
            cells += record(5, struct.pack("<2Id", column, style, number))
    formats = [record(44, struct.pack("<H", key) + text(c)) for key, c in enumerate(codes, 164)]
    styles = [record(47, struct.pack("<2xH12x", 164 + index)) for index in range(len(codes))]
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    return zipped(
        {
            "_rels/.rels": _relationships(officeDocument="xl/workbook.bin"),
            "xl/_rels/workbook.bin.rels": _relationships(
                worksheet="worksheets/s.bin", styles="styles.bin"
            ),
            "xl/workbook.bin": record(156, bytes(8) + text("worksheet") + text("S"))
            + record(144)
            + record(132),
            "xl/styles.bin": counted(615, formats) + counted(617, styles),
            "xl/worksheets/s.bin": extent + record(145) + cells + record(146) + record(130),
        }
    )


def _relationships(**targets):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = (
        f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f"<Relationships>{''.join(links)}</Relationships>"
