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
from computations.plants.forms.field import FieldForm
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


class VersionedFieldForm(VersionForm, FieldForm):
    pass


class FieldSchema(AutoSchema):
    """The OpenAPI schema of a view with two routes: a published material's, and an entry's."""

    view: Any

    def get_operation_id(self) -> str:
        return f"get_{'entry_' * self._is_of_entry()}{self.view.route.replace('-', '_')}"

    def get_tags(self) -> list[str]:
        return ["field reflectance of own results" if self._is_of_entry() else "materials"]

    def get_override_parameters(self) -> list[Any]:
        return parameters_of(FieldForm if self._is_of_entry() else VersionedFieldForm)

    def _is_of_entry(self) -> bool:
        return "{entry}" in self.path


def answers(json: Any = None, *, csv: bool = False) -> Any:
    responses: dict[Any, Any] = {(202, JSON): serializers.FieldPendingSerializer, **UNCHANGED}
    responses |= {(200, JSON): json} if json else {}
    responses |= {(200, CSV): str} if csv else {}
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


@answers(serializers.FieldReflectanceSerializer, csv=True)
class Reflectance(FieldView):
    """The reflectance over a year in a field, and its difference from the near-normal value.

    A new field without files is answered within the request. One with a layout or a weather
    file, or any while the site is busy, first gets a 202; 429 means that the queue is full.
    """

    route = "field-reflectance"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        if self.wants_csv:
            row = _flat(_reflectance(source, spec))
            return csv_attachment([list(row), list(row.values())], _named(source, "field.csv"))
        return HttpResponse(_reflectance_json(source, spec), content_type=JSON)


@answers(serializers.FieldMonthsSerializer, csv=True)
class Months(FieldView):
    """The field reflectance of each month."""

    route = "field-months"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        table, angles = _inputs(source, spec)
        with turn_to_work() if spec.file_ids else nullcontext():
            months = [asdict(month) for month in fields.reflectance_by_month(table, angles)]
        if self.wants_csv:
            rows = [list(months[0]), *(list(month.values()) for month in months)]
            return csv_attachment(rows, _named(source, "months.csv"))
        return Response({"months": months, **_background(source, spec)})


@answers(csv=True)
class Heliostats(FieldView):
    """The field reflectance of each heliostat of a tower, in the layout's order."""

    route = "field-heliostats"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        table, angles = _inputs(source, spec)
        with turn_to_work():
            text = fields.reflectance_by_heliostat(table, angles).as_csv()
        return attachment(text.encode(), _named(source, "heliostats.csv"), CSV)


@answers(csv=True)
class SolTrace(FieldView):
    """SolTrace's reflectivity table: incidence angle in mrad and reflectance, with no header."""

    route = "field-soltrace"

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        text = fields.soltrace_table(*_inputs(source, spec))
        return attachment(text.encode(), _named(source, "soltrace.csv"), CSV)


@answers(serializers.SamInputsSerializer)
class Sam(FieldView):
    """The inputs of SAM that hold the mirror's reflectance. Read the `note` before using them."""

    route = "field-sam"
    renderer_classes = [renderers.JSONRenderer]

    def answer(self, source: Source, spec: FieldSpec) -> HttpResponse:
        inputs = fields.sam_inputs(*_inputs(source, spec))
        disposition = content_disposition_header(True, _named(source, "sam.json")) or ""
        return Response(
            {**inputs, **_background(source, spec)}, headers={"Content-Disposition": disposition}
        )


@lru_cache(maxsize=1024)
def _parsed(query: str, *, is_pinnable: bool) -> tuple[FieldSpec, int | None]:
    if len(query) > LONGEST_QUERY:
        raise ValidationError(f"The parameters are longer than {LONGEST_QUERY} characters.")
    form = validated(VersionedFieldForm if is_pinnable else FieldForm, QueryDict(query))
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
        **fields.field_reflectance(table, angles).as_dict(),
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
    answer = _reflectance(source, spec)
    return {name: answer[name] for name in ("warnings", "field", "provenance")}


def _named(source: Source, ending: str) -> str:
    mirror = mirror_of(source)
    return f"{mirror.file_stem}{'-simulated' * mirror.provenance['simulated']}-{ending}"


def _flat(answer: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Flatten a nested response into one CSV row, with each column named by its dotted path."""
    row: dict[str, Any] = {}
    for name, value in answer.items():
        if name == "acceptance_mrad" and isinstance(value, list):
            value = dict(zip(("min", "max"), value, strict=True))
        if isinstance(value, dict):
            row |= _flat(value, f"{prefix}{name}.")
        else:
            row[prefix + name] = " ".join(value) if isinstance(value, list) else value
    return row
