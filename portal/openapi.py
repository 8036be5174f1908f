"""The OpenAPI schema's shared error responses, and the view that serves the schema."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request

_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_BY_FIELD = {
    "type": "object",
    "description": "The causes, under each field's name, or under `non_field_errors` or `detail`.",
    "minProperties": 1,
}
_REFUSALS = {
    400: ("Invalid", "The input cannot be used."),
    401: ("NoToken", "The token is missing, unknown, revoked or expired."),
    403: ("Forbidden", "The token is read-only, or only a lab that takes part can do this."),
    404: ("NotFound", "It does not exist, or you may not see it."),
    406: ("NotAcceptable", "The route has no answer of a type that `Accept` names."),
    429: ("TooMany", "A limit is reached, or the site is busy. See `Retry-After`."),
    503: ("Unavailable", "The storage is away. Send the same again after `Retry-After`."),
}
_REFUSALS_OF_A_BODY = {
    411: ("NoLength", "The request has no `Content-Length`."),
    413: ("TooLarge", "The request is too large."),
    415: ("WrongType", "The route takes no body of this type or character set."),
}


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Add the shared error responses to every operation of the schema.

    Middleware and the exception handler give these, so no view declares them.
    """
    components = result["components"]
    components["schemas"] |= {"Refusal": _DETAIL, "InvalidInput": _BY_FIELD}
    components["responses"] = {
        name: _response(text, "InvalidInput" if status == 400 else "Refusal")
        for status, (name, text) in (_REFUSALS | _REFUSALS_OF_A_BODY).items()
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            refusals = _REFUSALS | (_REFUSALS_OF_A_BODY if "requestBody" in operation else {})
            for status, (name, _text) in refusals.items():
                shared = {"$ref": f"#/components/responses/{name}"}
                operation["responses"].setdefault(str(status), shared)
    return result


def _response(description: str, schema: str) -> dict[str, Any]:
    content = {"application/json": {"schema": {"$ref": f"#/components/schemas/{schema}"}}}
    return {"description": description, "content": content}


class Schema(SpectacularAPIView):
    """Made once in each format: it takes as long as hundreds of requests, and anyone may ask."""

    _rendered: dict[str, bytes | str] = {}

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        renderer = request.accepted_renderer
        if renderer.format not in self._rendered:
            schema = SchemaGenerator().get_schema(public=True)
            self._rendered[renderer.format] = renderer.render(schema, renderer_context={})
        return HttpResponse(
            self._rendered[renderer.format], f"{renderer.media_type}; charset=utf-8"
        )
