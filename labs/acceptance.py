"""The acceptance of an invitation, which gives its role to an account."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from labs.campaigns import locked, record_deed
from labs.enrolment import admit
from labs.invitations import usable_invitations, why_not_to_hand_over
from labs.models import Invitation, Lab, Role, User
from labs.people import add_coordinator, add_member


def why_void(invitation: Invitation) -> str | None:
    """Return why a coordinator's link into a lab no longer holds, or None if it does."""
    lab, inviter = invitation.lab, invitation.invited_by
    if invitation.campaign and lab and inviter and why_not_to_hand_over(lab, inviter):
        return "The lab has changed since this link was made. Ask its sender for a new one."
    return None


@transaction.atomic
def accept(invitation: Invitation, user: User, own_lab: Lab | None = None) -> None:
    """Use up the invitation and give its role to `user`, who may be unsaved.

    `own_lab` takes part in place of a new lab.
    """
    campaign = locked(invitation.campaign) if invitation.campaign else None
    if reason := why_void(invitation):
        raise ValidationError(reason)
    if not usable_invitations().filter(id=invitation.id).update(used_at=timezone.now()):
        raise ValidationError("This link has been used already.")
    user.is_coordinator |= invitation.role == Role.COORDINATOR
    user.save()
    if invitation.lab is not None:
        add_member(invitation.lab, user)
        if campaign is not None:
            for each in invitation.lab.participations.select_related("campaign", "lab"):
                record_deed(each, user, "joined the lab as its first member")
    elif campaign is not None and invitation.role == Role.LAB:
        lab = own_lab or Lab.objects.create(name=invitation.lab_name)
        add_member(lab, user)
        admit(campaign, lab, user)
    elif campaign is not None:
        add_coordinator(campaign, user)
