"""The changes that a lab makes to its own entries, or a coordinator for a lab without members."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from labs.campaigns import locked, record_deed, why_fixed
from labs.dependents import is_in_use
from labs.descriptions import describe_entry
from labs.edits import assign, delete_unused, differences
from labs.enrolment import add_entry
from labs.instruments import pass_on_figures
from labs.models import Campaign, Entry, Instrument, Participation, User
from labs.signals import setup_changed

KEPT_FOR_THE_TEST = "{entry} tests the samples' homogeneity, so it {rule}."


@transaction.atomic
def create_entry(
    participation: Participation,
    by: User,
    label: str,
    *,
    instrument: Instrument | None = None,
    model: str = "",
    spectra_from: Entry | None = None,
    repeats: Entry | None = None,
) -> Entry:
    """Add an entry at the lab's request, with the checks and audit event that `add_entry` lacks."""
    _require_changeable(participation)
    _refuse_taken_label(participation, label)
    if spectra_from is not None and spectra_from.source.only_tests_homogeneity:
        rule = KEPT_FOR_THE_TEST.format(entry=spectra_from, rule="lends its spectra to no other")
        raise ValidationError({"spectra_from": rule})
    if repeats is not None:
        _check_repeat(repeats, spectra_from)
        model = repeats.model  # or a difference between models would pass for the samples' drift
    if origin := repeats or spectra_from:
        instrument = origin.source.instrument
    entry = add_entry(
        participation,
        label,
        instrument=instrument,
        model=model,
        spectra_from=spectra_from,
        repeats=repeats,
    )
    purpose = f", which repeats {repeats} after the round" if repeats else ""
    record_deed(participation, by, f"added the entry {entry}{purpose}")
    return entry


@transaction.atomic
def change_entry(entry: Entry, by: User, **values: Any) -> None:
    """Change an entry's label, instrument or model.

    Entries that borrow its spectra follow its instrument. Its repeat follows instrument and model.
    """
    _require_changeable(entry.participation)
    entry = Entry.objects.get(id=entry.id)
    before, old_instrument = describe_entry(entry), entry.instrument
    if values.get("model", entry.model) != entry.model:
        _require_blind(entry)
        if entry.only_tests_homogeneity:
            raise ValidationError(KEPT_FOR_THE_TEST.format(entry=entry, rule="takes no model"))
    assign(entry, values)
    _refuse_taken_label(entry.participation, entry.label, entry)
    entry.save()
    entry.borrowers.update(instrument=entry.instrument)
    entry.repetitions.update(instrument=entry.instrument, model=entry.model)
    pass_on_figures([entry, *entry.repetitions.all()], old_instrument, by)
    if change := differences(before, describe_entry(entry)):
        _account_for(entry, by, f"changed the entry {entry}: {change}")


@transaction.atomic
def make_count(entry: Entry, by: User) -> None:
    """Make this the lab's one entry that counts toward the consensus."""
    _require_changeable(entry.participation)
    _require_blind(entry)
    entries = entry.participation.entries
    if reason := why_cannot_count(entries.get(id=entry.id), entries.get(counts=True)):
        raise ValidationError(reason)
    entries.update(counts=False)
    entries.filter(id=entry.id).update(counts=True)
    _account_for(entry, by, f"made {entry} the entry that counts")


def why_cannot_count(entry: Entry, counting: Entry) -> str | None:
    """Return why this entry cannot take the place of the one that counts, or None if it can."""
    if entry.source.repeats_id is not None:
        return "A repeat after the round never counts toward the consensus."
    if entry.source.only_tests_homogeneity:
        return KEPT_FOR_THE_TEST.format(entry=entry.source, rule="cannot be made to count")
    if counting.tests_homogeneity and entry != counting:
        rule = "stays the one that counts until the coordinator ends that test"
        return KEPT_FOR_THE_TEST.format(entry=counting, rule=rule)
    return None


def removable(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    """Return those of the entries that `remove_entry` deletes."""
    return entries.filter(counts=False, tests_homogeneity=False).exclude(is_in_use(Entry))


@transaction.atomic
def remove_entry(entry: Entry, by: User) -> None:
    _require_changeable(entry.participation)
    if Entry.objects.filter(id=entry.id, counts=True).exists():
        raise ValidationError("This entry counts. Make another one count before you delete it.")
    if Entry.objects.filter(id=entry.id, tests_homogeneity=True).exists():
        rule = "goes only if the coordinator ends that test"
        raise ValidationError(KEPT_FOR_THE_TEST.format(entry=entry, rule=rule))
    if entry.borrowers.exists() or entry.repetitions.exists():
        raise ValidationError("Another entry rests on this one, so it cannot be deleted.")
    delete_unused(entry, "This entry has spectra or results, so it cannot be deleted.")
    _account_for(entry, by, f"deleted the entry {entry}")


def _require_changeable(participation: Participation) -> None:
    """Lock the campaign, and raise `ValidationError` unless the lab's entries may change now."""
    current = locked(participation.campaign).participations.get(id=participation.id)
    if reason := why_fixed(current):
        raise ValidationError(reason)


def _require_blind(entry: Entry) -> None:
    """Raise `ValidationError` once the labs have seen each other's values.

    A lab that may resubmit could otherwise pick the model or the entry that agrees best.
    """
    if not Campaign.objects.get(participations__entries=entry).takes_labs:
        raise ValidationError("This was fixed when the labs saw each other's values.")


def _account_for(entry: Entry, by: User, deed: str) -> None:
    participation = entry.participation
    record_deed(participation, by, deed)
    setup_changed.send(Campaign, campaign=participation.campaign, lab=participation.lab)


def _refuse_taken_label(
    participation: Participation, label: str, owner: Entry | None = None
) -> None:
    """Raise `ValidationError` if another of the lab's entries has this as its label or code.

    An upload names its entry by label or code, ignoring case.
    """
    others = [entry for entry in participation.entries.all() if entry != owner]
    if any(label.casefold() in (e.label.casefold(), e.code.casefold()) for e in others):
        raise ValidationError({"label": "Another of the lab's entries goes by this name."})


def _check_repeat(original: Entry, spectra_from: Entry | None) -> None:
    if spectra_from is not None:
        raise ValidationError({"spectra_from": "A repeat needs spectra of its own."})
    if original.source.repeats is not None or original.repetitions.exists():
        raise ValidationError({"repeats": "That entry is a repeat, or has one already."})
