"""JCAMP-DX's labelled records, gathered into one block for each spectrum."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from sunconic.readers.jcamp_numbers import Line
from sunconic.readers.scan import DAMAGED, Source
from sunconic.tables import limits
from sunconic.tables.cells import parse_number

_TABLES = ("XYDATA", "XYPOINTS", "DATATABLE")
_TABLE_FORM = re.compile(r"\( *[A-Z].*|XYDATA|XYPOINTS|PEAKS", re.IGNORECASE)
_NIRSCAN_FORM = "X+(Y..Y)"  # TI's NIRscan writes a whole spectrum as such a peak table
_VARIABLES = re.compile(r"\((\w+)\+\+\((\w+)\.\.|\((\w)(\w)\w?\.\.")  # (X++(R..R)) or (XR..XR)


@dataclass(eq=False)
class Block:
    fields: dict[str, list[str]] = field(default_factory=dict)
    """The lines of each record, by its label without spaces, such as DATATYPE."""
    lines: list[Line] = field(default_factory=list)
    pages: list[Block] = field(default_factory=list)

    def text(self, key: str) -> str:
        return " ".join(self.fields.get(key, ()))

    def number(self, key: str) -> float | None:
        return parse_number(self.fields[key][0]) if self.fields.get(key) else None

    @property
    def form(self) -> str:
        """The form of the table, such as (X++(Y..Y))."""
        return "".join(self.text(key) for key in _TABLES).replace(" ", "").upper()


def blocks_in(source: Source) -> Iterator[Block]:
    """Yield the file's blocks. A record runs on, over any number of lines, to the next label."""
    block = part = Block()
    key = ""
    for number, whole in enumerate(source.text.split("\n"), start=1):
        line = whole.partition("$$")[0].strip()
        if line.startswith("##"):
            label, _, value = line[2:].partition("=")
            key = re.sub(r"[\s/_-]", "", label).upper()
            if key == "TITLE" and "TITLE" in block.fields:
                yield block
                block = part = Block()
            elif key == "PAGE":
                block.pages.append(part := Block())
            elif key == "ENDNTUPLES":
                part = block
            elif key == "PEAKTABLE" and value.strip() == _NIRSCAN_FORM:
                key, value = "XYPOINTS", "(XY..XY)"
            part.fields[key] = [value.strip()] if value.strip() else []
        elif line and key in _TABLES and (part.lines or not _TABLE_FORM.fullmatch(line)):
            part.lines.append((number, line))
        elif line and key in part.fields:
            part.fields[key].append(line)
    yield block


def spectra_of(source: Source, block: Block) -> Iterator[Block]:
    """Yield the block itself, or each page of its NTUPLES in the form of a plain block."""
    limits.SERIES.check(len(block.pages), source.name)
    if block.pages and "ENDNTUPLES" not in block.fields:
        raise source.error(DAMAGED)
    if block.lines:
        yield block
    yield from (_as_plain(source, block, page) for page in block.pages if page.lines)


def _as_plain(source: Source, block: Block, page: Block) -> Block:
    """Return a page of NTUPLES as a plain block.

    NTUPLES list each attribute for all variables at once, as in ##UNITS=NANOMETERS, %R.
    """
    merged = Block(block.fields | page.fields)

    def listed(key: str) -> list[str]:
        return [cell.strip() for cell in merged.text(key).rstrip(", ").split(",")]

    def of(symbol: str, key: str) -> str:
        return dict(zip(listed("SYMBOL"), listed(key), strict=False)).get(symbol, "")

    form = page.text("DATATABLE").replace(" ", "")
    x, y = filter(None, found.groups()) if (found := _VARIABLES.match(form)) else ("", "")
    if not x or not {x, y} <= {*listed("SYMBOL")}:
        raise source.error("##DATA TABLE names no two variables of ##SYMBOL.", page.lines[0][0] - 1)
    for key in ("FACTOR", "FIRST", "LAST"):
        shifted = len(listed(key)) > len(listed("SYMBOL"))  # by a decimal comma
        if shifted or (key == "FACTOR" and merged.text(key) and len(listed(key)) == 1):
            raise source.error(f"##{key} does not have one entry for each variable of ##SYMBOL.")
    symbol, _, value = (word.strip() for word in page.text("PAGE").partition("="))
    title = f"{block.text('TITLE')} {value or symbol} {of(symbol, 'UNITS').lower()}"
    plain = {
        "TITLE": title if len(block.pages) > 1 else block.text("TITLE"),
        "SAMPLEDESCRIPTION": "",
        "XUNITS": of(x, "UNITS"),
        "YUNITS": of(y, "UNITS"),
        "YLABEL": of(y, "VARNAME"),
        "XFACTOR": of(x, "FACTOR"),
        "YFACTOR": of(y, "FACTOR"),
        "FIRSTX": of(x, "FIRST"),
        "LASTX": of(x, "LAST"),
        "NPOINTS": page.text("NPOINTS") or of(y, "VARDIM"),
        "END": "",
    }
    return Block(merged.fields | {key: [text] for key, text in plain.items()}, page.lines)
