"""OpenDocument's number styles, put as Excel's format codes as far as they concern percent."""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_NAME = f"{_STYLE}name"


def percent_styles(archive: ZipFile) -> dict[str, str]:
    """Return, by the cell style's name, each code that shows some numbers as percent.

    A cell's own type does not tell: with a format of several sections, it is "float".
    """
    named = [each for each in _styles(archive) if _NAME in each.attrib]
    numbers = {each.attrib[_NAME]: each for each in named if each.tag.startswith(_NUMBER)}
    codes: dict[str, str] = {}
    for style in named:  # a parent comes before the styles that inherit from it
        if style.get(f"{_STYLE}family") == "table-cell":
            own = numbers.get(style.get(f"{_STYLE}data-style-name", ""))
            inherited = codes.get(style.get(f"{_STYLE}parent-style-name", ""), "")
            codes[style.attrib[_NAME]] = inherited if own is None else _code(own, numbers)
    return {name: code for name, code in codes.items() if "%" in code}


def _styles(archive: ZipFile) -> Iterator[Element]:
    for path in ("styles.xml", "content.xml"):
        if path in archive.namelist():
            for event, element in iterparse(archive.open(path), ("start", "end")):
                if element.tag in (f"{_OFFICE}body", f"{_OFFICE}master-styles"):
                    break
                if event == "end":
                    yield element


def _code(style: Element, numbers: Mapping[str, Element]) -> str:
    sections = []
    for branch in style.iterfind(f"{_STYLE}map"):
        condition = branch.get(f"{_STYLE}condition", "").removeprefix("value()").replace("!=", "<>")
        applied = numbers.get(branch.get(f"{_STYLE}apply-style-name", ""), style)
        sections.append(f"[{condition}]{_section(applied)}")
    return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    if style.tag == f"{_NUMBER}percentage-style":
        return "0%"
    return "" if style.find(f"{_NUMBER}number") is None else "0"
