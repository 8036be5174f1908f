"""Instruments' own binary files that are not documented. Each is refused by name."""

import re

from sunconic.readers.scan import Scan, Source
from sunconic.tables.workbook import COMPOUND_FILE, is_workbook

NAME = "vendor-binary"
BINARY = True

_SIGNATURES = {
    rb".?Varian UV": "an Agilent Cary binary file (.bsw, .dsw)",
    rb"L~S \0": "a JASCO binary file (.jws)",
    rb"AVS8\d": "an Avantes binary file",
    rb"(ASD|as[2-9]).{0,160}\0\0": "an ASD binary file (.asd)",
    rb"IIHI[ID]TAG": "a Hitachi binary file (.uds)",
}
_STREAMS = {
    "DataStorage": "Shimadzu's binary .spc",
    "DataInfo": "a JASCO binary file (.jws)",
    "WordDocument": "a Word document",
    "EncryptedPackage": "a workbook locked with a password",
}


def recognises(source: Source) -> bool:
    return _kind(source) is not None and not is_workbook(source.data, source.name)


def read(source: Source) -> list[Scan]:
    raise source.error(
        f"this is {_kind(source)}, which cannot be read. "
        "Open it in its own software and export as text (CSV or ASCII)."
    )


def _kind(source: Source) -> str | None:
    data = source.data
    if data.startswith(COMPOUND_FILE):
        named = (kind for stream, kind in _STREAMS.items() if stream.encode("utf-16-le") in data)
        by_name = _STREAMS["DataStorage"] if source.name.lower().endswith(".spc") else None
        return next(named, by_name or "a program's own binary file")
    return next((kind for mark, kind in _SIGNATURES.items() if re.match(mark, data, re.S)), None)
