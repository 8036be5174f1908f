"""Changes to a lab's instruments.

Spectra follow an instrument's uncertainty and divergence while the lab may still change its data.
"""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked, why_closed_to
from labs.edits import assign, delete_unused
from labs.models import Entry, Instrument, Lab, Participation, State, User
from labs.signals import figures_changed


def check_figures(uncertainty: float | None, coverage_factor: float | None) -> None:
    """Raise `ValidationError` unless an instrument can have this expanded uncertainty and k."""
    if coverage_factor is not None and not 1 <= coverage_factor <= 15:
        raise ValidationError({"coverage_factor": "It must be from 1 to 15. 2 is usual."})
    if uncertainty is None:
        return
    if not 0 < uncertainty <= 0.1:
        rule = "It must be above 0 and at most 10 %-p. 0.7 %-p is usual, or 0.007 as a fraction."
        raise ValidationError({"uncertainty": rule})
    if coverage_factor is None:
        rule = "Say at which factor the uncertainty is stated."
        raise ValidationError({"coverage_factor": rule})


@transaction.atomic
def add_instrument(lab: Lab, by: User, **values: Any) -> int:
    """Add an instrument, and return the number of entries that now use it.

    A lab's first instrument is given to all its entries that can still be changed.
    """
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
    """Send `figures_changed` for each entry, so that its spectra follow its instrument."""
    for entry in entries:
        figures_changed.send(Entry, entry=entry, before=before or Instrument(), by=by)


def _changeable(lab: Lab) -> list[Participation]:
    """Return the participations in which the lab may still change its data.

    All the lab's campaigns stay locked until the transaction ends, so that none closes meanwhile.
    """
    in_order = lab.participations.order_by("campaign_id")
    current = (locked(each.campaign).participations.get(id=each.id) for each in in_order)
    return [p for p in current if p.campaign.state == State.DRAFT or why_closed_to(p) is None]
