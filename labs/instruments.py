"""A lab's instruments. Its spectra follow their figures for as long as it may change its data."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from labs.campaigns import locked, why_closed_to
from labs.edits import assign, delete_unused
from labs.models import Entry, Instrument, Lab, Participation, State, User
from labs.signals import figures_changed


@transaction.atomic
def add_instrument(lab: Lab, by: User, **values: Any) -> int:
    """A lab's first one goes to its entries that wait for one. Returns how many those are."""
    is_first = not lab.instruments.exists()
    instrument = lab.instruments.create(**values)
    if not is_first:
        return 0
    changeable = Entry.objects.filter(participation__in=_changeable(lab))
    count = changeable.update(instrument=instrument)
    pass_on_figures(changeable, None, by)
    return count


@transaction.atomic
def change_instrument(instrument: Instrument, by: User, **values: Any) -> None:
    changeable = _changeable(instrument.lab)
    before = Instrument.objects.get(id=instrument.id)
    assign(instrument, values)
    instrument.save()
    pass_on_figures(instrument.entry_set.filter(participation__in=changeable), before, by)


def remove_instrument(instrument: Instrument) -> None:
    delete_unused(instrument, "An entry uses this instrument, so it cannot be deleted.")


def pass_on_figures(entries: Iterable[Entry], before: Instrument | None, by: User) -> None:
    for entry in entries:
        figures_changed.send(Entry, entry=entry, before=before or Instrument(), by=by)


def _changeable(lab: Lab) -> list[Participation]:
    """Their campaigns stay locked, so that none closes meanwhile."""
    in_order = lab.participations.order_by("campaign_id")
    current = (locked(each.campaign).participations.get(id=each.id) for each in in_order)
    return [p for p in current if p.campaign.state == State.DRAFT or why_closed_to(p) is None]
