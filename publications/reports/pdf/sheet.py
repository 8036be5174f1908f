"""The sheet that tells one lab its code and its scores."""

from collections.abc import Iterator
from dataclasses import replace

from computations.comparisons.blinded_records import ShownEntry, ShownScore
from computations.comparisons.charts import deviations_chart
from computations.comparisons.models import Cell
from computations.comparisons.visibility import shown_to_lab
from computations.results.derived.fields import note_on
from labs.models import MODEL_CHOICES, Participation
from publications.reports.edition import Edition
from publications.reports.pdf import common
from publications.reports.pdf.common import deviation, expanded, row_name, terms_of, value
from publications.reports.pdf.document import (
    Column,
    Facts,
    Figure,
    Heading,
    Marked,
    Notice,
    Paragraph,
    Part,
    Row,
    Table,
    figures,
)
from publications.reports.visibility import (
    visible_instrument,
    visible_model,
)
from publications.reports.wording import signals_among, standing_of, summary_of, version_facts
from sitekit.pagekit.templatetags.pagekit import signed

MOST_CELLS_DRAWN = 40
"""The most cells that the chart of deviations can label. With more, the chart is left out."""
UNITS = (
    "U is an expanded uncertainty (k = 2). It and the deviation are in percentage points (%-p). "
    "A score is the value less a centre, over a divisor; these two stand under it."
)


def sheet_of(edition: Edition, participation: Participation) -> bytes:
    shown = shown_to_lab(edition.publication, participation)
    entries = [entry for entry in shown.entries().values() if entry.own]
    findings = [finding for finding in shown.findings() if finding.entry.own]
    front: list[Part] = [
        Facts([("Lab", participation.lab.name), *version_facts(edition)]),
        Notice(
            f"Your code is {participation.code}.",
            ""
            if edition.publication.campaign.open_names
            else "The report names no lab, so whoever you give this sheet can find your results.",
        ),
    ]
    body: list[Part] = [Heading("Findings")]
    body += map(common.finding_paragraph, findings)
    none = "" if findings else " There is none for your lab."
    body.append(Paragraph(common.FINDINGS_TEXT + none))
    for entry in entries:
        body += _results(edition, entry)
    body += [Heading("The method and the scores"), Facts(list(edition.method_in_words.items()))]
    body += common.explanation_of_quantities(edition)
    body += common.explanation_of_scores(edition)
    return common.typeset(edition, "Participant's sheet", front, body, contents=False)


def _results(edition: Edition, entry: ShownEntry) -> Iterator[Part]:
    rows: list[Row] = []
    scores = []
    for sample in edition.samples:
        own = [(c.cell, score) for c in sample.cells if (score := c.score_of(entry.code))]
        if own:
            rows += [f"{sample.code}: {sample.name}", *(_row(cell, score) for cell, score in own)]
            scores += [score for _, score in own]
    yield Heading(f"Results of {entry.code}")
    yield Paragraph(_summary(edition, entry, scores))
    numbers = figures("Value, %", "U", "Assigned, %", "U", "Deviation", "En", "z")
    columns = [Column("Condition", 1), *numbers, Column("Signal")]
    note = f"{UNITS} {note_on(each.cell for each in edition.cells)}".strip()
    yield Table(f"Values and scores of {entry.code}", columns, rows, note)
    for verb, decisions in (("Excluded", edition.exclusions), ("Admitted", edition.admissions)):
        for each, score, reason in decisions:
            if score.entry.code == entry.code:
                yield Paragraph(reason, f"{verb} on {each.cell.sample.code} ({each.cell.label}):")
    chart = deviations_chart(edition.cells, entry.code)
    if (
        chart
        and len(chart.categories) <= MOST_CELLS_DRAWN
        and any(score.is_scored for score in scores)
    ):
        yield Figure(chart.title, [replace(chart, x_label="")], chart.note)


def _summary(edition: Edition, entry: ShownEntry, scores: list[ShownScore]) -> str:
    scored = sum(score.is_scored for score in scores)
    instrument, model = (
        visible_instrument(edition.setup, entry),
        visible_model(edition.setup, entry),
    )
    sentences = [
        f"Instrument: {instrument}." if instrument else "",
        f"Model: {MODEL_CHOICES[model]}." if model else "",
        f"Results in an assigned value: {standing_of(scores)[0]}.",
        f"Scored results: {scored} of {len(scores)}, with {signals_among(scores)}."
        if scored
        else "No result could be scored.",
    ]
    return " ".join(filter(None, sentences))


def _row(cell: Cell, score: ShownScore) -> Row:
    signal = score.signal.capitalize() if score.is_scored else "Not scored"
    agreed = cell.outcome in ("consistent", "majority") and not cell.warnings
    remarks = [*score.marks, *([] if agreed else [summary_of(cell).lower()])]
    if score.left_out:
        remarks.append(f"left out: {score.left_out.label}")
    terms = terms_of(cell, score)
    return [
        Marked(row_name(cell), ", ".join(remarks)),
        value(cell, score.value),
        expanded(cell, score.standard_uncertainty),
        value(cell, cell.assigned_value),
        expanded(cell, cell.standard_uncertainty),
        deviation(cell, score),
        Marked(signed(score.en), terms.get("en", "")),
        Marked(signed(score.z), terms.get("z", "")),
        Marked(signal, signal=score.signal),
    ]
