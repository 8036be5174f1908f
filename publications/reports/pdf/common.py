"""Text, formatting and typesetting that the report and the sheets share."""

from collections.abc import Sequence
from textwrap import shorten

from computations.comparisons.blinded_records import ShownFinding, ShownScore
from computations.comparisons.models import Cell
from computations.comparisons.workings import terms
from computations.results.derived.fields import note_on
from labs.models import Consensus
from publications.reports.edition import Edition
from publications.reports.pdf.document import Document, Notice, Paragraph, Part, as_pdf
from publications.reports.wording import SIMULATED
from sitekit.pagekit.glossary import TERMS
from sitekit.pagekit.templatetags.pagekit import fixed, signed

QUANTITY_TERMS = {
    "hemispherical": "hemispherical",
    "sun_conic": "sun-conic",
    "specular": "specular",
    "field": "field reflectance",
    "effective": "effective reflectance",
    "b0": "b0",
}
EN_TEXT = (
    "asks whether a lab's stated uncertainty holds. It is the lab's distance from {centre}, or "
    "from a reference value, over the expanded uncertainty of that distance. Beyond ±1 it gives a "
    "warning, and beyond ±1.5 it calls for action."
)
Z_TEXT = (
    "asks whether a lab is close enough. It is the lab's distance from {centre}, or from a "
    "reference value, over the allowed spread σpt, widened by any drift or inhomogeneity. Beyond "
    "±2 it gives a warning, and beyond ±3 it calls for action. The worse of En and z is the signal."
)
FINDINGS_TEXT = (
    "A single signal can arise by chance. A finding is a pattern that a test has found after "
    "allowing for the many comparisons made. Its causes are things to check, not verdicts."
)


def typeset(
    edition: Edition, kind: str, front: Sequence[Part], body: Sequence[Part], *, contents: bool
) -> bytes:
    """Return a PDF of these parts, with the edition's title, version and any simulation notice."""
    publication, title = edition.publication, edition.setup.title
    simulated = [Notice("Simulated data.", SIMULATED, "warning")] if edition.simulated else []
    document = Document(
        kind=kind,
        title=title,
        running_title=shorten(title, 60, placeholder=" …"),
        edition=f"{kind}, version {publication.version} of {publication.created_at:%Y-%m-%d}",
        simulated=edition.simulated,
        front=[*simulated, *front],
        body=body,
        contents=contents,
    )
    return as_pdf(document, publication.created_at)


def explanation_of_quantities(edition: Edition) -> list[Part]:
    """Return the glossary's paragraph on each quantity present, and one on each reference field."""
    present = {each.cell.quantity for each in edition.cells}
    terms = [TERMS[name] for quantity, name in QUANTITY_TERMS.items() if quantity in present]
    fields = edition.reference_fields if present & {"field", "effective"} else {}
    note = note_on(each.cell for each in edition.cells)
    return [
        *(Paragraph(term.meaning, f"{term.name}.") for term in terms),
        *([Paragraph(note)] if note else []),
        *(Paragraph(text, f"Field: {name}.") for name, text in fields.items()),
    ]


def explanation_of_scores(edition: Edition) -> list[Part]:
    of_en, of_z = "the weighted mean of the other labs that agree", "the labs' median"
    if edition.method["consensus"] == Consensus.ROBUST:
        of_en, of_z = "the robust value of the other labs", "the assigned value"
    z = [Paragraph(Z_TEXT.format(centre=of_z), "z")] if edition.method["sigma_pt"] else []
    return [Paragraph(EN_TEXT.format(centre=of_en), "En"), *z]


def finding_paragraph(finding: ShownFinding) -> Paragraph:
    where = f"Best seen on {finding.cell.sample.code}: {finding.cell.label}."
    return Paragraph(f"{finding.text} {where}", f"{finding.entry}: {finding.title.lower()}.")


def row_name(cell: Cell) -> str:
    """Return a cell's label for a table headed in percent, with a note if it is not in percent."""
    return cell.label if cell.unit.of_value else f"{cell.label} (not in %)"


def value(cell: Cell, number: float | None) -> str:
    """Format a number in the cell's unit."""
    return fixed(None if number is None else cell.unit.scaled(number), cell.unit.decimals)


def expanded(cell: Cell, standard_uncertainty: float | None) -> str:
    """Format a standard uncertainty as an expanded one (k = 2), in the cell's unit."""
    return value(cell, standard_uncertainty and 2 * standard_uncertainty)


def deviation(cell: Cell, score: ShownScore) -> str:
    """Format a score's deviation. A lab has none if the assigned value is its own result alone."""
    alone = cell.outcome == "one_lab" and score.counts
    return difference(cell, None if alone else score.deviation)


def terms_of(cell: Cell, score: ShownScore) -> dict[str, str]:
    """Format each score's centre and divisor, such as "(94.10; 0.81)", keyed by its name."""
    return {
        name: f"({value(cell, centre)};\xa0{value(cell, divisor)})"
        for name, (centre, divisor) in terms(cell, score).items()
    }


def difference(cell: Cell, number: float | None) -> str:
    """Format a difference in the cell's unit, with its sign."""
    return signed(None if number is None else cell.unit.scaled(number), cell.unit.decimals)
