"""Shared parts of the API: error responses, pagination and a field for finite numbers."""

import math
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.http import Http404
from rest_framework import exceptions, pagination, serializers, status, views
from rest_framework.response import Response

from sunconic.errors import InputError


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class FiniteFloatField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


class Absent(Http404):
    """A 404 whose message reaches the caller, and must not tell hidden from missing objects."""


class Conflict(exceptions.APIException):
    """A request that the present state does not allow. `wait` becomes the `Retry-After` header."""

    status_code = status.HTTP_409_CONFLICT

    def __init__(self, detail: str, *, wait: int | None = None) -> None:
        super().__init__(detail)
        self.wait = wait


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Return the JSON response for an exception, naming the field and cause of invalid input."""
    if isinstance(error, DjangoValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    elif isinstance(error, InputError):
        error = exceptions.ValidationError({"non_field_errors": [str(error)]})
    elif isinstance(error, Absent):
        error = exceptions.NotFound(str(error))
    elif isinstance(error, Http404):
        error = exceptions.NotFound()  # the same words for what is hidden and what is absent
    return views.exception_handler(error, context)
