"""Taking out a lab whose data stay on record and count nowhere, and bringing it back."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from labs.campaigns import locked, record_event
from labs.conflicts import insight_recorded, unblinding_recorded
from labs.enrolment import dismiss
from labs.holdings import holds_data
from labs.invitations import withdraw
from labs.models import Campaign, Participation, State, User
from labs.notices import tell
from labs.signals import setup_changed

FIXED = "The campaign is published. Start a correction of it first."


def why_not_to_take_out(participation: Participation) -> str | None:
    """Return why the lab cannot be taken out now, or None if it can."""
    if participation.campaign.state == State.PUBLISHED:
        return FIXED
    return "This lab is taken out already." if participation.taken_out_at else None


def stays_on_record(participation: Participation) -> bool:
    """Return whether the lab would stay on record: it has sent data, or has seen the others'."""
    return not participation.campaign.takes_labs or holds_data(participation.entries.all())


@transaction.atomic
def take_out(participation: Participation, by: User, reason: str = "") -> None:
    """Take a lab out of its campaign. One that stays on record needs a reason, and is told it."""
    participation = _current(participation)
    campaign, reason = participation.campaign, reason.strip()
    if refusal := why_not_to_take_out(participation):
        raise ValidationError(refusal)
    if not stays_on_record(participation):
        dismiss(participation, by)
        return
    if not reason:
        raise ValidationError({"reason": "Say why, since the lab stays on record."})
    with unblinding_recorded(participation):
        participation.taken_out_at, participation.resubmit_until = timezone.now(), None
        participation.save(update_fields=["taken_out_at", "resubmit_until"])
    withdraw(campaign.invitations.filter(lab=participation.lab))
    own = f"Took the lab out of the campaign. Reason: {reason}"
    _account_for(participation, by, own, "Took a lab out. Its results count nowhere.")
    news = (
        "The coordinator has taken your lab out of this round robin. Its data count nowhere, and "
        f"you can still read them.\n\nReason: {reason}"
    )
    tell(participation, "your lab was taken out", news)


@transaction.atomic
def bring_back(participation: Participation, by: User) -> None:
    """Let a lab that was taken out count again, and record who in it has seen others' values."""
    participation = _current(participation)
    campaign, lab = participation.campaign, participation.lab
    if campaign.state == State.PUBLISHED:
        raise ValidationError(FIXED)
    if participation.taken_out_at is None:
        raise ValidationError("This lab takes part already.")
    with insight_recorded(lab, list(lab.members.all()), [campaign]):
        participation.taken_out_at = None
        participation.save(update_fields=["taken_out_at"])
    own = "Brought the lab back into the campaign."
    _account_for(participation, by, own, "Brought back a lab that was taken out.")
    tell(participation, "your lab takes part again", "Your lab's data count again.")


def _current(participation: Participation) -> Participation:
    found = locked(participation.campaign).participations.filter(id=participation.id).first()
    if found is None:
        raise ValidationError("This lab no longer takes part.")
    return found


def _account_for(participation: Participation, by: User, own: str, for_all: str) -> None:
    """Record the change. In review it moves the values that all labs see, so all learn of it."""
    campaign = participation.campaign
    record_event(campaign, by, own, participation)
    if campaign.state == State.REVIEW:
        record_event(campaign, by, for_all)
    setup_changed.send(Campaign, campaign=campaign, lab=participation.lab)
