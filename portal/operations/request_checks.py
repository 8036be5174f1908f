"""Checks that refuse a bad request before any view sees it.

They refuse a body over the limit, an unsupported character set, and NUL, which PostgreSQL rejects.
"""

import codecs
import re
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.wsgi import get_wsgi_application
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import parse_header_parameters

from portal.operations.refusals import is_for_api, refusal
from sunconic.tables.limits import FILE_BYTES

MOST_BODY_BYTES = 2 * FILE_BYTES.most

_NUL_IN_JSON = re.compile(rb"(?<!\\)(?:\\\\)*+\\u0000")
_NO_NUL = "Null characters are not allowed."
_CHARSETS = {"utf-8", "ascii", "iso8859-1", "cp1252"}
_USE_UTF_8 = b'{"detail": "The character set in Content-Type is not supported. Use UTF-8."}'


def checked_application() -> WSGIApplication:
    """Return the site's WSGI application, wrapped to refuse unusual character sets.

    Middleware would be too late: Django first decodes the query with whichever codec a client
    names.
    """
    site = get_wsgi_application()

    def screened(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if _has_usual_charset(environ.get("CONTENT_TYPE", "")):
            return site(environ, start_response)
        start_response("415 Unsupported Media Type", [("Content-Type", "application/json")])
        return [_USE_UTF_8]

    return screened


def _has_usual_charset(content_type: str) -> bool:
    try:
        charset = parse_header_parameters(content_type)[1].get("charset", "utf-8")
        return codecs.lookup(charset).name in _CHARSETS
    except LookupError, ValueError:
        return False


class RequestChecks(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """Check the length, path and cookies from the headers, so a refused body is never read."""
        length = request.META.get("CONTENT_LENGTH", "")
        if length.isdecimal() and float(length) > MOST_BODY_BYTES:
            advice = f"The limit is {MOST_BODY_BYTES // 10**6} MB. Send fewer or smaller files."
            return refusal(request, 413, "The request is too large", advice)
        if not length and "HTTP_TRANSFER_ENCODING" in request.META:
            # Django would take the body as empty.
            return refusal(request, 411, "The request has no length", "Send a Content-Length.")
        if "\0" in request.path:
            raise Http404
        if any("\0" in cookie for cookie in request.COOKIES.values()):
            return _refuse_nul(request, "cookie")
        return None

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        name = _name_with_nul(request.GET) or _name_with_nul(request.POST)
        if request.content_type == "application/json" and _NUL_IN_JSON.search(request.body):
            name = "non_field_errors"
        return _refuse_nul(request, name) if name else None


def _name_with_nul(fields: QueryDict) -> str | None:
    for name, values in fields.lists():
        if any("\0" in text for text in (name, *values)):
            return name.replace("\0", "") or "non_field_errors"
    return None


def _refuse_nul(request: HttpRequest, name: str) -> HttpResponse:
    if is_for_api(request):
        return JsonResponse({name: [_NO_NUL]}, status=400)
    advice = f"{_NO_NUL} Go back, and type the text instead of pasting it."
    return refusal(request, 400, "The text holds an invisible character", advice)
