"""The tables for people, as an Excel workbook. Reflectance is in percent, with every digit kept."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.models import Cell
from computations.comparisons.workings import terms
from computations.results.derived.fields import note_on
from publications.reports.edition import Edition
from publications.reports.visibility import (
    visible_instrument,
)
from publications.reports.wording import SIMULATED, summary_of, version_facts

Row = Sequence[str | float | None]
PLACE = {"Sample": 14, "Condition": 28}
WASHES = {"warning": "#fdf2d9", "action": "#fadbd6"}
UNITS = (
    "Values are in %, and differences and uncertainties in percentage points, except in a row "
    "whose unit is empty. U is an expanded uncertainty (k = 2). En and z are each the "
    "value less their centre, over their divisor."
)
PART_ONLY = "U is the measurements' part alone (see About)"


def workbook_of(edition: Edition) -> bytes:
    content = io.BytesIO()
    # Never turn a string into a formula or a link, whatever it looks like.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        created = edition.publication.created_at.replace(tzinfo=None)
        book.set_properties({"created": created})
        for name, (widths, rows) in _sheets(edition).items():
            _write(book, name, widths, rows, edition.simulated)
    return content.getvalue()


def _sheets(edition: Edition) -> dict[str, tuple[dict[str, int], Iterable[Row]]]:
    assigned = ["Unit", "Assigned value", "U", "Labs in it", "Labs compared", "All-lab value"]
    spreads = ["Standard deviation among labs", "Repeatability", "Reproducibility"]
    of_sample = ["U from drift", "U from specimens"]
    scores = ["Lab", "Unit", "Value", "U", "Deviation", "U of deviation", "En", "z", "z′", "ζ"]
    parts = ["Centre of En", "Divisor of En", "Centre of z", "Divisor of z"]
    return {
        "About": ({"Item": 22, "Text": 100}, _about(edition)),
        "Assigned values": (
            {**PLACE, **dict.fromkeys([*assigned, *spreads, *of_sample], 15), "Outcome": 30},
            map(_assigned, edition.cells),
        ),
        "Results": (
            {
                **PLACE,
                **dict.fromkeys([*scores, "Signal", "In assigned value"], 11),
                **{"Notes": 36, "Why it is left out": 32},
                **dict.fromkeys(parts, 11),
            },
            (_result(each.cell, score) for each, score in edition.scores),
        ),
        "Findings": (
            {"Lab": 10, "Finding": 28, **PLACE, "Text": 100},
            ([f.entry.code, f.title, *_place(f.cell), f.text] for f in edition.findings),
        ),
        "Exclusions": (
            {"Lab": 10, **PLACE, "Reason": 100},
            ([s.entry.code, *_place(c.cell), reason] for c, s, reason in edition.exclusions),
        ),
        "Admissions": (
            {"Lab": 10, **PLACE, "Reason": 100},
            ([s.entry.code, *_place(c.cell), reason] for c, s, reason in edition.admissions),
        ),
        **_homogeneity(edition),
    }


def _homogeneity(edition: Edition) -> dict[str, tuple[dict[str, int], Iterable[Row]]]:
    figures = ["Mean", "Readings", "s_x", "s_w", "s_s", "0.3 σpt"]
    rows: list[Row] = [
        [
            *(each.sample, each.label, specimen, 100 * mean, count),
            *(s and 100 * s for s in (found.s_x, found.s_w, found.s_s, found.limit)),
            each.verdict,
        ]
        for each in edition.homogeneity
        for found in [each.figures]
        for specimen, mean, count, _ in each.specimens
    ]
    widths = {**PLACE, "Specimen": 14, **dict.fromkeys(figures, 10), "Verdict": 60}
    return {"Homogeneity": (widths, rows)} if rows else {}


def _about(edition: Edition) -> list[Row]:
    named = [
        (e.code, e.name, visible_instrument(edition.setup, e)) for e in edition.entries if e.name
    ]
    note = note_on(each.cell for each in edition.cells)
    return [
        ["Title", edition.setup.title],
        *version_facts(edition),
        ["Units", UNITS],
        *edition.method_in_words.items(),
        *([f"Changed on {date}", text] for date, text in edition.amendments()),
        *([f"Sample {sample.code}", sample.name] for sample in edition.samples),
        *([f"Field: {name}", text] for name, text in edition.reference_fields.items()),
        *([["Effective values", note]] if note else []),
        *([f"Lab {code}", "; ".join(filter(None, names))] for code, *names in named),
    ]


def _assigned(shown: ShownCell) -> Row:
    cell = shown.cell
    spreads = (cell.precision.get(name) for name in ("repeatability", "reproducibility"))
    return [
        *_place(cell),
        cell.unit.of_value,
        _scaled(cell, cell.assigned_value),
        _scaled(cell, cell.standard_uncertainty, 2),
        shown.labs_in_consensus,
        cell.counting_labs,
        *(_scaled(cell, each) for each in (cell.all_lab_value, cell.standard_deviation, *spreads)),
        _scaled(cell, cell.drift_uncertainty or None, 2),
        _scaled(cell, cell.specimen_uncertainty or None, 2),
        ", ".join([summary_of(cell), *shown.caveats, *([PART_ONLY] if note_on([cell]) else [])]),
    ]


def _result(cell: Cell, score: ShownScore) -> Row:
    parts = terms(cell, score)
    return [
        *_place(cell),
        score.entry.code,
        cell.unit.of_value,
        _scaled(cell, score.value),
        _scaled(cell, score.standard_uncertainty, 2),
        _scaled(cell, score.deviation),
        _scaled(cell, score.deviation_uncertainty, 2),
        *(score.en, score.z, score.z_prime, score.zeta),
        score.signal if score.is_scored else "not scored",
        "yes" if score.in_consensus else "no",
        ", ".join(score.marks),
        score.left_out.label if score.left_out else None,
        *(_scaled(cell, each) for name in ("en", "z") for each in parts.get(name, (None, None))),
    ]


def _place(cell: Cell) -> tuple[str, str]:
    return cell.sample.code, cell.label


def _scaled(cell: Cell, number: float | None, coverage_factor: int = 1) -> float | None:
    return None if number is None else coverage_factor * cell.unit.scaled(number)


def _write(
    book: Any, name: str, widths: dict[str, int], rows: Iterable[Row], simulated: bool
) -> None:
    sheet, top = book.add_worksheet(name), int(simulated)
    heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
    text = book.add_format({"text_wrap": True, "valign": "top"})
    figure = book.add_format({"num_format": "0.000", "valign": "top"})
    signals = {signal: book.add_format({"bg_color": wash}) for signal, wash in WASHES.items()}
    if simulated:
        sheet.write_string(0, 0, f"Simulated data. {SIMULATED}")
    for column, (title, width) in enumerate(widths.items()):
        sheet.set_column(column, column, width)
        sheet.write_string(top, column, title, heading)
    last = top
    for last, row in enumerate(rows, start=top + 1):
        for column, (title, value) in enumerate(zip(widths, row, strict=True)):
            if isinstance(value, str):
                look = signals.get(value, text) if title == "Signal" else text
                sheet.write_string(last, column, value, look)
            elif value is not None:
                sheet.write_number(
                    last, column, value, figure if isinstance(value, float) else text
                )
    sheet.freeze_panes(top + 1, 0)
    if name != "About":
        sheet.autofilter(top, 0, last, len(widths) - 1)
