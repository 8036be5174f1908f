"""Revisions of the spectra that carry an instrument's uncertainty or divergence when it changes."""

from copy import copy
from typing import Any
from uuid import uuid4

from django.utils import timezone

from labs.campaigns import record_event
from labs.edits import assign
from labs.models import Entry, Instrument, State, User
from spectra.models import Spectrum
from spectra.signals import spectra_changed

FIGURES = (("uncertainty", "coverage_factor"), ("beam_divergence_mrad",))
"""The instrument's fields that spectra copy, in groups that have a meaning only together."""


def restate_spectra(entry: Entry, before: Instrument, by: User) -> None:
    """Give the instrument's new figures to the entry's current spectra, as new revisions.

    A spectrum whose figures differ from those of the instrument `before` keeps them.
    """
    now, participation = entry.instrument or Instrument(), entry.participation
    late = participation.campaign.state != State.OPEN
    revised = [
        _revise(spectrum, uploaded_by=by, after_unblinding=late, **changes)
        for spectrum in Spectrum.objects.current().filter(entry=entry).reverse()
        if (changes := _changes(spectrum, before, now))
    ]
    for sample in {spectrum.sample for spectrum in revised}:
        spectra_changed.send(Spectrum, entry=entry, sample=sample)
    if revised:
        event = f"Gave the instrument's new figures to {len(revised)} of the spectra of {entry}."
        record_event(participation.campaign, by, event, participation)


def _changes(spectrum: Spectrum, before: Instrument, now: Instrument) -> dict[str, Any]:
    return {
        name: getattr(now, name)
        for group in FIGURES
        if all(getattr(spectrum, name) == getattr(before, name) for name in group)
        for name in group
        if getattr(now, name) != getattr(before, name)
    }


def _revise(old: Spectrum, **changes: Any) -> Spectrum:
    """Replace a spectrum with a changed copy, and return the copy.

    The copy takes over the fingerprint, so that uploading the file again finds it.
    """
    Spectrum.objects.filter(id=old.id).update(replaced_at=timezone.now(), fingerprint=uuid4().hex)
    new = _saved_copy(old, replaces=old, **changes)
    for each in old.inputs.all():
        _saved_copy(each, spectrum=new)
    return new


def _saved_copy(record: Any, **changes: Any) -> Any:
    new = copy(record)
    assign(new, {"id": uuid4(), "created_at": timezone.now(), **changes})
    new.save(force_insert=True)
    return new
