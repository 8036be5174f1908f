from spectra.models.drafts import DraftFile, DraftRow, Use
from spectra.models.references import ChainInput, ReferenceMirror, Role
from spectra.models.spectra import Doubt, Polarisation, Spectrum, StoredFile

__all__ = [
    "ChainInput",
    "Doubt",
    "DraftFile",
    "DraftRow",
    "Polarisation",
    "ReferenceMirror",
    "Role",
    "Spectrum",
    "StoredFile",
    "Use",
]
