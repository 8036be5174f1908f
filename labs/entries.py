"""The changes that a lab makes to its own entries."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import record_event, require_open_to
from labs.descriptions import describe_entry
from labs.edits import assign, delete_unused, differences
from labs.enrolment import add_entry
from labs.instruments import pass_on_figures
from labs.models import Campaign, Entry, Instrument, Participation, State, User
from labs.signals import setup_changed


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
    require_open_to(participation)
    _refuse_taken_label(participation, label)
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
    record_event(participation.campaign, by, f"Added the entry {entry}{purpose}.", participation)
    return entry


@transaction.atomic
def change_entry(entry: Entry, by: User, **values: Any) -> None:
    """Change an entry's label, instrument or model.

    Entries that borrow its spectra follow its instrument. Its repeat follows instrument and model.
    """
    require_open_to(entry.participation)
    entry = Entry.objects.get(id=entry.id)
    before, old_instrument = describe_entry(entry), entry.instrument
    if values.get("model", entry.model) != entry.model:
        _require_blind(entry)
    assign(entry, values)
    _refuse_taken_label(entry.participation, entry.label, entry)
    entry.save()
    entry.borrowers.update(instrument=entry.instrument)
    entry.repetitions.update(instrument=entry.instrument, model=entry.model)
    pass_on_figures([entry, *entry.repetitions.all()], old_instrument, by)
    if change := differences(before, describe_entry(entry)):
        _account_for(entry, by, f"Changed the entry {entry}: {change}.")


@transaction.atomic
def make_count(entry: Entry, by: User) -> None:
    """Make this the lab's one entry that counts toward the consensus."""
    require_open_to(entry.participation)
    _require_blind(entry)
    if entry.source.repeats is not None:
        raise ValidationError("A repeat after the round never counts toward the consensus.")
    entries = entry.participation.entries
    entries.update(counts=False)
    entries.filter(id=entry.id).update(counts=True)
    _account_for(entry, by, f"Made {entry} the entry that counts.")


@transaction.atomic
def remove_entry(entry: Entry, by: User) -> None:
    require_open_to(entry.participation)
    if Entry.objects.filter(id=entry.id, counts=True).exists():
        raise ValidationError("This entry counts. Make another one count before you delete it.")
    if entry.borrowers.exists() or entry.repetitions.exists():
        raise ValidationError("Another entry rests on this one, so it cannot be deleted.")
    delete_unused(entry, "This entry has spectra or results, so it cannot be deleted.")
    _account_for(entry, by, f"Deleted the entry {entry}.")


def _require_blind(entry: Entry) -> None:
    """Raise `ValidationError` unless the campaign is still open, and so blind.

    A lab that may resubmit could otherwise pick the model or the entry that agrees best.
    """
    if not Campaign.objects.filter(participations__entries=entry, state=State.OPEN).exists():
        raise ValidationError("This was fixed when the labs saw each other's values.")


def _account_for(entry: Entry, by: User, event: str) -> None:
    participation = entry.participation
    record_event(participation.campaign, by, event, participation)
    setup_changed.send(Campaign, campaign=participation.campaign, lab=participation.lab)


def _refuse_taken_label(
    participation: Participation, label: str, owner: Entry | None = None
) -> None:
    """Raise `ValidationError` if another of the lab's entries has this as its label or code.

    An upload names its entry by label or code, ignoring case.
    """
    others = [entry for entry in participation.entries.all() if entry != owner]
    if any(label.casefold() in (e.label.casefold(), e.code.casefold()) for e in others):
        raise ValidationError({"label": "Another of your entries goes by this name."})


def _check_repeat(original: Entry, spectra_from: Entry | None) -> None:
    if spectra_from is not None:
        raise ValidationError({"spectra_from": "A repeat needs spectra of its own."})
    if original.source.repeats is not None or original.repetitions.exists():
        raise ValidationError({"repeats": "That entry is a repeat, or has one already."})
