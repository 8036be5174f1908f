"""Single-use links by which people get an account, a lab or the coordinator's role.

Whoever makes a link may keep a copy, so it must give nothing that they do not have:

- A coordinator's link leads into a campaign, never into an existing lab. Its holder founds a lab,
  or brings one of their own. Only a lab's members invite to that lab.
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

from labs.campaigns import locked, record_event
from labs.mail import absolute_url, send
from labs.models import (
    Campaign,
    EventKind,
    Invitation,
    Lab,
    Mail,
    Participation,
    Role,
    User,
    digest_of,
)

LIFETIME = timedelta(days=14)

MESSAGE = """\
{inviter} invites you to {purpose}.

Sunconic runs round-robin tests of solar-mirror reflectance. Accept here:

{link}

The link works once, and for {days} days. Do not pass it on."""


@transaction.atomic
def invite_lab(campaign: Campaign, by: User, email: str, lab_name: str) -> str:
    """Invite a person to bring a lab into the campaign, and return the link's path."""
    if not locked(campaign).takes_labs:
        raise ValidationError("The campaign is closed, and takes no more labs.")
    return _issue(Invitation(role=Role.LAB, campaign=campaign, email=email, lab_name=lab_name), by)


def invite_member(lab: Lab, by: User, email: str) -> str:
    """Invite a person to join the lab, and return the link's path."""
    if lab.members.filter(email=email.lower()).exists():
        raise ValidationError({"email": "This person is a member already."})
    return _issue(Invitation(role=Role.MEMBER, lab=lab, email=email), by)


def invite_first_member(participation: Participation, by: User, email: str) -> str:
    """Invite a person into a lab that has no members, and return the link's path."""
    lab, campaign = participation.lab, participation.campaign
    try:
        email = EmailField(max_length=254).clean(email)
    except ValidationError as error:
        raise ValidationError({"email": f"“{email[:80]}” is not an e-mail address."}) from error
    return _issue(Invitation(role=Role.MEMBER, campaign=campaign, lab=lab, email=email), by)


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
    kept = ("role", "email", "campaign", "lab", "lab_name")
    return _issue(Invitation(**{field: getattr(invitation, field) for field in kept}), by)


@transaction.atomic
def revoke(invitation: Invitation, by: User) -> None:
    _withdraw(Invitation.objects.filter(id=invitation.id))
    _record(invitation, by, f"Revoked the invitation of {invitation.email}.")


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
    _withdraw(Invitation.objects.filter(**same))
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


def _withdraw(invitations: QuerySet[Invitation]) -> None:
    unused = invitations.filter(used_at=None)
    Mail.objects.filter(id__in=unused.values("mail"), sent_at=None).delete()
    unused.delete()


def _record(invitation: Invitation, by: User, text: str) -> None:
    if invitation.campaign is not None:
        record_event(invitation.campaign, by, text, kind=EventKind.CONFIDENTIAL)
