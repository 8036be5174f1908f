"""Views of a lab's own page, across campaigns: its members and its instruments.

They serve the lab's members and, while it has none, its coordinators.
"""

from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from labs import instruments, people
from labs.dependents import is_in_use
from labs.forms.labs import InstrumentForm, LabNameForm
from labs.models import Instrument, Lab
from labs.names import rename_lab
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.views.invitations import listed
from labs.visibility import SignedInRequest, managed_labs
from sitekit.pagekit.forms import outcome_shown


@require_safe
@never_cache
def lab(request: SignedInRequest, lab_id: UUID) -> HttpResponse:
    lab = _managed_lab(request, lab_id)
    context = {
        "lab": lab,
        "memberships": lab.memberships.select_related("user").order_by("created_at"),
        "instruments": lab.instruments.all(),
        "unused": lab.instruments.exclude(is_in_use(Instrument)),
        "participations": lab.participations.select_related("campaign").order_by("created_at"),
        **listed(request, lab=lab),
    }
    return render(request, "labs/lab.html", context)


@shows_and_takes_form
def rename(request: SignedInRequest, lab_id: UUID) -> HttpResponse:
    lab = _managed_lab(request, lab_id)
    form = LabNameForm(posted(request), initial={"name": lab.name})
    page = FormPage("Name of the lab", lab.get_absolute_url())
    return page.respond(request, form, partial(rename_lab, lab, request.user))


@require_POST
def remove_member(request: SignedInRequest, lab_id: UUID, user_id: UUID) -> HttpResponse:
    lab = _managed_lab(request, lab_id)
    person = get_object_or_404(lab.members, id=user_id)
    with outcome_shown(request, f"{person} is no longer a member of {lab}."):
        people.remove_member(lab, person, request.user)
    return redirect("home" if person == request.user else lab)


@shows_and_takes_form
def add_instrument(request: SignedInRequest, lab_id: UUID) -> HttpResponse:
    lab, form = _managed_lab(request, lab_id), InstrumentForm(posted(request))

    def save(**values: Any) -> None:
        if instruments.add_instrument(lab, request.user, **values):
            messages.info(request, "The entries that had no instrument now use this one.")
        _warn(request, form)

    page = FormPage("Add an instrument", lab.get_absolute_url())
    return page.respond(request, form, save)


@shows_and_takes_form
def instrument(request: SignedInRequest, lab_id: UUID, instrument_id: UUID) -> HttpResponse:
    lab = _managed_lab(request, lab_id)
    instrument = get_object_or_404(lab.instruments, id=instrument_id)
    form = InstrumentForm(posted(request), initial=model_to_dict(instrument))
    intro = (
        "Where the lab can still upload, spectra that carry the figures below follow a change "
        "of them, and their results are computed again."
    )

    def save(**values: Any) -> None:
        instruments.change_instrument(instrument, request.user, **values)
        _warn(request, form)

    page = FormPage(instrument.name, lab.get_absolute_url(), intro=intro)
    return page.respond(request, form, save)


@require_POST
def delete_instrument(request: SignedInRequest, lab_id: UUID, instrument_id: UUID) -> HttpResponse:
    lab = _managed_lab(request, lab_id)
    instrument = get_object_or_404(lab.instruments, id=instrument_id)
    with outcome_shown(request, f"{instrument} is deleted."):
        instruments.remove_instrument(instrument, request.user)
    return redirect(lab)


def _warn(request: SignedInRequest, form: InstrumentForm) -> None:
    if warning := form.warning:
        messages.warning(request, warning)


def _managed_lab(request: SignedInRequest, lab_id: UUID) -> Lab:
    return get_object_or_404(managed_labs(request.user), id=lab_id)
