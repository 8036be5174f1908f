"""A published sample's values, in one version. Values are read only from publications."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse

from computations.comparisons.caveats import caveats_in, with_caveats
from computations.comparisons.models import AssignedSurface, Cell, Publication
from computations.comparisons.visibility import shown_in_public
from computations.results.angle_tables import solar_weighted, sun_conic
from computations.results.derived.fields import EFFECTIVE
from labs.models import Quantity
from publications.catalogue.models import Listing
from publications.catalogue.visibility import public_label, public_mention, public_supplier
from sitekit.pagekit.api import Absent
from sunconic.fields.whole import WholeSurface

AGREED_OUTCOMES = ("consistent", "majority")
CELLS_ON_A_CARD = 6
UNEVEN = "Most of the uncertainty comes from differences between the specimens."
TOO_NARROW = "By the robust consensus, the published uncertainty is probably too small."


@dataclass(frozen=True)
class PublishedMaterial:
    listing: Listing
    publication: Publication
    cells: list[Cell]

    @property
    def name(self) -> str:
        return self.listing.sample.public_name

    @property
    def label(self) -> str:
        return public_label(self.listing.sample)

    @property
    def supplier(self) -> str | None:
        return public_supplier(self.listing.sample.material)

    @property
    def sun_conic_cells(self) -> list[Cell]:
        return sun_conic(self.cells)

    @property
    def hemispherical_cells(self) -> list[Cell]:
        return solar_weighted(self.cells, Quantity.HEMISPHERICAL)

    @property
    def surface(self) -> WholeSurface | None:
        """The reflectance against both angles. None in a version from before method 3."""
        return self._stored_surface.whole if self._stored_surface else None

    @property
    def surface_failed(self) -> bool:
        return self._stored_surface is not None and self._stored_surface.grid is None

    @cached_property
    def _stored_surface(self) -> AssignedSurface | None:
        stored = self.publication.evaluation.surfaces.filter(sample=self.listing.sample_id)
        return stored.only("evaluation", "grid").first()

    def specularity(self) -> str:
        """Return the outcome of the test for a highly specular mirror, or "" if there is none."""
        tests, code = shown_in_public(self.publication).specularity(), self.listing.sample.code
        return next((each.summary for each in tests if each.sample == code), "")

    def versions(self) -> QuerySet[Publication]:
        return Publication.objects.filter(campaign=self.publication.campaign_id)

    def provenance(self) -> dict[str, Any]:
        campaign = self.listing.sample.campaign
        return {
            "campaign": campaign.slug,
            "title": campaign.title,
            "sample": self.listing.sample.code,
            "version": self.publication.version,
            "published_at": self.publication.created_at,
            "method": self.publication.evaluation.method,
            "simulated": campaign.is_simulated,
        }

    def caveats(self) -> list[str]:
        return _caveats_on(self.cells)

    def card(self) -> tuple[list[tuple[Cell, list[str]]], list[str]]:
        """Return the first few marked cells, and the caveats of those alone."""
        return self.marked_cells()[:CELLS_ON_A_CARD], _caveats_on(self.cells[:CELLS_ON_A_CARD])

    def marked_cells(self) -> list[tuple[Cell, list[str]]]:
        return [(cell, caveats_in(cell)) for cell in self.cells]


def _caveats_on(cells: list[Cell]) -> list[str]:
    return [*consensus_caveats(cells), *caveats_of(cells, _specimen_caveat)]


def _specimen_caveat(cell: Cell) -> str | None:
    """Return a caveat if the specimens' differences are most of the cell's variance, else None."""
    is_most = cell.specimen_uncertainty**2 > (cell.standard_uncertainty or math.inf) ** 2 / 2
    return UNEVEN if is_most else None


def caveats_of(cells: list[Cell], caveat_of: Callable[[Cell], str | None]) -> dict[str, list[Cell]]:
    """Return the cells of each caveat, keyed by its text, which names them unless they are all."""
    concerned = defaultdict(list)
    for cell in cells:
        if caveat := caveat_of(cell):
            concerned[caveat].append(cell)
    return {
        text if len(where) == len(cells) else f"{'; '.join(c.label for c in where)}: {text}": where
        for text, where in concerned.items()
    }


def consensus_caveats(cells: list[Cell]) -> dict[str, list[Cell]]:
    """Return the caveats on how well the labs agree, and on uncertainties that are too small."""
    return caveats_of(cells, _agreement_caveat) | caveats_of(cells, _width_caveat)


def _agreement_caveat(cell: Cell) -> str | None:
    """Return a caveat if the cell's value is not an agreed one or is only indicative, else None."""
    if cell.outcome not in AGREED_OUTCOMES:
        return cell.outcome_text
    if cell.indicative:
        return f"With {cell.counting_labs} labs, the agreed values are indicative only."
    return None


def _width_caveat(cell: Cell) -> str | None:
    """Return a caveat if the robust consensus shows the uncertainty to be too small, else None."""
    return TOO_NARROW if cell.warnings else None


def origin_caveat(cell: Cell) -> str | None:
    """Return a caveat if the cell's value uses modelled, extrapolated or poorly fitted results."""
    marks = ", ".join(caveats_in(cell))
    return f"Partly {marks}." if marks else None


def listings(search: str = "", kind: str = "", campaign: str = "") -> QuerySet[Listing]:
    found = Listing.objects.select_related("sample__campaign", "sample__material")
    if kind:
        found = found.filter(sample__material__kind=kind)
    if campaign:
        found = found.filter(sample__campaign__slug=campaign)
    for word in search.split():
        found = found.filter(public_mention(word))
    return found


def published_material(slug: str, version: int | None = None) -> PublishedMaterial:
    """Return a material in the version given or its latest, or raise a 404."""
    found = published_materials(listings().filter(slug=slug), version)
    if not found:
        raise not_published(version)
    return found[0]


def not_published(version: int | None) -> Absent:
    """Return the 404 exception for a slug or version that is not published."""
    wanted = "this slug" if version is None else f"this slug and a version {version}"
    return Absent(f"No published material has {wanted}. See {reverse('api-materials')}.")


def published_materials(
    listed: Iterable[Listing], version: int | None = None
) -> list[PublishedMaterial]:
    """Return the listings' materials in the version given, or each in its latest.

    A listing whose campaign has no such version is left out.
    """
    listed = list(listed)
    publications = Publication.objects.filter(
        campaign__in={each.sample.campaign_id for each in listed}
    )
    if version is not None:
        publications = publications.filter(version=version)
    latest = {
        p.campaign_id: p for p in publications.select_related("evaluation").order_by("version")
    }
    cells = defaultdict(list)
    # Labs are compared on an effective value that lacks the surface, and a plant must not take it.
    listed_cells = Cell.objects.exclude(assigned_value=None).exclude(quantity=EFFECTIVE)
    for cell in with_caveats(listed_cells).filter(
        evaluation__in=[publication.evaluation_id for publication in latest.values()],
        sample__in=[each.sample_id for each in listed],
    ):
        cells[cell.sample_id].append(cell)
    return [
        PublishedMaterial(each, latest[each.sample.campaign_id], cells[each.sample_id])
        for each in listed
        if each.sample.campaign_id in latest
    ]
