"""The choice of the entry for which the upload pages work."""

from typing import Any

from django.http import Http404
from django.urls import reverse

from labs.models import Entry
from labs.visibility import SignedInRequest, Viewpoint, lab_viewpoint


class Uploader:
    """A lab member's viewpoint and the entry to upload for: `?entry=`, or the one that counts."""

    def __init__(self, request: SignedInRequest, slug: str) -> None:
        self.viewpoint: Viewpoint = lab_viewpoint(request.user, slug)
        related = ("participation__campaign", "participation__lab", "instrument")
        own = list(
            self.viewpoint.own_entries().select_related(*related).order_by("-counts", "code")
        )
        self.entries = [entry for entry in own if entry.spectra_from_id is None]
        wanted = request.GET.get("entry")
        named = next((entry for entry in own if wanted in (None, entry.code)), None)
        if named is None:
            raise Http404
        source_id = named.spectra_from_id or named.id
        self.entry: Entry = next(entry for entry in own if entry.id == source_id)

    def url(self, route: str) -> str:
        return f"{reverse(route, args=[self.viewpoint.campaign.slug])}?entry={self.entry.code}"

    @property
    def context(self) -> dict[str, Any]:
        return {"viewpoint": self.viewpoint, "entry": self.entry, "entries": self.entries}
