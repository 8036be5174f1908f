"""JCAMP-DX's labelled records, gathered into one block for each spectrum."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from sunconic.readers.jcamp_numbers import Line
from sunconic.readers.scan import DAMAGED, Source
from sunconic.tables import limits
from sunconic.tables.cells import parse_number

_TABLES = ("XYDATA", "XYPOINTS", "DATATABLE")
_VARIABLES = re.compile(r"\((\w+)\+\+\((\w+)\.\.|\((\w)(\w)\.\.")  # (X++(R..R)) or (XR..XR)


@dataclass
class Block:
    fields: dict[str, str] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    pages: list[Block] = field(default_factory=list)

    def text(self, key: str) -> str:
        return self.fields.get(key, "")

    def number(self, key: str) -> float | None:
        return parse_number(self.text(key))


def blocks_in(source: Source) -> Iterator[Block]:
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
            part.fields[key] = value.strip()
        elif line and key in _TABLES:
            part.lines.append((number, line))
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
    fields = block.fields | page.fields

    def listed(key: str) -> list[str]:
        return [cell.strip() for cell in fields.get(key, "").split(",")]

    def of(symbol: str, key: str) -> str:
        return dict(zip(listed("SYMBOL"), listed(key), strict=False)).get(symbol, "")

    form = page.text("DATATABLE").replace(" ", "")
    x, y = filter(None, found.groups()) if (found := _VARIABLES.match(form)) else ("", "")
    if not x or not {x, y} <= {*listed("SYMBOL")}:
        raise source.error("##DATA TABLE names no two variables of ##SYMBOL.", page.lines[0][0] - 1)
    symbol, _, value = (word.strip() for word in page.text("PAGE").partition("="))
    title = f"{block.text('TITLE')} {value or symbol} {of(symbol, 'UNITS').lower()}"
    plain = {
        "TITLE": title if len(block.pages) > 1 else block.text("TITLE"),
        "SAMPLEDESCRIPTION": "",
        "XYDATA": form,
        "XUNITS": of(x, "UNITS"),
        "YUNITS": f"{of(y, 'VARNAME')} {of(y, 'UNITS')}",
        "XFACTOR": of(x, "FACTOR"),
        "YFACTOR": of(y, "FACTOR"),
        "FIRSTX": of(x, "FIRST"),
        "LASTX": of(x, "LAST"),
        "NPOINTS": page.text("NPOINTS") or of(y, "VARDIM"),
        "END": "",
    }
    return Block(fields | plain, page.lines)
