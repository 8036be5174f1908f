"""The test that tells a temporary outage of the database or disk from a bug."""

import errno
import sqlite3

from django.db import DatabaseError, InterfaceError, OperationalError

_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
_SQLITE_CODES = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
}
# Connection lost, read-only standby, deadlock, out of disk or memory, shutting down, I/O error.
_POSTGRESQL_STATES = ("08", "25006", "40", "53", "57", "58")


def is_outage(error: BaseException | None) -> bool:
    """Return whether the database is unavailable or the disk is full, so that a retry can work."""
    if isinstance(error, OSError):
        return error.errno in _NO_ROOM
    if not isinstance(error, DatabaseError):
        return isinstance(error, InterfaceError)
    if code := getattr(error.__cause__, "sqlite_errorcode", None):
        return code & 0xFF in _SQLITE_CODES  # the low byte is the primary code
    if state := getattr(error.__cause__, "sqlstate", None):
        return state.startswith(_POSTGRESQL_STATES)
    return isinstance(error, OperationalError)  # no server was there to give a code
