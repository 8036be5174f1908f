"""The text above a block: its header, further rows of headings, and titles."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from sunconic.readers import labels, quantities
from sunconic.readers.layout.keys import field_of
from sunconic.readers.series import Quantity
from sunconic.tables import Sheet
from sunconic.tables.cells import looks_numeric
from sunconic.tables.delimited import SPACES

_MOST_ROWS = 6
_MOST_PREAMBLE_ROWS = 60
_SAMPLE_NAME = re.compile(r"(?i)sample(?: name)? ?:\s*(\S.*)")
_UNIT = re.compile(r"[(\[].*[)\]]|nm|[uµμ]m|cm-1|1/cm|Å|eV", re.I)
_NAME_KEY = re.compile(r"(?i)\W*(sample|specimen|title|wave|time\b[^:]*$)")
_DESCRIPTIVE_KEY = re.compile(
    r"(?i)\W*(operator|user|analyst|instrument|model|serial|comment|remark|note|version|[xy].?units?)"
)
_FIELD = re.compile(r"[#;*\s]*[^\W\d][^:=]{0,40}[:=](\s|$)|\{")


@dataclass(frozen=True, eq=False)
class Line:
    """A row of text above a table, in cells that stand over the table's columns."""

    row: int
    cells: Sequence[str]
    sentence: str = ""
    """The whole line, if spaces follow the commas that split it, as they do in a title."""

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @cached_property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def is_tabular(self) -> bool:
        return self.filled > 1 or (len(self.cells) > 1 and not self.cells[0])

    @cached_property
    def axis_columns(self) -> list[int]:
        return [column for column in range(len(self.cells)) if _heads_axis(self, column)]

    @cached_property
    def mentions(self) -> set[Quantity]:
        return quantities.mentioned(" ".join(self.cells).strip())


Lines = Callable[[int, int], Line]
"""`read_line` for one sheet, remembered: every column of a wide table has the same lines above."""


@dataclass(frozen=True)
class Headings:
    axis_column: int
    lines: Sequence[Line]
    """The last few lines of text above the numbers, the nearest first."""
    preamble: range
    """The sheet's rows from the numbers up to the table before, the nearest first."""
    header: Line | None = None
    """The line that heads the axis, or else the nearest one if it has several cells."""
    units: Line | None = None
    """The line of units under the header, if they have one of their own."""

    @cached_property
    def others(self) -> list[Line]:
        return [line for line in self.lines if line not in (self.header, self.units)]

    def label(self, column: int) -> str:
        """Return the column's cell in the header, joined with its unit."""
        return " ".join(line.at(column) for line in (self.header, self.units) if line).strip()

    def title(self, last_column: int) -> str:
        """Return a stated sample name, or else the nearest lone text above the axis."""
        columns = slice(self.axis_column, last_column + 1)
        rows = [
            [line.sentence] if line.sentence else line.cells[columns]
            for line in self.others
            if line.at(self.axis_column)
        ]
        named = (_SAMPLE_NAME.match(" ".join(row).strip()) for row in rows)
        alone = (row[0] for row in rows if not any(row[1:]))
        return next((name[1] for name in named if name), None) or next(alone, "")


def read_headings(
    sheet: Sheet, first_row: int, column: int, previous_row: int, read: Lines
) -> Headings:
    """Return the headings above the run of numbers that starts at `first_row`.

    `previous_row` is the last row of the table above in this column, or -1.
    """
    preamble = range(first_row - 1, max(previous_row, first_row - _MOST_PREAMBLE_ROWS), -1)
    filled = (
        row for row in preamble if "".join(sheet.rows[row][column : column + 50]).strip(" \t-=_*#")
    )
    width = len(sheet.rows[first_row])
    lines = [read(row, width) for row in islice(filled, _MOST_ROWS)]
    # Rows of angles or dates may stand between the header and the numbers.
    candidates = [*lines[:3], *[line for line in lines if line.at(column)][:2]]
    header = next((line for line in candidates if _heads_axis(line, column)), None)
    if header is None and lines and lines[0].is_tabular and not _is_field(lines[0], column):
        header = lines[0]
    if len(lines) > 1 and header is lines[0] and _are_units(lines[0], lines[1]):
        return Headings(column, lines, preamble, lines[1], lines[0])
    return Headings(column, lines, preamble, header)


def read_line(sheet: Sheet, row: int, width: int) -> Line:
    """Return a row as a line above a table that has this many columns."""
    cells = [cell.strip()[:300] for cell in sheet.rows[row]]
    # Headings may be set out with spaces, also over numbers that are separated by tabs.
    if sheet.separator and len(cells) == 1 and not _FIELD.match(cells[0]):
        words = _words(cells[0].split())
        tabular = labels.names_axis(words[0]) or all(map(looks_numeric, words[1:]))
        fits = len(words) == width and not _is_title(words)
        return Line(row, words if fits and tabular else cells)
    if sheet.separator != SPACES:
        return Line(row, cells, _sentence(sheet, row))
    text, words = " ".join(cells), _words(cells)
    if len(words) > width > 1 and labels.names_axis(words[0]):
        each, spare = divmod(len(words) - 1, width - 1)  # as in "nm  Sample A  Sample B"
        if not spare:
            words[1:] = (" ".join(words[n : n + each]) for n in range(1, len(words), each))
    # "AOI: 8 30 60" has a number over each column, but "Slit: 2 nm" is no row of headings.
    is_field = _FIELD.match(text) and not all(map(looks_numeric, words[1:]))
    return Line(
        row, words if len(words) == width and not (is_field or _is_title(words)) else [text]
    )


def _is_title(words: Sequence[str]) -> bool:
    """Whether two words are like "Glass 45°", rather than the headings of two columns."""
    return len(words) == 2 and words[1].endswith("°") and not labels.names_axis(words[0])


def _sentence(sheet: Sheet, row: int) -> str:
    first, *later = [cell for cell in sheet.rows[row][:50] if cell.strip()] or [""]
    if sheet.separator != "," or not later or not all(cell.startswith(" ") for cell in later):
        return ""
    return "" if field_of(first.strip(" #")) else ",".join([first, *later]).strip()[:300]


def _heads_axis(line: Line, column: int) -> bool:
    cell = line.at(column)
    return line.is_tabular and labels.names_axis(cell) and not cell.endswith(":")


def _is_field(line: Line, column: int) -> bool:
    """Whether a line over columns with no headings is a field, such as "Operator: Ana"."""
    key, value = line.at(column), line.at(column + 1)
    if line.filled != 2 or _NAME_KEY.match(key):
        return False
    is_setting = labels.names_setting(key) and value[:1].isdigit()
    return is_setting or key.endswith((":", "=")) or _DESCRIPTIVE_KEY.match(key) is not None


def _are_units(line: Line, above: Line) -> bool:
    """Whether the line holds the units of the one above, with such as "nm" under "Wavelength"."""
    return any(_UNIT.fullmatch(line.at(column)) for column in above.axis_columns[:3])


def _words(cells: Sequence[str]) -> list[str]:
    """Return headings that were split on spaces, with each unit joined back to its heading."""
    joined = re.sub(r"^[#;]\0", "", "\0".join(cells))
    return re.sub(r"\0(?=[(\[]|nm\b|%(\0|$))", " ", joined).split("\0")
