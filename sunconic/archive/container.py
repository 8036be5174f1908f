"""The ZIP file and its checksums, which `sha256sum --check` reads too."""

import hashlib
import io
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath

from sunconic.archive.layout import CHECKSUMS, METADATA
from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.zipped import read_member

_LEFT_BY_FILE_MANAGERS = (".", "__MACOSX", "Thumbs.db", "desktop.ini")


def pack(folder: str, files: Iterable[tuple[str, bytes]], dated: datetime) -> bytes:
    """Return a ZIP file of the files and their checksums, under `folder`.

    The same files and date give the same bytes.
    """
    packed, checksums = io.BytesIO(), []
    with zipfile.ZipFile(packed, "w") as archive:

        def add(name: str, content: bytes) -> None:
            member = zipfile.ZipInfo(f"{folder}/{name}", dated.timetuple()[:6])
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)

        for name, content in files:
            add(name, content)
            checksums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
        add(CHECKSUMS, "".join(checksums).encode())
    return packed.getvalue()


@dataclass(frozen=True)
class Contents:
    """An archive's files by name. Each is read only when it is asked for."""

    readers: Mapping[str, Callable[[], bytes]]

    def read(self, name: str) -> bytes:
        if name not in self.readers:
            raise ReadError("it is missing from the archive", name)
        return self.readers[name]()

    def checksum_faults(self) -> list[str]:
        if CHECKSUMS not in self.readers:
            return [f"{CHECKSUMS}: it is missing from the archive"]
        lines = self.read(CHECKSUMS).decode("utf-8-sig", errors="replace").splitlines()
        listed = {line[66:]: line[:64].lower() for line in lines if line.strip()}
        faults = []
        for name in sorted({*listed, *self.readers} - {CHECKSUMS}):
            if name not in self.readers:
                faults.append(f"{name}: it is missing from the archive")
            elif name not in listed:
                faults.append(f"{name}: it has no checksum, so it was added later")
            elif hashlib.sha256(self.read(name)).hexdigest() != listed[name]:
                faults.append(f"{name}: it does not match its checksum")
        return faults


@contextmanager
def opened(path: Path) -> Iterator[Contents]:
    """Open an archive: the ZIP file, or the folder that it was unpacked into."""
    if path.is_dir():
        files = (file for file in path.rglob("*") if file.is_file())
        yield _contents({f.relative_to(path).as_posix(): f.read_bytes for f in files}, path)
        return
    try:
        archive = zipfile.ZipFile(path)
    except zipfile.BadZipFile, NotImplementedError, ValueError:
        raise ReadError("it is no ZIP file, or is cut short. Fetch it again.", str(path)) from None
    with archive:
        members = (member for member in archive.infolist() if not member.is_dir())
        yield _contents({m.filename: partial(_unpacked, archive, m) for m in members}, path)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    limits.UNPACKED_BYTES.check(member.file_size, member.filename)
    return read_member(archive, member, member.filename)


def _contents(readers: Mapping[str, Callable[[], bytes]], path: Path) -> Contents:
    wanted = {
        PurePosixPath(name): read
        for name, read in readers.items()
        if not any(part.startswith(_LEFT_BY_FILE_MANAGERS) for part in PurePosixPath(name).parts)
    }
    roots = [name.parent for name in wanted if name.name == METADATA]
    if len(roots) != 1:
        cause = f"it is not the archive of one publication, which holds one {METADATA}"
        raise ReadError(cause, str(path))
    inside = (name for name in wanted if name.is_relative_to(roots[0]))
    return Contents({str(name.relative_to(roots[0])): wanted[name] for name in inside})
