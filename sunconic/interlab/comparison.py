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
    from_posterior,
    from_reference,
)
from sunconic.interlab.estimators import ChiSquared, ConsensusEstimate
from sunconic.interlab.majority import FEWEST_LABS, as_arrays, consistent_majority
from sunconic.interlab.pairs import PairDifference, pairwise_differences
from sunconic.interlab.ranking import ranked
from sunconic.interlab.robust import posterior_of
from sunconic.interlab.scores import LabScore, Scoring, against_reference, against_the_others
from sunconic.interlab.second_opinion import second_opinion
from sunconic.interlab.values import LabValue, Reference, distinct_labs, not_negative, positive

FEWEST_FOR_A_FIRM_VALUE = 5
FEWEST_FOR_ALGORITHM_A = 8


@dataclass(frozen=True)
class Comparison:
    """The assigned value of one sample under one condition, and each lab's scores.

    `compare` returns one. Values, uncertainties and spreads are in the unit of the labs' values.
    `dataclasses.asdict` of it can be written as JSON.

    Attributes
    ----------
    consensus : str
        The method used: the one asked for, "median" if that needs an uncertainty that a lab does
        not state, or "reference".
    outcome : str
        How the value was assigned:

        - "consistent": all labs agree within their uncertainties.
        - "majority": a majority agrees, and the value is theirs.
        - "inconsistent": not all labs agree, but the method chosen uses them all.
        - "no_consistent_majority": no majority agrees. All labs are used, and none has an En.
        - "missing_uncertainties": a lab that counts states no uncertainty.
        - "reference": the value is the reference's.
        - "two_labs", "one_lab", "no_labs": the value lies between the two, is the lab's own, or
          is None.
    outcome_text : str
        The outcome in sentences, which name no lab.
    indicative : bool
        Whether fewer than five labs count and there is no reference.
    counting_labs : int
        The number of labs that count. Only "majority" leaves any of them out of the consensus.
    assigned_value : float or None
        The consensus or reference value. None if there is no reference and no lab counts.
    standard_uncertainty : float or None
        Its standard uncertainty (k = 1), with `extra_uncertainty` in quadrature. None if no value
        is assigned, or if it is that of one lab, or two equal ones, without an uncertainty.
    interval : tuple of float or None
        The 95 % interval of the assigned value, as (low, high). None with fewer than three labs
        (under "robust", two) and no reference.
    spread : float or None
        tau, the standard deviation between labs beyond their stated uncertainties, or the robust
        standard deviation s* for Algorithm A and the median. None with a reference, or with
        fewer than three labs (under "robust", two).
    all_lab_value : float or None
        The Paule-Mandel mean of every lab that counts, or their plain mean if an uncertainty is
        missing. None if no lab counts.
    standard_deviation : float or None
        The plain sample standard deviation of the labs that count. None with fewer than two.
    chi_squared : ChiSquared or None
        The test of every lab that counts, with `extra_uncertainty` added to each in quadrature.
        None with fewer than two, or if one states no uncertainty.
    algorithm_a : ConsensusEstimate or None
        Algorithm A of ISO 13528, as a second opinion. None if fewer than eight labs count.
    difference : PairDifference or None
        The difference between the labs if exactly two count, and otherwise None.
    sigma_pt : float or None
        The standard deviation for proficiency assessment, as given. None if none was.
    extra_uncertainty : float
        The standard uncertainty (k = 1) of the sample itself, such as its drift, as given.
    labs : tuple of LabScore
        Every lab's scores, in the order given.
    z_centre : float or None
        The value from which z and z' are measured: the reference, the assigned value under
        "robust", and otherwise the median of the labs that count. None if no lab is scored.
    warnings : tuple of str
        Under any other method than "robust", a sentence if that method shows the uncertainty to be
        too small. It names no lab.

    Examples
    --------
    Three labs agree, so the value is their mean, with u = 0.35 / sqrt(3):

    >>> import sunconic
    >>> values = {"A": 94.0, "B": 94.2, "C": 94.1, "D": 99.0}
    >>> labs = [sunconic.LabValue(lab, value, 0.35) for lab, value in values.items()]
    >>> result = sunconic.compare(labs)
    >>> result.outcome, round(result.assigned_value, 6), round(result.standard_uncertainty, 3)
    ('majority', 94.1, 0.202)
    """

    consensus: str
    outcome: str
    outcome_text: str
    indicative: bool
    counting_labs: int
    assigned_value: float | None
    standard_uncertainty: float | None
    interval: tuple[float, float] | None
    spread: float | None
    all_lab_value: float | None
    standard_deviation: float | None
    chi_squared: ChiSquared | None
    algorithm_a: ConsensusEstimate | None
    difference: PairDifference | None
    sigma_pt: float | None
    extra_uncertainty: float
    labs: tuple[LabScore, ...]
    z_centre: float | None = None
    warnings: tuple[str, ...] = ()


def compare(
    values: Iterable[LabValue],
    *,
    consensus: str = "majority",
    sigma_pt: float | None = None,
    reference: Reference | None = None,
    extra_uncertainty: float = 0.0,
) -> Comparison:
    """Assign a value to one sample under one condition, and score each lab.

    `consensus` is a key of `CONSENSUS_METHODS`; a `reference` replaces it. `sigma_pt` is the
    standard deviation for proficiency assessment, fixed beforehand; without it there is no z.
    `extra_uncertainty` is a standard uncertainty of the sample itself, such as its drift. It is
    added in quadrature to that of the assigned value, and widens every score.

    Fewer than three labs make no consensus, and none is scored unless there is a reference. Two
    are assigned their midpoint, one its own value, and no lab None. "robust" weighs two labs as it
    does more, and scores the results that do not count against them.
    """
    if consensus not in CONSENSUS_METHODS:
        raise InputError(f"the consensus must be one of {', '.join(CONSENSUS_METHODS)}")
    sigma_pt = None if sigma_pt is None else positive(sigma_pt, "sigma_pt")
    extra = not_negative(extra_uncertainty, "the extra uncertainty")
    given = distinct_labs(values)
    values = ranked(given, consensus)
    left_out = {old.lab for old, new in zip(given, values, strict=True) if old.counts != new.counts}
    counting = [value for value in values if value.counts]
    x, u = as_arrays(counting)
    labs, all_stated = len(counting), not np.isnan(u).any()
    test = estimators.chi_squared(x, np.hypot(u, extra)) if labs > 1 and all_stated else None

    if reference:
        assigned, yardsticks = (
            from_reference(reference),
            against_reference(values, reference, extra),
        )
        centre = assigned.value
    elif consensus == "robust":
        posterior = posterior_of(counting) if labs > 1 else None
        assigned = from_posterior(counting, posterior, test)
        yardsticks = against_the_others(values, posterior, extra) if posterior else {}
        centre = assigned.value if labs > 1 else None
    else:
        majority = consistent_majority(values, extra)
        assigned = from_labs(counting, consensus, majority)
        yardsticks = majority.yardsticks if majority else {}
        centre = statistics.median(x.tolist()) if labs >= FEWEST_LABS else None
    scoring = Scoring(assigned, yardsticks, centre, sigma_pt, extra)
    uncertainty = assigned.standard_uncertainty
    uncertainty = None if uncertainty is None else math.hypot(uncertainty, extra)
    indicative = reference is None and labs < FEWEST_FOR_A_FIRM_VALUE
    remarks = [*_on_outranked(len(left_out)), *_caveats(counting, indicative)]

    return Comparison(
        consensus=assigned.method,
        outcome=assigned.outcome,
        outcome_text=" ".join([assigned.text, *remarks]),
        indicative=indicative,
        counting_labs=labs,
        assigned_value=assigned.value,
        standard_uncertainty=uncertainty,
        interval=_interval(assigned, uncertainty),
        spread=assigned.spread,
        all_lab_value=_all_lab_value(counting, all_stated),
        standard_deviation=estimators.standard_deviation(x) if labs > 1 else None,
        chi_squared=test,
        algorithm_a=estimate(counting, "algorithm-a") if labs >= FEWEST_FOR_ALGORITHM_A else None,
        difference=(
            pairwise_differences(counting, extra_uncertainty=extra)[0] if labs == 2 else None
        ),
        sigma_pt=sigma_pt,
        extra_uncertainty=extra,
        labs=tuple(scoring.score(value, outranked=value.lab in left_out) for value in values),
        z_centre=centre,
        warnings=second_opinion(counting, assigned, extra),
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


def _on_outranked(count: int) -> list[str]:
    if count == 1:
        return ["One extrapolated or poorly fitted value does not count, as two labs have better."]
    text = f"{count} extrapolated or poorly fitted values do not count, as two labs have better."
    return [text] if count else []


def _caveats(counting: Sequence[LabValue], indicative: bool) -> list[str]:
    if len(counting) < FEWEST_LABS:
        return []
    caveats = ["With so few labs it is indicative only."] if indicative else []
    if estimators.scaled_mad(as_arrays(counting)[0]) == 0:
        caveats.append("Most of the values tie, so their spread says little: ask for more digits.")
    return caveats
