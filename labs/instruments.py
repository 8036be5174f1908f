"""Changes to a lab's instruments.

Spectra follow an instrument's uncertainty and divergence while the lab may still change its data.
"""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked, record_if_acting, why_fixed
from labs.descriptions import NOT_GIVEN
from labs.edits import assign, delete_unused, differences
from labs.models import Entry, Instrument, Lab, Participation, User
from labs.signals import figures_changed


def check_figures(uncertainty: float | None, coverage_factor: float | None) -> None:
    """Raise `ValidationError` unless an instrument can have this expanded uncertainty and k."""
    if coverage_factor is not None and not 1 <= coverage_factor <= 15:
        raise ValidationError({"coverage_factor": "It must be from 1 to 15. 2 is usual."})
    if uncertainty is None:
        return
    if not 0 < uncertainty <= 0.1:
        rule = "It must be above 0 and at most 10 %-p. 0.7 %-p, the fraction 0.007, is usual."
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
    _record_if_acting(lab, by, f"added the instrument “{instrument}”")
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
    if change := differences(_describe(before), _describe(instrument)):
        _record_if_acting(instrument.lab, by, f"changed the instrument “{before}”: {change}")
    pass_on_figures(instrument.entry_set.filter(participation__in=changeable), before, by)


@transaction.atomic
def remove_instrument(instrument: Instrument, by: User) -> None:
    delete_unused(instrument, "An entry uses this instrument, so it cannot be deleted.")
    _record_if_acting(instrument.lab, by, f"deleted the instrument “{instrument}”")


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
    return [p for p in current if why_fixed(p) is None]


def _record_if_acting(lab: Lab, by: User, deed: str) -> None:
    for participation in lab.participations.select_related("campaign", "lab"):
        record_if_acting(participation, by, deed)


def _describe(instrument: Instrument) -> dict[str, str]:
    uncertainty, k = instrument.uncertainty, instrument.coverage_factor
    divergence = instrument.beam_divergence_mrad
    return {
        "Name": instrument.name,
        "Description": instrument.description,
        "Uncertainty": NOT_GIVEN if uncertainty is None else f"{100 * uncertainty:.10g} %-p",
        "Coverage factor": NOT_GIVEN if k is None else f"{k:.10g}",
        "Beam divergence": NOT_GIVEN if divergence is None else f"{divergence:.10g} mrad",
    }
