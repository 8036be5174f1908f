"""The storage of users' sites, layouts and weather files, within their quotas."""

import hashlib
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Count, QuerySet, Sum
from django.utils import timezone

from computations.plants import limits
from computations.plants.housekeeping import discard_files
from computations.plants.models import FieldFile, FileKind, SavedSite
from computations.plants.visibility import own_files
from labs.models import User
from labs.visibility import Visitor
from sunconic.errors import InputError
from sunconic.fields import read_layout, read_weather

SAFE_FROM_EVICTION = timedelta(hours=1)


@transaction.atomic
def save_site(owner: User, **site: Any) -> SavedSite:
    if _locked(owner).sites.count() >= limits.SITES_OF_AN_ACCOUNT:
        raise ValidationError(
            f"An account keeps up to {limits.SITES_OF_AN_ACCOUNT} sites. Delete one first."
        )
    return owner.sites.create(**site)


def store_file(
    user: Visitor, kind: str, upload: UploadedFile, *, shared_by_link: bool = False
) -> FieldFile:
    """Store an uploaded layout or weather file, or raise ValidationError if it is unreadable.

    Without an account, the file is shared by link and expires. An account that sends the same file
    again, as a script does on each run, gets the one it already has.
    """
    owner = user if isinstance(user, User) else None
    file = _read(kind, upload, limits.ACCOUNT if owner else limits.ANONYMOUS)
    file.owner, file.shared_by_link = owner, shared_by_link or owner is None
    with transaction.atomic():
        if owner is None:
            file.expires_at = timezone.now() + limits.ANONYMOUS_FILE_LIFETIME
            _make_room_for(file)
        elif same := _twin_of(file, _locked(owner)):
            return same
        elif not _fits(file, owner.field_files.all(), limits.ACCOUNT):
            raise ValidationError(
                {
                    "file": f"An account keeps up to {limits.ACCOUNT.files} files and "
                    f"{limits.ACCOUNT.total_bytes / limits.MB:g} MB. Delete a file first."
                }
            )
        file.save()
    return file


@transaction.atomic
def delete_file(file: FieldFile) -> None:
    """Delete a file and its cached distributions. Refuse if a reference field uses the file."""
    if reference := file.reference_fields.defer("packed").first():
        raise ValidationError(
            f"{file} stays: it defines the reference field “{reference}” of {reference.campaign}."
        )
    discard_files(FieldFile.objects.filter(id=file.id))


def _read(kind: str, upload: UploadedFile, allowance: limits.Allowance) -> FieldFile:
    name = "".join(filter(str.isprintable, upload.name or ""))[-150:] or kind
    if (upload.size or 0) > allowance.file_bytes:
        raise ValidationError(
            {
                "file": f"{name} is larger than {allowance.file_bytes / limits.MB:g} MB. "
                "Remove the columns that are not needed, or use the `sunconic field` command."
            }
        )
    content = upload.read()
    try:
        with limits.turn_to_work():
            summary, warnings = _summarised(kind, content, name)
    except InputError as error:
        raise ValidationError({"file": str(error)}) from None
    return FieldFile(
        kind=kind,
        name=name,
        summary=summary,
        warnings=list(warnings),
        sha256=hashlib.sha256(content).hexdigest(),
        size_bytes=len(content),
        content=content,
    )


def _summarised(kind: str, content: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    if kind == FileKind.LAYOUT:
        layout = read_layout(content, name)
        return f"{len(layout):,} heliostat{'s' * (len(layout) > 1)}", layout.warnings
    weather = read_weather(content, name)
    return f"{len(weather.step_h):,} steps at {weather.site}", weather.warnings


def _twin_of(file: FieldFile, owner: User) -> FieldFile | None:
    alike = {name: getattr(file, name) for name in ("kind", "name", "sha256", "shared_by_link")}
    return own_files(owner).filter(**alike).first()


def _make_room_for(file: FieldFile) -> None:
    """Delete the oldest anonymous files until this one fits, or raise Busy if all are too new.

    Eviction keeps anyone from holding the shared quota for a week.
    """
    ownerless = FieldFile.objects.filter(owner=None)
    old = ownerless.filter(created_at__lte=timezone.now() - SAFE_FROM_EVICTION)
    while not _fits(file, ownerless, limits.ANONYMOUS):
        oldest = old.order_by("created_at").values_list("id", flat=True).first()
        if oldest is None:
            raise limits.Busy(
                "The room for uploads without an account is full. Sign in, or try again later.", 600
            )
        discard_files(FieldFile.objects.filter(id=oldest))


def _fits(file: FieldFile, others: QuerySet[FieldFile], allowance: limits.Allowance) -> bool:
    used = others.aggregate(files=Count("id"), bytes=Sum("size_bytes", default=0))
    return (
        used["files"] < allowance.files and used["bytes"] + file.size_bytes <= allowance.total_bytes
    )


def _locked(owner: User) -> User:
    return User.objects.select_for_update(no_key=True).get(id=owner.id)
