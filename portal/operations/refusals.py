"""Error responses for when no view can answer: JSON on the API, and a page elsewhere."""

import sys

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from sitekit.jobs.outages import is_outage

RETRY_AFTER_OUTAGE_S = 5


def is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def refusal(
    request: HttpRequest, status: int, title: str, advice: str, *, retry_after_s: int = 0
) -> HttpResponse:
    """Return an error response with a title and advice: JSON on the API, and a page elsewhere."""
    headers = {"Retry-After": str(retry_after_s)} if retry_after_s else {}
    if is_for_api(request):
        return JsonResponse({"detail": f"{title}. {advice}"}, status=status, headers=headers)
    # Rendered without the request, so that the page needs no session and thus no database.
    page = render_to_string("operations/refusal.html", {"title": title, "advice": advice})
    return HttpResponse(page, status=status, headers=headers)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        advice = "It has too many files or fields, or too much text. Send it in parts."
        return refusal(request, 400, "The request is too large", advice)
    if is_for_api(request):
        advice = "It is damaged, or the site does not answer to this host name."
        return refusal(request, 400, "The request could not be understood", advice)
    return defaults.bad_request(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer an unhandled error: 503 for an outage of the storage, and otherwise 500.

    Django calls this while it handles the error, whether a view or a middleware raised it.
    """
    if is_outage(sys.exception()):
        return refusal(
            request,
            503,
            "The site cannot reach or write to its storage just now",
            "Nothing is stored by halves, so it is safe to send the same again in a moment.",
            retry_after_s=RETRY_AFTER_OUTAGE_S,
        )
    if is_for_api(request):
        advice = "The operator's log has the details."
        return refusal(request, 500, "Something went wrong on our side", advice)
    return defaults.server_error(request)
