"""Choosing an answer's format. Not in `api`, since DRF's views load this as they are imported."""

from typing import Any

from django.http import Http404
from rest_framework import exceptions, negotiation


class Negotiation(negotiation.DefaultContentNegotiation):
    def filter_renderers(self, renderers: Any, format: str) -> Any:
        """A bare 404 would send the caller looking for a mistake in the address."""
        try:
            return super().filter_renderers(renderers, format)
        except Http404:
            known = " or ".join(renderer.format for renderer in renderers)
            raise exceptions.NotFound(f"This route has no such format. Ask for {known}.") from None
