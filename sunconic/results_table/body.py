"""A table's rows, sorted into readings, statistics, uncertainties and remarks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from sunconic.results_table.headings import SETTING_ROLES, Heading, read_heading
from sunconic.results_table.layouts import Plan, is_letter_code
from sunconic.results_table.numbers import is_blank, is_number
from sunconic.results_table.settings import Facts, take_setting
from sunconic.results_table.titles import Titles
from sunconic.tables.sheet import quoted

_NO_READINGS = ("mean", "summary", "uncertainty", "k", *SETTING_ROLES)
# A blank wavelength, acceptance angle or specimen means that there is none.
_MERGEABLE = ("lab", "sample", "quantity", "incidence_deg")


@dataclass
class Body:
    """A block's rows, sorted by what they hold."""

    plan: Plan
    titles: Titles
    warnings: list[str] = field(default_factory=list)
    settings: dict[int, Facts] = field(default_factory=dict)
    """For each row of readings, what the titles above it say."""
    labelled: dict[str, dict[int, Heading]] = field(default_factory=dict)
    """The rows that give each column's uncertainty, coverage factor or setting, by role."""

    def cell(self, row: int, column: int | None) -> str:
        text = "" if column is None else self.plan.block.cells[row][column]
        return "" if is_blank(text) else text


def sort_rows(plan: Plan, titles: Titles) -> Body:
    body, block = Body(plan, titles), plan.block
    setting = body.titles.setting
    numbered = [r for r in block.body if any(is_number(body.cell(r, c.index)) for c in plan.values)]
    for row in block.body:
        text = block.text(row)
        if not text.strip(" ,-=:_`"):
            continue
        values = [cell for column in plan.values if (cell := body.cell(row, column.index))]
        label = _special_label(body, row)
        role = label.role if label else ""
        at_end = not numbered or row > numbered[-1]
        for_each_column = any(block.cells[row][c.index] for c in plan.values[1:] or plan.values)
        describes = role in ("uncertainty", "k") or (role in SETTING_ROLES and for_each_column)
        if label and values and describes:
            body.labelled.setdefault(role, {})[row] = label
        elif not at_end and (stated := _section_setting(body, row, role)):
            # A line such as "AOI; 30" changes one thing, and a new heading starts afresh.
            afresh = not role and setting in body.settings.values()
            setting = (body.titles.setting if afresh else setting) | stated
        elif label or _is_remark(body, row, at_end):
            body.titles.note_remark(text)
            body.warnings.append(f"Line {block.line(row)}, {quoted(text)}, was left out.")
        else:
            _check_width(body, row)
            body.settings[row] = setting
            if not values:
                body.warnings.append(f"Line {block.line(row)} has no value and was left out.")
    return body


def _is_remark(body: Body, row: int, at_end: bool) -> bool:
    """Whether a row is a line of text. A row of readings with a slip in it is not."""
    block = body.plan.block
    filled = list(filter(None, block.cells[row]))
    if len(filled) == 1:
        return not is_number(filled[0])
    is_prose = len(filled[0].split()) > 3 or filled[0][0] in "*#(" or ": " in filled[0]
    return at_end and (is_prose or not block.text(row - 1))


def _section_setting(body: Body, row: int, role: str) -> Facts:
    """Return what a line such as "Sun-conic, 10°, 15 mrad" says of the rows below it."""
    block = body.plan.block
    text = block.text(row)
    if role in SETTING_ROLES:
        return take_setting(text)[0]
    if any(map(is_number, block.cells[row])) or re.match(r"(?i)[*#(]|notes?\b", text):
        return {}
    stated, rest = take_setting(text)
    return stated if not rest or sum(map(bool, block.cells[row])) == 1 else {}


def _special_label(body: Body, row: int) -> Heading | None:
    """Return a row's label if it marks statistics, uncertainties or a remark, not readings."""
    plan = body.plan
    first_value = plan.values[0].index
    unused = [i for i in plan.left_out if i < first_value and not plan.headings[i].text]
    for column in sorted({*plan.describing.values(), *unused}):
        role, text = plan.headings[column].role, body.cell(row, column)
        if not text or is_number(text) or role in ("polarisation", "unit"):
            continue
        above = {cell for cells in plan.block.cells[max(row - 12, 0) : row] for cell in cells}
        is_a_mirror = role == "sample" and re.fullmatch(r"(?i)ref(erence|\.)?", text)
        if is_a_mirror or is_letter_code(text, above):
            continue
        label = read_heading(text)
        if label.role in _NO_READINGS and (not label.name or label.name in above):
            return label
        is_a_note = label.role == "other" or text.endswith(":")
        if text.startswith("# ") or (is_a_note and not _has_decimals(body, row)):
            return replace(label, role="other")
    return None


def _has_decimals(body: Body, row: int) -> bool:
    cells = (body.cell(row, column.index) for column in body.plan.values)
    return any(is_number(cell) and not cell.isdecimal() for cell in cells)


def _check_width(body: Body, row: int) -> None:
    block = body.plan.block
    width = max(len(block.sheet.rows[header]) for header in block.header)
    if block.sheet.separator in (",", " ") and any(block.cells[row][width:]):
        raise block.sheet.error(
            "the row has more cells than the header. If a cell holds a comma or a space, put "
            "it in quotes, or separate the columns with semicolons.",
            row,
        )


def labels_of(body: Body, role: str) -> dict[int, str]:
    """Return a describing column's text by row, with merged cells repeated down their rows."""
    plan = body.plan
    column = plan.describing[role]
    texts = {row: plan.block.cells[row][column] for row in body.settings}
    has_settings = plan.layout != "long" and not plan.describing.keys().isdisjoint(SETTING_ROLES)
    if _is_merged(list(texts.values()), expected=has_settings and role in ("lab", "sample")):
        if role in _MERGEABLE:
            for above, row in pairwise(texts):
                texts[row] = texts[row] or texts[above]
            plan.notes.append(f"An empty cell under {plan.named(column)} repeats the one above.")
        elif role in ("wavelength_nm", "band") and len(set(texts.values())) > 2:
            body.warnings.append(
                f"An empty cell under {plan.named(column)} means solar-weighted. If it should "
                "repeat the one above, fill it in."
            )
    # A lab or a sample may be called X or NA.
    is_name = role in ("lab", "sample")
    return {row: text if is_name or not is_blank(text) else "" for row, text in texts.items()}


def _is_merged(cells: Sequence[str], expected: bool) -> bool:
    """Whether a column writes each text once for a group of rows, and has not just missed one."""
    groups = sum(bool(upper) and not lower for upper, lower in pairwise(cells))
    if not groups or not cells[0] or any(a and a == b for a, b in pairwise(cells)):
        return False
    written = sum(map(bool, cells))
    return expected or written == 1 or (groups > 1 and 2 * groups > written)
