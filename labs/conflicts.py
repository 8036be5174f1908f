"""Audit events for conflicts of interest.

A coordinator may work in a lab that takes part. Where that breaks blindness, it is recorded.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from labs.campaigns import record_event
from labs.holdings import may_hold_values
from labs.models import Campaign, Lab, Participation, State, User
from labs.visibility import overseen_campaigns


def running_campaigns(lab: Lab) -> list[Campaign]:
    """Return the lab's campaigns that are not published."""
    running = Campaign.objects.exclude(state=State.PUBLISHED)
    return list(running.filter(participations__lab=lab))


@contextmanager
def insight_recorded(lab: Lab, people: list[User], campaigns: Iterable[Campaign]) -> Iterator[None]:
    """Record which of these people could see all labs' values before they came into the lab.

    Wrap it around the step that adds the people to the lab, or the lab to the campaigns.
    """
    insiders = [
        (campaign, person)
        for campaign in campaigns
        for person in people
        if _could_see_values(person, campaign)
    ]
    yield
    for campaign, person in insiders:
        text = f"{person}, who could see all labs' values as a coordinator, is now in this lab."
        record_event(campaign, person, text, campaign.participations.get(lab=lab))
        # The other labs are told too, but not which lab it is.
        text = "A coordinator who could see all labs' values is now in a lab that takes part."
        record_event(campaign, None, text)


def record_departure(lab: Lab, person: User, by: User) -> None:
    """Record that a coordinator who left the lab can see all labs' values before their review.

    Leaving ends the coordinator's blindness, though the lab can still upload.
    """
    for campaign in running_campaigns(lab):
        if campaign.state != State.REVIEW and _could_see_values(person, campaign):
            text = f"{person} left the lab, and can see all labs' values as a coordinator."
            record_event(campaign, by, text, campaign.participations.get(lab=lab))


@contextmanager
def unblinding_recorded(participation: Participation) -> Iterator[None]:
    """Record it if taking the lab out, inside the block, ends a coordinator's blindness."""
    campaign = participation.campaign
    insiders = campaign.coordinators.filter(labs=participation.lab)
    blind = [person for person in insiders if not _could_see_values(person, campaign)]
    yield
    if any(_could_see_values(person, campaign) for person in blind):
        text = "With the lab taken out, a coordinator in it can see all labs' values."
        record_event(campaign, None, text, participation)


def _could_see_values(person: User, campaign: Campaign) -> bool:
    had_access = (
        overseen_campaigns(person).filter(id=campaign.id).exists()
        or campaign.former_coordinators.filter(id=person.id).exists()
    )
    return had_access and may_hold_values(campaign)
