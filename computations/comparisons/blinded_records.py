"""The parts of an evaluation as a reader gets them.

They hold plain values and no model of a lab, so that a template cannot reach a name, a file or an
instrument by accident.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils.text import Truncator

from computations.comparisons.caveats import CAVEATS
from computations.comparisons.models import Cell, FindingKind
from sunconic.interlab import LabValue, PairDifference, pairwise_differences

LONGEST_SHORT_NAME = 24


@dataclass(frozen=True)
class ShownEntry:
    id: UUID
    code: str
    lab_code: str
    """Shared by the entries of one lab."""
    colour: int
    name: str | None
    """None under a code."""
    label: str | None
    """The lab's own word for the entry, if it has several. None unless `shows_records`."""
    own: bool
    shows_records: bool
    shows_curves: bool

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.name else self.code

    @property
    def short(self) -> str:
        """For legends and rows of figures, which an institute's full name would swamp."""
        name = Truncator(self.name or "").chars(LONGEST_SHORT_NAME)
        return f"{name} ({self.code})" if name else self.code


@dataclass(frozen=True)
class ShownExclusion:
    reason: str
    author: str
    at: datetime
    key: str
    """Of the cell in which it was made. A derived result is excluded with its sources."""


@dataclass(frozen=True)
class ShownScore:
    entry: ShownEntry
    value: float
    standard_uncertainty: float | None
    replicates: list[float]
    modelled: bool
    extrapolated: bool
    poor_fit: bool
    partial: bool
    revised: bool
    exclusion: ShownExclusion | None
    counts: bool
    in_consensus: bool
    deviation: float | None
    deviation_uncertainty: float | None
    en: float | None
    z: float | None
    z_prime: float | None
    zeta: float | None
    signal: str
    has_spectrum: bool
    """One that was set against the consensus spectrum."""
    bands: dict[str, float] | None
    """The deviation by spectral band. None where the entry's curves are hidden."""
    warnings: list[str]
    """Empty for another lab's result: they quote wavelengths and angles."""
    spectrum_ids: list[str]
    result_id: UUID
    reduction_id: UUID

    @property
    def caveats(self) -> list[str]:
        """What the value rests on, in words."""
        return [words for flag, words in CAVEATS.items() if getattr(self, flag)]

    @property
    def marks(self) -> list[str]:
        """The caveats and what review did: all that must be said wherever the value appears."""
        review = {"excluded": self.exclusion, "revised after unblinding": self.revised}
        return [*self.caveats, *(words for words, holds in review.items() if holds)]

    @property
    def is_scored(self) -> bool:
        """Without a score, the signal `none` says nothing."""
        return self.en is not None or self.z is not None

    @property
    def lab_value(self) -> LabValue:
        replicates = tuple(self.replicates)
        return LabValue(
            self.entry.code, self.value, self.standard_uncertainty, replicates, self.counts
        )


@dataclass(frozen=True)
class ShownCell:
    cell: Cell
    scores: list[ShownScore]

    @property
    def caveats(self) -> list[str]:
        """What the values within the assigned value rest on."""
        found = {words for score in self.scores if score.in_consensus for words in score.caveats}
        return [words for words in CAVEATS.values() if words in found]

    def score_of(self, code: str) -> ShownScore | None:
        return next((score for score in self.scores if score.entry.code == code), None)

    def compare_arguments(self) -> dict[str, Any]:
        """With the campaign's `consensus`, they make `interlab.compare` give this cell."""
        cell = self.cell
        return {
            "values": [score.lab_value for score in self.scores],
            "sigma_pt": cell.sigma_pt,
            "reference": cell.reference.reference if cell.reference else None,
            "extra_uncertainty": cell.extra_uncertainty,
        }

    def pairs(self) -> tuple[PairDifference, ...]:
        """Plain subtraction, and not stored, since pairs grow with the square of the labs."""
        values = (score.lab_value for score in self.scores)
        return pairwise_differences(values, extra_uncertainty=self.cell.extra_uncertainty)


@dataclass(frozen=True)
class ShownFinding:
    entry: ShownEntry
    kind: str
    text: str
    """Sentences that begin "Its" or "On", and name no lab."""
    size: float
    p_value: float
    cell: Cell
    """Where it is best seen."""

    @property
    def title(self) -> str:
        return FindingKind(self.kind).label
