"""From bytes to text, whatever the encoding."""

import codecs
import re
from io import IncrementalNewlineDecoder

from sunconic.errors import ReadError
from sunconic.tables import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TABLES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\x00{4}|RIFF....WEBP": "an image",
    rb"\{\\rtf": "a word processor's document",
    rb"(?i)\s*<(!doctype html|html|\?xml|svg)": "a web page or an XML document",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ": "a compressed file other than ZIP",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]+")
# Western text has an accent here and there. Other scripts, read as Western, come in runs.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|(?:[\x81-\x9f].){3}")
_OTHER_ENCODINGS = ["cp932", "gb18030", "cp949", "cp1251", "cp1250", "cp1253", "cp850", "mac_roman"]
_WAVELENGTH_IN = {"gb18030": "波长", "cp932": "波長", "cp949": "파장"}
_WAY_OUT = "Export the numbers as text (CSV) or as a workbook."


def decode_text(data: bytes, name: str) -> str:
    """Return the file's text, with every line ended by a line feed alone."""
    limits.FILE_BYTES.check(len(data), name)
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, data, re.DOTALL):
            raise ReadError(f"this is {kind}, not a table. {_WAY_OUT}", name)
    text = _decode(data, name).replace("\ufeff", "").rstrip("\x00\x1a")
    if not text or text.isspace():
        raise ReadError("the file is empty.", name)
    if len(_CONTROL.findall(text, 0, 2000)) > 10:
        raise ReadError(f"this is a binary file of an unknown kind. {_WAY_OUT}", name)
    if "\r" in text:
        doubled = "\r\r\n" in text[:2000]  # Windows line ends that were converted again
        text = IncrementalNewlineDecoder(None, translate=True).decode(
            text.replace("\r\r", "\r") if doubled else text, True
        )
    if len(text) > limits.ROWS.most:
        limits.ROWS.check(text.count("\n"), name)
    # Instruments pad header fields with NULs, which no database stores.
    return text.replace("\x00", " ")


def _decode(data: bytes, name: str) -> str:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise ReadError(
                f"its {wide.upper()} text is damaged or cut short. Save or copy it again.", name
            ) from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(data), errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.35 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str:
    """Guess the encoding. A wrong guess can change the spelling of a name, but never a number."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:4000]
    as_utf8 = sample.decode("utf-8", errors="replace")
    if 4 * as_utf8.count("\ufffd") < sum(not c.isascii() for c in as_utf8):
        return "utf-8"  # with a stray byte
    for encoding, word in _WAVELENGTH_IN.items():  # a heading is too short for statistics
        if word.encode(encoding) in sample:
            return encoding
    if not _OTHER_SCRIPT.search(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_ENCODINGS).best()
    return best.encoding if best else "cp1252"
