"""A consistent view of the database, for backups and verification."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the whole database as it is at one moment, and hold up no writer meanwhile."""
    with _without_write_lock(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


@contextmanager
def _without_write_lock() -> Iterator[None]:
    """Start SQLite transactions without the write lock, which the site's otherwise take at once."""
    connection.ensure_connection()
    database: Any = connection
    usual, database.transaction_mode = getattr(database, "transaction_mode", None), "DEFERRED"
    try:
        yield
    finally:
        database.transaction_mode = usual
