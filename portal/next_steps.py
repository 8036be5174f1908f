"""The next step that each person has to take in each of their campaigns."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone

from computations.comparisons.models import Message
from labs.campaigns import why_closed_to
from labs.invitations import usable_invitations
from labs.models import (
    Campaign,
    Condition,
    Entry,
    Instrument,
    Participation,
    Role,
    Sample,
    State,
    User,
)
from labs.visibility import (
    Viewpoint,
    awaited_participations,
    coordinated_campaigns,
    overseen_campaigns,
    own_participations,
)

ORDER = [State.OPEN, State.REVIEW, State.DRAFT, State.PUBLISHED]


@dataclass(frozen=True)
class Step:
    text: str
    button: str = ""
    url: str = ""
    is_due: bool = True


@dataclass(frozen=True)
class Card:
    campaign: Campaign
    is_visible: bool
    steps: list[tuple[str, Step]]
    """The steps, each paired with whom it is for: "You coordinate", or a lab's name."""


def campaign_cards(user: User) -> list[Card]:
    """Return a card for each of the user's campaigns: running ones first, then newest first."""
    cards = {
        campaign.id: Card(campaign, True, [("You coordinate", _for_coordinator(campaign))])
        for campaign in _coordinated(coordinated_campaigns(user), user)
    }
    for participation in _taken_part_in(own_participations(user) | awaited_participations(user)):
        campaign = participation.campaign
        is_visible = campaign.state != State.DRAFT or participation.has_test
        card = cards.setdefault(campaign.id, Card(campaign, is_visible, []))
        card.steps.append((participation.lab.name, _for_lab(participation)))
    newest_first = sorted(cards.values(), key=lambda card: card.campaign.created_at, reverse=True)
    return sorted(newest_first, key=lambda card: ORDER.index(State(card.campaign.state)))


def steps_in(viewpoint: Viewpoint) -> list[Step]:
    """Return the user's next steps in one campaign, the coordinator's step first."""
    coordinated = coordinated_campaigns(viewpoint.user).filter(id=viewpoint.campaign.id)
    own = own_participations(viewpoint.user).filter(campaign=viewpoint.campaign)
    return [
        *map(_for_coordinator, _coordinated(coordinated, viewpoint.user)),
        *map(_for_lab, _taken_part_in(own)),
    ]


def _coordinated(campaigns: QuerySet[Campaign], user: User) -> list[Any]:
    its = {"campaign": OuterRef("id")}
    labs = Participation.objects.filter(**its, taken_out_at=None)
    unfinished = labs.filter(locked_at=None)
    annotated = campaigns.annotate(
        is_overseen=Exists(overseen_campaigns(user).filter(id=OuterRef("id"))),
        has_pilot=Exists(labs.filter(entries__tests_homogeneity=True)),
        has_lab_to_act_for=Exists(unfinished.filter(lab__members=None)),
        has_samples=Exists(Sample.objects.filter(**its)),
        has_conditions=Exists(Condition.objects.filter(**its)),
        has_labs=Exists(labs),
        has_unfinished=Exists(unfinished),
        has_invited=Exists(usable_invitations().filter(**its, role=Role.LAB)),
        has_message=Exists(
            _last_words(from_coordinator=False).filter(sample__campaign=OuterRef("id"))
        ),
        has_extension=Exists(unfinished.filter(extended_deadline__gt=timezone.now())),
    )
    return list(annotated)


def _taken_part_in(participations: QuerySet[Participation]) -> list[Any]:
    entries = Entry.objects.filter(participation=OuterRef("id"))
    asked = _last_words(from_coordinator=True).filter(entry__participation=OuterRef("id"))
    annotated = participations.annotate(
        has_instrument=Exists(entries.exclude(instrument=None)),
        has_test=Exists(entries.filter(tests_homogeneity=True)),
        owns_instrument=Exists(Instrument.objects.filter(lab=OuterRef("lab"))),
        has_message=Exists(asked),
    )
    return list(annotated.select_related("campaign", "lab"))


def _last_words(*, from_coordinator: bool) -> QuerySet[Message]:
    """Return the messages from the coordinator, or from labs, that are last in their threads."""
    thread = {field: OuterRef(field) for field in ("entry", "sample", "key")}
    later = Message.objects.filter(**thread, created_at__gt=OuterRef("created_at"))
    return Message.objects.filter(~Exists(later), from_coordinator=from_coordinator)


def _for_coordinator(campaign: Any) -> Step:
    def step(text: str, button: str, route: str, is_due: bool = True) -> Step:
        return Step(text, button, reverse(route, args=[campaign.slug]), is_due)

    if campaign.state == State.PUBLISHED:
        return step("The results are published.", "See the results", "comparison", False)
    if campaign.state == State.REVIEW and campaign.has_message:
        return step("A lab has written about a result.", "Read the threads", "review")
    if campaign.state == State.REVIEW:
        return step("Check who deviates and why, then publish.", "Review the results", "comparison")
    if not campaign.has_samples:
        return step("The plan has no sample yet.", "Add the first sample", "add-sample")
    if not campaign.has_conditions:
        return step("The plan has no condition yet.", "Add the first conditions", "add-conditions")
    if not (campaign.has_labs or campaign.has_invited):
        return step("No lab takes part yet.", "Invite the labs", "participants")
    if campaign.state == State.DRAFT and campaign.has_pilot:
        text = (
            "A pilot tests the samples' homogeneity. Read its verdict before you open the campaign."
        )
        return step(text, "See the test", "homogeneity")
    if campaign.state == State.DRAFT:
        return step(
            "Check the plan. Labs can upload once you open it.", "Go to the plan", "campaign"
        )
    if campaign.deadline and campaign.deadline < timezone.now() and not campaign.has_extension:
        return step(f"The deadline passed on {campaign.deadline_text}.", "Close it", "campaign")
    if campaign.has_labs and not (campaign.has_unfinished or campaign.has_invited):
        return step("Every lab has finished, and locked its entries.", "Close it", "campaign")
    until = f" until {campaign.deadline_text}" if campaign.deadline else ""
    if campaign.has_lab_to_act_for and campaign.is_overseen:
        text = f"Labs can upload{until}. You enter the data of those that have no account."
        return step(text, "Go to the labs", "participants")
    return step(f"Labs can upload{until}.", "Follow the progress", "progress")


def _for_lab(participation: Any) -> Step:
    campaign = participation.campaign

    def step(text: str, button: str, route: str, is_due: bool = True) -> Step:
        return Step(text, button, reverse(route, args=[campaign.slug]), is_due)

    if participation.taken_out_at:
        text = "Your lab was taken out. Its data stay on record, and count nowhere."
        return step(text, "Read why", "audit-trail", False)
    if campaign.state == State.DRAFT and participation.has_test:
        text = (
            "Your lab tests the samples' homogeneity. Measure each specimen at two spots or more."
        )
        return step(text, "Upload the measurements", "upload")
    if campaign.state == State.DRAFT:
        text = "You have joined. The coordinator has yet to open the campaign."
        if participation.has_instrument:
            return Step(text)
        return Step(text, "Describe your instrument", _where_to_describe(participation))
    if campaign.state == State.PUBLISHED:
        return step("Your scores are published.", "See the results", "comparison", False)
    if participation.may_resubmit:
        until = campaign.format_time(participation.resubmit_until)
        return step(f"You may revise your data until {until}.", "Send revised data", "upload")
    if campaign.state == State.REVIEW and participation.has_message:
        return step("The coordinator has written about a result.", "Read the thread", "review")
    if campaign.state == State.REVIEW:
        return step(
            "Check your results before they are published.", "Compare the labs", "comparison"
        )
    if reason := why_closed_to(participation):
        return step(reason, "See what you sent", "progress", False)
    text = (
        f"Upload by {participation.deadline_text}."
        if participation.deadline
        else "It is open for your spectra or values."
    )
    if not participation.has_instrument:
        text += " First describe your instrument, so that its uncertainty goes with each upload."
        return Step(text, "Describe your instrument", _where_to_describe(participation))
    return step(text, "See what is missing", "progress")


def _where_to_describe(participation: Any) -> str:
    """Return the URL at which the lab gives its entry an instrument.

    A lab that has instruments already chooses one for its entry, once the campaign is open.
    """
    campaign, lab = participation.campaign, participation.lab
    if not participation.owns_instrument:
        return reverse("add-instrument", args=[lab.id])
    is_draft = campaign.state == State.DRAFT
    return lab.get_absolute_url() if is_draft else reverse("entries", args=[campaign.slug])
