"""A document as plain parts, and its typesetting. `document.typ` says how each part looks."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any, Literal

import typst

from publications.reports.pdf.drawing import as_svg, ink_of
from sitekit.pagekit.charts import Chart

TEMPLATE = Path(__file__).with_name("document.typ")
TEXT_WIDTH_IN = 6.5
PANEL_HEIGHT_IN = 2.2


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""
    """The paragraph's opening words, set in bold."""


@dataclass(frozen=True)
class Notice:
    lead: str
    text: str
    tone: Literal["info", "warning"] = "info"


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Column:
    heading: str
    share: float = 0
    """The column's relative share of the spare width. With 0, it is as wide as its content."""
    figures: bool = False


@dataclass(frozen=True)
class Marked:
    """A table's cell with a second, smaller line, or with a signal."""

    text: str
    detail: str = ""
    signal: str = "none"


Row = Sequence[str | Marked] | str
"""A table row: its cells, or a heading for the rows that follow."""


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A captioned figure of charts, set two to a row."""

    caption: str
    charts: Sequence[Chart]
    note: str = ""
    legend: bool = False
    """Whether to print a legend, which is taken from the last chart."""


Part = Heading | Paragraph | Notice | Facts | Table | Figure


@dataclass(frozen=True)
class Document:
    kind: str
    title: str
    running_title: str
    edition: str
    """The text at the foot of every page."""
    simulated: bool
    front: Sequence[Part]
    body: Sequence[Part]
    contents: bool = False
    """Whether to number the headings and list them on the first page."""


def figures(*headings: str, share: float = 0) -> list[Column]:
    """Return a table column for numbers under each heading."""
    return [Column(heading, share, figures=True) for heading in headings]


def as_pdf(document: Document, dated: datetime) -> bytes:
    return typst.compile(
        TEMPLATE.read_bytes(),
        font_paths=_fonts(),
        sys_inputs={"document": json.dumps(document, default=_as_json)},
        timestamp=dated.replace(microsecond=0),
    )


@cache
def _fonts() -> typst.Fonts:
    """Return Typst's fonts, for Latin, Greek and Cyrillic, and the system's for other scripts."""
    return typst.Fonts(include_system_fonts=True, include_embedded_fonts=True)


def _as_json(part: Any) -> dict[str, Any]:
    fields = _drawn(part) if isinstance(part, Figure) else vars(part)
    return {"type": type(part).__name__, **fields}


def _drawn(figure: Figure) -> dict[str, Any]:
    width_in = TEXT_WIDTH_IN / min(len(figure.charts), 2)
    keyed = figure.charts[-1].traces if figure.legend else ()
    return {
        "caption": figure.caption,
        "note": figure.note,
        "legend": [
            {
                "label": t.label,
                "colour": ink_of(t),
                "style": t.style,
                "hollow": all(t.hollow_rows()),
            }
            for t in keyed
        ],
        "panels": [
            {"title": chart.title, "svg": _in_our_type(as_svg(chart, width_in, PANEL_HEIGHT_IN))}
            for chart in figure.charts
        ],
    }


def _in_our_type(svg: str) -> str:
    return re.sub(r"'DejaVu Sans'[^;\"]*", "'Libertinus Serif'", svg)
