"""The rules on who may see what of a comparison.

Pages, routes and reports read an evaluation only through `ShownEvaluation`, which leaves out the
names, curves and records that its reader may not see.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404

from computations.comparisons.blinded_records import (
    ShownCell,
    ShownDecision,
    ShownEntry,
    ShownFinding,
    ShownHomogeneity,
    ShownScore,
    ShownSpecularity,
)
from computations.comparisons.models import (
    Cell,
    ConsensusSpectrum,
    Evaluation,
    Finding,
    HomogeneityTest,
    Message,
    Publication,
    ResultDecision,
    Score,
)
from computations.comparisons.specimen_labels import without_names
from computations.comparisons.standing import why_left_out
from computations.results.models import Origin, Reduction, Result
from computations.results.specularity import describe_test, summarise_tests
from labs.models import Campaign, Entry, Participation, State, User
from labs.visibility import Viewpoint, visible_entries
from sunconic.arrays import FloatArray
from sunconic.interlab.completion import Completion


@dataclass(frozen=True)
class Readership:
    """The audience of a document: the public, or one lab. It stands in for a `Viewpoint`."""

    campaign: Campaign
    own: list[Participation] = field(default_factory=list)

    def sees_records_of(self, participation: Participation) -> bool:
        return participation in self.own

    def sees_name_of(self, participation: Participation) -> bool:
        return participation in self.own or self.campaign.open_names

    def sees_curves_of(self, participation: Participation) -> bool:
        return participation in self.own or participation.shares_spectra


@dataclass(frozen=True)
class ShownEvaluation:
    """An evaluation, without the names, curves and records that its reader may not see."""

    viewpoint: Viewpoint | Readership
    evaluation: Evaluation | None
    """The stored evaluation, or None until the first result has been evaluated."""
    publication: Publication | None

    def entries(self) -> dict[UUID, ShownEntry]:
        """Return the scored entries, keyed by id, in the order of their codes."""
        return self._entries

    def cells(self, sample_code: str | None = None) -> list[ShownCell]:
        cells = self._cells()
        if sample_code is not None:
            cells = cells.filter(sample__code=sample_code)
        scores = Score.objects.filter(cell__in=cells)
        scores = scores.select_related("result", "exclusion__author", "admission__author")
        by_cell = defaultdict(list)
        for score in scores.defer("result__wavelength_nm", "result__reflectance"):
            by_cell[score.cell_id].append(score)
        return [
            _shown_cell(cell, by_cell[cell.id], self.entries())
            for cell in cells.select_related("sample__material", "reference")
        ]

    def findings(self) -> list[ShownFinding]:
        """Return the findings that the reader may see.

        A spectral finding describes a lab's curves, and so needs the same consent as they do.
        """
        entries = self.entries()
        findings = Finding.objects.filter(cell__in=self._cells()).select_related("cell__sample")
        return [
            ShownFinding(entry, each.kind, each.text, each.size, each.p_value, each.cell)
            for each in findings
            if (entry := entries[each.entry_id]).shows_curves or not each.is_spectral
        ]

    def homogeneity(self) -> list[ShownHomogeneity]:
        """Return the pilots' tests of the specimens, without saying who the pilots are."""
        return shown_tests(
            HomogeneityTest.objects.filter(evaluation=self.evaluation), self.viewpoint
        )

    def specularity(self) -> list[ShownSpecularity]:
        """Return each sample's test of high specularity, where a scored entry's data allow it.

        An entry with an excluded result on the sample is left out, as its readings are in doubt.
        """
        scores = Score.objects.filter(cell__in=self._cells())
        tested = Reduction.objects.filter(
            id__in=scores.values("result__reduction"), specularity__isnull=False
        ).exclude(id__in=scores.exclude(exclusion=None).values("result__reduction"))
        by_sample = defaultdict(list)
        for each in tested.select_related("sample").order_by("sample", "entry__code"):
            if test := each.specularity_test:
                by_sample[each.sample.code].append((self.entries()[each.entry_id], test))
        return [
            ShownSpecularity(
                sample,
                summarise_tests([test for _, test in tests]),
                [(entry, describe_test(test)) for entry, test in tests if entry.shows_records],
            )
            for sample, tests in by_sample.items()
        ]

    def curves(self, cell: ShownCell) -> list[tuple[ShownScore, FloatArray, FloatArray]]:
        """Return the score, wavelengths and reflectances of each entry whose curve is visible."""
        scores = [score for score in cell.scores if score.entry.shows_curves]
        with_curve = Result.objects.exclude(reflectance=None)
        results = with_curve.in_bulk([score.result_id for score in scores])
        return [
            (score, result.wavelength_nm, result.reflectance)
            for score in scores
            if (result := results.get(score.result_id))
        ]

    def consensus_spectrum(self, cell: ShownCell) -> ConsensusSpectrum | None:
        """Return the cell's consensus spectrum, or None if it has none or includes a hidden curve.

        The other curves and the weights would give the hidden one away.
        """
        by_reference = cell.cell.reference_id is not None
        parts = (s for s in cell.scores if s.in_consensus or (by_reference and s.counts))
        if any(score.has_spectrum and not score.entry.shows_curves for score in parts):
            return None
        return ConsensusSpectrum.objects.filter(cell=cell.cell).first()

    def _cells(self) -> QuerySet[Cell]:
        return self.evaluation.cells.all() if self.evaluation else Cell.objects.none()

    @cached_property
    def _entries(self) -> dict[UUID, ShownEntry]:
        scored = Score.objects.filter(cell__in=self._cells()).values("entry")
        entries = Entry.objects.filter(id__in=scored).select_related("participation__lab")
        of_lab = Counter(entry.participation_id for entry in entries)
        return {
            e.id: _shown_entry(self.viewpoint, e, of_lab[e.participation_id] > 1) for e in entries
        }


def shown_to(viewpoint: Viewpoint, version: str | None = None) -> ShownEvaluation:
    """Return the evaluation as the user may see it, or raise Http404.

    Without a `version`, it is the latest one if the campaign is published, and otherwise the
    current evaluation.
    """
    campaign = viewpoint.campaign
    if not viewpoint.compares:
        raise Http404
    if not version and campaign.state != State.PUBLISHED:
        return ShownEvaluation(
            viewpoint, campaign.evaluations.filter(is_current=True).first(), None
        )
    for publication in campaign.publications.select_related("evaluation"):
        if not version or version == str(publication.version):
            return ShownEvaluation(viewpoint, publication.evaluation, publication)
    raise Http404


def shown_in_public(publication: Publication) -> ShownEvaluation:
    """Return a publication's evaluation as the public may see it.

    Labs appear under codes unless the campaign has open names, and curves need the lab's consent.
    """
    return ShownEvaluation(Readership(publication.campaign), publication.evaluation, publication)


def shown_to_lab(publication: Publication, participation: Participation) -> ShownEvaluation:
    """Return a publication's public evaluation, plus one lab's own name, curves and records."""
    readership = Readership(publication.campaign, [participation])
    return ShownEvaluation(readership, publication.evaluation, publication)


def visible_homogeneity(viewpoint: Viewpoint) -> list[ShownHomogeneity]:
    """Return the tests of homogeneity: all for those who compare, and before that a pilot's own."""
    if viewpoint.compares:
        return shown_to(viewpoint).homogeneity()
    own = HomogeneityTest.objects.filter(
        evaluation__is_current=True, entry__in=viewpoint.own_entries()
    )
    return shown_tests(own, viewpoint)


def shown_tests(
    tests: QuerySet[HomogeneityTest], viewpoint: Viewpoint | Readership
) -> list[ShownHomogeneity]:
    """Return the tests as the reader may see them.

    A specimen's label may name the lab that got it, whose code its mean would then give away, or a
    product that is not public. So only the pilot and those who oversee it get every label.
    """
    return [
        ShownHomogeneity(
            test.sample.code,
            test.key,
            test.label,
            test.homogeneity
            if viewpoint.sees_records_of(test.entry.participation)
            else without_names(test.homogeneity, test.sample.code),
        )
        for test in tests.select_related("sample", "entry__participation")
    ]


def shows_fit(entry: ShownEntry, *, on_plan: bool) -> bool:
    """Return whether the reader may see a fit. One off the plan would betray the lab's angles."""
    return entry.shows_curves and (on_plan or entry.shows_records)


def visible_messages(viewpoint: Viewpoint) -> QuerySet[Message]:
    """Return the review's messages on the entries whose records the user may see."""
    return Message.objects.filter(entry__in=viewpoint.entries().values("id"))


def linked_entries(user: User, entry_id: UUID) -> QuerySet[Entry]:
    """Return the entries of this entry's lab, in every campaign where the user sees its records.

    Any other campaign is left out, since the list links the lab's codes.
    """
    visible = visible_entries(user)
    lab = visible.filter(id=entry_id).values("participation__lab")
    return visible.filter(participation__lab__in=lab)


def _shown_entry(
    viewpoint: Viewpoint | Readership, entry: Entry, one_of_several: bool
) -> ShownEntry:
    participation = entry.participation
    return ShownEntry(
        id=entry.id,
        code=entry.code,
        lab_code=participation.code,
        colour=participation.colour,
        name=participation.lab.name if viewpoint.sees_name_of(participation) else None,
        label=entry.label if one_of_several and viewpoint.sees_records_of(participation) else None,
        own=participation in viewpoint.own,
        shows_records=viewpoint.sees_records_of(participation),
        shows_curves=viewpoint.sees_curves_of(participation),
    )


def _shown_cell(cell: Cell, scores: list[Score], entries: dict[UUID, ShownEntry]) -> ShownCell:
    shown = (_shown_score(score, cell, entries[score.entry_id]) for score in scores)
    return ShownCell(cell, sorted(shown, key=lambda score: score.entry.code))


def _shown_score(score: Score, cell: Cell, entry: ShownEntry) -> ShownScore:
    result = score.scored_result
    return ShownScore(
        entry=entry,
        value=result.value,
        standard_uncertainty=result.standard_uncertainty,
        model_uncertainty=result.model_uncertainty,
        stack_uncertainty=result.stack_uncertainty if entry.shows_curves else None,
        replicates=result.replicates,
        modelled=result.origin == Origin.MODELLED,
        extrapolated=result.extrapolated,
        poor_fit=result.poor_fit,
        partial=result.partial,
        reported=result.origin == Origin.REPORTED,
        completion=Completion(**score.completion) if score.completion else None,
        revised=score.revised,
        exclusion=_shown_decision(score.exclusion) if score.exclusion else None,
        admission=_shown_decision(score.admission) if score.admission else None,
        counts=score.counts,
        left_out=why_left_out(score, by_reference=cell.reference_id is not None),
        deviation=score.deviation,
        deviation_uncertainty=score.deviation_uncertainty,
        en=score.en,
        en_centre=score.en_centre,
        en_uncertainty=score.en_uncertainty,
        z=score.z,
        z_prime=score.z_prime,
        zeta=score.zeta,
        signal=score.signal,
        has_spectrum=score.bands is not None,
        bands=score.bands if entry.shows_curves else None,
        warnings=result.warnings if entry.shows_records else [],
        spectrum_ids=result.spectrum_ids if entry.shows_records else [],
        result_id=result.id,
        reduction_id=result.reduction_id,
    )


def _shown_decision(decision: ResultDecision) -> ShownDecision:
    author = decision.author.name or "a coordinator"  # never an address
    return ShownDecision(decision.reason, author, decision.created_at, decision.key)
