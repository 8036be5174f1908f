"""The choice of a cell's assigned value and of the labs behind it, with the outcome in words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sunconic.interlab import estimators
from sunconic.interlab.estimators import ChiSquared, ConsensusEstimate
from sunconic.interlab.majority import FEWEST_LABS, Majority, as_arrays
from sunconic.interlab.robust import Posterior, median_of_few
from sunconic.interlab.values import LabValue, Reference

CONSENSUS_METHODS = {
    "majority": "Paule-Mandel mean of the consistent majority",
    "algorithm-a": "Algorithm A mean",
    "paule-mandel": "Paule-Mandel mean",
    "dersimonian-laird": "DerSimonian-Laird mean",
    "weighted-mean": "weighted mean",
    "median": "median",
    "robust": "robust random-effects value",
}
"""The choices of `consensus`, each with its name in words."""

WEIGHTED = {
    "majority": estimators.paule_mandel,
    "paule-mandel": estimators.paule_mandel,
    "dersimonian-laird": estimators.dersimonian_laird,
    "weighted-mean": estimators.weighted_mean,
}
UNWEIGHTED = {"algorithm-a": estimators.algorithm_a, "median": estimators.median}

TWO_LABS_ROBUST = (
    "Two labs only: nothing says which is nearer the truth, so neither is scored. The value lies "
    "between theirs, and is not a consensus."
)


@dataclass(frozen=True)
class Assignment:
    method: str
    outcome: str
    text: str
    members: frozenset[str] = frozenset()
    value: float | None = None
    standard_uncertainty: float | None = None
    spread: float | None = None
    coverage_factor: float | None = None


def from_reference(reference: Reference) -> Assignment:
    return Assignment(
        "reference",
        "reference",
        "The assigned value is an independent reference, to which no lab contributes.",
        value=reference.value,
        standard_uncertainty=reference.standard_uncertainty,
        coverage_factor=estimators.NORMAL_95,
    )


def from_labs(counting: Sequence[LabValue], method: str, majority: Majority | None) -> Assignment:
    if len(counting) < FEWEST_LABS:
        return _too_few(counting, method)
    if method in WEIGHTED and any(value.standard_uncertainty is None for value in counting):
        method = "median"
    outcome, text = _outcome(counting, method, majority)
    if method == "majority" and majority:
        counting = [value for value in counting if value.lab in majority.labs]
    found = estimate(counting, method)
    return Assignment(method, outcome, text, _labs(counting), **vars(found))


def from_posterior(
    counting: Sequence[LabValue], posterior: Posterior | None, test: ChiSquared | None
) -> Assignment:
    """Return the `robust` assignment, in which every lab that counts takes part.

    `posterior` is that of the same labs, or None if they are too few or none states an
    uncertainty. `test` is their chi-squared test, or None if any of them states none.
    """
    labs = len(counting)
    if labs < 2 or (labs == 2 and np.ptp(as_arrays(counting)[0]) == 0 and posterior is None):
        return _too_few(counting, "robust")
    found = posterior.estimate if posterior else median_of_few(counting)
    silent = sum(value.standard_uncertainty is None for value in counting)
    assigned = f"The assigned value is the {CONSENSUS_METHODS['robust']} of all {labs} labs."
    if labs == 2:
        outcome, text = "two_labs", TWO_LABS_ROBUST
    elif posterior is None:
        outcome = "missing_uncertainties"
        text = f"No lab states an uncertainty. The assigned value is the median of all {labs} labs."
    elif test is None:
        outcome = "missing_uncertainties"
        text = f"{silent} of {labs} labs stated no uncertainty, so the largest stated stands in."
        text += f" {assigned}"
    elif test.p_value >= 0.05:
        outcome, text = "consistent", f"The labs agree within their uncertainties. {assigned}"
    else:
        outcome = "inconsistent"
        text = f"The labs differ by more than their uncertainties allow. {assigned}"
        text += " Its uncertainty allows for their differences."
    return Assignment("robust", outcome, text, _labs(counting), **vars(found))


def estimate(values: Sequence[LabValue], method: str) -> ConsensusEstimate:
    x, u = as_arrays(values)
    if method in WEIGHTED:
        return WEIGHTED[method](x, u)
    found = UNWEIGHTED[method](x)
    if found.spread == 0 and not np.isnan(u).any():
        # Values that all tie were rounded alike; they are not therefore exact.
        floor = estimators.weighted_mean(x, u).standard_uncertainty
        return replace(found, standard_uncertainty=floor)
    return found


def _outcome(
    counting: Sequence[LabValue], method: str, majority: Majority | None
) -> tuple[str, str]:
    labs = len(counting)
    name = CONSENSUS_METHODS["paule-mandel" if method == "majority" else method]
    assigned = f"The assigned value is the {name} of all {labs} labs"
    if silent := sum(value.standard_uncertainty is None for value in counting):
        who = "No lab states an" if silent == labs else f"{silent} of {labs} labs stated no"
        return "missing_uncertainties", f"{who} uncertainty. {assigned}."
    if majority is None:
        return "no_consistent_majority", (
            "There is no consistent majority: the labs differ by more than their uncertainties "
            f"allow, and En singles out none. {assigned}."
        )
    if len(majority.labs) == labs:
        return "consistent", f"The labs agree within their uncertainties. {assigned}."
    agree = f"{len(majority.labs)} of {labs} labs agree within their uncertainties."
    if method == "majority":
        return "majority", f"{agree} The assigned value is the {name} of those that agree."
    return "inconsistent", f"{agree} {assigned}, the rest included."


def _too_few(counting: Sequence[LabValue], method: str) -> Assignment:
    """Return the assignment for fewer than three labs: their midpoint, the one value, or none.

    It is no consensus, but the best value that there is, for whoever needs one.
    """
    if not counting:
        return Assignment(method, "no_labs", "No result counts, so no value is assigned.")
    if len(counting) == 1:
        (only,) = counting
        text = "One lab only: this is its own value, which no other lab confirms. None is scored."
        return Assignment(
            method, "one_lab", text, _labs(counting), only.value, only.standard_uncertainty
        )
    x, u = as_arrays(counting)
    stated = math.sqrt(np.nansum(u**2)) / 2
    uncertainty = max(stated, float(np.ptp(x)) / 2) or None
    text = (
        "Two labs only: their difference is all that can be said, and none is scored. "
        "The value is their midpoint, not a consensus."
    )
    return Assignment(method, "two_labs", text, _labs(counting), float(x.mean()), uncertainty)


def _labs(values: Sequence[LabValue]) -> frozenset[str]:
    return frozenset(value.lab for value in values)
