"""A typed or pasted list of labs: one a line, each with an optional e-mail address."""

import csv
import re
from dataclasses import dataclass

from django.core.exceptions import ValidationError

from labs.names import folded

_ADDRESS = re.compile(r"""[<(\[]?(?:mailto:)?([^\s,;<>()\[\]"]*@[^\s,;<>()\[\]"]*)[>)\]]?""")
_LONGEST_LINE = 1000
_ALMOST_AN_ADDRESS = re.compile(r",\s*\S+\.[a-z]{2,}$")
_NAME_HEADING = re.compile(
    r"(name of (the )?)?(labs?|laborator(y|ies)|institut(e|ion)|participant|name)( name)?"
)
_ADDRESS_HEADING = re.compile(r"(contact )?(e-?mail|mail|contact|address)( address)?")


@dataclass(frozen=True)
class ListedLab:
    line: int
    name: str
    email: str


def read_lab_list(text: str) -> list[ListedLab]:
    """Return the labs of a list, or raise a `ValidationError` that names each bad line.

    A tab, a semicolon or a bare comma separates cells. A comma before a space only separates the
    address, since many a lab's name holds one. A first line of headings is skipped.
    """
    labs: list[ListedLab] = []
    faults: list[str] = []
    first_lines: dict[str, int] = {}
    for number, line in enumerate(text.lstrip("\ufeff").splitlines(), 1):
        try:
            cells = _cells(line)
            if _are_headings(cells) and (labs or faults):
                raise ValidationError("These are headings. Delete them and the title above them.")
            if cells and not _are_headings(cells):
                name, email = _name_and_address(cells)
                if (first := first_lines.setdefault(folded(name), number)) != number:
                    raise ValidationError(f"“{name[:60]}” is on line {first} already.")
                labs.append(ListedLab(number, name, email))
        except ValidationError as error:
            faults.append(at_line(number, error))
    if faults or not labs:
        raise ValidationError(faults or "Give at least one lab.")
    return labs


def at_line(number: int, error: ValidationError) -> str:
    return f"Line {number}: {' '.join(error.messages)}"


def _cells(line: str) -> list[str]:
    if len(line) > _LONGEST_LINE:
        raise ValidationError("This line is too long for a name and an address.")
    if line.count('"') % 2:
        raise ValidationError("A quotation mark is not closed. Keep each lab on one line.")
    separator = "\t" if "\t" in line else ";"
    if separator in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    elif line.lstrip().startswith('"'):
        cells = next(csv.reader([line], skipinitialspace=True))
    else:
        cells = re.split(r",(?=\S)", line)
    return [text for cell in cells if (text := " ".join(cell.split()).strip(",; "))]


def _are_headings(cells: list[str]) -> bool:
    words = [folded(word).rstrip(":") for cell in cells for word in cell.split(",")]
    return any(map(_NAME_HEADING.fullmatch, words)) and all(
        _NAME_HEADING.fullmatch(word) or _ADDRESS_HEADING.fullmatch(word) for word in words
    )


def _name_and_address(cells: list[str]) -> tuple[str, str]:
    addresses = [address for cell in cells for address in _ADDRESS.findall(cell)]
    rests = (rest for cell in cells for rest in _ADDRESS.split(cell)[::2])
    names = [name for rest in rests if (name := rest.strip(",;: "))]
    if len(addresses) > 1:
        raise ValidationError("Give one address. That person invites their colleagues.")
    if not names:
        raise ValidationError("The lab's name is missing.")
    if len(names) > 1:
        raise ValidationError(f"“{names[1][:60]}” is neither the lab's name nor an e-mail address.")
    if not addresses and (almost := _ALMOST_AN_ADDRESS.search(names[0])):
        raise ValidationError(f"“{almost[0].strip(', ')[:60]}” is not an e-mail address.")
    return names[0], "".join(addresses)
