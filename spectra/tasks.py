"""This app's housekeeping job, and the receiver that passes instrument changes on to spectra."""

from datetime import timedelta
from typing import Any

from django.dispatch import receiver

from labs.models import Entry, Instrument, User
from labs.signals import figures_changed
from sitekit.jobs.kinds import Store, job
from spectra.batches.drafts import discard_forgotten_drafts
from spectra.instrument_changes import restate_spectra


@job("clear-drafts", every=timedelta(hours=6))
def clear_drafts(_: str) -> Store:
    return discard_forgotten_drafts


@receiver(figures_changed)
def follow_instrument(entry: Entry, before: Instrument, by: User, **_: Any) -> None:
    restate_spectra(entry, before, by)
