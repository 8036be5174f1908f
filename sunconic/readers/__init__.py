"""Readers of spectra from instruments' exports and typed tables, recognised by their content."""

from sunconic.readers.archives import is_archive, unpack
from sunconic.readers.files import read, read_bytes
from sunconic.readers.series import Metadata, OpenQuestion, Series, SpectrumFile, as_reflectance

__all__ = [
    "Metadata",
    "OpenQuestion",
    "Series",
    "SpectrumFile",
    "as_reflectance",
    "is_archive",
    "read",
    "read_bytes",
    "unpack",
]
