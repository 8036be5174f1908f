"""A warning together with its cause, by which warnings are grouped and marked as seen."""

from dataclasses import dataclass
from enum import StrEnum


class Cause(StrEnum):
    """What a warning is about, the gravest first. The values are stored, and never change."""

    FLAT = "flat"
    OUTSIDE_LIMITS = "outside_limits"
    PARTIAL = "partial"
    UNCOVERED = "uncovered"
    CERTIFICATE = "certificate"
    UNPAIRED = "unpaired"
    SAME_NUMBERS = "same_numbers"
    UNCERTAINTY = "uncertainty"
    ABOVE_HEMISPHERICAL = "above_hemispherical"
    ABOVE_WIDER_CONE = "above_wider_cone"
    REPLICATES_DIFFER = "replicates_differ"
    WILD_VALUE = "wild_value"
    STEP = "step"
    NOISE = "noise"
    COARSE = "coarse"
    BEAM = "beam"
    POOR_FIT = "poor_fit"
    SMALL_GAP = "small_gap"
    READING = "reading"
    OTHER = "other"


@dataclass(frozen=True)
class Concern:
    cause: Cause
    text: str
