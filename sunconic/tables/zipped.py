"""Opening ZIP files, including zipped workbooks, within the size limits."""

import io
import lzma
import re
import unicodedata
import zipfile
import zlib
from contextlib import suppress

from sunconic.errors import ReadError
from sunconic.tables import limits

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError,
    NotImplementedError, OverflowError,
)  # fmt: skip
_DAMAGED = "this ZIP archive or workbook is damaged or cut short. Save or copy it again."
_UTF8_FLAG = 0x800
# Each with the sign of it in a name. Windows' other code pages have the degree sign of cp437.
_CODE_PAGES = {
    "utf-8": "",
    **dict.fromkeys(("cp932", "gbk", "cp949", "cp950"), r"\d ?°"),
    "cp1252": r"\d ?°(?![^ -~])",  # not the first byte of a Chinese character
}


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes, name: str) -> zipfile.ZipFile:
    limits.FILE_BYTES.check(len(data), name)
    # Counted before the directory is parsed; a stored archive inside adds its own entries.
    limits.ARCHIVE_MEMBERS.check(data.count(b"PK\x01\x02") / 20, name)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise ReadError(_DAMAGED, name) from None
    limits.ARCHIVE_MEMBERS.check(len(archive.infolist()), name)
    limits.UNPACKED_BYTES.check(sum(member.file_size for member in archive.infolist()), name)
    return archive


def member_name(member: zipfile.ZipInfo) -> str:
    """Return a member's path as its author typed it, with composed accents.

    macOS writes UTF-8 without saying so, and Windows its local code page, which is not recorded.
    That is told only where it matters, by a degree sign after a number.
    """
    name = member.filename
    has_unicode_path = name != zipfile.ZipInfo(member.orig_filename).filename
    if not (member.flag_bits & _UTF8_FLAG or has_unicode_path):
        name = _decoded(member.orig_filename.partition("\0")[0].encode("cp437"))
    return unicodedata.normalize("NFC", name)


def _decoded(name: bytes) -> str:
    for encoding, sign in _CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            if re.search(sign, text := name.decode(encoding)):
                return text
    return name.decode("cp437")


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    """Return a member's bytes, never unpacking more than the size that the archive declares."""
    if member.flag_bits & 1:
        raise ReadError("it is locked with a password. Save it without one.", name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ReadError("it uses an unusual compression. Pack it as an ordinary ZIP.", name)
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _DAMAGE:
        raise ReadError(_DAMAGED, name) from None
