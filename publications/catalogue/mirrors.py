"""The mirrors that a field can weight: a material's published version, or an entry's results.

Looking one up takes one query in every request, which decides what is current and who may see it.
The curve that it leads to never changes, so that is cached in memory.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import reverse

from computations.comparisons.models import Publication
from computations.results.angle_tables import angle_table, results_table
from computations.results.models import Reduction
from computations.results.visibility import visible_reductions
from labs.visibility import Visitor
from publications.catalogue.field_caveats import published_caveats
from publications.catalogue.materials import not_published, published_material
from sitekit.jobs.digests import METHOD_VERSION
from sunconic.errors import InputError
from sunconic.fields import ReflectanceTable
from sunconic.fields.lobes import Cone

SIMULATED = "These are simulated data."
UNPUBLISHED = "These are one entry's own results, not a published consensus."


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
        caveats = {**_notes(provenance["simulated"]), **published_caveats(material)}
        spheres = material.hemispherical_cells
        table = angle_table(
            cells,
            [cell.assigned_value for cell in cells],
            [cell.standard_uncertainty for cell in cells],
            caveats,
            warning_effects=caveats,
            hemispherical=[(c, c.assigned_value, c.standard_uncertainty) for c in spheres],
        )
        if whole := material.surface:
            table = table.with_surface(whole)
        return MirrorCurve(table, provenance, f"{self.slug}-v{self.version}")


def _notes(simulated: bool, *others: str) -> dict[str, float]:
    """Return notes on a mirror's origin, each with its effect on a field's value, which is none."""
    return dict.fromkeys([*[SIMULATED] * simulated, *others], 0.0)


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
        notes = _notes(campaign.is_simulated, UNPUBLISHED)
        cones = [Cone(self.entry, **each) for each in reduction.cones]
        table = results_table(results, notes, warning_effects=notes, cones=cones)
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
