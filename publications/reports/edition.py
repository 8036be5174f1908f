"""A publication as the public may see it: all that its files are made from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from computations.comparisons.blinded_records import (
    ShownCell,
    ShownEntry,
    ShownFinding,
    ShownHomogeneity,
    ShownScore,
)
from computations.comparisons.models import AssignedSurface, Publication
from computations.comparisons.visibility import ShownEvaluation, shown_in_public
from labs.descriptions import describe_method
from labs.models import Campaign, EventKind
from publications.reports.citations import citation_of
from publications.reports.frozen_setup import setup_of
from publications.reports.models import Setup
from publications.reports.visibility import withholder
from sunconic.archive import layout


@dataclass(frozen=True)
class PublishedSample:
    code: str
    name: str
    """The product's name if its supplier consents, and otherwise its type."""
    setup: dict[str, Any]
    cells: list[ShownCell]


@dataclass(frozen=True)
class Edition:
    publication: Publication

    @cached_property
    def shown(self) -> ShownEvaluation:
        return shown_in_public(self.publication)

    @cached_property
    def setup(self) -> Setup:
        return setup_of(self.publication)

    @cached_property
    def cells(self) -> list[ShownCell]:
        return self.shown.cells()

    @cached_property
    def findings(self) -> list[ShownFinding]:
        return self.shown.findings()

    @cached_property
    def homogeneity(self) -> list[ShownHomogeneity]:
        return self.shown.homogeneity()

    @property
    def has_surfaces(self) -> bool:
        """Whether the publication's method makes surfaces. An earlier one never gains them."""
        return bool(self.publication.evaluation.method["version"] >= layout.FIRST_WITH_SURFACES)

    @cached_property
    def surfaces(self) -> list[AssignedSurface]:
        stored = self.publication.evaluation.surfaces.select_related("sample")
        return list(stored.order_by("sample__created_at", "sample__code"))

    @cached_property
    def withhold(self) -> Callable[[str], str]:
        return withholder(self.publication.campaign)

    @cached_property
    def samples(self) -> list[PublishedSample]:
        samples = []
        for sample, cells in groupby(self.cells, lambda each: each.cell.sample):
            setup = self.setup.samples[str(sample.id)]
            samples.append(PublishedSample(sample.code, sample.public_name, setup, list(cells)))
        return samples

    @property
    def entries(self) -> list[ShownEntry]:
        return list(self.shown.entries().values())

    @cached_property
    def scores(self) -> list[tuple[ShownCell, ShownScore]]:
        return [(cell, score) for cell in self.cells for score in cell.scores]

    @property
    def exclusions(self) -> list[tuple[ShownCell, ShownScore, str]]:
        """The cell, score and reason of each excluded result, with confidential names withheld."""
        return [(c, s, self.withhold(s.exclusion.reason)) for c, s in self.scores if s.exclusion]

    @property
    def admissions(self) -> list[tuple[ShownCell, ShownScore, str]]:
        """The same for each result that a coordinator let count beside better ones."""
        return [(c, s, self.withhold(s.admission.reason)) for c, s in self.scores if s.admission]

    @property
    def simulated(self) -> bool:
        return self.publication.campaign.is_simulated

    @property
    def reason(self) -> str:
        return self.withhold(self.publication.reason)

    @property
    def citation(self) -> str:
        return citation_of(self.publication)

    @property
    def method(self) -> dict[str, Any]:
        return {name: self.publication.evaluation.method[name] for name in Campaign.METHOD_FIELDS}

    @property
    def method_in_words(self) -> dict[str, str]:
        return describe_method(Campaign(**self.method))

    @property
    def reference_fields(self) -> dict[str, str]:
        """The reference fields' descriptions, keyed by name."""
        return {name: self.withhold(text) for name, text in self.setup.reference_fields.items()}

    def amendments(self) -> list[tuple[str, str]]:
        """Return the date and text of each change to the plan between opening and publication."""
        events = self.publication.campaign.events.filter(
            kind=EventKind.AMENDMENT,
            participation=None,
            created_at__lte=self.publication.created_at,
        )
        return [(f"{e.created_at:%Y-%m-%d}", self.withhold(e.text)) for e in events.reverse()]

    def scores_of(self, entry: ShownEntry) -> list[ShownScore]:
        return [score for _, score in self.scores if score.entry.id == entry.id]
