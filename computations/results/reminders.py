"""Reminders of a lab's missing results. They hold no value, so a blind coordinator may see them."""

from dataclasses import dataclass
from itertools import groupby

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse

from computations.results.progress import progress_of
from labs.campaigns import record_event, why_closed_to
from labs.mail import absolute_url, notify_lab, subject_of
from labs.models import Participation, User


@dataclass(frozen=True)
class Reminder:
    subject: str
    body: str


def reminder_for(participation: Participation) -> Reminder:
    """Return the reminder for a lab. Raise ValidationError if it lacks nothing or cannot upload."""
    campaign = participation.campaign
    if why_closed_to(participation):
        raise ValidationError(f"{participation.lab} cannot upload now, so it was not reminded.")
    progress = progress_of(campaign, participation.entries.filter(counts=True))
    lacking = [cell for each in progress for cell in each.lacking]
    if not lacking:
        raise ValidationError(f"{participation.lab} lacks nothing of the plan.")
    listed = (
        "\n".join([f"{sample}:", *(f"- {cell.condition}" for cell in cells)])
        for sample, cells in groupby(lacking, lambda cell: cell.sample)
    )
    paragraphs = [f"In “{campaign.title}”, {participation.lab} has no result yet for:", *listed]
    if participation.deadline:
        paragraphs.append(f"Deadline: {participation.deadline_text}")
    paragraphs.append(absolute_url(reverse("progress", args=[campaign.slug])))
    return Reminder(subject_of(campaign, "measurements are missing"), "\n\n".join(paragraphs))


@transaction.atomic
def send_reminder(participation: Participation, reminder: Reminder, by: User) -> int:
    """Mail a reminder, and return the number of recipients: 0 if no mail server is set."""
    recipients = notify_lab(participation, reminder.subject, reminder.body)
    if recipients:
        event = "Reminded the lab of its missing measurements."
        record_event(participation.campaign, by, event, participation)
    return recipients
