"""E-mail notices to labs as a campaign proceeds. None holds a value or another lab's name."""

from collections import defaultdict
from datetime import timedelta

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from labs.mail import absolute_url, notify_coordinators, notify_lab, subject_of
from labs.models import Campaign, Participation, State

WARNING_TIME = timedelta(days=3)

NEWS = {
    (State.DRAFT, State.OPEN): (
        "open for uploads",
        "Your lab takes part in this round robin, and can now upload its spectra or report its "
        "values. The plan says what to measure, and how to handle the samples.",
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
    if campaign.state == State.OPEN and participation.deadline and not participation.taken_out_at:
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
    """Warn labs whose deadline is near: once for each deadline, so again after an extension.

    The coordinators get one warning for all the labs without members, whose data they enter.
    """
    now = timezone.now()
    soon = (now, now + WARNING_TIME)
    due = Participation.objects.filter(
        Q(extended_deadline__range=soon)
        | Q(extended_deadline=None, campaign__deadline__range=soon),
        campaign__state=State.OPEN,
        locked_at=None,
        taken_out_at=None,
    )
    without_members = defaultdict(list)
    for participation in due.select_related("campaign", "lab"):
        if participation.warned_of_deadline == participation.deadline:
            continue
        participation.warned_of_deadline = participation.deadline
        participation.save(update_fields=["warned_of_deadline"])
        if participation.lab.members.exists():
            text = "Please check that your lab has sent all that it means to."
            tell(participation, "the deadline is near", text, "progress")
        else:
            without_members[participation.campaign].append(participation)
    for campaign, labs in without_members.items():
        _warn_coordinators(campaign, labs)


def _warn_coordinators(campaign: Campaign, labs: list[Participation]) -> None:
    lines = [
        campaign.title,
        "These labs have no members, so they get no notice. Enter their data by their deadline, "
        "or extend it:",
        "\n".join(sorted(f"- {each.lab}: {each.deadline_text}" for each in labs)),
        absolute_url(reverse("participants", args=[campaign.slug])),
    ]
    notify_coordinators(campaign, subject_of(campaign, "the deadline is near"), "\n\n".join(lines))
