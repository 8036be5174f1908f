"""Revisions of the spectra and reported values that carry an instrument's changed figures."""

from collections.abc import Iterable
from copy import copy
from datetime import datetime
from typing import Any
from uuid import uuid4

from django.utils import timezone

from labs.campaigns import record_event
from labs.edits import assign
from labs.models import Entry, Instrument, User
from labs.visibility import UNBLINDED
from spectra.models import ReportedValue, Spectrum
from spectra.signals import spectra_changed

UNCERTAINTY = ("uncertainty", "coverage_factor")
FIGURES = (UNCERTAINTY, ("beam_divergence_mrad",))
"""The instrument's fields that spectra copy, in groups that have a meaning only together."""


def restate_spectra(entry: Entry, before: Instrument, by: User) -> None:
    """Give the instrument's new figures to the entry's current spectra and values, as revisions.

    One whose figures differ from those of the instrument `before` keeps them.
    """
    now, participation = entry.instrument or Instrument(), entry.participation
    late = participation.campaign.state in UNBLINDED
    revised = [
        _revise(spectrum, uploaded_by=by, after_unblinding=late, **changes)
        for spectrum in Spectrum.objects.current().filter(entry=entry).reverse()
        if (changes := _changes(spectrum, FIGURES, before, now))
    ]
    moment = timezone.now()
    values = [
        _revise_value(value, moment, after_unblinding=late, **changes)
        for value in entry.reported_values.current()
        if (changes := _changes(value, [UNCERTAINTY], before, now))
    ]
    for sample in {each.sample for each in revised} | {each.sample for each in values}:
        spectra_changed.send(Spectrum, entry=entry, sample=sample)
    for count, what in ((len(revised), "spectra"), (len(values), "reported values")):
        if count:
            event = f"Gave the instrument's new figures to {count} of the {what} of {entry}."
            record_event(participation.campaign, by, event, participation)


def _changes(
    record: Spectrum | ReportedValue,
    figures: Iterable[tuple[str, ...]],
    before: Instrument,
    now: Instrument,
) -> dict[str, Any]:
    return {
        name: getattr(now, name)
        for group in figures
        if all(getattr(record, name) == getattr(before, name) for name in group)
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


def _revise_value(old: ReportedValue, moment: datetime, **changes: Any) -> ReportedValue:
    """Replace a value with a changed copy. The copy keeps its sender, who may see its file."""
    ReportedValue.objects.filter(id=old.id).update(replaced_at=moment)
    return _saved_copy(old, created_at=moment, **changes)


def _saved_copy(record: Any, **changes: Any) -> Any:
    new = copy(record)
    assign(new, {"id": uuid4(), "created_at": timezone.now(), **changes})
    new.save(force_insert=True)
    return new
