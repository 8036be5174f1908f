"""The models of spectra, reported values, their files, upload drafts and reference mirrors."""

from spectra.models.doubts import Doubt
from spectra.models.drafts import DraftFile, DraftRow, Use
from spectra.models.reference_mirrors import ChainInput, InputRole, ReferenceMirror
from spectra.models.reported import ReportedValue
from spectra.models.spectra import Polarisation, Spectrum, StoredFile

__all__ = [
    "ChainInput",
    "Doubt",
    "DraftFile",
    "DraftRow",
    "InputRole",
    "Polarisation",
    "ReferenceMirror",
    "ReportedValue",
    "Spectrum",
    "StoredFile",
    "Use",
]
