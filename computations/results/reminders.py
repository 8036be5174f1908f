"""Reminders of a lab's missing results. They hold no value, so a blind coordinator may see them."""

from dataclasses import dataclass
from itertools import groupby
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse

from computations.results.progress import PlanCell, progress_of
from computations.results.visibility import progress_seen_from
from labs.campaigns import record_event, why_closed_to
from labs.mail import absolute_url, notify_lab, subject_of
from labs.models import Campaign, Entry, Participation, State, User
from labs.visibility import Viewpoint


@dataclass(frozen=True)
class Reminder:
    subject: str
    body: str


def takes_data(entry: Entry) -> bool:
    """Return whether data may be sent for an entry now: in a draft, only to test homogeneity."""
    if entry.participation.campaign.state == State.DRAFT and not entry.tests_homogeneity:
        return False
    return why_closed_to(entry.participation) is None


def reachable_labs(campaign: Campaign) -> set[UUID]:
    """Return the ids of the participations whose lab has an active member."""
    reachable = campaign.participations.filter(lab__members__is_active=True)
    return set(reachable.values_list("id", flat=True))


def reminder_for(viewpoint: Viewpoint, participation: Participation) -> Reminder:
    """Return the reminder for a lab, from what the sender may know of its progress.

    Raise ValidationError if the lab lacks nothing, cannot upload, or has nobody to read it.
    """
    campaign = participation.campaign
    counting = list(participation.entries.filter(counts=True))
    if not all(map(takes_data, counting)) or why_closed_to(participation):
        raise ValidationError(f"{participation.lab} cannot upload now, so it was not reminded.")
    if participation.id not in reachable_labs(campaign):
        raise ValidationError(f"{participation.lab} has no member to remind.")
    progress = (progress_seen_from(viewpoint, each) for each in progress_of(campaign, counting))
    lacking = [cell for each in progress for cell in each.lacking]
    if not lacking:
        raise ValidationError(f"{participation.lab} lacks nothing of the plan.")
    listed = (
        "\n".join([f"{sample}:", *map(_line, cells)])
        for sample, cells in groupby(lacking, lambda cell: cell.sample)
    )
    paragraphs = [f"In “{campaign.title}”, {participation.lab} has no result yet for:", *listed]
    if participation.deadline:
        paragraphs.append(f"Deadline: {participation.deadline_text}")
    paragraphs.append(absolute_url(reverse("progress", args=[campaign.slug])))
    return Reminder(subject_of(campaign, "measurements are missing"), "\n\n".join(paragraphs))


def _line(cell: PlanCell) -> str:
    return f"- {cell.condition}{' (its range is too short to count)' if cell.result else ''}"


@transaction.atomic
def send_reminder(participation: Participation, reminder: Reminder, by: User) -> int:
    """Mail a reminder, and return the number of recipients: 0 if no mail server is set."""
    recipients = notify_lab(participation, reminder.subject, reminder.body)
    if recipients:
        event = "Reminded the lab of its missing measurements."
        record_event(participation.campaign, by, event, participation)
    return recipients
