"""Whether entries hold data, of whatever kind the higher apps keep."""

from django.db.models import QuerySet

from labs.dependents import is_in_use
from labs.models import Campaign, Entry, State


def holds_data(entries: QuerySet[Entry]) -> bool:
    """Return whether anything was ever sent for one of these entries, even if it was withdrawn."""
    return entries.filter(is_in_use(Entry, ignoring=[Entry])).exists()


def may_hold_values(campaign: Campaign) -> bool:
    """Return whether the campaign has opened, or its pilot has sent data to the draft."""
    entries = Entry.objects.filter(participation__campaign=campaign)
    return campaign.state != State.DRAFT or holds_data(entries)
