"""The parts of an evaluation, blinded for one reader.

They hold plain values and no model instance of a lab, so that a template cannot reach a name, a
file or an instrument by accident.
"""

from dataclasses import dataclass
from datetime import datetime
from statistics import fmean
from typing import Any
from uuid import UUID

from django.utils.text import Truncator

from computations.comparisons.caveats import CAVEATS
from computations.comparisons.models import Cell, FindingKind
from computations.comparisons.standing import LeftOut
from sunconic.interlab import Homogeneity, LabValue, PairDifference, pairwise_differences
from sunconic.interlab.completion import Completion
from sunconic.interlab.specimens import SIGNIFICANCE

LONGEST_SHORT_NAME = 24
TOO_NOISY = "The readings scatter too much to tell whether the specimens differ: take more of each."


@dataclass(frozen=True)
class ShownEntry:
    """An entry as one reader sees it, with flags for what else that reader may see."""

    id: UUID
    code: str
    lab_code: str
    """The lab's code, which all its entries share."""
    colour: int
    name: str | None
    """The lab's name, or None if the reader may see only its code."""
    label: str | None
    """The lab's own label for the entry. None unless it has several and `shows_records`."""
    own: bool
    shows_records: bool
    shows_curves: bool

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.name else self.code

    @property
    def short(self) -> str:
        """The truncated name with the code, for legends and table rows that a full name swamps."""
        name = Truncator(self.name or "").chars(LONGEST_SHORT_NAME)
        return f"{name} ({self.code})" if name else self.code


@dataclass(frozen=True)
class ShownDecision:
    """A coordinator's exclusion or admission of a result."""

    reason: str
    author: str
    at: datetime
    key: str
    """The key of the cell where the decision was made.

    For an exclusion this may be another cell's, since a derived result goes with its sources.
    """


@dataclass(frozen=True)
class ShownScore:
    """One entry's result and scores in one cell, as one reader sees them."""

    entry: ShownEntry
    value: float
    standard_uncertainty: float | None
    model_uncertainty: float | None
    stack_uncertainty: float | None
    """A carried certificate's further part of the uncertainty. None where curves are hidden."""
    replicates: list[float]
    modelled: bool
    extrapolated: bool
    poor_fit: bool
    partial: bool
    reported: bool
    """Whether the lab gave the value itself, and no spectrum."""
    completion: Completion | None
    """What completing a partial spectrum did. The value and its uncertainty hold it already."""
    revised: bool
    exclusion: ShownDecision | None
    admission: ShownDecision | None
    counts: bool
    left_out: LeftOut | None
    """Why the result is not in the assigned value. None if it is."""
    deviation: float | None
    deviation_uncertainty: float | None
    en: float | None
    en_centre: float | None
    en_uncertainty: float | None
    z: float | None
    z_prime: float | None
    zeta: float | None
    signal: str
    has_spectrum: bool
    """Whether the result has a spectrum that was compared with the consensus spectrum."""
    bands: dict[str, float] | None
    """The deviation by spectral band. None where the entry's curves are hidden."""
    warnings: list[str]
    """The result's warnings. Empty unless `shows_records`: they quote wavelengths and angles."""
    spectrum_ids: list[str]
    result_id: UUID
    reduction_id: UUID

    @property
    def completed(self) -> bool:
        return self.completion is not None

    @property
    def in_consensus(self) -> bool:
        return self.left_out is None

    @property
    def caveats(self) -> list[str]:
        """The labels of the value's caveats, such as "modelled" or "poor fit"."""
        return [words for flag, words in CAVEATS.items() if getattr(self, flag)]

    @property
    def marks(self) -> list[str]:
        """The caveats, the value's origin and what happened in review. Show them beside it."""
        further = {
            "reported": self.reported,
            "completed": self.completed,
            "excluded": self.exclusion,
            "admitted": self.admission,
            "revised after unblinding": self.revised,
        }
        return [*self.caveats, *(words for words, holds in further.items() if holds)]

    @property
    def is_scored(self) -> bool:
        """Whether there is an En or z score. Without one, the signal `none` means nothing."""
        return self.en is not None or self.z is not None

    @property
    def lab_value(self) -> LabValue:
        """The value as it was compared, with the ranking already in `counts`."""
        return LabValue(
            self.entry.code,
            self.value,
            self.standard_uncertainty,
            tuple(self.replicates),
            self.counts,
            model_uncertainty=self.model_uncertainty or 0.0,
        )


@dataclass(frozen=True)
class ShownCell:
    """A cell with its entries' scores, as one reader sees them."""

    cell: Cell
    scores: list[ShownScore]

    @property
    def caveats(self) -> list[str]:
        """The caveats of the results that enter the assigned value."""
        found = {words for score in self.scores if score.in_consensus for words in score.caveats}
        return [words for words in CAVEATS.values() if words in found]

    @property
    def labs_in_consensus(self) -> int:
        return sum(score.in_consensus for score in self.scores)

    def score_of(self, code: str) -> ShownScore | None:
        return next((score for score in self.scores if score.entry.code == code), None)

    def compare_arguments(self) -> dict[str, Any]:
        """Return the arguments with which `interlab.compare` reproduces this cell.

        The caller adds the campaign's `consensus`.
        """
        cell = self.cell
        return {
            "values": [score.lab_value for score in self.scores],
            "sigma_pt": cell.sigma_pt,
            "reference": cell.reference.reference if cell.reference else None,
            "extra_uncertainty": cell.extra_uncertainty,
        }

    def pairs(self) -> tuple[PairDifference, ...]:
        """Return the pairwise differences between the entries.

        They are cheap to compute and are not stored, since they grow with the square of the labs.
        """
        values = (score.lab_value for score in self.scores)
        return pairwise_differences(values, extra_uncertainty=self.cell.extra_uncertainty)


@dataclass(frozen=True)
class ShownHomogeneity:
    """A test of one sample's specimens under one condition."""

    sample: str
    key: str
    label: str
    figures: Homogeneity

    @property
    def specimens(self) -> list[tuple[str, float, int, bool]]:
        """Each specimen's label, mean and number of readings, and whether it stands apart."""
        found = self.figures
        rows = zip(found.specimens, found.means, found.readings, strict=True)
        return [(label, mean, count, label in found.odd) for label, mean, count in rows]

    @property
    def verdict(self) -> str:
        """The outcome in sentences, which name any specimen that stands apart."""
        found = self.figures
        if found.passes is None:
            return "No verdict: that needs a σpt, or several readings of each specimen."
        if found.limit is None:
            outcome = "No significant difference." if found.passes else "The specimens differ."
        else:
            outcome = "Passes." if found.passes else "Fails."
        others = fmean(mean for _, mean, _, is_odd in self.specimens if not is_odd)
        apart = [
            f"Specimen {label} lies {100 * abs(mean - others):.2f} %-p "
            f"{'below' if mean < others else 'above'} the others."
            for label, mean, _, is_odd in self.specimens
            if is_odd
        ]
        if not (found.passes or apart):
            is_noise = found.p_value is not None and found.p_value >= SIGNIFICANCE
            apart = [TOO_NOISY if is_noise else "No single specimen stands apart."]
        return " ".join([outcome, *apart])


@dataclass(frozen=True)
class ShownSpecularity:
    """The first condition of the Guideline's test for a highly specular mirror, on one sample."""

    sample: str
    summary: str
    details: list[tuple[ShownEntry, str]]
    """The outcome of each entry whose records the reader may see."""


@dataclass(frozen=True)
class ShownFinding:
    entry: ShownEntry
    kind: str
    text: str
    """The finding in sentences, which begin with "Its" or "On" and name no lab."""
    size: float
    p_value: float
    cell: Cell
    """The cell that shows the finding best."""

    @property
    def title(self) -> str:
        return FindingKind(self.kind).label
