"""The report of a publication."""

from collections.abc import Iterator

from computations.comparisons.tables import uneven_samples
from labs.models import OPTIONAL_MODEL_CHOICES, Consensus
from publications.reports.edition import Edition, PublishedSample
from publications.reports.pdf import common, results
from publications.reports.pdf.common import value
from publications.reports.pdf.document import (
    Column,
    Facts,
    Heading,
    Paragraph,
    Part,
    Row,
    Table,
)
from publications.reports.pdf.figures import overview_figure, sample_figure, spectral_figures
from publications.reports.pdf.samples import sample_checks
from publications.reports.visibility import (
    visible_instrument,
    visible_model,
)
from publications.reports.wording import counted, signals_among, standing_of, version_facts
from sitekit.pagekit.templatetags.pagekit import NOTHING, plain
from sunconic import __version__

REDUCTION = (
    "Every lab's spectra were weighted by the same method. Polarisations and replicates were "
    "averaged first. A value that a lab did not measure in full, but reached through a model, is "
    "marked as modelled."
)
ALL_REPORTED = (
    "The labs reported their values without spectra, so each did any weighting itself. The method "
    "above is the one that the coordinators state; it could not be checked."
)
MARKS = {
    "reported": "A value marked as reported came without a spectrum, as the lab weighted it.",
    "completed": (
        "A value marked as completed comes from a spectrum that lacked at most 2 % of the solar "
        "weight. The missing part has the median shape of the other labs' spectra, and the "
        "uncertainty allows for that."
    ),
}
FEW_LABS = (
    "A value from three or four labs is indicative. Fewer than three make no consensus, and are "
    "scored only against a reference value."
)
CONSENSUS_TEXTS: dict[str, str] = {
    Consensus.ROBUST: (
        "The assigned value comes from a random-effects model, which allows for labs that scatter "
        "more than they state, and gives each a chance of one in ten of a gross error. No lab is "
        "dropped for its value. The expanded uncertainty spans the model's 95 % interval. An "
        "extrapolated or poorly fitted value is scored, but stays out wherever two labs have "
        "better. The error that modelled values share is not taken to average down. A value from "
        "three or four labs is indicative, and two labs make no consensus."
    ),
    Consensus.MAJORITY: (
        "While a chi-squared test fails at 5 % and a majority of the labs would remain, the lab "
        "with the largest |En| is set aside. The assigned value is the Paule-Mandel mean of the "
        f"rest, or the median where an uncertainty is missing. {FEW_LABS}"
    ),
}
CODED = (
    "Labs appear under random codes, which each lab finds on its own sheet. A code with a further "
    "letter is another instrument or method of the same lab. At most one entry of each lab is in "
    "an assigned value."
)


def report_of(edition: Edition) -> bytes:
    front = [Facts(version_facts(edition)), *_summary(edition), *overview_figure(edition)]
    sections = (_method, _samples_and_labs, sample_checks, _findings, _review, _data, _results)
    body = [part for section in sections for part in section(edition)]
    return common.typeset(edition, "Round-robin report", front, body, contents=True)


def _summary(edition: Edition) -> Iterator[Part]:
    labs = len({entry.lab_code for entry in edition.entries})
    planned = [each for each in edition.cells if each.cell.is_planned]
    scores = [score for each in planned for score in each.scores]
    derived = [s for each in edition.cells if not each.cell.is_planned for s in each.scores]
    text = (
        f"{counted(labs, 'lab')} gave {counted(len(scores), 'result')} on "
        f"{counted(len(edition.samples), 'sample')}, under "
        f"{counted(len({each.cell.key for each in planned}), 'condition')}. "
    )
    spreads = [each.cell for each in planned if each.cell.standard_deviation is not None]
    if spreads:
        widest = max(spreads, key=lambda cell: cell.standard_deviation or 0)
        text += (
            f"The standard deviation among labs is at most "
            f"{value(widest, widest.standard_deviation)} percentage points (%-p), on "
            f"{widest.sample.code} ({widest.label.lower()}). "
        )
    if any(score.is_scored for score in scores):
        text += (
            f"Scoring gave {signals_among(scores)}, and the search for patterns "
            f"{counted(len(edition.findings), 'finding')}."
        )
    else:
        text += (
            "No result could be scored: that takes three labs or a reference value, and stated "
            "uncertainties or an allowed spread."
        )
    if any(score.is_scored for score in derived):
        text += f" The values derived from these results add {signals_among(derived)}."
    if narrow := sum(bool(each.cell.warnings) for each in edition.cells):
        text += (
            f" By the robust consensus, the uncertainty of {counted(narrow, 'assigned value')} is "
            "probably too small; the tables mark them."
        )
    if failed := uneven_samples(edition.homogeneity):
        text += f" The specimens of {', '.join(failed)} fail the test of homogeneity."
    yield Paragraph(text, "Summary.")


def _method(edition: Edition) -> Iterator[Part]:
    yield Heading("Method")
    yield Facts(list(edition.method_in_words.items()))
    yield from common.explanation_of_quantities(edition)
    present = {mark for _, score in edition.scores for mark in score.marks}
    explained = [REDUCTION, *(MARKS[mark] for mark in MARKS if mark in present)]
    is_all_reported = all(score.reported for _, score in edition.scores)
    yield Paragraph(ALL_REPORTED if is_all_reported else " ".join(explained))
    yield Paragraph(CONSENSUS_TEXTS.get(edition.method["consensus"], FEW_LABS))
    yield from common.explanation_of_scores(edition)
    if changes := edition.amendments():
        yield Table("Changes after opening", [Column("Date"), Column("Change", 1)], changes)
    else:
        yield Paragraph("Neither the method nor the plan was changed after the campaign opened.")


def _samples_and_labs(edition: Edition) -> Iterator[Part]:
    yield Heading("Samples and labs")
    samples: list[Row] = [[s.code, s.name, _kind_of(s)] for s in edition.samples]
    yield Table("Samples", [Column("Sample"), Column("Material", 3), Column("Type", 2)], samples)
    named = any(entry.name for entry in edition.entries)
    yield _named_labs(edition) if named else Paragraph(CODED)
    standings: list[Row] = [[e.code, *standing_of(edition.scores_of(e))] for e in edition.entries]
    columns = [Column("Code"), Column("Results in them"), Column("Why the others are not", 1)]
    yield Table("Who is in the assigned values", columns, standings)


def _named_labs(edition: Edition) -> Table:
    labs: list[Row] = [
        [
            entry.code,
            entry.name or NOTHING,
            visible_instrument(edition.setup, entry) or NOTHING,
            OPTIONAL_MODEL_CHOICES[visible_model(edition.setup, entry) or ""],
        ]
        for entry in edition.entries
    ]
    columns = [Column("Code"), Column("Lab", 1), Column("Instrument", 1), Column("Model")]
    return Table("Labs and instruments", columns, labs)


def _kind_of(sample: PublishedSample) -> str:
    days = sample.setup["exposure_days"]
    return str(sample.setup["kind"]) + (f", exposed for {plain(days)} days" if days else "")


def _findings(edition: Edition) -> Iterator[Part]:
    yield Heading("Findings")
    yield Paragraph(common.FINDINGS_TEXT + ("" if edition.findings else " There is none."))
    yield from map(common.finding_paragraph, edition.findings)
    if not all(entry.shows_curves for entry in edition.entries):
        yield Paragraph("A finding on a lab's spectra is given only if that lab shares them.")
    yield from spectral_figures(edition)


def _review(edition: Edition) -> Iterator[Part]:
    yield Heading("Exclusions and references")
    place = [Column("Sample"), Column("Condition", 2)]
    decisions = {
        "Results that are scored, but kept out of the assigned values": edition.exclusions,
        "Modelled results that the coordinators let count beside better ones": edition.admissions,
    }
    if taken_out := edition.setup.labs_taken_out:
        yield Paragraph(
            f"The coordinators took {counted(taken_out, 'lab')} out of the campaign, whose data "
            "are in none of the values, scores and counts of this report."
        )
    elif not edition.exclusions:
        yield Paragraph("The coordinators excluded no result.")
    for caption, decided in decisions.items():
        rows: list[Row] = [
            [each.cell.sample.code, each.cell.label, score.entry.code, reason]
            for each, score, reason in decided
        ]
        if rows:
            yield Table(caption, [*place, Column("Lab"), Column("Reason", 3)], rows)
    cells = [each.cell for each in edition.cells]
    references: list[Row] = [
        [cell.sample.code, cell.label, edition.withhold(cell.reference.source)]
        for cell in cells
        if cell.reference
    ]
    if references:
        caption = "Independent reference values, which replace the consensus"
        yield Table(caption, [*place, Column("Source", 3)], references)


def _results(edition: Edition) -> Iterator[Part]:
    compared = len(edition.entries) > 1
    yield Heading("Results", new_page=compared)
    yield Paragraph(results.HOW_TO_READ)
    for place, sample in enumerate(edition.samples):
        yield Heading(f"{sample.code}: {sample.name}", level=2, new_page=compared and place > 0)
        yield results.assigned_table(sample)
        yield from sample_figure(sample)
        yield from results.lab_tables(sample)


def _data(edition: Edition) -> Iterator[Part]:
    sharing = {entry.lab_code for entry in edition.entries if entry.shows_curves}
    spectra = f", and the spectra of {counted(len(sharing), 'lab')}" if sharing else ""
    yield Heading("Data")
    yield Paragraph(
        f"The archive of this version holds every value with all its digits{spectra}. From it, "
        "the command “sunconic reproduce” computes the assigned values and scores again. "
        f"This report was made with Sunconic {__version__}."
    )
