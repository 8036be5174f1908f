"""A table's rows, sorted into readings, statistics, uncertainties and remarks."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sunconic.results_table.headings import SETTING_ROLES, Heading
from sunconic.results_table.numbers import is_blank, is_number
from sunconic.results_table.plan import Plan
from sunconic.results_table.row_labels import COMMENT, labs_without_values, special_label
from sunconic.results_table.settings import Facts, solar_weighting_in, take_setting
from sunconic.results_table.titles import Titles, sample_named_by
from sunconic.tables.sheet import quoted

_ABOUT_ALL = re.compile(r"(?i)(all (values|readings|results)|measured at)\b")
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

    dividers: list[int] = field(default_factory=list)
    """The lines of text that were not understood, and may head the rows below them."""
    has_statistics: bool = False
    """Whether a row of statistics has been left out so far."""

    def row_above(self, role: str, row: int) -> int:
        """Return the nearest row of this role above a row, or else the first one."""
        rows = list(self.labelled[role])
        return rows[max(bisect(rows, row) - 1, 0)]

    def row_below(self, role: str, row: int) -> int | None:
        rows = list(self.labelled[role])
        return rows[place] if (place := bisect(rows, row)) < len(rows) else None

    def values(self, row: int) -> list[str]:
        return [cell for column in self.plan.values if (cell := self.cell(row, column.index))]

    def shown(self, row: int, column: int | None) -> str:
        """Return a cell's text, or that of the merged cell which it is part of."""
        return "" if column is None else self.cell(*self.plan.block.anchor(row, column))

    def cell(self, row: int, column: int | None) -> str:
        text = "" if column is None else self.plan.block.cells[row][column]
        return "" if is_blank(text) else text


def sort_rows(plan: Plan, titles: Titles) -> Body:
    body, block = Body(plan, titles), plan.block
    setting = titles.setting
    closing: Facts = {}  # what the lines below the last reading say of all
    aside: Facts = {}  # what remarks and the other columns' headings say of solar weighting
    for column in (*plan.describing.values(), *plan.left_out):
        aside |= solar_weighting_in(plan.headings[column].text)
    numbered = [r for r in block.body if any(is_number(body.cell(r, c.index)) for c in plan.values)]
    last_reading = max(numbered, default=0)
    silent_labs = labs_without_values(plan, numbered)
    for row in block.body:
        text = block.text(row)
        if not text.strip(" ,-=:_`"):
            continue
        label = special_label(plan, row)
        if label and _describes_each_column(body, row, label):
            body.labelled.setdefault(label.role, {})[row] = label
            if _stands_as_a_lab(body, row, label) and plan.layout == "long":
                plan.notes.append(f"Line {block.line(row)}, {quoted(text)}, holds for every lab.")
        elif label and label.role in SETTING_ROLES and (stated := take_setting(text)[0]):
            setting = setting | stated
            closing |= stated
        elif not label and row in silent_labs:
            titles.note_remark(text)
            body.warnings.append(f"Line {block.line(row)} has no value and was left out.")
        elif row < last_reading and not label and (stated := _section(body, row)):
            if "sample" in stated and plan.request.any_measurand:
                plan.notes.append(f"{quoted(text)} was taken for the sample of the rows below it.")
            follows_readings = setting is next(reversed(body.settings.values()), None)
            setting = (titles.setting if follows_readings else setting) | stated
        elif label or _is_remark(body, row, at_end=row > last_reading):
            closing |= take_setting(text)[0] if _ABOUT_ALL.match(text) else {}
            aside |= solar_weighting_in(text)
            if label and label.role in ("mean", "summary", "uncertainty", "k") and body.values(row):
                body.has_statistics = True
            else:
                titles.note_remark(text)
            body.warnings.append(f"Line {block.line(row)}, {quoted(text)}, was left out.")
            if not label and not COMMENT.match(text):
                body.dividers.append(row)
        else:
            _check_width(body, row)
            body.settings[row], closing = setting, {}
            if not body.values(row):
                body.warnings.append(f"Line {block.line(row)} has no value and was left out.")
    body.settings = {row: aside | closing | stated for row, stated in body.settings.items()}
    return body


def _describes_each_column(body: Body, row: int, label: Heading) -> bool:
    """Whether a row is like "U; 0.3; 0.4" or "AOI; 8; 10". "AOI; 8" is about the whole table."""
    if label.role in SETTING_ROLES:
        later = body.plan.values[1:] or body.plan.values
        return any(body.plan.block.shown(row, column.index) for column in later)
    if label.role not in ("uncertainty", "k") or not body.values(row):
        return False
    # Among the labs, it is about a consensus if it follows one, or if the labs state their own.
    has_column = any(column.uncertainty is not None for column in body.plan.values)
    is_stated = has_column and label.role == "uncertainty"
    return not (_stands_as_a_lab(body, row, label) and (body.has_statistics or is_stated))


def _stands_as_a_lab(body: Body, row: int, label: Heading) -> bool:
    return body.cell(row, body.plan.describing.get("lab")) == label.text


def _is_remark(body: Body, row: int, at_end: bool) -> bool:
    """Whether a row is a line of text. A row of readings with a slip in it is not."""
    block = body.plan.block
    filled = list(filter(None, block.cells[row]))
    if len(filled) == 1:
        return not is_number(filled[0])
    if not at_end or any(re.match(r"\d+[.,]\w+$", cell) for cell in body.values(row)):
        return False
    is_prose = len(filled[0].split()) > 3 or COMMENT.match(filled[0]) or ": " in filled[0]
    return bool(is_prose) or not block.text(row - 1)


def _section(body: Body, row: int) -> Facts:
    """Return what a line such as "Sun-conic, 10°, 15 mrad" or "Glass" says of the rows below."""
    block = body.plan.block
    text = block.text(row)
    if any(map(is_number, block.cells[row])) or COMMENT.match(text):
        return {}
    stated, rest = take_setting(text)
    if rest and sum(map(bool, block.cells[row])) > 1:
        return {}
    if rest and not body.plan.names("sample"):
        return stated | {"sample": sample_named_by(rest)}
    return stated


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
    texts = {row: plan.block.shown(row, column) for row in body.settings}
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
