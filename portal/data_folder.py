"""The folder that holds an embedded site: its database and its secret key."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sunconic.errors import InputError

DEFAULT_FOLDER = "sunconic-data"
DATABASE_FILE = "sunconic.db"
GRACE_FOR_LOCK_S = 4  # a server that was told to stop may still be finishing its requests


def named_folder() -> Path:
    """Return the path of the data folder, without creating it."""
    return Path(os.environ.get("SUNCONIC_DATA") or DEFAULT_FOLDER).expanduser().resolve()


def data_folder() -> Path:
    """Return the path of the data folder, creating it if it is missing."""
    folder = named_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """Lock the folder during the block, or raise `InputError` if another process has it.

    The lock is SQLite's, which is portable and ends with its process.
    """
    with closing(sqlite3.connect(folder / "in-use.lock", timeout=GRACE_FOR_LOCK_S)) as lock:
        try:
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise InputError(
                f"another Sunconic is using {folder}. Stop it, or give another --data folder."
            ) from error
        yield


def stored_secret_key() -> str:
    path = data_folder() / "secret-key"
    if not path.exists():
        write_private(path, secrets.token_urlsafe(50))
    return path.read_text(encoding="utf-8").strip()


def write_private(path: Path, text: str) -> None:
    """Write a file that only its owner can read, and that nobody sees half written."""
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    with open(
        draft, "w", encoding="utf-8", opener=lambda p, flags: os.open(p, flags, 0o600)
    ) as file:
        file.write(text)
    draft.replace(path)
