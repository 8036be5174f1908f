"""Words that the report, the sheets and the workbook share."""

from collections import Counter

from computations.comparisons.blinded_records import ShownScore
from computations.comparisons.models import Cell
from publications.reports.edition import Edition

SIMULATED = "They were made by a model, and describe no real lab or product."

_OUTCOMES = {
    "consistent": "All agree",
    "majority": "Most agree",
    "inconsistent": "Not all agree",
    "no_consistent_majority": "No consistent majority",
    "missing_uncertainties": "Uncertainties missing",
    "reference": "Reference value",
    "two_labs": "Two labs only",
    "one_lab": "One lab only",
    "no_labs": "No result counts",
}


def summary_of(cell: Cell) -> str:
    """Return a cell's outcome in a few words, such as "Most agree, indicative"."""
    indicative = cell.indicative and cell.counting_labs > 2
    remarks = {"indicative": indicative, "uncertainty too small": cell.warnings}
    return ", ".join([_OUTCOMES[cell.outcome], *(text for text, holds in remarks.items() if holds)])


def standing_of(scores: list[ShownScore]) -> tuple[str, str]:
    """Return how many of an entry's results are in assigned values, and why the rest are not."""
    reasons = Counter(score.left_out for score in scores if score.left_out)
    inside = sum(score.in_consensus for score in scores)
    why = "; ".join(f"{reason.label} ({count})" for reason, count in reasons.items())
    return f"{inside} of {len(scores)}", why


def signals_among(scores: list[ShownScore]) -> str:
    """Return the numbers of warning and action signals, as a phrase."""
    signals = Counter(score.signal for score in scores if score.is_scored)
    warnings, actions = signals["warning"], signals["action"]
    return f"{counted(warnings, 'warning')} and {counted(actions, 'action signal')}"


def remarks_on(score: ShownScore) -> list[str]:
    """Return a score's signal, if it has one, followed by its marks."""
    signal = [] if score.signal == "none" else [score.signal]
    return [*signal, *score.marks]


def counted(number: int, noun: str) -> str:
    """Return a count with its noun, such as "no labs", "1 lab" or "3 labs"."""
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def version_facts(edition: Edition) -> list[tuple[str, str]]:
    """Return the version, correction, coordinators and citation as labelled pairs, if not empty."""
    publication, coordinators = edition.publication, edition.setup.coordinators
    date = publication.created_at
    facts = {
        "Version": f"{publication.version}, published on {date.day} {date:%B %Y}",
        "What it corrects": edition.reason,
        "Coordinated by": ", ".join(coordinators),
        "Cite as": edition.citation,
    }
    return [(label, value) for label, value in facts.items() if value]
