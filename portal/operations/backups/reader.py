"""The restoration of a site from a backup."""

import hashlib
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from labs.models import User
from portal.operations.backups.manifest import Manifest, member_of
from portal.operations.backups.rows import columns_of, load_rows
from portal.operations.backups.schemas import Tables, applied_migrations, build_tables, tables_after
from sunconic.errors import InputError


def restore(path: Path) -> Manifest:
    """Restore a backup atomically into a database without accounts, and then migrate it."""
    try:
        with ZipFile(path) as archive:
            manifest = Manifest.read(archive)
            _check_sums(archive, manifest)
            # SQLite alters tables in a transaction only if constraint checks are off beforehand.
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_unused_site()
                _fill(build_tables(manifest.migrations), archive, manifest)
    except (BadZipFile, EOFError, zlib.error) as error:
        raise _refusal(path, "it is damaged, cut short or no backup") from error
    except (DataError, IntegrityError) as error:
        raise _refusal(path, f"the database refuses a row ({error})") from error
    except InputError as error:
        raise _refusal(path, str(error)) from error
    call_command("migrate", verbosity=0, interactive=False)
    return manifest


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(f"cannot restore {path}: {cause}. Nothing was changed.")


def _check_sums(archive: ZipFile, manifest: Manifest) -> None:
    for table in manifest.tables:
        if member_of(table.name) not in archive.namelist():
            raise InputError(f"the table {table.name} is missing from it")
        with archive.open(member_of(table.name)) as member:
            checksum = hashlib.file_digest(member, "sha256")  # type: ignore[call-overload]
        if checksum.hexdigest() != table.sha256:
            raise InputError(f"its table {table.name} does not match its checksum")


def _drop_unused_site() -> None:
    """Drop the site's tables, or raise `InputError` if it has accounts.

    A site that was started but never joined has tables, and nothing in them to lose.
    """
    existing = set(connection.introspection.table_names())
    if User._meta.db_table in existing and User.objects.exists():
        raise InputError(
            "the site is in use: it has accounts. Restore into a new data folder or database"
        )
    ours = {*tables_after(applied_migrations()), MigrationRecorder.Migration._meta.db_table}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in ours & existing:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")


def _fill(models: Tables, archive: ZipFile, manifest: Manifest) -> None:
    expected = {name: set(columns_of(model)) for name, model in models.items()}
    if expected != {table.name: set(table.columns) for table in manifest.tables}:
        raise InputError("its tables are not those that its migrations make")
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":  # a migration that adds a key makes it immediate
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for name in models:  # delete the rows that a migration itself inserted
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
        for table in manifest.tables:
            with archive.open(member_of(table.name)) as lines:
                load_rows(models[table.name], table.columns, lines)
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
