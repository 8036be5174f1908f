"""The choice of the lab and the entry for which the upload pages work."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, URLResolver, reverse

from labs.campaigns import why_closed_to
from labs.models import Entry, State
from labs.visibility import SignedInRequest, Viewpoint, sending_viewpoint

View = Callable[..., HttpResponseBase]

_LISTS = ("reported-values", "reference-mirrors")  # of use even while a lab takes no data


class EntryNotChosen(Exception):
    """The request does not say for which lab it works. `asking_for_the_lab` then asks."""

    def __init__(self, viewpoint: Viewpoint, entries: list[Entry]) -> None:
        super().__init__("Choose the lab that the data are from.")
        self.viewpoint, self.entries = viewpoint, entries


class Uploader:
    """A user's viewpoint and the entry to send data for: `?entry=`, or their own lab's default.

    It may be an entry of any lab that the user represents. Raises `EntryNotChosen` if the request
    names none and the user has no single lab of their own, or if `?entry=` is empty.
    """

    def __init__(self, request: SignedInRequest, slug: str) -> None:
        self.viewpoint: Viewpoint = sending_viewpoint(request.user, slug)
        related = ("participation__campaign", "participation__lab", "instrument")
        represented = list(
            self.viewpoint.represented_entries()
            .select_related(*related)
            .order_by("participation__lab__name", "participation__code", "-counts", "code")
        )
        offered = _taking_data(represented, self.viewpoint.campaign.state)
        named = self._named(request.GET.get("entry"), represented, offered)
        if named is None:
            raise EntryNotChosen(self.viewpoint, offered)
        self.entry: Entry = named
        self.entries = [each for each in offered if each.participation == named.participation]
        self._has_other_labs = len(self.entries) < len(offered)

    def _named(
        self, code: str | None, represented: list[Entry], offered: list[Entry]
    ) -> Entry | None:
        own = self.viewpoint.own
        if code == "" or (code is None and len(own) != 1):
            return None
        found = [e for e in represented if e.code == code or (not code and e.participation in own)]
        if not found:
            raise Http404
        by_id = {entry.id: entry for entry in offered}
        sources = (by_id.get(entry.spectra_from_id or entry.id) for entry in found)
        return next(filter(None, sources), None)

    @property
    def is_acting(self) -> bool:
        """Whether the user works as a coordinator, for a lab that is not their own."""
        return self.entry.participation not in self.viewpoint.own

    @property
    def closed(self) -> str | None:
        """Why the entry takes no data now, or None if it does."""
        return why_closed_to(self.entry.participation)

    def url(self, route: str) -> str:
        return f"{reverse(route, args=[self.viewpoint.campaign.slug])}?entry={self.entry.code}"

    @property
    def context(self) -> dict[str, Any]:
        """What `spectra/ways.html` needs to show for which lab and entry the page works."""
        return {
            "viewpoint": self.viewpoint,
            "entry": self.entry,
            "entries": self.entries,
            "is_acting": self.is_acting,
            "has_other_labs": self._has_other_labs,
        }


def asking_for_the_lab(routes: list[Any]) -> list[URLPattern | URLResolver]:
    """Return the routes, with their views made to answer `EntryNotChosen` with the choice."""
    for route in routes:
        if isinstance(route, URLResolver):
            asking_for_the_lab(route.url_patterns)
        else:
            route.callback = _asking(route.callback)
    return routes


def _asking(view: View) -> View:
    @wraps(view)
    def asking(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return view(request, *args, **kwargs)
        except EntryNotChosen as question:
            return _choice(request, question)

    return asking


def _choice(request: HttpRequest, question: EntryNotChosen) -> HttpResponse:
    is_safe = request.method in ("GET", "HEAD")
    is_list = request.resolver_match is not None and request.resolver_match.url_name in _LISTS
    labs = [entry.participation for entry in question.entries]
    prefetch_related_objects(labs, "entries")
    usable = [e for e in question.entries if is_list or not why_closed_to(e.participation)]
    context = {
        "viewpoint": question.viewpoint,
        "entries": usable,
        "closed_labs": list(
            dict.fromkeys(e.participation for e in question.entries if e not in usable)
        ),
        "was_refused": not is_safe,
    }
    return render(request, "spectra/lab_choice.html", context, status=200 if is_safe else 400)


def _taking_data(entries: list[Entry], state: str) -> list[Entry]:
    """Return the entries that hold data of their own; of a draft's pilot, only the one it tests."""
    pilots = {e.participation_id for e in entries if e.tests_homogeneity and state == State.DRAFT}
    return [
        entry
        for entry in entries
        if entry.spectra_from_id is None
        and (entry.tests_homogeneity or entry.participation_id not in pilots)
    ]
