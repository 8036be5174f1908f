"""What the lines above a weather file's rows state: headings, the site and the clock."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sunconic.fields.site import Site
from sunconic.tables import Sheet
from sunconic.tables.cells import looks_numeric, parse_number

HEADER_ROWS = 200
# A number with more digits behind it, as in 36° 30', is no decimal one.
_NUMBER = re.compile(
    r"(?i)([-+−]?\d+(?:[.,]\d+)?)(?![.,:]?\s*°?\s*\d)\s*°?\s*((?:S|W|south|west)$)?"
)
_ZONE = re.compile(r"(?i)\b(?:UTC?|GMT)(?![a-z])\s*(?:([-+−])\s*(\d\d?(?:[.,]\d+)?):?(\d\d)?)?")


@dataclass(frozen=True)
class Comments:
    """A header whose lines start with #, as those of Solargis, CAMS and PVsyst do."""

    sheet: Sheet
    lines: Sequence[str]

    @classmethod
    def of(cls, sheet: Sheet) -> Comments:
        lines = (" ".join(" ".join(cells).split())[:500] for cells in sheet.rows[:HEADER_ROWS])
        return cls(sheet, [line.lstrip('#" ') for line in lines if line.startswith(("#", '"#'))])

    def text(self, label: str) -> str | None:
        """Return the rest of the first line that starts with the pattern `label`, or None."""
        pattern = re.compile(rf"(?i)(?:{label})\b(?: ?\([^)]*\))? ?(?:[:=;,]|- )? ?(.*)")
        return next((match[1] for line in self.lines if (match := pattern.match(line))), None)

    def number(self, label: str, default: float | None = None) -> float:
        """Return the number behind a label. South and west make it negative."""
        text = self.text(label)
        if not (text or "").strip(";,") and default is not None:
            return default
        if not (match := _NUMBER.match(text or "")) or (value := parse_number(match[1])) is None:
            what = label.partition("|")[0]
            raise self.sheet.error(
                f"the header gives no {what} as a decimal number. Add it, or download the file "
                "again."
            )
        return -abs(value) if match[2] else value

    def header_row(self, *names: str) -> int | None:
        """Return the first row with one of these headings that is no comment, or None."""
        rows = _rows_with(self.sheet, names)
        return next((row for row in rows if not self.sheet.cell(row, 0).startswith("#")), None)

    def site(self) -> Site:
        altitude_m = self.number("altitude", 0.0) or self.number("elevation(?! of)", 0.0)
        return Site(self.number("latitude"), self.number("longitude"), altitude_m)


def stated_zone_h(text: str) -> float | None:
    """Return the offset in hours of a zone such as UT, UTC-7 or GMT+05:30 in a text, or None."""
    if not (match := _ZONE.search(text)):
        return None
    size_h = float((match[2] or "0").replace(",", ".")) + int(match[3] or 0) / 60
    return size_h if match[1] in (None, "+") else -size_h


def headings(sheet: Sheet, row: int) -> list[str]:
    return [unicodedata.normalize("NFKC", cell).strip().casefold() for cell in sheet.rows[row]]


def column_of(header: Sequence[str], names: Sequence[str]) -> int | None:
    """Return the index of the column with one of these headings, or None.

    A heading may end in a unit in brackets.
    """
    bare = [re.sub(r"[(\[].*|[\s_]", "", heading) for heading in header]
    for name in map(str.casefold, names):
        for wanted, candidates in ((name, header), (name.replace(" ", ""), bare)):
            if wanted in candidates:
                return candidates.index(wanted)
    return None


def row_with(sheet: Sheet, *names: str) -> int | None:
    """Return the index of the first of the top rows that has one of these headings, or None."""
    return next(_rows_with(sheet, names), None)


def _rows_with(sheet: Sheet, names: Sequence[str]) -> Iterator[int]:
    top = range(min(len(sheet.rows), HEADER_ROWS))
    return (row for row in top if column_of(headings(sheet, row), names) is not None)


def closing_numbers(sheet: Sheet, rows: range, what: str) -> list[float]:
    """Return the last four numbers of a station's row, which a remark may follow.

    They are counted from the end, since a comma in the station's name moves them along.
    """
    for row in rows:
        cells = [cell for cell in sheet.rows[row] if cell.strip()]
        while cells and not looks_numeric(cells[-1]):
            cells.pop()
        last = map(parse_number, cells[-4:])
        if len(numbers := [number for number in last if number is not None]) == 4:
            return numbers
    raise sheet.error(f"the header lacks the station's {what}. Download the file again.")


def header_number(sheet: Sheet, row: int, column: int | None, what: str) -> float:
    if column is None or (value := parse_number(sheet.cell(row, column))) is None:
        raise sheet.error(f"the header gives no {what}. Add it, or download the file again.", row)
    return value


def stated(sheet: Sheet, label: str) -> float | None:
    """Return the number after `label` and a colon, anywhere in the top rows, or None."""
    for cells in sheet.rows[:HEADER_ROWS]:
        line = ",".join(cell.strip() for cell in cells)
        if match := re.search(rf"(?i){re.escape(label)}[^:]*:[\s,]*([-+−]?\d+(?:[.,]\d+)?)", line):
            return parse_number(match[1])
    return None
