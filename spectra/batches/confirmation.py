"""Confirmation of a batch, which stores its ready rows. A refused row does not stop the others."""

from collections.abc import Container
from contextlib import suppress
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.template.defaultfilters import pluralize
from django.utils.text import get_text_list

from labs.campaigns import locked, record_if_acting
from spectra.batches.review import RowState, Verdict, review
from spectra.batches.rows import UploadBatch, reading_of
from spectra.description import Description
from spectra.models import Use
from spectra.uploads import store_spectrum
from sunconic.errors import ReadError


def confirm(
    batch: UploadBatch, *, only: Container[UUID] | None = None, if_existing: str = Use.ADD
) -> list[Verdict]:
    """Store the batch's ready rows as spectra, and return a verdict for every row.

    `only` limits it to the rows that the user saw as ready; a colleague may have added more since.
    """
    for source in {row.source for row in batch.rows}:
        with suppress(ReadError):
            source.file.parse({})  # the slow part, done before the campaign is locked
    with transaction.atomic():
        locked(batch.campaign)
        verdicts = review(batch, if_existing)
        # Replacements first, since they may free a replicate number that another row takes.
        for verdict in sorted(
            verdicts, key=lambda v: not (v.description and v.description.replaces)
        ):
            row, description = verdict.row, verdict.description
            if verdict.state != RowState.READY or description is None:
                continue
            if only is not None and row.id not in only:
                continue
            try:
                reading = reading_of(batch, row)
                verdict.spectrum, is_new = store_spectrum(
                    batch.entry, batch.by, reading, description, audit=False
                )
                verdict.state = RowState.STORED if is_new else RowState.KNOWN
            except ValidationError as error:
                verdict.state = RowState.REFUSED
                verdict.notes = {name: texts[0] for name, texts in error.message_dict.items()}
        if stored := [
            v.description for v in verdicts if v.state == RowState.STORED and v.description
        ]:
            record_if_acting(batch.entry.participation, batch.by, _deed(batch, stored))
    return verdicts


def _deed(batch: UploadBatch, stored: list[Description]) -> str:
    samples = get_text_list(sorted({each.sample for each in stored}), "and")
    spectra = f"{len(stored)} spectr{pluralize(stored, 'um,a')}"
    deed = f"uploaded {spectra} of {samples} to entry {batch.entry}"
    if replacing := sum(each.replaces is not None for each in stored):
        return f"{deed}, replacing {replacing} earlier one{pluralize(replacing)}"
    return deed
