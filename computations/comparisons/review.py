"""The actions of review: exclusions, reference values, repeats, resubmission and messages.

Each is recorded in the audit trail, and none can be erased.
"""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from computations.comparisons.models import Admission, Cell, Exclusion, Message, ReferenceValue
from computations.comparisons.tasks import request_evaluation
from computations.comparisons.visibility import visible_messages
from labs.campaigns import locked, record_event
from labs.mail import absolute_url, notify_coordinators, notify_lab, subject_of
from labs.models import Campaign, Entry, Participation, State, User
from labs.notices import tell
from labs.plans import amend
from labs.visibility import UNBLINDED, Viewpoint


@transaction.atomic
def exclude(
    cell: Cell, entry: Entry, by: User, reason: str, along_with: Sequence[Cell] = ()
) -> None:
    """Exclude an entry's result in `cell` and in each of `along_with`, and notify the lab.

    A result in `along_with` that is excluded already keeps its own reason.
    """
    campaign = locked_in_review(entry.participation.campaign)
    if not (reason := reason.strip()):
        raise ValidationError({"reason": "Say why the result is excluded."})
    if _exclusions(cell, entry).exists():
        raise ValidationError("This result is excluded already.")
    cells = [each for each in (cell, *along_with) if not _exclusions(each, entry).exists()]
    listed = record_decisions(Exclusion, "Excluded", cells, entry, by, reason)
    news = f"Of {entry}, this is left out of the assigned value, and still scored:\n{listed}"
    tell(entry.participation, "a result is excluded", f"{news}\n\nReason: {reason}", "review")
    request_evaluation(campaign)


@transaction.atomic
def lift_exclusion(cell: Cell | None, entry: Entry, by: User) -> None:
    """Lift the entry's exclusion in a cell, or all its exclusions if `cell` is None."""
    campaign = locked_in_review(entry.participation.campaign)
    exclusions = _exclusions(cell, entry) if cell else exclusions_of(entry)
    if not exclusions.update(lifted_at=timezone.now(), lifted_by=by):
        raise ValidationError("This result is not excluded.")
    lifted = f"the exclusion of {entry} for {cell}" if cell else f"every exclusion of {entry}"
    announce_lifting(entry, by, lifted, "an exclusion is lifted")
    request_evaluation(campaign)


def exclusions_of(entry: Entry) -> QuerySet[Exclusion]:
    """Return the entry's exclusions that have not been lifted."""
    return Exclusion.objects.filter(entry=entry, lifted_at=None)


def exclusion_of(cell: Cell, entry: Entry) -> Exclusion | None:
    """Return the exclusion now in force, or None. The current evaluation may not have it yet."""
    return _exclusions(cell, entry).first()


@transaction.atomic
def set_reference(
    cell: Cell, by: User, value: float, standard_uncertainty: float, source: str
) -> None:
    """Set an independent value to score the cell's labs against, replacing any earlier one."""
    campaign = locked_in_review(cell.sample.campaign)
    if not (source := source.strip()):
        raise ValidationError({"source": "Say where the value comes from."})
    _references(cell).update(lifted_at=timezone.now(), lifted_by=by)
    ReferenceValue.objects.create(
        sample=cell.sample,
        key=cell.key,
        author=by,
        value=value,
        standard_uncertainty=standard_uncertainty,
        source=source,
    )
    amount = f"{cell.unit.scaled(value):g} {cell.unit.of_value}".strip()
    record_event(campaign, by, f"Set a reference value of {amount} for {cell}. Source: {source}")
    request_evaluation(campaign)


@transaction.atomic
def lift_reference(cell: Cell, by: User) -> None:
    campaign = locked_in_review(cell.sample.campaign)
    if not _references(cell).update(lifted_at=timezone.now(), lifted_by=by):
        raise ValidationError("There is no reference value here.")
    record_event(campaign, by, f"Took back the reference value for {cell}.")
    request_evaluation(campaign)


@transaction.atomic
def decide_on_repeat(repeat: Entry, by: User, reason: str, *, set_aside: bool) -> None:
    """Set a pilot lab's repeat aside, or take it back in.

    A faulty repeat would widen every lab's uncertainty. All labs are told, but not whose it is.
    """
    campaign = locked_in_review(repeat.participation.campaign)
    if Entry.objects.filter(id=repeat.id, is_set_aside=not set_aside).update(
        is_set_aside=set_aside
    ):
        verb = "Set aside" if set_aside else "Took back in"
        amend(campaign, by, f"{verb} a pilot lab's repeat after the round", reason)


@transaction.atomic
def end_resubmission(participation: Participation, by: User) -> None:
    campaign = locked(participation.campaign)
    if not with_leave(campaign).filter(id=participation.id).update(resubmit_until=None):
        raise ValidationError("This lab has no leave to resubmit.")
    record_event(campaign, by, "Ended the lab's leave to resubmit.", participation)
    tell(participation, "resubmission has ended", "Your lab can no longer revise its data.")


def with_leave(campaign: Campaign) -> QuerySet[Participation]:
    """Return the participations whose permission to resubmit has not run out."""
    return campaign.participations.filter(resubmit_until__gte=timezone.now())


def last_messages(viewpoint: Viewpoint) -> list[Message]:
    """Return the last message of each thread that the user may see, newest first."""
    written = visible_messages(viewpoint).select_related("entry__participation__lab", "sample")
    last = {(each.entry_id, each.sample_id, each.key): each for each in written}
    return sorted(last.values(), key=lambda each: each.created_at, reverse=True)


@transaction.atomic
def write_message(viewpoint: Viewpoint, unsaved: Message) -> None:
    """Add a message to a result's thread, and notify the other side without quoting it."""
    campaign, participation = locked(viewpoint.campaign), unsaved.entry.participation
    if campaign.state not in UNBLINDED:
        raise ValidationError("Results can be discussed once the campaign is closed for review.")
    unsaved.author, unsaved.from_coordinator = viewpoint.user, viewpoint.coordinates
    unsaved.save()
    about = f"{unsaved.sample}: {unsaved.label}"
    record_event(campaign, viewpoint.user, f"Wrote in the thread on {about}.", participation)
    path = reverse("result", args=[campaign.slug, unsaved.sample.code, unsaved.key, unsaved.entry])
    subject = subject_of(campaign, "a message on a result")
    body = f"There is a new message on the result for {about}.\n\n{absolute_url(path)}"
    if viewpoint.coordinates:
        notify_lab(participation, subject, body)
    else:
        notify_coordinators(campaign, subject, body)


def record_decisions(
    kind: type[Exclusion | Admission],
    verb: str,
    cells: Sequence[Cell],
    entry: Entry,
    by: User,
    reason: str,
) -> str:
    """Store a decision on the entry's result in each cell, and return the cells as a list in text.

    `verb` begins each line of the audit trail.
    """
    participation = entry.participation
    for cell in cells:
        kind.objects.create(entry=entry, sample=cell.sample, key=cell.key, author=by, reason=reason)
        event = f"{verb} the result of {entry} for {cell}. Reason: {reason}"
        record_event(participation.campaign, by, event, participation)
    return "\n".join(f"- {cell}" for cell in cells)


def announce_lifting(entry: Entry, by: User, lifted: str, subject: str) -> None:
    """Record in the audit trail what was `lifted`, and tell the lab."""
    participation = entry.participation
    record_event(participation.campaign, by, f"Lifted {lifted}.", participation)
    tell(participation, subject, f"The coordinator has lifted {lifted}.", "comparison")


def locked_in_review(campaign: Campaign) -> Campaign:
    """Lock and return the campaign, or raise ValidationError unless it is in review.

    While it is open, a lab would learn from a decision how it stands against the others.
    """
    campaign = locked(campaign)
    if campaign.state == State.PUBLISHED:
        raise ValidationError("The campaign is published. Start a correction to change it.")
    if campaign.state != State.REVIEW:
        raise ValidationError("Close the campaign for review first.")
    return campaign


def _exclusions(cell: Cell, entry: Entry) -> QuerySet[Exclusion]:
    return exclusions_of(entry).filter(sample=cell.sample, key=cell.key)


def _references(cell: Cell) -> QuerySet[ReferenceValue]:
    return ReferenceValue.objects.filter(sample=cell.sample, key=cell.key, lifted_at=None)
