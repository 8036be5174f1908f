"""A lab's members and a campaign's coordinators. People join by invitation only."""

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked, record_event
from labs.conflicts import insight_recorded, record_departure, running_campaigns
from labs.holdings import may_hold_values
from labs.models import Campaign, Lab, Membership, User


@transaction.atomic
def add_member(lab: Lab, user: User) -> None:
    if not lab.members.filter(id=user.id).exists():
        with insight_recorded(lab, [user], running_campaigns(lab)):
            Membership.objects.create(lab=lab, user=user)


@transaction.atomic
def remove_member(lab: Lab, user: User, by: User) -> None:
    Lab.objects.select_for_update(no_key=True).get(id=lab.id)
    if not lab.members.exclude(id=user.id).exists():
        raise ValidationError("A lab needs a member. Invite your successor first.")
    lab.members.remove(user)
    lab.invitations.filter(invited_by=user, used_at=None).delete()  # they may have kept a link
    record_departure(lab, user, by)


@transaction.atomic
def add_coordinator(campaign: Campaign, user: User) -> None:
    locked(campaign).coordinators.add(user)
    record_event(campaign, user, f"{user} became a coordinator.")


@transaction.atomic
def remove_coordinator(campaign: Campaign, user: User, by: User) -> None:
    campaign = locked(campaign)
    if not campaign.coordinators.exclude(id=user.id).exists():
        raise ValidationError("A campaign needs a coordinator. Invite your successor first.")
    campaign.coordinators.remove(user)
    campaign.invitations.filter(invited_by=user, used_at=None).delete()  # they may have kept a link
    if may_hold_values(campaign):
        campaign.former_coordinators.add(user)
    record_event(campaign, by, f"{user} is no longer a coordinator.")
