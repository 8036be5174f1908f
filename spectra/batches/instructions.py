"""The fields that an API request sets on a batch's rows, which it names by file and series."""

from collections.abc import Mapping
from typing import Any
from unicodedata import normalize

from django.core.exceptions import ValidationError

from spectra.batches.rows import UploadBatch, change_rows
from spectra.models import DraftRow, InputRole
from spectra.reference_mirrors import named_mirror


def describe_rows(batch: UploadBatch, fields: Mapping[str, Any]) -> None:
    """Set the fields on the rows that `file` and `series` name, or on all if neither is given."""
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    file, series = given.pop("file", ""), given.pop("series", "")
    rows = [row for row in batch.rows if _is_of(row, file) and _is_named(row, series)]
    if not rows and (file or series) and file not in [unread.path for unread in batch.unread]:
        raise ValidationError({"rows": f"The batch has no “{f'{file} {series}'.strip()}”."})
    if "reference" in given:
        given["reference"] = named_mirror(batch.entry.participation, batch.by, given["reference"])
    for role in {InputRole.ZERO.value, InputRole.FULL.value} & given.keys():
        given[role] = _baseline(batch, role, given[role])
        change_rows(batch, [given[role]], {"use": role})
    change_rows(batch, rows, given)


def _baseline(batch: UploadBatch, role: str, name: str) -> DraftRow:
    found = [row for row in batch.rows if _is_of(row, name) or name in (row.series, str(row))]
    if len(found) != 1:
        text = f"“{name}” names {len(found)} series. Name one as “FILE”, or as “FILE: SERIES”."
        raise ValidationError({role: text})
    return found[0]


def _is_of(row: DraftRow, file: str) -> bool:
    names = ("", row.source.path, row.source.name)
    return normalize("NFC", file) in (normalize("NFC", name) for name in names)  # macOS decomposes


def _is_named(row: DraftRow, series: str) -> bool:
    return series.casefold() in ("", row.series.casefold(), str(row.number))
