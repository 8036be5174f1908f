"""Views that make, renew and revoke invitations, and show a link where it cannot be mailed."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from labs import invitations
from labs.campaigns import why_no_more_labs
from labs.forms.labs import AddressForm, LabInvitationForm
from labs.mail import absolute_url
from labs.models import Invitation
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, coordinator_viewpoint, managed_invitations
from sitekit.pagekit.forms import outcome_shown

LINKS_TO_COPY = "links_to_copy"


@shows_and_takes_form
def invite_lab(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    page = FormPage(
        "Invite a lab",
        reverse("participants", args=[slug]),
        viewpoint,
        intro="Invite one person. The lab takes part once they accept, with the members and "
        "instruments that it has on this site, if any.",
        button="Invite",
        done="",
        refusal=why_no_more_labs(viewpoint.campaign),
    )
    invite = partial(invitations.invite_lab, viewpoint.campaign, viewpoint.user)
    return _inviting(request, page, LabInvitationForm(posted(request)), invite)


@shows_and_takes_form
def invite_coordinator(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    intro = "They can do all that you can in this campaign, and set up campaigns of their own."
    back = reverse("participants", args=[slug])
    page = FormPage("Invite a coordinator", back, viewpoint, intro, "Invite", "")
    invite = partial(invitations.invite_coordinator, viewpoint.campaign, viewpoint.user)
    return _inviting(request, page, AddressForm(posted(request)), invite)


@shows_and_takes_form
def invite_member(request: SignedInRequest, lab_id: UUID) -> HttpResponse:
    lab = get_object_or_404(request.user.labs, id=lab_id)
    intro = "A member sees and can change all of the lab's data, in all of its campaigns."
    page = FormPage(f"Invite to {lab}", lab.get_absolute_url(), None, intro, "Invite", "")
    invite = partial(invitations.invite_member, lab, request.user)
    return _inviting(request, page, AddressForm(posted(request)), invite)


@shows_and_takes_form
def invite_first_member(
    request: SignedInRequest, slug: str, participation_id: UUID
) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    page = FormPage(
        f"Invite somebody to {participation.lab}",
        reverse("participants", args=[slug]),
        viewpoint,
        intro="They see all of the lab's data, in all of its campaigns, and take over its entries "
        "and its consent. This replaces any earlier invitation to the lab.",
        button="Invite",
        done="",
        refusal=invitations.why_not_to_hand_over(participation.lab, viewpoint.user),
    )
    invite = partial(invitations.invite_first_member, participation, viewpoint.user)
    return _inviting(request, page, AddressForm(posted(request)), invite)


@require_POST
def renew(request: SignedInRequest, invitation_id: UUID) -> HttpResponse:
    invitation = get_object_or_404(managed_invitations(request.user), id=invitation_id)
    try:
        pass_on(request, [(invitation.email, invitations.renew(invitation, request.user))])
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    return _back_to_list(invitation)


@require_POST
def revoke(request: SignedInRequest, invitation_id: UUID) -> HttpResponse:
    invitation = get_object_or_404(managed_invitations(request.user), id=invitation_id)
    with outcome_shown(request, f"The link for {invitation.email} no longer works."):
        invitations.revoke(invitation, request.user)
    return _back_to_list(invitation)


def listed(request: SignedInRequest, **target: Any) -> dict[str, Any]:
    """Return the context for `labs/invitations.html`. A link to copy is shown only once."""
    waiting = managed_invitations(request.user).filter(**target)
    return {
        "invitations": waiting.select_related("mail", "lab"),
        "links_to_copy": request.session.pop(LINKS_TO_COPY, []),
    }


def pass_on(request: HttpRequest, links: list[tuple[str, str]]) -> None:
    """Say that invitations are being mailed or, with no mail server, keep their links to show.

    `links` pairs each address with its link's path. A link that can be mailed is not shown, so that
    using it proves the address.
    """
    if not settings.SENDS_MAIL:
        request.session[LINKS_TO_COPY] = [
            {"email": email, "url": absolute_url(path)} for email, path in links
        ]
    elif len(links) == 1:
        messages.success(request, f"The invitation is on its way to {links[0][0]}.")
    elif links:
        messages.success(request, f"{len(links)} invitations are on their way.")


def _inviting(
    request: HttpRequest, page: FormPage, form: Form, invite: Callable[..., str]
) -> HttpResponse:
    def save(**values: str) -> None:
        pass_on(request, [(values["email"], invite(**values))])

    return page.respond(request, form, save)


def _back_to_list(invitation: Invitation) -> HttpResponse:
    if invitation.campaign is not None:
        return redirect("participants", invitation.campaign.slug)
    return redirect("lab", invitation.lab_id)
