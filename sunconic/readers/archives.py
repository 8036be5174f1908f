"""ZIP archives of spectrum files, and the rules that folders share with them."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from sunconic.errors import ReadError
from sunconic.tables import limits
from sunconic.tables.workbook import is_workbook
from sunconic.tables.zipped import is_zip, member_name, open_zip, read_member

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
    for member in sorted(archive.infolist(), key=member_name):
        path = member_name(member).replace("\\", "/")
        parts = [part for part in PurePosixPath(path).parts if part.strip("/.")]
        if path.endswith("/") or not parts or any(map(is_clutter, parts)):
            continue
        path = "/".join(parts)
        limits.FILE_BYTES.check(member.file_size, f"{name}/{path}")
        found = True
        yield path, read_member(archive, member, name)
    if not found:
        raise ReadError("the archive holds no files.", name)


def natural_order(path: str) -> list[str | float]:
    """Return a sort key that compares the numbers in a path by value: 8deg comes before 10deg."""
    parts = re.split(r"(\d+(?:\.\d+)?)", path.casefold())
    return [float(part) if index % 2 else part for index, part in enumerate(parts)]


def is_clutter(part: str) -> bool:
    """Whether a file or folder of this name is hidden, or was left by a file manager or Office."""
    return part.startswith((".", "~$")) or part.lower() in _CLUTTER
