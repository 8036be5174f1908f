"""The base of the catalogue's API views: permissions, ETags, CSV, and parameters from forms."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.http.response import HttpResponseBase
from django.utils.cache import get_conditional_response, set_response_etag
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import renderers, views
from rest_framework.request import Request
from rest_framework.response import Response

from computations.plants.visibility import IsAdmitted

JSON, CSV = "application/json", "text/csv"
UNCHANGED = {304: OpenApiResponse(description="It still has the ETag in `If-None-Match`.")}
ROUTING_PARAMETERS = {"format", "page", "page_size"}


class CsvRenderer(renderers.BaseRenderer):
    """A stub that makes DRF accept `?format=csv` and `Accept: text/csv`. Views write the CSV."""

    media_type, format = CSV, "csv"


class CatalogueView(views.APIView):
    permission_classes: list[Any] = [IsAdmitted]
    renderer_classes: list[Any] = [renderers.JSONRenderer, CsvRenderer]

    @property
    def wants_csv(self) -> bool:
        return self.request.accepted_renderer.format == "csv"

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(response, Response):  # refusals and 202s are JSON, whatever was asked for
            request.accepted_renderer, request.accepted_media_type = renderers.JSONRenderer(), JSON
        response = super().finalize_response(request, response, *args, **kwargs)
        return _revalidated(request, response) if response.status_code == 200 else response


def _revalidated(request: Request, response: Any) -> HttpResponseBase | None:
    """Add an ETag to the response, and return a 304 if the client has it already.

    Clients must revalidate each time, so that a new version or a withdrawn name shows at once.
    """
    response["Cache-Control"] = "private, no-cache"
    if isinstance(response, Response):
        response.render()
    set_response_etag(response)
    return get_conditional_response(request._request, etag=response["ETag"], response=response)


def validated[F: forms.Form](form_class: type[F], query: QueryDict) -> F:
    """Return the valid form for a query, or raise ValidationError.

    A misspelt or repeated parameter is refused, since ignoring it would give a wrong number.
    """
    form = form_class(query)
    errors = {name: list(texts) for name, texts in form.errors.items()}
    for name, values in query.lists():
        if name not in form.fields and name not in ROUTING_PARAMETERS:
            errors[name] = [f"There is no such parameter. Known are {', '.join(form.fields)}."]
        elif len(values) > 1:
            errors[name] = ["Give it once."]
    if general := errors.pop("__all__", None):
        errors["non_field_errors"] = general
    if errors:
        raise ValidationError(errors)
    return form


def parameters_of(form_class: type[forms.Form]) -> list[OpenApiParameter]:
    """Return a form's fields as OpenAPI query parameters."""
    return [
        OpenApiParameter(
            name,
            _schema_of(field),
            required=field.required,
            description=f"{field.label}. {field.help_text}".strip(),
        )
        for name, field in form_class.base_fields.items()
    ]


def _schema_of(field: forms.Field) -> dict[str, Any]:
    if isinstance(field, forms.IntegerField):  # FloatField is a subclass of IntegerField
        kind = "number" if isinstance(field, forms.FloatField) else "integer"
        return {"type": kind, "minimum": field.min_value, "maximum": field.max_value}
    if isinstance(field, forms.ChoiceField):
        choices: Any = field.choices
        return {"type": "string", "enum": [value for value, _ in choices if value]}
    if isinstance(field, forms.UUIDField):
        return {"type": "string", "format": "uuid"}
    return {"type": "string", "maxLength": getattr(field, "max_length", None)}
