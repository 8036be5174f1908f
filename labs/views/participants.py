"""The coordinator's views of a campaign's labs and coordinators."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from labs import taking_out
from labs.campaigns import why_closed_to, why_no_more_labs
from labs.enrolment import add_listed_labs, admit, extend_deadline, why_not_to_extend
from labs.forms.campaigns import ExtensionForm
from labs.forms.labs import KnownLabForm, LabListForm, TakingOutForm
from labs.invitations import usable_invitations
from labs.lab_lists import ListedLab
from labs.models import Entry, Lab, Participation, State
from labs.people import remove_coordinator
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.views.invitations import listed, pass_on
from labs.visibility import SignedInRequest, Viewpoint, coordinator_viewpoint, known_labs
from sitekit.pagekit.forms import outcome_shown


@dataclass(frozen=True)
class Row:
    """A lab in the coordinator's list, with what the coordinator can do for it now."""

    participation: Participation
    receiving: Entry | None
    """The entry for which the coordinator can upload or type."""
    is_managed: bool
    is_invited: bool
    can_extend: bool


@require_safe
@never_cache
def participants(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    context = {
        "viewpoint": viewpoint,
        "rows": _rows(viewpoint),
        "knows_others": known_labs(viewpoint.user)
        .exclude(participations__campaign=campaign)
        .exists(),
        "coordinators": campaign.coordinators.order_by("email"),
        **listed(request, campaign=campaign),
    }
    return render(request, "labs/participants.html", context)


@shows_and_takes_form
def add_labs(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    page = FormPage(
        "Add labs",
        reverse("participants", args=[slug]),
        viewpoint,
        intro="They take part at once, and you can enter their data. A lab without an address has "
        "no account and gets no mail. With one, that person is invited, or is in it at once if you "
        "know them from your other campaigns.",
        button="Add the labs",
        done="They take part.",
        refusal=why_no_more_labs(viewpoint.campaign),
    )

    def add(labs: list[ListedLab]) -> None:
        pass_on(request, add_listed_labs(viewpoint.campaign, viewpoint.user, labs))

    return page.respond(request, LabListForm(posted(request)), add)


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
        refusal=why_no_more_labs(viewpoint.campaign),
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
        refusal=why_not_to_extend(participation),
    )
    return page.respond(request, form, partial(extend_deadline, participation, viewpoint.user))


@shows_and_takes_form
def take_out(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    stays = taking_out.stays_on_record(participation)
    page = FormPage(
        f"Take out {participation.lab}",
        reverse("participants", args=[slug]),
        viewpoint,
        button="Take it out",
        done=f"{participation.lab} no longer takes part.",
        template="labs/take_out.html",
        refusal=taking_out.why_not_to_take_out(participation),
        context={
            "stays": stays,
            "is_own": participation.lab.has_member(viewpoint.user),
            "is_pilot": any(
                e.tests_homogeneity or e.repeats_id for e in participation.entries.all()
            ),
        },
    )
    form = TakingOutForm(posted(request), stays_on_record=stays)
    return page.respond(request, form, partial(taking_out.take_out, participation, viewpoint.user))


@require_POST
def bring_back(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    with outcome_shown(request, f"{participation.lab} takes part again."):
        taking_out.bring_back(participation, viewpoint.user)
    return redirect("participants", slug)


@require_POST
def relieve(request: SignedInRequest, slug: str, user_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    person = get_object_or_404(viewpoint.campaign.coordinators, id=user_id)
    with outcome_shown(request, f"{person} no longer coordinates “{viewpoint.campaign}”."):
        remove_coordinator(viewpoint.campaign, person, viewpoint.user)
    return redirect("home") if person == viewpoint.user else redirect("participants", slug)


def _rows(viewpoint: Viewpoint) -> list[Row]:
    labs = viewpoint.campaign.participations.select_related("lab").order_by("lab__name", "id")
    represented, managed = set(viewpoint.represented), set(viewpoint.managed())
    waiting = usable_invitations().filter(campaign=viewpoint.campaign)
    invited = set(waiting.values_list("lab", flat=True))
    return [
        Row(
            each,
            _receiving(each) if each in represented else None,
            is_managed=each in managed,
            is_invited=each.lab_id in invited,
            can_extend=why_not_to_extend(each) is None,
        )
        for each in labs.prefetch_related("lab__members", "entries")
    ]


def _receiving(participation: Participation) -> Entry | None:
    """Return the entry that takes the lab's data by default, or None if it can send none now."""
    if why_closed_to(participation):
        return None
    is_draft = participation.campaign.state == State.DRAFT
    entries = participation.entries.all()
    return next((e for e in entries if (e.tests_homogeneity if is_draft else e.counts)), None)
