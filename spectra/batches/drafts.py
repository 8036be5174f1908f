"""An entry's draft: a batch kept in the database between dropping its files and confirming it."""

from collections.abc import Collection, Iterable, Mapping
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet, Sum
from django.db.models.functions import Length
from django.utils import timezone

from labs.campaigns import locked, require_open_to
from labs.models import Entry, User
from spectra.batches.confirmation import confirm
from spectra.batches.review import RowState, Verdict
from spectra.batches.rows import (
    PROPOSED_FIELDS,
    UploadBatch,
    apply_manifests,
    change_rows,
    read_batch,
    require_room,
)
from spectra.files import File
from spectra.models import DraftFile, DraftRow, ReferenceMirror
from spectra.reference_mirrors import offered_mirrors
from sunconic.readers.archives import natural_order

KEPT_FOR = timedelta(days=14)

_READ_FIELDS = ("digest", "wavelength_nm", "value", "solar_weighted", "faults", "warnings")
_BYTES_A_POINT = 8
_MIRROR_GONE = "The reference mirror that was chosen is no longer offered. Choose one again."


def draft_files(entry: Entry, user: User) -> QuerySet[DraftFile]:
    """Return the files of the lab's own draft to its members, and else of the coordinators'."""
    is_member = entry.participation.lab.members.contains(user)
    return entry.draft_files.filter(by_coordinator=not is_member)


def load_draft(entry: Entry, user: User) -> UploadBatch:
    """Return the user's draft as a batch, with its rows in the natural order of their paths.

    A file's bytes are fetched only when it is read again.
    """
    files = {file.id: file for file in draft_files(entry, user).defer("content").order_by("path")}
    found = DraftRow.objects.filter(source__in=list(files)).prefetch_related("reference")
    rows = {row.id: row for row in found}
    for row in rows.values():
        row.source = files[row.source_id]
        row.zero, row.full = (rows.get(key) if key else None for key in (row.zero_id, row.full_id))
    _hold_back_unoffered(rows.values(), offered_mirrors(entry.participation, user))
    in_order = sorted(rows.values(), key=_natural_order)
    return UploadBatch(entry, user, list(files.values()), in_order)


def add_files(entry: Entry, by: User, files: Iterable[File]) -> None:
    """Read files into the entry's draft. A file already in it keeps its rows and their edits."""
    batch = read_batch(entry, by, files)
    with transaction.atomic():
        require_open_to(entry.participation)
        held = draft_files(entry, by)
        held.filter(path__in=[file.path for file in batch.files]).exclude(error="").delete()
        known = set(held.values_list("path", "sha256"))
        new = {(f.path, f.sha256): f for f in batch.files if (f.path, f.sha256) not in known}
        sources = set(DraftFile.objects.bulk_create(new.values()))
        DraftRow.objects.bulk_create(row for row in batch.rows if row.source in sources)
        _require_room(held)
        if held.filter(is_manifest=True).exists():
            _apply_across_drops(load_draft(entry, by), sources)
        held.update(touched_at=timezone.now())


def edit_rows(batch: UploadBatch, ids: Collection[UUID], changes: Mapping[str, Any]) -> None:
    rows = [row for row in batch.rows if row.id in ids]
    if not rows:
        raise ValidationError("Tick the rows to change. They may have been confirmed meanwhile.")
    before = {row: [getattr(row, name) for name in PROPOSED_FIELDS] for row in rows}
    read_anew = change_rows(batch, rows, changes)
    with transaction.atomic():
        locked(batch.campaign)
        # Only what changed is written, so that a colleague's edits of other fields stand.
        for row, values in before.items():
            pairs = zip(PROPOSED_FIELDS, values, strict=True)
            followed = [name for name, value in pairs if getattr(row, name) != value]
            _save(row, [*changes, *followed, "guessed", "disputes"])
        for row in read_anew:
            _save(row, _READ_FIELDS)
        draft_files(batch.entry, batch.by).update(touched_at=timezone.now())


def confirm_draft(entry: Entry, by: User, ids: Collection[UUID]) -> list[Verdict]:
    """Store the ready rows among `ids`, remove them from the draft, and return all verdicts.

    Rows that still need an answer stay in the draft, and with them baselines and lists of files.
    """
    batch = load_draft(entry, by)
    verdicts = confirm(batch, only=ids)
    waiting = any(each.is_held_back or each.state == RowState.READY for each in verdicts)
    done = [v.row for v in verdicts if v.state in (RowState.STORED, RowState.KNOWN) or not waiting]
    with transaction.atomic():
        locked(entry.participation.campaign)
        DraftRow.objects.filter(id__in=[row.id for row in done]).only("id").delete()
        kept = [*batch.unread, *batch.manifests] if waiting else []
        emptied = [file.id for file in batch.files if file not in kept]
        DraftFile.objects.filter(id__in=emptied, rows=None).only("id").delete()
    return verdicts


@transaction.atomic
def discard_draft(entry: Entry, by: User) -> None:
    locked(entry.participation.campaign)
    draft_files(entry, by).only("id").delete()


def discard_forgotten_drafts() -> None:
    DraftFile.objects.filter(touched_at__lt=timezone.now() - KEPT_FOR).only("id").delete()


def _hold_back_unoffered(rows: Iterable[DraftRow], offered: QuerySet[ReferenceMirror]) -> None:
    """Take from each row a mirror that was retired since, or that the user may no longer see.

    It is not saved, so the row stays held back until somebody chooses another mirror or none.
    """
    ids = set(offered.values_list("id", flat=True))
    for row in rows:
        if row.reference_id and row.reference_id not in ids:
            row.reference, row.solar_weighted, row.warnings = None, None, []
            row.faults = {"reference": _MIRROR_GONE}


def _apply_across_drops(draft: UploadBatch, new: Collection[DraftFile]) -> None:
    """Apply new lists of files to the earlier rows, and earlier lists to the new rows."""
    for is_new in (True, False):
        manifests = [file for file in draft.manifests if (file in new) == is_new]
        rows = [row for row in draft.rows if (row.source in new) != is_new]
        for row in apply_manifests(draft, manifests, rows):
            _save(row, [*PROPOSED_FIELDS, *_READ_FIELDS, "guessed", "disputes"])


def _save(row: DraftRow, names: Iterable[str]) -> None:
    """Write these fields of the row, unless a colleague has confirmed it meanwhile."""
    DraftRow.objects.filter(id=row.id).update(**{name: getattr(row, name) for name in names})


def _require_room(files: QuerySet[DraftFile]) -> None:
    rows = DraftRow.objects.filter(source__in=files.values("id"))
    require_room(
        rows.count() + files.filter(rows=None).count(),
        files.aggregate(total=Sum("size_bytes", default=0))["total"],
        rows.aggregate(total=Sum(Length("value"), default=0))["total"] // _BYTES_A_POINT,
    )


def _natural_order(row: DraftRow) -> tuple[object, ...]:
    return natural_order(row.source.path), row.source.created_at, row.number
