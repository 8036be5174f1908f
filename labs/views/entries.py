"""Views of a lab's part in a campaign: its entries, its consent and its lock.

They serve the lab's members and, while it has none, the coordinators.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.forms import model_to_dict
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labs.campaigns import why_fixed
from labs.enrolment import lock_entries, set_consent
from labs.entries import (
    change_entry,
    create_entry,
    make_count,
    removable,
    remove_entry,
    why_cannot_count,
)
from labs.forms.labs import EntryForm, NewEntryForm
from labs.models import Entry, Participation
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import (
    SignedInRequest,
    Viewpoint,
    campaign_viewpoint,
    coordinator_viewpoint,
    lab_viewpoint,
    managed_labs,
)
from sitekit.pagekit.forms import outcome_shown


@dataclass(frozen=True)
class Section:
    """A lab's entries, with what the reader can do to them now."""

    participation: Participation
    entries: list[Entry]
    fixed: str | None
    countable: list[Entry]
    removable: list[Entry]
    is_acting: bool
    manages_lab: bool


@require_safe
def entries(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = lab_viewpoint(request.user, slug)
    return _page(request, viewpoint, viewpoint.own)


@require_safe
def of_lab(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    return _page(request, viewpoint, [get_object_or_404(viewpoint.managed(), id=participation_id)])


@shows_and_takes_form
def add(request: SignedInRequest, slug: str, lab_id: UUID) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.managed(), lab=lab_id)
    form = NewEntryForm(posted(request), participation=participation)
    page = FormPage(
        f"Add an entry for {participation.lab}",
        _back(viewpoint, participation),
        viewpoint,
        intro="A further instrument or model. It is scored beside the entry that counts.",
        refusal=why_fixed(participation),
    )
    return page.respond(request, form, partial(create_entry, participation, viewpoint.user))


@shows_and_takes_form
def change(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint, entry = _managed_entry(request, slug, entry_id)
    participation = entry.participation
    form = EntryForm(posted(request), participation=participation, initial=model_to_dict(entry))
    form.keep_to(entry)
    title, back = f"Entry {entry} of {participation.lab}", _back(viewpoint, participation)
    page = FormPage(title, back, viewpoint, refusal=why_fixed(participation))
    return page.respond(request, form, partial(change_entry, entry, viewpoint.user))


@require_POST
def count(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint, entry = _managed_entry(request, slug, entry_id)
    with outcome_shown(request, f"{entry} now counts toward the consensus."):
        make_count(entry, request.user)
    return redirect(_back(viewpoint, entry.participation))


@require_POST
def delete(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint, entry = _managed_entry(request, slug, entry_id)
    with outcome_shown(request, f"{entry} is deleted."):
        remove_entry(entry, request.user)
    return redirect(_back(viewpoint, entry.participation))


@require_POST
def consent(request: SignedInRequest, slug: str, lab_id: UUID) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.managed(), lab=lab_id)
    shares = request.POST.get("shares_spectra") == "yes"
    done = f"The spectra of {participation.lab} are {'shared' if shares else 'not shared'}."
    with outcome_shown(request, done):
        set_consent(participation, request.user, shares_spectra=shares)
    return redirect(_back(viewpoint, participation))


@require_POST
def lock(request: SignedInRequest, slug: str) -> HttpResponse:
    """Lock the entries of the posted lab or, if none is posted, of each of the user's own labs."""
    if (named := request.POST.get("lab")) is None:
        viewpoint = lab_viewpoint(request.user, slug)
        chosen = viewpoint.own
    else:
        viewpoint = campaign_viewpoint(request.user, slug)
        chosen = [each for each in viewpoint.managed() if str(each.lab_id) == named]
    if not chosen:
        raise Http404
    names = " and ".join(each.lab.name for each in chosen)
    with outcome_shown(request, f"The entries of {names} are locked."):
        for participation in chosen:
            lock_entries(participation, request.user)
    return redirect(_back(viewpoint, chosen[0]))


def _page(
    request: SignedInRequest, viewpoint: Viewpoint, labs: Iterable[Participation]
) -> HttpResponse:
    sections = [_section(viewpoint, each) for each in labs]
    return render(request, "labs/entries.html", {"viewpoint": viewpoint, "sections": sections})


def _section(viewpoint: Viewpoint, participation: Participation) -> Section:
    listed = list(participation.entries.select_related("instrument", "spectra_from", "repeats"))
    countable = [
        entry
        for counting in listed
        if counting.counts and viewpoint.campaign.takes_labs
        for entry in listed
        if entry != counting and why_cannot_count(entry, counting) is None
    ]
    return Section(
        participation,
        listed,
        fixed=why_fixed(participation),
        countable=countable,
        removable=list(removable(participation.entries.all())),
        is_acting=participation not in viewpoint.own,
        manages_lab=managed_labs(viewpoint.user).filter(id=participation.lab_id).exists(),
    )


def _managed_entry(request: SignedInRequest, slug: str, entry_id: UUID) -> tuple[Viewpoint, Entry]:
    viewpoint = campaign_viewpoint(request.user, slug)
    managed = Entry.objects.filter(participation__in=viewpoint.managed())
    return viewpoint, get_object_or_404(managed, id=entry_id)


def _back(viewpoint: Viewpoint, participation: Participation) -> str:
    if participation in viewpoint.own:
        return reverse("entries", args=[viewpoint.campaign.slug])
    return reverse("lab-entries", args=[viewpoint.campaign.slug, participation.id])
