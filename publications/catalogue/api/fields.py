"""API views of a mirror's reflectance in a field, with its breakdowns and exports."""

from contextlib import nullcontext
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse, QueryDict
from django.utils.http import content_disposition_header, urlencode
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import renderers, status
from rest_framework.request import Request
from rest_framework.response import Response

from computations.plants.distributions import NotReady, distribution_for, stored_distribution
from computations.plants.forms.field import SoiledFieldForm
from computations.plants.limits import turn_to_work
from computations.plants.spec import FieldSpec, describe
from computations.plants.visibility import permitted_spec
from publications.catalogue.api import serializers
from publications.catalogue.api.base import (
    CSV,
    JSON,
    UNCHANGED,
    CatalogueView,
    parameters_of,
    validated,
)
from publications.catalogue.api.field_row import field_row
from publications.catalogue.forms import VersionForm
from publications.catalogue.mirrors import (
    Source,
    find_entry_results,
    find_material_version,
    mirror_of,
)
from sitekit.pagekit.downloads import attachment, csv_attachment
from sunconic import fields

LONGEST_QUERY = 2000
POLL_AFTER_S = 1
TEXT = "text/plain"


class OpticsRenderer(renderers.BaseRenderer):
    """A stub that makes DRF accept `Accept: text/plain`. The view writes the file."""

    media_type, format = TEXT, "opt"


class VersionedFieldForm(VersionForm, SoiledFieldForm):
    pass


class FieldSchema(AutoSchema):
    """The OpenAPI schema of a view with two routes: a published material's, and an entry's."""

    view: Any

    def get_operation_id(self) -> str:
        return f"get_{'entry_' * self._is_of_entry()}{self.view.route.replace('-', '_')}"

    def get_tags(self) -> list[str]:
        return ["field reflectance of own results" if self._is_of_entry() else "materials"]

    def get_override_parameters(self) -> list[Any]:
        return parameters_of(SoiledFieldForm if self._is_of_entry() else VersionedFieldForm)

    def _is_of_entry(self) -> bool:
        return "{entry}" in self.path


def answers(json: Any = None, *, file: str | None = None) -> Any:
    responses: dict[Any, Any] = {(202, JSON): serializers.FieldPendingSerializer, **UNCHANGED}
    responses |= {(200, JSON): json} if json else {}
    responses |= {(200, file): str} if file else {}
    return extend_schema_view(get=extend_schema(responses=responses))


class FieldView(CatalogueView):
    schema = FieldSchema()
    route: str

    def get(
        self, request: Request, slug: str, entry: str | None = None, sample: str = ""
    ) -> HttpResponse:
        spec, version = _parsed(request.META.get("QUERY_STRING", ""), is_pinnable=entry is None)
        source: Source
        if entry is None:
            source = find_material_version(slug, version)
        else:
            source = find_entry_results(request.user, slug, entry, sample)
        spec = permitted_spec(spec, request.user)
        try:
            return self.answer(source, spec)
        except NotReady:
            return self._answer_once_computed(source, spec)

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        raise NotImplementedError

    def _answer_once_computed(self, source: Source, spec: FieldSpec) -> HttpResponse:
        try:
            distribution_for(spec, self.request.user)
            return self.answer(source, spec)
        except NotReady:
            query = urlencode({**self.request.GET.dict(), **source.pin})
            url = self.request.build_absolute_uri(f"{self.request.path}?{query}")
            headers = {"Location": url, "Retry-After": str(POLL_AFTER_S)}
            return Response(
                {"status": "pending", "url": url}, status.HTTP_202_ACCEPTED, headers=headers
            )


@answers(serializers.FieldReflectanceSerializer, file=CSV)
class Reflectance(FieldView):
    """The effective reflectance over a year in a field, and the angle-weighted mean.

    A new field without files is answered within the request. One with a layout or a weather
    file, or any while the site is busy, first gets a 202; 429 means that the queue is full.
    """

    route = "field-reflectance"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        if self.wants_csv:
            row = field_row(_reflectance(source, spec))
            return csv_attachment([list(row), list(row.values())], _named(source, "field.csv"))
        return HttpResponse(_reflectance_json(source, spec), content_type=JSON)


@answers(serializers.FieldMonthsSerializer, file=CSV)
class Months(FieldView):
    """The effective reflectance and the angle-weighted mean of each month."""

    route = "field-months"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        table, angles = _inputs(source, spec)
        with turn_to_work() if spec.file_ids else nullcontext():
            year = fields.reflectance_by_month(table, angles, cleanliness=spec.cleanliness)
        months = [asdict(month) for month in year]
        if self.wants_csv:
            rows = [list(months[0]), *(list(month.values()) for month in months)]
            return csv_attachment(rows, _named(source, "months.csv"))
        return Response({"months": months, **_background(source, spec)})


@answers(file=CSV)
class Heliostats(FieldView):
    """Each heliostat's effective reflectance and angle-weighted mean, in the layout's order."""

    route = "field-heliostats"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        table, angles = _inputs(source, spec)
        with turn_to_work():
            each = fields.reflectance_by_heliostat(table, angles, cleanliness=spec.cleanliness)
            text = each.as_csv()
        return attachment(text.encode(), _named(source, "heliostats.csv"), CSV)


@answers(file=TEXT)
class SolTraceOptics(FieldView):
    """An optics file that SolTrace loads, with the effective reflectance by incidence angle."""

    route = "field-soltrace-optics"
    renderer_classes = [renderers.JSONRenderer, OpticsRenderer]

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        text = fields.soltrace_optics(
            *_inputs(source, spec), cleanliness=spec.cleanliness, name=_stem(source)
        )
        return attachment(text.encode(), _named(source, "soltrace.opt"), TEXT)


@answers(file=CSV)
class SolTrace(FieldView):
    """The clean mirror's reflectance against incidence angle in mrad, with no header.

    It is averaged over the field's acceptance angles. SolTrace loads `soltrace-optics/` instead.
    """

    route = "field-soltrace"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        if spec.cleanliness is not None:
            reason = "This table is of the clean mirror. Leave it out, or ask for soltrace-optics/."
            raise ValidationError({"cleanliness": reason})
        text = fields.soltrace_table(*_inputs(source, spec))
        return attachment(text.encode(), _named(source, "soltrace.csv"), CSV)


@answers(serializers.SamInputsSerializer)
class Sam(FieldView):
    """The inputs of SAM that hold the effective reflectance. Read the `note` before use."""

    route = "field-sam"
    renderer_classes = [renderers.JSONRenderer]

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        inputs = fields.sam_inputs(*_inputs(source, spec), cleanliness=spec.cleanliness)
        disposition = content_disposition_header(True, _named(source, "sam.json")) or ""
        return Response(
            _background(source, spec) | inputs, headers={"Content-Disposition": disposition}
        )


@lru_cache(maxsize=1024)
def _parsed(query: str, *, is_pinnable: bool) -> tuple[FieldSpec, int | None]:
    if len(query) > LONGEST_QUERY:
        raise ValidationError(f"The parameters are longer than {LONGEST_QUERY} characters.")
    form = validated(VersionedFieldForm if is_pinnable else SoiledFieldForm, QueryDict(query))
    return form.spec, form.cleaned_data.get("version")


def _inputs(
    source: Source, spec: FieldSpec
) -> tuple[fields.ReflectanceTable, fields.AngleDistribution]:
    """Return the mirror's reflectance table and the field's stored distribution.

    The mirror is loaded first, so that one which cannot be weighted starts no job.
    """
    return mirror_of(source).table, stored_distribution(spec.key)


def _reflectance(source: Source, spec: FieldSpec) -> dict[str, Any]:
    table, angles = _inputs(source, spec)
    return {
        **fields.field_reflectance(table, angles, cleanliness=spec.cleanliness).as_dict(),
        "field": {
            "parameters": spec.parameters,
            "description": describe(angles),
            "method_version": fields.DISTRIBUTION_VERSION,
        },
        "provenance": mirror_of(source).provenance,
    }


@lru_cache(maxsize=1024)
def _reflectance_json(source: Source, spec: FieldSpec) -> bytes:
    return renderers.JSONRenderer().render(_reflectance(source, spec))


def _background(source: Source, spec: FieldSpec) -> dict[str, Any]:
    """Return the part of the year's answer that a breakdown or an export repeats."""
    answer = _reflectance(source, spec)
    return {name: answer[name] for name in serializers.FieldAnswerSerializer().get_fields()}


def _stem(source: Source) -> str:
    mirror = mirror_of(source)
    return f"{mirror.file_stem}{'-simulated' * mirror.provenance['simulated']}"


def _named(source: Source, ending: str) -> str:
    return f"{_stem(source)}-{ending}"
