"""ZIP archives of spectrum files."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.workbook import is_workbook
from sunconic.tables.zipped import is_zip, open_zip, read_member

_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}


def is_archive(data: bytes) -> bool:
    """Whether the data are a ZIP archive, other than a workbook or an Office document.

    A damaged ZIP counts too, so that `unpack` can say what is wrong.
    """
    try:
        if not is_zip(data) or is_workbook(data, ""):
            return False
        return "[Content_Types].xml" not in open_zip(data, "").namelist()  # Word, PowerPoint
    except ReadError:
        return True


def unpack(data: bytes, name: str) -> Iterator[tuple[str, bytes]]:
    """Yield each member's path and bytes, skipping hidden files and file managers' clutter."""
    archive = open_zip(data, name)
    found = False
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        path = member.filename.replace("\\", "/")
        parts = [part for part in PurePosixPath(path).parts if part.strip("/.")]
        if path.endswith("/") or not parts or any(map(_is_clutter, parts)):
            continue
        path = "/".join(parts)
        limits.FILE_BYTES.check(member.file_size, f"{name}/{path}")
        found = True
        yield path, read_member(archive, member, name)
    if not found:
        raise ReadError("the archive holds no files.", name)


def _is_clutter(part: str) -> bool:
    return part.startswith((".", "~$")) or part.lower() in _CLUTTER
