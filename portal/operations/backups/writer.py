"""The writer of backups."""

import hashlib
import os
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Model
from django.utils import timezone

from portal.operations.backups.manifest import Manifest, Table, member_of
from portal.operations.backups.rows import columns_of, dump_rows
from portal.operations.backups.schemas import applied_migrations, tables_after
from portal.operations.snapshots import snapshot
from sunconic import __version__
from sunconic.errors import InputError

LEFT_EMPTY = {"django_session", "operations_tally"}
"""Tables backed up without their rows. A session's key would sign in whoever reads the backup."""


def back_up(path: Path) -> Manifest:
    """Back up the site into a new file that only its owner can read, and return the manifest.

    The file gets its name only once it is complete.
    """
    if path.exists():
        raise InputError(f"{path} exists already, and is not overwritten. Give another name.")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}.")
    handle, draft = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".partial", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = _write_site(archive)
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write_site(archive: ZipFile) -> Manifest:
    with snapshot():
        created_at, migrations = timezone.now().isoformat(), applied_migrations()
        if not migrations:
            raise InputError("the database holds no site, so there is nothing to back up.")
        try:
            models = tables_after(migrations)
        except InputError as error:
            raise InputError(f"cannot back up the site: {error}.") from error
        tables = [_write_table(archive, name, model) for name, model in sorted(models.items())]
    manifest = Manifest(__version__, created_at, migrations, tables)
    manifest.write(archive)
    return manifest


def _write_table(archive: ZipFile, name: str, model: type[Model]) -> Table:
    checksum, rows = hashlib.sha256(), 0
    with archive.open(member_of(name), "w", force_zip64=True) as member:
        for line in () if name in LEFT_EMPTY else dump_rows(model):
            member.write(line)
            checksum.update(line)
            rows += 1
    return Table(name, list(columns_of(model)), rows, checksum.hexdigest())
