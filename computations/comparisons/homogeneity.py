"""A coordinator's choice of the entries whose measurements test the samples' homogeneity."""

from itertools import count

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from computations.results.models import Result
from labs.campaigns import locked, record_event
from labs.dependents import is_in_use
from labs.enrolment import add_entry
from labs.models import Campaign, Entry, Participation, State, User
from labs.notices import tell
from labs.plans import why_plan_is_fixed
from labs.signals import setup_changed
from labs.visibility import Viewpoint

LABEL = "Homogeneity"


def pilot_entries(campaign: Campaign) -> QuerySet[Entry]:
    """Return the entries that test the campaign's samples."""
    entries = Entry.objects.filter(participation__campaign=campaign, tests_homogeneity=True)
    return entries.filter(participation__taken_out_at=None).select_related("participation__lab")


def lost_checks(campaign: Campaign) -> str:
    """Return a warning if a lab that checked the samples was taken out, or else ""."""
    entries = Entry.objects.filter(participation__campaign=campaign)
    gone = entries.filter(participation__taken_out_at__isnull=False, is_set_aside=False)
    if not gone.filter(Q(tests_homogeneity=True) | Q(repeats__isnull=False)).exists():
        return ""
    return (
        "A pilot lab was taken out, so its test of the samples' homogeneity or drift no longer "
        "enters the uncertainties. They may be too small."
    )


def candidates(viewpoint: Viewpoint) -> QuerySet[Entry]:
    """Return the counting entries that have measured several specimens, and so could serve."""
    entries = viewpoint.entries().filter(
        counts=True, tests_homogeneity=False, participation__taken_out_at=None
    )
    results = Result.objects.filter(reduction__entry__in=entries, reduction__is_current=True)
    rows = results.values_list("reduction__entry", "specimens")
    able = {entry_id for entry_id, specimens in rows if len(specimens) > 1}
    return entries.filter(id__in=able).select_related("participation__lab")


@transaction.atomic
def name_pilot(participation: Participation, by: User) -> Entry:
    """Give a lab an entry for its measurements of all specimens, which is never scored."""
    campaign = _locked_unpublished(participation.campaign)
    if not campaign.takes_labs:
        raise ValidationError("The campaign is closed, so a new pilot could send nothing.")
    if pilot_entries(campaign).filter(participation=participation).exists():
        raise ValidationError("This lab is a pilot already.")
    taken = {label.casefold() for label in participation.entries.values_list("label", flat=True)}
    labels = (LABEL if number == 1 else f"{LABEL} {number}" for number in count(1))
    counting = participation.entries.get(counts=True)
    label = next(each for each in labels if each.casefold() not in taken)
    entry = add_entry(participation, label, instrument=counting.source.instrument)
    use_for_homogeneity(entry, by)
    news = (
        "Please measure every specimen of each sample at two spots or more, and upload them to "
        f"your entry {entry} ({label}), each with its specimen's label."
    )
    tell(participation, "your lab tests the samples' homogeneity", news, "upload")
    return entry


@transaction.atomic
def use_for_homogeneity(entry: Entry, by: User) -> None:
    """Let an entry's measurements of several specimens test the samples."""
    campaign = _locked_unpublished(entry.participation.campaign)
    Entry.objects.filter(id=entry.id).update(tests_homogeneity=True)
    own = f"Took the entry {entry} for the test of homogeneity."
    _account_for(campaign, entry, by, own, "Added a test of the samples' homogeneity.")


@transaction.atomic
def stop_using(entry: Entry, viewpoint: Viewpoint) -> None:
    """End an entry's part in the test. One that was made for it and has no data is deleted."""
    campaign = _locked_unpublished(viewpoint.campaign)
    if reason := why_kept(entry, viewpoint):
        raise ValidationError(reason)
    own = f"Took the entry {entry} out of the test of homogeneity."
    _account_for(
        campaign, entry, viewpoint.user, own, "Dropped a test of the samples' homogeneity."
    )
    if entry.counts:
        Entry.objects.filter(id=entry.id).update(tests_homogeneity=False)
    else:
        entry.delete()


def why_kept(entry: Entry, viewpoint: Viewpoint) -> str | None:
    """Return why the coordinator cannot end this entry's part in the test, or None if they can."""
    if fixed := why_plan_is_fixed(viewpoint.campaign):
        return fixed
    # In a draft, only the test keeps a pilot's data from a coordinator who competes.
    if entry.counts and viewpoint.campaign.state != State.DRAFT:
        return None
    if Entry.objects.filter(is_in_use(Entry), id=entry.id).exists():
        return "It has data, so it stays. Those that you withdraw no longer enter the test."
    return None


def _locked_unpublished(campaign: Campaign) -> Campaign:
    campaign = locked(campaign)
    if fixed := why_plan_is_fixed(campaign):
        raise ValidationError(fixed)
    return campaign


def _account_for(campaign: Campaign, entry: Entry, by: User, own: str, for_all: str) -> None:
    """Record the change. It moves every score, so all labs learn of it, though not who it is."""
    record_event(campaign, by, own, entry.participation)
    if campaign.state != State.DRAFT:
        record_event(campaign, by, for_all)
    setup_changed.send(Campaign, campaign=campaign, lab=entry.participation.lab)
