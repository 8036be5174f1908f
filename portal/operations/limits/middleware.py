"""The middleware that applies the rate limits to pages."""

import math
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView

from portal.operations.limits import rules
from portal.operations.refusals import refusal

PROBES = ("/healthz", "/readyz")


class RateLimits(MiddlewareMixin):
    """Rate limits on pages, sign-ins and password resets. `RequestThrottle` limits the API."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        if issubclass(getattr(view, "cls", object), APIView) or request.path in PROBES:
            return None
        if wait_s := rules.spend_request(request):
            return _too_many(request, "requests", wait_s)
        if _posts_to(request, "login") and (wait_s := rules.wait_to_sign_in(request)):
            return _too_many(request, "failed sign-ins", wait_s)
        if _posts_to(request, "password_reset") and (wait_s := rules.spend_password_reset(request)):
            return _too_many(request, "requests for a new password", wait_s)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # The view shows its form again after a failure, and redirects after a success.
        if _posts_to(request, "login") and response.status_code in (200, 302):
            rules.record_sign_in(request, succeeded=response.status_code == 302)
        return response


def _posts_to(request: HttpRequest, view_name: str) -> bool:
    match = request.resolver_match
    return request.method == "POST" and match is not None and match.view_name == view_name


def _too_many(request: HttpRequest, what: str, wait_s: int) -> HttpResponse:
    minutes = math.ceil(wait_s / rules.MINUTE_S)
    advice = f"Try again in {'a minute' if minutes == 1 else f'{minutes} minutes'}."
    return refusal(request, 429, f"Too many {what}", advice, retry_after_s=wait_s)
