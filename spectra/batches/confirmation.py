"""Confirmation of a batch, which stores its ready rows. A refused row does not stop the others."""

from collections.abc import Container
from contextlib import suppress
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked
from labs.models import User
from spectra.batches.review import RowState, Verdict, review
from spectra.batches.rows import UploadBatch, reading_of
from spectra.models import Use
from spectra.uploads import store_spectrum
from sunconic.errors import ReadError


def confirm(
    batch: UploadBatch, by: User, *, only: Container[UUID] | None = None, if_existing: str = Use.ADD
) -> list[Verdict]:
    """Store the batch's ready rows as spectra, and return a verdict for every row.

    `only` limits it to the rows that the user saw as ready; a colleague may have added more since.
    """
    weighting = batch.weighting
    for source in {row.source for row in batch.rows}:
        with suppress(ReadError):
            source.file.parse({})  # the slow part, done before the campaign is locked
    with transaction.atomic():
        locked(batch.entry.participation.campaign)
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
                reading = reading_of(row, weighting)
                verdict.spectrum, is_new = store_spectrum(batch.entry, by, reading, description)
                verdict.state = RowState.STORED if is_new else RowState.KNOWN
            except ValidationError as error:
                verdict.state = RowState.REFUSED
                verdict.notes = {name: texts[0] for name, texts in error.message_dict.items()}
    return verdicts
