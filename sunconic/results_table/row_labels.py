"""Telling the names of labs and samples from labels such as "Average", "U" and "Note:"."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from sunconic.results_table.header import is_letter_code
from sunconic.results_table.headings import SETTING_ROLES, Heading, read_heading
from sunconic.results_table.numbers import is_blank, is_number, read_numbers
from sunconic.results_table.plan import Plan
from sunconic.results_table.settings import take_setting

COMMENT = re.compile(r"(?i)[*#(]|notes?\b")
_NO_READINGS = ("mean", "summary", "uncertainty", "k", *SETTING_ROLES)
_NEVER_A_NAME = re.compile(r"(?i)thickness|temp|humidity")
_COUNT = re.compile(r"(?i)n|(?-i:p)|count|anzahl|(?:number|no\.?|n) (?:of )?\w+s")
_ESTIMATE = re.compile(r"(?i)[xs] ?\*|u ?\(.+\)|(?:mean|average|median|mittelwert|std)\b.*")
_A_LAB = re.compile(r"(?i)(?!between|within)\w+\.? lab(?:oratory)?")
# Each of these is a lab's code if its number looks like the labs' results.
_SYMBOL = re.compile(
    r"(?i)[a-z]|u ?c|mu|sd|sem|cv|ci|en|mad|dev|sum|err|unc|sigma|delta|zeta|wl|nm|pol|phi"
)


def special_label(plan: Plan, row: int) -> Heading | None:
    """Return a row's label if it marks statistics, uncertainties or a remark, not readings."""
    cells = plan.block.cells
    is_unnamed = not all(plan.block.shown(row, column) for column in plan.describing.values())
    before = [index for index in plan.left_out if index < plan.values[0].index]
    unused = [index for index in before if is_unnamed or not plan.headings[index].text]
    for column in sorted({*plan.describing.values(), *unused}):
        role, text = plan.headings[column].role, cells[row][column]
        if is_blank(text) or is_number(text) or role in ("polarisation", "unit"):
            continue
        above = {cell for upper in cells[max(row - 12, 0) : row] for cell in upper}
        if is_letter_code(text, above) or _is_a_name(plan, row, column):
            continue
        label = read_heading(text)
        if label.role in _NO_READINGS and (not label.name or label.name in above):
            return label
        if column == plan.describing.get("lab") and (
            _COUNT.fullmatch(text) or _ESTIMATE.fullmatch(text)
        ):
            return replace(label, role="summary")
        is_a_note = label.role == "other" or text.endswith(":")
        may_be_data = _has_decimals(plan, row) and not _NEVER_A_NAME.match(text)
        if text.startswith("# ") or (is_a_note and not may_be_data):
            return replace(label, role="other")
    return None


def _is_a_name(plan: Plan, row: int, column: int) -> bool:
    """Whether a label that has another meaning is here the name of a sample or of a lab."""
    text = plan.block.cells[row][column]
    if column != plan.describing.get("lab"):
        is_sample = plan.headings[column].role == "sample"
        return is_sample and bool(re.fullmatch(r"(?i)ref(erence|\.)?", text))
    if _SYMBOL.fullmatch(text):
        return _looks_like_a_result(plan, row, is_count=bool(_COUNT.fullmatch(text)))
    return bool(_A_LAB.fullmatch(text))


def _looks_like_a_result(plan: Plan, row: int, is_count: bool) -> bool:
    """Whether a row's first number has an uncertainty or its column's size, and is no count."""
    cells = plan.block.cells[row]
    for column in plan.values:
        if numbers := read_numbers(cells[column.index]):
            size = abs(numbers[0].amount)
            if is_count:
                return not (size.is_integer() and size < len(plan.block.body))
            has_uncertainty = column.uncertainty is not None and cells[column.uncertainty]
            return (
                bool(has_uncertainty) or 0.5 * size < plan.block.typical(column.index) < 1.5 * size
            )
    return False


def _has_decimals(plan: Plan, row: int) -> bool:
    cells = (plan.block.cells[row][column.index] for column in plan.values)
    return any(is_number(cell) and not cell.isdecimal() for cell in cells)


def labs_without_values(plan: Plan, numbered: Sequence[int]) -> set[int]:
    """Return the rows that hold only a lab's name. `numbered` are the rows that have values.

    Such a row looks like a line that names the sample of the rows below it. Lines of that kind
    divide rows of the same lab, or start the table with a word unlike the labs' names.
    """
    if (column := plan.describing.get("lab")) is None or not numbered:
        return set()
    cells = plan.block.cells
    labs = {cells[row][column] for row in numbered}
    shapes = set(map(_shape, labs))
    alone = {
        row: text
        for row in plan.block.body
        if (text := cells[row][column]) and sum(map(bool, cells[row])) == 1
        if (row < numbered[-1] or _shape(text) in shapes)
        and not COMMENT.match(text)
        and not text.endswith(":")
        if len(text) < 4 or not take_setting(text)[0]
    }
    uses = Counter(alone.values())
    known = {row for row, text in alone.items() if text in labs}
    lines = [row for row in alone if row not in known]
    like_labs = {row for row in lines if _shape(alone[row]) in shapes}
    if lines and lines[0] < numbered[0] and lines[0] not in like_labs:
        return known | like_labs
    known |= {row for row in like_labs if uses[alone[row]] > 1}
    lines = [row for row in lines if row not in known]
    places = {(cells[row][column], bisect(lines, row)) for row in numbered}
    return known if len(places) > len(labs) else set(alone)


def _shape(name: str) -> str:
    """Return the pattern of a name, which is the same for L04 and L12, or for DLR and ENEA."""
    for run, symbol in {"[A-Z]+": "A", "[a-z]+": "a", r"\d+": "0"}.items():
        name = re.sub(run, symbol, name)
    return name
