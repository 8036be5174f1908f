"""The mirrors that a field can weight: a material's published version, or an entry's results.

Looking one up takes one query in every request, which decides what is current and who may see it.
The curve that it leads to never changes, so that is cached in memory.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import reverse

from computations.comparisons.models import Cell, Publication, Score
from computations.results.angle_tables import angle_table, results_table
from computations.results.models import Reduction
from computations.results.visibility import visible_reductions
from labs.visibility import Visitor
from publications.catalogue.materials import (
    caveats_of,
    consensus_caveats,
    not_published,
    origin_caveat,
    published_material,
)
from sitekit.jobs.digests import METHOD_VERSION
from sunconic.errors import InputError
from sunconic.fields import ReflectanceTable

SIMULATED = "These are simulated data."
UNPUBLISHED = "These are one entry's own results, not a published consensus."
DIFFERENT_LABS = (
    "The values at different angles come from different labs. Their offsets can pass for an "
    "effect of angle, and the uncertainty of the difference from near normal does not cover that."
)


@dataclass(frozen=True)
class MirrorCurve:
    """A mirror's reflectance table, with its provenance.

    It is cached, so it holds no product name: a supplier may withdraw consent at any time.
    """

    table: ReflectanceTable
    provenance: dict[str, Any]
    file_stem: str


@dataclass(frozen=True)
class MaterialVersion:
    slug: str
    publication_id: UUID
    version: int
    campaign_title: str

    @property
    def token(self) -> str:
        return f"{self.slug}@{self.version}"

    @property
    def pin(self) -> dict[str, str]:
        return {"version": str(self.version)}

    def api_path(self, route: str) -> str:
        return reverse(f"api-{route}", args=[self.slug])

    def load(self) -> MirrorCurve:
        material = published_material(self.slug, self.version)
        cells, provenance = material.sun_conic_cells, material.provenance()
        if not cells:
            raise InputError(
                f"{self.slug} has no published sun-conic reflectance, which a field needs: "
                "other quantities do not tell how much sunlight reaches the receiver."
            )
        table = angle_table(
            cells,
            [cell.assigned_value for cell in cells],
            [cell.standard_uncertainty for cell in cells],
            [
                *[SIMULATED] * provenance["simulated"],
                *consensus_caveats(cells),
                *caveats_of(cells, origin_caveat),
                *_of_labs(cells),
            ],
        )
        return MirrorCurve(table, provenance, f"{self.slug}-v{self.version}")


def _of_labs(cells: list[Cell]) -> list[str]:
    entries = defaultdict(set)
    inside = Score.objects.filter(cell__in=cells, in_consensus=True)
    for cell_id, entry_id in inside.values_list("cell", "entry"):
        entries[cell_id].add(entry_id)
    return [DIFFERENT_LABS] if len({frozenset(entries[cell.id]) for cell in cells}) > 1 else []


@dataclass(frozen=True)
class EntryResults:
    campaign: str
    entry: str
    sample: str
    reduction_id: UUID
    campaign_title: str

    @property
    def token(self) -> str:
        return f"{self.campaign}/{self.entry}/{self.sample}"

    @property
    def pin(self) -> dict[str, str]:
        return {}

    def api_path(self, route: str) -> str:
        return reverse(f"api-entry-{route}", args=[self.campaign, self.entry, self.sample])

    def load(self) -> MirrorCurve:
        reductions = Reduction.objects.select_related("sample__campaign")
        reduction = get_object_or_404(reductions, id=self.reduction_id)
        campaign = reduction.sample.campaign
        provenance = {
            "campaign": campaign.slug,
            "title": campaign.title,
            "sample": self.sample,
            "version": None,
            "published_at": None,
            "method": {**campaign.method, "version": METHOD_VERSION},
            "simulated": campaign.is_simulated,
        }
        results = reduction.results.order_by("incidence_deg", "acceptance_mrad")
        table = results_table(results, [*[SIMULATED] * campaign.is_simulated, UNPUBLISHED])
        return MirrorCurve(table, provenance, self.token.replace("/", "-"))


Source = MaterialVersion | EntryResults


def find_material_version(slug: str, version: int | None) -> MaterialVersion:
    """Return the material's version asked for, or its latest. Raise a 404 if there is none."""
    publications = Publication.objects.filter(campaign__samples__listing__slug=slug)
    for row in publications.values_list("id", "version", "campaign__title"):
        if version in (None, row[1]):
            return MaterialVersion(slug, *row)
    raise not_published(version)


def find_entry_results(user: Visitor, campaign: str, entry: str, sample: str) -> EntryResults:
    """Return an entry's current results for a sample, or raise Http404 if hidden or absent."""
    reduction = get_object_or_404(
        visible_reductions(user).select_related("sample__campaign"),
        sample__campaign__slug=campaign,
        entry__code=entry,
        sample__code=sample,
    )
    return EntryResults(campaign, entry, sample, reduction.id, reduction.sample.campaign.title)


@lru_cache(maxsize=256)
def mirror_of(source: Source) -> MirrorCurve:
    """Return a source's curve, cached in this process. Raise InputError if no field can use it."""
    return source.load()
