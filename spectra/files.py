"""An uploaded file in memory: its name, its bytes and the series in them."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from sunconic.readers import SpectrumFile, read_bytes
from sunconic.tables.limits import FILE_BYTES


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)
    _parsed: dict[str, SpectrumFile] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def from_upload(cls, upload: UploadedFile) -> File:
        name = printable(PureWindowsPath(upload.name or "").name)
        # One byte past the limit is enough for the reader to refuse it.
        return cls(name[-255:] or "upload", upload.read(FILE_BYTES.most + 1))

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def parse(self, units: Mapping[str, Any]) -> SpectrumFile:
        """Return the parsed file. It is parsed once for each choice of units, then cached."""
        if (key := str(units)) not in self._parsed:
            self._parsed[key] = read_bytes(self.content, self.name, **units)
        return self._parsed[key]
