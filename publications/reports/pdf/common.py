"""What the report and the sheets have in common."""

from collections.abc import Sequence
from textwrap import shorten

from computations.comparisons.blinded_records import ShownFinding, ShownScore
from computations.comparisons.models import Cell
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
    "b0": "b0",
}
EN_TEXT = (
    "asks whether a lab's stated uncertainty holds. It is the lab's distance from the weighted "
    "mean of the labs that agree, or from a reference value, over the expanded uncertainty of "
    "that distance. Beyond ±1 it gives a warning, and beyond ±1.5 it calls for action."
)
Z_TEXT = (
    "asks whether a lab is close enough. It is the lab's distance from the median, or from a "
    "reference value, over the allowed spread σpt. Beyond ±2 it gives a warning, and beyond ±3 it "
    "calls for action. The worse of En and z is the signal."
)
FINDINGS_TEXT = (
    "A single signal can arise by chance. A finding is a pattern that a test has found after "
    "allowing for the many comparisons made. Its causes are things to check, not verdicts."
)


def typeset(
    edition: Edition, kind: str, front: Sequence[Part], body: Sequence[Part], *, contents: bool
) -> bytes:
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
    """Those that the edition has, in the glossary's words, and what each reference field is."""
    present = {each.cell.quantity for each in edition.cells}
    terms = [TERMS[name] for quantity, name in QUANTITY_TERMS.items() if quantity in present]
    fields = edition.reference_fields if "field" in present else {}
    return [
        *(Paragraph(term.meaning, f"{term.name}.") for term in terms),
        *(Paragraph(text, f"Field: {name}.") for name, text in fields.items()),
    ]


def explanation_of_scores(edition: Edition) -> list[Part]:
    z = [Paragraph(Z_TEXT, "z")] if edition.method["sigma_pt"] else []
    return [Paragraph(EN_TEXT, "En"), *z]


def finding_paragraph(finding: ShownFinding) -> Paragraph:
    where = f"Best seen on {finding.cell.sample.code}: {finding.cell.label}."
    return Paragraph(f"{finding.text} {where}", f"{finding.entry}: {finding.title.lower()}.")


def row_name(cell: Cell) -> str:
    """For a table that is headed in percent."""
    return cell.label if cell.unit.of_value else f"{cell.label} (not in %)"


def value(cell: Cell, number: float | None) -> str:
    return fixed(None if number is None else cell.unit.scaled(number), cell.unit.decimals)


def expanded(cell: Cell, standard_uncertainty: float | None) -> str:
    return value(cell, standard_uncertainty and 2 * standard_uncertainty)


def deviation(cell: Cell, score: ShownScore) -> str:
    """A lab has none from a value that is its own."""
    alone = cell.outcome == "one_lab" and score.counts
    return difference(cell, None if alone else score.deviation)


def difference(cell: Cell, number: float | None) -> str:
    return signed(None if number is None else cell.unit.scaled(number), cell.unit.decimals)
