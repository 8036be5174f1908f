"""Single-use links by which people get an account, a lab or the coordinator's role.

Whoever makes a link may keep a copy, so it must give nothing that they do not have:

- A coordinator's link leads into a campaign. Its holder founds a lab, or brings one of their own.
- Only a lab's members invite to that lab. While it has none, a coordinator can, who may see all
  its data in all its campaigns. That must still hold when the link is used.
- Nothing is granted to an address. An existing account needs the link and its own password, so
  registering somebody's address in advance catches none of their later invitations.
"""

import secrets
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.forms import EmailField
from django.urls import reverse
from django.utils import timezone

from labs.campaigns import locked, record_event, record_if_acting, why_no_more_labs
from labs.holdings import holds_data
from labs.mail import absolute_url, send
from labs.models import (
    Campaign,
    Entry,
    EventKind,
    Invitation,
    Lab,
    Mail,
    Participation,
    Role,
    User,
    digest_of,
)
from labs.names import why_name_is_taken
from labs.visibility import coordinated_campaigns, overseen_campaigns

LIFETIME = timedelta(days=14)

MESSAGE = """\
{inviter} invites you to {purpose}.

Sunconic runs round-robin tests of solar-mirror reflectance. Accept here:

{link}

The link works once, and for {days} days. Do not pass it on."""


@transaction.atomic
def invite_lab(campaign: Campaign, by: User, email: str, lab_name: str) -> str:
    """Invite a person to bring a lab into the campaign, and return the link's path."""
    if reason := why_no_more_labs(locked(campaign)):
        raise ValidationError(reason)
    lab_name = " ".join(lab_name.split())
    if reason := why_name_is_taken(campaign, lab_name, invitee=email.strip()):
        raise ValidationError({"lab_name": reason})
    return _issue(Invitation(role=Role.LAB, campaign=campaign, email=email, lab_name=lab_name), by)


def invite_member(lab: Lab, by: User, email: str) -> str:
    """Invite a person to join the lab, and return the link's path."""
    if lab.members.filter(email=email.lower()).exists():
        raise ValidationError({"email": "This person is a member already."})
    return _issue(Invitation(role=Role.MEMBER, lab=lab, email=email), by)


@transaction.atomic
def invite_first_member(participation: Participation, by: User, email: str) -> str:
    """Invite a person into a lab that has no members, and return the link's path.

    The link replaces any earlier one, since whoever joins first decides who else does.
    """
    lab, campaign = participation.lab, locked(participation.campaign)
    if reason := why_not_to_hand_over(lab, by):
        raise ValidationError(reason)
    try:
        email = EmailField(max_length=254).clean(email)
    except ValidationError as error:
        raise ValidationError({"email": f"“{email[:80]}” is not an e-mail address."}) from error
    withdraw(lab.invitations.all())
    record_if_acting(participation, by, "invited a person to join it")
    return _issue(Invitation(role=Role.MEMBER, campaign=campaign, lab=lab, email=email), by)


def why_not_to_hand_over(lab: Lab, by: User) -> str | None:
    """Return why this coordinator cannot give the lab its first member, or None if they can."""
    if lab.members.exists():
        return "The lab has members, and only they can invite to it."
    if lab.participations.exclude(campaign__in=coordinated_campaigns(by)).exists():
        return (
            "The lab is also in a campaign that you do not coordinate, which its members would "
            "see. Somebody who coordinates all its campaigns can invite to it."
        )
    hidden = lab.participations.exclude(campaign__in=overseen_campaigns(by))
    if holds_data(Entry.objects.filter(participation__in=hidden)):
        return "The lab has data that you may not see yet, because your own lab takes part."
    return None


def invite_coordinator(campaign: Campaign | None, by: User | None, email: str) -> str:
    """Invite a person to coordinate the campaign, or their own, and return the link's path."""
    if campaign and campaign.coordinators.filter(email=email.lower()).exists():
        raise ValidationError({"email": "This person is a coordinator already."})
    return _issue(Invitation(role=Role.COORDINATOR, campaign=campaign, email=email), by)


@transaction.atomic
def invite_first_coordinator() -> str | None:
    """Return the path of a new link for the site's first coordinator, or None if it has one.

    Earlier links of this kind stop working.
    """
    Invitation.objects.filter(email="", used_at=None).delete()
    if User.objects.filter(is_coordinator=True).exists():
        return None
    return invite_coordinator(None, None, "")


def renew(invitation: Invitation, by: User) -> str:
    """Issue the invitation again and return the new link's path. The old link stops working."""
    if invitation.campaign and invitation.lab:
        participation = invitation.campaign.participations.get(lab=invitation.lab)
        return invite_first_member(participation, by, invitation.email)
    kept = ("role", "email", "campaign", "lab", "lab_name")
    return _issue(Invitation(**{field: getattr(invitation, field) for field in kept}), by)


@transaction.atomic
def revoke(invitation: Invitation, by: User) -> None:
    withdraw(Invitation.objects.filter(id=invitation.id))
    _record(invitation, by, f"Revoked the invitation of {invitation.email}.")


def withdraw(invitations: QuerySet[Invitation]) -> None:
    """Delete those of the invitations that are unused, and their mail if it has not gone out."""
    unused = invitations.filter(used_at=None)
    Mail.objects.filter(id__in=unused.values("mail"), sent_at=None).delete()
    unused.delete()


def usable_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(used_at=None, expires_at__gt=timezone.now())


def find_invitation(secret: str) -> Invitation | None:
    return usable_invitations().filter(digest=digest_of(secret)).first()


@transaction.atomic
def _issue(invitation: Invitation, by: User | None) -> str:
    """Save the invitation, mail it if it has an inviter, and return the link's path.

    It replaces any unused invitation with the same address, role, campaign and lab.
    """
    invitation.email = invitation.email.strip().lower()
    same = {field: getattr(invitation, field) for field in ("role", "email", "campaign", "lab")}
    withdraw(Invitation.objects.filter(**same))
    secret = secrets.token_urlsafe(32)
    path = reverse("join", args=[secret])
    invitation.digest, invitation.expires_at = digest_of(secret), timezone.now() + LIFETIME
    invitation.invited_by = by
    if by is not None:
        text = MESSAGE.format(
            inviter=f"{by.name} ({by.email})" if by.name else by.email,
            purpose=invitation.purpose,
            link=absolute_url(path),
            days=LIFETIME.days,
        )
        subject = f"Invitation to {invitation.purpose}"
        invitation.mail = send(invitation.email, subject, text, holds_secret=True)
        _record(invitation, by, f"Invited {invitation.email} to {invitation.purpose}.")
    invitation.save()
    return path


def _record(invitation: Invitation, by: User, text: str) -> None:
    if invitation.campaign is not None:
        record_event(invitation.campaign, by, text, kind=EventKind.CONFIDENTIAL)
