"""A coordinator may work in a lab that takes part. Where that breaks blindness, it is on record."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from labs.campaigns import record_event
from labs.models import Campaign, Lab, State, User
from labs.visibility import overseen_campaigns


def running_campaigns(lab: Lab) -> list[Campaign]:
    running = Campaign.objects.filter(state__in=[State.OPEN, State.REVIEW])
    return list(running.filter(participations__lab=lab))


@contextmanager
def insight_recorded(lab: Lab, people: list[User], campaigns: Iterable[Campaign]) -> Iterator[None]:
    """Goes around the step that puts these people and this lab on one side in these campaigns."""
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
        # The other labs are owed the fact, though not whose lab it is.
        text = "A coordinator who could see all labs' values is now in a lab that takes part."
        record_event(campaign, None, text)


def record_departure(lab: Lab, person: User, by: User) -> None:
    """Leaving its lab ends a coordinator's blindness, though the lab can still upload."""
    for campaign in running_campaigns(lab):
        if campaign.state == State.OPEN and _could_see_values(person, campaign):
            text = f"{person} left the lab, and can see all labs' values as a coordinator."
            record_event(campaign, by, text, campaign.participations.get(lab=lab))


def _could_see_values(person: User, campaign: Campaign) -> bool:
    return campaign.state != State.DRAFT and (
        overseen_campaigns(person).filter(id=campaign.id).exists()
        or campaign.former_coordinators.filter(id=person.id).exists()
    )
