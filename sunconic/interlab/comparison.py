"""One cell of a round robin: the assigned value and each lab's scores."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.errors import InputError
from sunconic.interlab import estimators
from sunconic.interlab.consensus import (
    CONSENSUS_METHODS,
    Assignment,
    estimate,
    from_labs,
    from_reference,
)
from sunconic.interlab.estimators import ChiSquared, ConsensusEstimate
from sunconic.interlab.majority import FEWEST_LABS, as_arrays, consistent_majority
from sunconic.interlab.pairs import PairDifference, pairwise_differences
from sunconic.interlab.scores import LabScore, Scoring
from sunconic.interlab.values import LabValue, Reference, distinct_labs, not_negative, positive

FEWEST_FOR_A_FIRM_VALUE = 5
FEWEST_FOR_ALGORITHM_A = 8


@dataclass(frozen=True)
class Comparison:
    """In the unit of the values. `dataclasses.asdict` of it is valid JSON."""

    consensus: str
    """The method used: the one asked for, `median` for want of uncertainties, or `reference`."""
    outcome: str
    """`consistent`, `majority`, `inconsistent`, `no_consistent_majority`, `missing_uncertainties`,
    `reference`, `two_labs`, `one_lab` or `no_labs`."""
    outcome_text: str
    """The outcome in sentences, which name no lab."""
    indicative: bool
    """The assigned value rests on fewer than five labs."""
    counting_labs: int
    assigned_value: float | None
    standard_uncertainty: float | None
    interval: tuple[float, float] | None
    """Of 95 %. None with fewer than three labs and no reference."""
    spread: float | None
    """tau, or s* for Algorithm A and the median."""
    all_lab_value: float | None
    """Paule-Mandel over every lab that counts; their plain mean if an uncertainty is missing."""
    standard_deviation: float | None
    """The plain one, among the labs that count."""
    chi_squared: ChiSquared | None
    """Of every lab that counts."""
    algorithm_a: ConsensusEstimate | None
    """A second opinion, from eight labs on."""
    difference: PairDifference | None
    """Where exactly two labs count."""
    sigma_pt: float | None
    extra_uncertainty: float
    labs: tuple[LabScore, ...]
    """In the order given."""


def compare(
    values: Iterable[LabValue],
    *,
    consensus: str = "majority",
    sigma_pt: float | None = None,
    reference: Reference | None = None,
    extra_uncertainty: float = 0.0,
) -> Comparison:
    """Assigns a value to one sample under one condition, and scores each lab.

    `consensus` is a key of `CONSENSUS_METHODS`; a `reference` replaces it. `sigma_pt` is the
    standard deviation for proficiency, fixed beforehand; without it there is no z.
    `extra_uncertainty` is a standard uncertainty of the sample itself, such as its drift. It is
    added in quadrature to that of the assigned value, and widens every score.

    Fewer than three labs make no consensus, and none is scored unless there is a reference. Two
    are assigned their midpoint, one its own value, and no lab None.
    """
    if consensus not in CONSENSUS_METHODS:
        raise InputError(f"the consensus must be one of {', '.join(CONSENSUS_METHODS)}")
    sigma_pt = None if sigma_pt is None else positive(sigma_pt, "sigma_pt")
    extra = not_negative(extra_uncertainty, "the extra uncertainty")
    values = distinct_labs(values)
    counting = [value for value in values if value.counts]
    x, u = as_arrays(counting)
    labs, all_stated = len(counting), not np.isnan(u).any()

    if reference:
        majority, assigned = None, from_reference(reference)
        centre: float | None = reference.value
    else:
        majority = consistent_majority(values, extra)
        assigned = from_labs(counting, consensus, majority)
        centre = statistics.median(x.tolist()) if labs >= FEWEST_LABS else None
    scoring = Scoring(assigned, majority, centre, sigma_pt, extra)
    uncertainty = assigned.standard_uncertainty
    uncertainty = None if uncertainty is None else math.hypot(uncertainty, extra)
    indicative = reference is None and labs < FEWEST_FOR_A_FIRM_VALUE

    return Comparison(
        consensus=assigned.method,
        outcome=assigned.outcome,
        outcome_text=" ".join([assigned.text, *_caveats(counting, indicative)]),
        indicative=indicative,
        counting_labs=labs,
        assigned_value=assigned.value,
        standard_uncertainty=uncertainty,
        interval=_interval(assigned, uncertainty),
        spread=assigned.spread,
        all_lab_value=_all_lab_value(counting, all_stated),
        standard_deviation=estimators.standard_deviation(x) if labs > 1 else None,
        chi_squared=(
            estimators.chi_squared(x, np.hypot(u, extra)) if labs > 1 and all_stated else None
        ),
        algorithm_a=estimate(counting, "algorithm-a") if labs >= FEWEST_FOR_ALGORITHM_A else None,
        difference=(
            pairwise_differences(counting, extra_uncertainty=extra)[0] if labs == 2 else None
        ),
        sigma_pt=sigma_pt,
        extra_uncertainty=extra,
        labs=tuple(scoring.score(value) for value in values),
    )


def _interval(assigned: Assignment, uncertainty: float | None) -> tuple[float, float] | None:
    if assigned.value is None or uncertainty is None or assigned.coverage_factor is None:
        return None
    half_width = assigned.coverage_factor * uncertainty
    return assigned.value - half_width, assigned.value + half_width


def _all_lab_value(counting: Sequence[LabValue], all_stated: bool) -> float | None:
    if len(counting) > 1 and all_stated:
        return estimate(counting, "paule-mandel").value
    return statistics.fmean(value.value for value in counting) if counting else None


def _caveats(counting: Sequence[LabValue], indicative: bool) -> list[str]:
    if len(counting) < FEWEST_LABS:
        return []
    caveats = ["With so few labs it is indicative only."] if indicative else []
    if estimators.scaled_mad(as_arrays(counting)[0]) == 0:
        caveats.append("Most of the values tie, so their spread says little: ask for more digits.")
    return caveats
