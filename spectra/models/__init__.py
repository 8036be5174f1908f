"""The models of spectra, their files, upload drafts and reference mirrors."""

from spectra.models.drafts import DraftFile, DraftRow, Use
from spectra.models.reference_mirrors import ChainInput, InputRole, ReferenceMirror
from spectra.models.spectra import Doubt, Polarisation, Spectrum, StoredFile

__all__ = [
    "ChainInput",
    "Doubt",
    "DraftFile",
    "DraftRow",
    "InputRole",
    "Polarisation",
    "ReferenceMirror",
    "Spectrum",
    "StoredFile",
    "Use",
]
