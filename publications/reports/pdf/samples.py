"""The report's section on the samples themselves: homogeneity, drift and specularity."""

from collections.abc import Iterator

from publications.reports.edition import Edition
from publications.reports.pdf.common import difference, expanded
from publications.reports.pdf.document import Column, Heading, Paragraph, Part, Row, Table, figures
from sitekit.pagekit.glossary import TERMS
from sitekit.pagekit.templatetags.pagekit import percent

PLACE = [Column("Sample"), Column("Condition", 2)]
HOMOGENEITY = (
    "After ISO 13528, Annex B, in %-p. s_x is the standard deviation of the specimens' means, s_w "
    "that within a specimen, and s_s that between specimens. The limit of s_s is 0.3 σpt; without "
    "a σpt, an F test at 5 % decides. Whatever the verdict, s_s is part of the assigned value's "
    "uncertainty and widens the scores. "
    "A condition that was not tested takes the sample's largest at its own wavelength, or else the "
    "largest solar-weighted one."
)
DRIFT = (
    "U is part of the assigned value's uncertainty, and widens the scores. Conditions that were "
    "not measured again take the sample's largest."
)


def sample_checks(edition: Edition) -> Iterator[Part]:
    yield Heading("Checks of the samples")
    yield _homogeneity(edition)
    yield _drift(edition)
    if tested := edition.shown.specularity():
        rows: list[Row] = [[each.sample, each.summary] for each in tested]
        columns = [Column("Sample"), Column("Outcome", 1)]
        yield Table("Highly specular mirrors", columns, rows, TERMS["highly specular"].meaning)


def _homogeneity(edition: Edition) -> Part:
    rows: list[Row] = [
        [
            *(each.sample, each.label, str(len(found.specimens))),
            *map(percent, (found.s_x, found.s_w, found.s_s, found.limit)),
            each.verdict,
        ]
        for each in edition.homogeneity
        for found in [each.figures]
    ]
    if not rows:
        return Paragraph("No test of homogeneity is in use, so the specimens are taken as alike.")
    numbers = figures("Specimens", "s_x", "s_w", "s_s", "Limit")
    columns = [*PLACE, *numbers, Column("Verdict", 3)]
    return Table("Homogeneity of the specimens", columns, rows, HOMOGENEITY)


def _drift(edition: Edition) -> Part:
    rows: list[Row] = [
        [c.sample.code, c.label, difference(c, c.drift["change"]), expanded(c, c.drift_uncertainty)]
        for c in (each.cell for each in edition.cells)
        if c.drift
    ]
    if not rows:
        return Paragraph("There is no repeat after the round in use, so no drift is allowed for.")
    columns = [*PLACE, *figures("After less before, %-p", "U, %-p")]
    return Table("The samples' change during the round", columns, rows, DRIFT)
