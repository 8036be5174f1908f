"""An entry's draft: a batch kept in the database between dropping its files and confirming it."""

import re
from collections.abc import Collection, Iterable, Mapping
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Length
from django.utils import timezone

from labs.campaigns import locked, require_open_to
from labs.models import Entry, User
from spectra.batches.confirmation import confirm
from spectra.batches.review import RowState, Verdict
from spectra.batches.rows import UploadBatch, change_rows, read_batch, require_room
from spectra.files import File
from spectra.models import DraftFile, DraftRow

KEPT_FOR = timedelta(days=14)

_READ_FIELDS = ("digest", "wavelength_nm", "value", "solar_weighted", "faults", "warnings")
_BYTES_A_POINT = 8


def load_draft(entry: Entry) -> UploadBatch:
    """Return the entry's draft as a batch, with its rows in the natural order of their paths.

    A file's bytes are fetched only when it is read again.
    """
    files = {file.id: file for file in entry.draft_files.defer("content").order_by("path")}
    found = DraftRow.objects.filter(source__in=list(files)).prefetch_related("reference")
    rows = {row.id: row for row in found}
    for row in rows.values():
        row.source = files[row.source_id]
        row.zero, row.full = (rows.get(key) if key else None for key in (row.zero_id, row.full_id))
    return UploadBatch(entry, list(files.values()), sorted(rows.values(), key=_natural_order))


def add_files(entry: Entry, files: Iterable[File]) -> None:
    """Read files into the entry's draft. A file already in it keeps its rows and their edits."""
    batch = read_batch(entry, files)
    with transaction.atomic():
        require_open_to(entry.participation)
        held = entry.draft_files.all()
        held.filter(path__in=[file.path for file in batch.files]).exclude(error="").delete()
        known = set(held.values_list("path", "sha256"))
        new = {(f.path, f.sha256): f for f in batch.files if (f.path, f.sha256) not in known}
        sources = set(DraftFile.objects.bulk_create(new.values()))
        DraftRow.objects.bulk_create(row for row in batch.rows if row.source in sources)
        _require_room(entry)
        _touch(entry)


def edit_rows(batch: UploadBatch, ids: Collection[UUID], changes: Mapping[str, Any]) -> None:
    rows = [row for row in batch.rows if row.id in ids]
    if not rows:
        raise ValidationError("Tick the rows to change. They may have been confirmed meanwhile.")
    read_anew = change_rows(batch, rows, changes)
    cone = ["acceptance_mrad"] if "quantity" in changes else []
    with transaction.atomic():
        locked(batch.entry.participation.campaign)
        # Only what changed is written, so that a colleague's edits of other fields stand.
        for changed, names in (
            (rows, [*changes, *cone, "guessed", "disputes"]),
            (read_anew, _READ_FIELDS),
        ):
            for row in changed:
                DraftRow.objects.filter(id=row.id).update(**{n: getattr(row, n) for n in names})
        _touch(batch.entry)


def confirm_draft(entry: Entry, by: User, ids: Collection[UUID]) -> list[Verdict]:
    """Store the ready rows among `ids`, remove them from the draft, and return all verdicts.

    Rows that still need an answer stay in the draft, and with them the baselines.
    """
    batch = load_draft(entry)
    verdicts = confirm(batch, by, only=ids)
    waiting = any(each.is_held_back or each.state == RowState.READY for each in verdicts)
    done = [v.row for v in verdicts if v.state in (RowState.STORED, RowState.KNOWN) or not waiting]
    with transaction.atomic():
        locked(entry.participation.campaign)
        DraftRow.objects.filter(id__in=[row.id for row in done]).only("id").delete()
        emptied = [file.id for file in batch.files if not (waiting and file.error)]
        DraftFile.objects.filter(id__in=emptied, rows=None).only("id").delete()
    return verdicts


@transaction.atomic
def discard_draft(entry: Entry) -> None:
    locked(entry.participation.campaign)
    entry.draft_files.only("id").delete()


def discard_forgotten_drafts() -> None:
    DraftFile.objects.filter(touched_at__lt=timezone.now() - KEPT_FOR).only("id").delete()


def _touch(entry: Entry) -> None:
    entry.draft_files.update(touched_at=timezone.now())


def _require_room(entry: Entry) -> None:
    files, rows = entry.draft_files, DraftRow.objects.filter(source__entry=entry)
    require_room(
        rows.count() + files.exclude(error="").count(),
        files.aggregate(total=Sum("size_bytes", default=0))["total"],
        rows.aggregate(total=Sum(Length("value"), default=0))["total"] // _BYTES_A_POINT,
    )


def _natural_order(row: DraftRow) -> tuple[object, ...]:
    """Return a sort key that compares the numbers in a path by value: 8deg comes before 10deg."""
    path = re.sub(r"\d+", lambda digits: digits[0].zfill(12), row.source.path.casefold())
    return path, row.source.created_at, row.number
