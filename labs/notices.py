"""E-mail notices to labs as a campaign proceeds. None holds a value or another lab's name."""

from datetime import timedelta

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from labs.mail import absolute_url, notify_lab, subject_of
from labs.models import Participation, State

WARNING_TIME = timedelta(days=3)

NEWS = {
    (State.DRAFT, State.OPEN): (
        "open for uploads",
        "Your lab takes part in this round robin, and can now upload its spectra. The plan says "
        "what to measure, and how to handle the samples.",
        "campaign",
    ),
    (State.OPEN, State.REVIEW): (
        "in review",
        "Uploads have ended. You can now see your results beside those of the other labs. "
        "Please check them before they are published.",
        "comparison",
    ),
    (State.REVIEW, State.PUBLISHED): (
        "published",
        "The assigned values and your lab's scores are published, with the report and your "
        "lab's own sheet.",
        "comparison",
    ),
    (State.PUBLISHED, State.REVIEW): (
        "being corrected",
        "The campaign is back in review, for a correction. What was published stays readable.",
        "comparison",
    ),
}


def tell(participation: Participation, headline: str, text: str, page: str = "campaign") -> None:
    """Mail a notice to the lab's members, with a link to the campaign's URL named `page`."""
    campaign = participation.campaign
    lines = [campaign.title, text]
    if campaign.state == State.OPEN and participation.deadline:
        lines.append(f"Deadline: {participation.deadline_text}")
    lines.append(absolute_url(reverse(page, args=[campaign.slug])))
    notify_lab(participation, subject_of(campaign, headline), "\n\n".join(lines))


def tell_of_move(
    participation: Participation, before: State, after: State, event: str = ""
) -> None:
    """Notify the lab that the campaign has changed state.

    A move to or from "published" quotes the audit trail's `event`, which holds the version's number
    or the correction's reason.
    """
    headline, text, page = NEWS[before, after]
    quoted = f"\n\n{event}" if State.PUBLISHED in (before, after) else ""
    tell(participation, headline, text + quoted, page)


def warn_of_deadlines() -> None:
    """Warn labs whose deadline is near: once for each deadline, so again after an extension."""
    now = timezone.now()
    soon = (now, now + WARNING_TIME)
    due = Participation.objects.filter(
        Q(extended_deadline__range=soon)
        | Q(extended_deadline=None, campaign__deadline__range=soon),
        campaign__state=State.OPEN,
        locked_at=None,
    )
    for participation in due.select_related("campaign", "lab"):
        if participation.warned_of_deadline != participation.deadline:
            participation.warned_of_deadline = participation.deadline
            participation.save(update_fields=["warned_of_deadline"])
            tell(
                participation,
                "the deadline is near",
                "Please check that your lab has uploaded all that it means to.",
                "progress",
            )
