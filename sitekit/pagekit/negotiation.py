"""The API's content negotiation. It is apart from `api`, since DRF's views load it on import."""

from typing import Any

from django.http import Http404
from rest_framework import exceptions, negotiation


class Negotiation(negotiation.DefaultContentNegotiation):
    def filter_renderers(self, renderers: Any, format: str) -> Any:
        """Return the renderers of a format, or raise a 404 that lists the available formats.

        A bare 404 would send the caller looking for a mistake in the URL.
        """
        try:
            return super().filter_renderers(renderers, format)
        except Http404:
            known = " or ".join(renderer.format for renderer in renderers)
            raise exceptions.NotFound(f"This route has no such format. Ask for {known}.") from None
