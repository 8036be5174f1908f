"""A campaign's state changes, its row lock and its audit trail."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from labs.models import Campaign, Event, EventKind, Participation, Role, State, User
from labs.notices import tell, tell_of_move

TAKEN_OUT = "The lab was taken out of the campaign."


def locked(campaign: Campaign) -> Campaign:
    """Return the campaign read afresh, with its row locked until the transaction ends.

    Whatever changes a campaign's data or state takes this lock first, so that an upload cannot slip
    past a closing, nor an exclusion past a publication. One that was deleted meanwhile is a 404.
    """
    return get_object_or_404(Campaign.objects.select_for_update(no_key=True), id=campaign.id)


def record_event(
    campaign: Campaign,
    actor: User | None,
    text: str,
    about: Participation | None = None,
    *,
    kind: EventKind = EventKind.PLAIN,
) -> None:
    """Add an event to the audit trail. Every lab sees it, unless `about` one or confidential."""
    Event.objects.create(campaign=campaign, actor=actor, text=text, participation=about, kind=kind)


def record_if_acting(participation: Participation, by: User, deed: str) -> None:
    """Record in a lab's audit trail what a coordinator did for it. A member's deed leaves no line.

    `deed` continues "For the lab, a coordinator ...", as in "uploaded 12 spectra".
    """
    if not participation.lab.has_member(by):
        record_deed(participation, by, deed)


def record_deed(participation: Participation, by: User, deed: str) -> None:
    """Record a deed in a lab's audit trail, and say so if a coordinator did it for the lab."""
    is_own = participation.lab.has_member(by)
    text = f"{deed[0].upper()}{deed[1:]}." if is_own else f"For the lab, a coordinator {deed}."
    record_event(participation.campaign, by, text, participation)


@transaction.atomic
def open_campaign(campaign: Campaign, by: User) -> None:
    if refusal := locked(campaign).why_not_ready():
        raise ValidationError(refusal)
    change_state(campaign, State.DRAFT, State.OPEN, by, "Opened the campaign.")


def close_campaign(campaign: Campaign, by: User) -> None:
    change_state(campaign, State.OPEN, State.REVIEW, by, "Closed the campaign for review.")


def start_correction(campaign: Campaign, by: User, reason: str) -> None:
    """Take a published campaign back to review. Its versions stay as they are."""
    if not reason.strip():
        raise ValidationError({"reason": "Say what needs correcting."})
    event = f"Started a correction. Reason: {reason.strip()}"
    change_state(campaign, State.PUBLISHED, State.REVIEW, by, event)


@transaction.atomic
def allow_resubmission(participation: Participation, by: User, until: datetime) -> None:
    """Let a lab revise its data during review, even if it is locked. The lab is told."""
    campaign = locked(participation.campaign)
    if campaign.state != State.REVIEW:
        raise ValidationError("A lab can be let resubmit only while the campaign is in review.")
    if campaign.participations.get(id=participation.id).taken_out_at is not None:
        raise ValidationError(TAKEN_OUT)
    if until <= timezone.now():
        raise ValidationError({"until": "Give a time that is still to come."})
    participation.resubmit_until = until
    participation.save(update_fields=["resubmit_until"])
    when = campaign.format_time(until)
    record_event(campaign, by, f"Let the lab resubmit until {when}.", participation)
    tell(
        campaign.participations.get(id=participation.id),
        "you may resubmit",
        f"Your lab may revise its data until {when}. What it changes is shown as revised after "
        "unblinding.",
        "upload",
    )


@transaction.atomic
def change_state(campaign: Campaign, before: State, after: State, by: User, event: str) -> None:
    """Move the campaign from `before` to `after`, record `event` and notify the labs."""
    current = locked(campaign)
    if current.state != before:
        raise ValidationError(
            f"The campaign is {current.get_state_display().lower()}, not {before.label.lower()}."
        )
    campaign.state = after
    campaign.save(update_fields=["state"])
    record_event(campaign, by, event)
    if after == State.REVIEW:  # no lab can join any more
        campaign.invitations.filter(role=Role.LAB, used_at=None).delete()
    for participation in campaign.participations.filter(taken_out_at=None).select_related("lab"):
        tell_of_move(participation, before, after, event)


def why_no_more_labs(campaign: Campaign) -> str | None:
    return None if campaign.takes_labs else "The campaign is closed, and takes no more labs."


def why_closed_to(participation: Participation) -> str | None:
    """Return why the lab cannot add to or change its data now, or None if it can.

    For a draft it reads the lab's entries, which a list of labs should prefetch.
    """
    campaign, deadline = participation.campaign, participation.deadline
    if participation.taken_out_at is not None:
        return TAKEN_OUT
    if participation.may_resubmit:
        return None
    is_piloting = campaign.state == State.DRAFT and participation.is_pilot
    if campaign.state != State.OPEN and not is_piloting:
        return f"The campaign is {campaign.get_state_display().lower()}, and takes no uploads."
    if participation.locked_at is not None:
        return "Your lab's entries are locked."
    if deadline is not None and timezone.now() > deadline and not is_piloting:
        return (
            f"The deadline passed on {participation.deadline_text}. "
            "The coordinator can extend it for your lab."
        )
    return None


def why_fixed(participation: Participation) -> str | None:
    """Return why the lab's entries and their figures cannot change now, or None if they can.

    They can whenever the lab can upload, and also in a draft.
    """
    is_preparing = participation.campaign.state == State.DRAFT
    if is_preparing and participation.taken_out_at is None:
        return None
    return why_closed_to(participation)


def require_open_to(participation: Participation) -> None:
    """Lock the campaign, and raise `ValidationError` unless the lab may change its data now."""
    campaign = locked(participation.campaign)
    reason = why_closed_to(campaign.participations.get(id=participation.id))
    if reason is not None:
        raise ValidationError({"campaign": reason})
