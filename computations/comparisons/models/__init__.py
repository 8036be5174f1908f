"""The models of evaluations, publications and review."""

from computations.comparisons.models.evaluations import (
    AssignedSurface,
    Cell,
    ConsensusSpectrum,
    Evaluation,
    Finding,
    FindingKind,
    HomogeneityTest,
    Publication,
    Score,
    completed,
)
from computations.comparisons.models.review import (
    Admission,
    BlindState,
    Exclusion,
    Message,
    ReferenceValue,
    ResultDecision,
)

__all__ = [
    "Admission",
    "AssignedSurface",
    "BlindState",
    "Cell",
    "ConsensusSpectrum",
    "Evaluation",
    "Exclusion",
    "Finding",
    "FindingKind",
    "HomogeneityTest",
    "Message",
    "Publication",
    "ReferenceValue",
    "ResultDecision",
    "Score",
    "completed",
]
