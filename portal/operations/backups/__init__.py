"""Backups: a whole site in one ZIP file, the same for SQLite and PostgreSQL.

It holds one file of JSON lines for each table, and a manifest with their checksums and the
migrations that the site had. Restoring builds that very schema, fills it and then migrates it,
so every later release can read it as long as it keeps those migrations.
"""

from portal.operations.backups.reader import restore
from portal.operations.backups.writer import back_up

__all__ = ["back_up", "restore"]
