"""The angles and polarisation that hold for a table, for a group of its rows, and for a column."""

import re
from collections.abc import Mapping
from dataclasses import replace

from sunconic.readers.conditions import conditions_in
from sunconic.readers.layout.keys import describes_measurement, metadata_of
from sunconic.readers.layout.preamble import Preamble
from sunconic.readers.layout.runs import Block
from sunconic.readers.layout.stacks import Stack
from sunconic.readers.layout.statements import Cells
from sunconic.readers.quantities import word
from sunconic.readers.series import Metadata, Polarisation

_OF_INCIDENCE = re.compile(r"(?i)\baoi\b|inciden|einfall")
_RS = re.compile(word("[Rρ]_?s"))
_NOT_SPECULAR = re.compile(word("[Rρ]_?(h|hem|d|diff?|t|tot)"))
_LETTERS: dict[str, Polarisation] = {"s": "s", "p": "p"}


def of_table(block: Block, title: str, preamble: Preamble) -> Metadata:
    """Return what the sheet's name, a remark on the incidence, the title and the fields state."""
    lines = (line for line in block.headings.others if line.sentence or line.filled == 1)
    remarks = (line.sentence or line.at(block.axis_column) for line in lines)
    found = Metadata()
    for text in (block.sheet.name, next(filter(_OF_INCIDENCE.search, remarks), ""), title):
        found = found.updated(conditions_in(text))
    return found.updated(metadata_of(preamble.stated))


def of_group(beside: Cells) -> Metadata:
    """Return what a long table's cells state with their unit, such as "45°" under "Geometry"."""
    return conditions_in(" ".join(cell for head, cell in beside if describes_measurement(head)))


def of_columns(stacks: Mapping[int, Stack]) -> dict[int, Metadata]:
    """Return the conditions in each column's headings, read in the light of the other columns'.

    A lone "s" is a polarisation only beside a "p". "Rs" is one beside "Rp", and means specular
    beside "Rh" or "Rd", or with an acceptance angle.
    """
    found = {column: stack.conditions for column, stack in stacks.items()}
    letters = {text.lower() for stack in stacks.values() for text in stack.texts if len(text) == 1}
    has_p = any(each.polarisation == "p" for each in found.values())
    has_other_parts = any(_NOT_SPECULAR.search(stack.label) for stack in stacks.values())
    for column, stack in stacks.items():
        own, is_rs = found[column], _RS.search(stack.label)
        if is_rs and has_p and not own.polarisation:
            found[column] = replace(own, polarisation="s")
        elif is_rs and not has_p and (has_other_parts or own.acceptance_mrad):
            found[column] = replace(
                own, polarisation=conditions_in(_RS.sub("", stack.label)).polarisation
            )
        elif {"s", "p"} <= letters <= {"s", "p", "u", "%"}:
            sides = (_LETTERS[text.lower()] for text in stack.texts if text.lower() in _LETTERS)
            found[column] = own.updated(Metadata(polarisation=next(sides, None)))
    return found
