"""API views of the published materials and their values."""

from collections.abc import Iterable, Iterator

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from publications.catalogue.api.base import (
    CSV,
    JSON,
    UNCHANGED,
    CatalogueView,
    parameters_of,
    validated,
)
from publications.catalogue.api.serializers import MaterialSerializer, PublishedValueSerializer
from publications.catalogue.api.surface_serializers import MaterialWithSurfaceSerializer
from publications.catalogue.forms import FilterForm, VersionForm
from publications.catalogue.materials import (
    PublishedMaterial,
    listings,
    published_material,
    published_materials,
)
from publications.catalogue.models import Listing
from sitekit.pagekit.downloads import csv_attachment


class Materials(CatalogueView, generics.GenericAPIView[Listing]):
    @extend_schema(
        operation_id="list_materials",
        tags=["materials"],
        parameters=[*parameters_of(FilterForm)],
        responses={(200, JSON): MaterialSerializer(many=True), (200, CSV): str, **UNCHANGED},
    )
    def get(self, request: Request) -> HttpResponse:
        """The published samples, each in its latest version. CSV has a row a value, unpaged."""
        found = listings(**validated(FilterForm, request.query_params).cleaned_data)
        if self.wants_csv:
            return csv_attachment(_rows(published_materials(found)), "materials.csv")
        materials = published_materials(self.paginate_queryset(found) or [])
        return self.get_paginated_response(MaterialSerializer(materials, many=True).data)


class Material(CatalogueView):
    @extend_schema(
        operation_id="get_material",
        tags=["materials"],
        parameters=[*parameters_of(VersionForm)],
        responses={(200, JSON): MaterialWithSurfaceSerializer, (200, CSV): str, **UNCHANGED},
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """One version of a material's values and surface, and the list of its versions."""
        version = validated(VersionForm, request.query_params).cleaned_data["version"]
        material = published_material(slug, version)
        if self.wants_csv:
            return csv_attachment(_rows([material]), f"{slug}-v{material.publication.version}.csv")
        return Response(MaterialWithSurfaceSerializer(material).data)


def _rows(materials: Iterable[PublishedMaterial]) -> Iterator[list[object]]:
    columns = PublishedValueSerializer.Meta.fields
    origin = ["campaign", "version", "simulated"]
    yield ["slug", "name", *origin, *columns]
    for material in materials:
        provenance = material.provenance()
        start = [material.listing.slug, material.name, *(provenance[name] for name in origin)]
        for value in PublishedValueSerializer(material.cells, many=True).data:
            yield [*start, *(value[name] for name in columns)]
