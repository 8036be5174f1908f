"""The coordinator's views of a campaign's labs and coordinators."""

from collections.abc import Iterable
from functools import partial
from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from labs.enrolment import admit, dismiss, extend_deadline
from labs.forms.campaigns import ExtensionForm
from labs.forms.labs import KnownLabForm
from labs.models import Lab
from labs.people import remove_coordinator
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.views.invitations import listed
from labs.visibility import SignedInRequest, coordinator_viewpoint, known_labs
from sitekit.pagekit.forms import outcome_shown


@require_safe
@never_cache
def participants(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    participations = campaign.participations.select_related("lab").order_by("lab__name", "id")
    context = {
        "viewpoint": viewpoint,
        "participations": participations.prefetch_related("lab__members"),
        "knows_others": known_labs(viewpoint.user)
        .exclude(participations__campaign=campaign)
        .exists(),
        "coordinators": campaign.coordinators.order_by("email"),
        **listed(request, campaign=campaign),
    }
    return render(request, "labs/participants.html", context)


@shows_and_takes_form
def add_known_lab(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    page = FormPage(
        "Add labs from an earlier campaign",
        reverse("participants", args=[slug]),
        viewpoint,
        intro="They need no invitation, keep their members and instruments, and get new codes.",
        button="Add the labs",
        done="They take part.",
    )

    @transaction.atomic
    def admit_all(lab: Iterable[Lab]) -> None:
        for each in lab:
            admit(viewpoint.campaign, each, viewpoint.user)

    return page.respond(request, KnownLabForm(posted(request), viewpoint=viewpoint), admit_all)


@shows_and_takes_form
def extend(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    participation = get_object_or_404(campaign.participations, id=participation_id)
    initial = {"until": participation.extended_deadline}
    form = ExtensionForm(posted(request), campaign=campaign, initial=initial)
    page = FormPage(
        f"More time for {participation.lab}",
        reverse("participants", args=[slug]),
        viewpoint,
        intro=f"The campaign's deadline is {campaign.deadline_text or 'not set'}. "
        "The other labs do not learn of an extension.",
    )
    return page.respond(request, form, partial(extend_deadline, participation, viewpoint.user))


@require_POST
def take_out(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    with outcome_shown(request, f"{participation.lab} no longer takes part."):
        dismiss(participation, viewpoint.user)
    return redirect("participants", slug)


@require_POST
def relieve(request: SignedInRequest, slug: str, user_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    person = get_object_or_404(viewpoint.campaign.coordinators, id=user_id)
    with outcome_shown(request, f"{person} no longer coordinates “{viewpoint.campaign}”."):
        remove_coordinator(viewpoint.campaign, person, viewpoint.user)
    return redirect("home") if person == viewpoint.user else redirect("participants", slug)
