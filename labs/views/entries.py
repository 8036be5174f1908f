"""Views of a lab's own part in a campaign: its entries, its consent and its lock."""

from functools import partial
from uuid import UUID

from django.forms import model_to_dict
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labs.campaigns import why_closed_to
from labs.enrolment import lock_entries, set_consent
from labs.entries import change_entry, create_entry, make_count, remove_entry
from labs.forms.labs import EntryForm, NewEntryForm
from labs.models import Participation
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, Viewpoint, lab_viewpoint, own_participations
from sitekit.pagekit.forms import outcome_shown


@require_safe
def entries(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = lab_viewpoint(request.user, slug)
    related = ("instrument", "spectra_from", "repeats")
    own = [
        (each, each.entries.select_related(*related), why_closed_to(each)) for each in viewpoint.own
    ]
    return render(request, "labs/entries.html", {"viewpoint": viewpoint, "own": own})


@shows_and_takes_form
def add(request: SignedInRequest, slug: str, lab_id: UUID) -> HttpResponse:
    viewpoint = lab_viewpoint(request.user, slug)
    participation = _own_participation(viewpoint, lab_id)
    form = NewEntryForm(posted(request), participation=participation)
    intro = "A further instrument or model. It is scored beside the entry that counts."
    page = FormPage("Add an entry", reverse("entries", args=[slug]), viewpoint, intro)
    return page.respond(request, form, partial(create_entry, participation, viewpoint.user))


@shows_and_takes_form
def change(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint = lab_viewpoint(request.user, slug)
    entry = get_object_or_404(viewpoint.own_entries(), id=entry_id)
    initial = model_to_dict(entry)
    form = EntryForm(posted(request), participation=entry.participation, initial=initial)
    form.keep_to(entry)
    page = FormPage(f"Entry {entry}", reverse("entries", args=[slug]), viewpoint)
    return page.respond(request, form, partial(change_entry, entry, viewpoint.user))


@require_POST
def count(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    entry = get_object_or_404(lab_viewpoint(request.user, slug).own_entries(), id=entry_id)
    with outcome_shown(request, f"{entry} now counts toward the consensus."):
        make_count(entry, request.user)
    return redirect("entries", slug)


@require_POST
def delete(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    entry = get_object_or_404(lab_viewpoint(request.user, slug).own_entries(), id=entry_id)
    with outcome_shown(request, f"{entry} is deleted."):
        remove_entry(entry, request.user)
    return redirect("entries", slug)


@require_POST
def consent(request: SignedInRequest, slug: str, lab_id: UUID) -> HttpResponse:
    participation = _own_participation(lab_viewpoint(request.user, slug), lab_id)
    shares = request.POST.get("shares_spectra") == "yes"
    with outcome_shown(request, f"Your lab's spectra are {'shared' if shares else 'not shared'}."):
        set_consent(participation, request.user, shares_spectra=shares)
    return redirect("entries", slug)


@require_POST
def lock(request: SignedInRequest, slug: str) -> HttpResponse:
    """Lock the entries of the posted lab or, if none is posted, of each of the user's labs."""
    viewpoint, named = lab_viewpoint(request.user, slug), request.POST.get("lab")
    chosen = [each for each in viewpoint.own if named in (None, str(each.lab_id))]
    if not chosen:
        raise Http404
    with outcome_shown(request, "Your lab's entries are locked."):
        for participation in chosen:
            lock_entries(participation, request.user)
    return redirect("entries", slug)


def _own_participation(viewpoint: Viewpoint, lab_id: UUID) -> Participation:
    return get_object_or_404(
        own_participations(viewpoint.user), campaign=viewpoint.campaign, lab=lab_id
    )
