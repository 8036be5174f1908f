"""Closing one's own account. The records stay, and name "a former user" as their author."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from labs.campaigns import locked, record_event
from labs.conflicts import running_campaigns
from labs.invitations import withdraw
from labs.mail import absolute_url, discard, notify_coordinators, subject_of
from labs.models import Campaign, Invitation, Lab, Mail, State, User
from labs.redaction import Redaction
from labs.removal import discard_if_abandoned, why_not_deletable
from labs.signals import account_closing


def obstacles_to_closing(user: User) -> list[str]:
    """Return what closing the account would leave with nobody in charge, and what to do first."""
    others = User.objects.filter(is_active=True).exclude(id=user.id)
    running = user.coordinated_campaigns.exclude(state=State.PUBLISHED)
    obstacles = [
        f"You are the only coordinator of “{campaign}”. Invite a successor under Labs, or "
        f"{'publish' if why_not_deletable(campaign, user) else 'publish or delete'} the campaign."
        for campaign in running.exclude(coordinators__in=others)
    ]
    if user.is_staff and not others.filter(is_staff=True).exists():
        obstacles.append(
            "You are this site's only operator. Make another account one, under Operations."
        )
    return obstacles


def labs_left_empty(user: User) -> list[Lab]:
    """Return the labs of which the user is the only member."""
    return list(user.labs.exclude(members__in=User.objects.exclude(id=user.id)))


@transaction.atomic
def close_account(user: User) -> None:
    """Remove the person from the site, and keep an empty account as the author of their records."""
    _lock_all_that_could_be_orphaned(user)
    user = User.objects.get(id=user.id)
    if obstacles := obstacles_to_closing(user):
        raise ValidationError(obstacles)
    redaction, emptied = Redaction(user), labs_left_empty(user)
    account_closing.send(User, user=user, redaction=redaction)
    redaction.apply_to_audit_trails()
    _delete_post(user, redaction)
    for campaign in user.coordinated_campaigns.all():
        record_event(campaign, user, "A coordinator closed their account.")
    user.coordinated_campaigns.clear()
    user.memberships.all().delete()
    for lab in emptied:
        _hand_to_coordinators(lab, user)
        discard_if_abandoned(lab)
    user.tokens.all().delete()
    _end_sessions(user)
    _erase(user)


def _lock_all_that_could_be_orphaned(user: User) -> None:
    """Keep two people from each leaving in the belief that the other stays."""
    for campaign in Campaign.objects.filter(coordinators=user).order_by("id"):
        locked(campaign)
    people = User.objects.filter(Q(id=user.id) | Q(is_staff=True))
    for records in (Lab.objects.filter(id__in=user.labs.values("id")), people):
        list(records.order_by("id").select_for_update(no_key=True))


def _delete_post(user: User, redaction: Redaction) -> None:
    """Delete the invitations and mail to the person, and the links that they made."""
    withdraw(Invitation.objects.filter(Q(invited_by=user) | Q(email=user.email)))
    Invitation.objects.filter(email=user.email).delete()
    discard(Mail.objects.filter(recipient=user.email))
    redaction.apply(Mail.objects.filter(body__icontains=user.email), "body")


def _hand_to_coordinators(lab: Lab, user: User) -> None:
    for campaign in running_campaigns(lab):
        event = "The lab's last member closed their account."
        record_event(campaign, user, event, campaign.participations.get(lab=lab))
        text = (
            f"The last member of {lab} has closed their account. The lab's data stay. Under Labs, "
            "you can act for it or invite somebody else to join it."
        )
        link = absolute_url(campaign.get_absolute_url())
        notify_coordinators(
            campaign, subject_of(campaign, "a lab has no members"), f"{text}\n\n{link}"
        )


def _end_sessions(user: User) -> None:
    sessions = Session.objects.iterator()
    own = [each.pk for each in sessions if each.get_decoded().get(SESSION_KEY) == str(user.id)]
    Session.objects.filter(pk__in=own).delete()


def _erase(user: User) -> None:
    user.email, user.name = f"{user.id.hex}@closed.invalid", ""
    user.is_active = user.is_coordinator = user.is_staff = user.is_superuser = False
    user.last_login, user.closed_at = None, timezone.now()
    user.set_unusable_password()
    user.save()
