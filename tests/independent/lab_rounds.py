"""Rounds of the simulated labs, compared by the product."""

import numpy as np

from sunconic.interlab import Comparison, LabValue, compare
from tests.independent.labs import Labs

SIGMA_PT = 0.5


def compared(labs: Labs, consensus: str, rounds: int, seed: int = 0) -> list[Comparison]:
    random = np.random.default_rng(seed)
    drawn = ([LabValue(*lab) for lab in labs.draw(random)] for _ in range(rounds))
    return [compare(values, consensus=consensus, sigma_pt=SIGMA_PT) for values in drawn]


def coverage(rounds: list[Comparison]) -> float:
    """Return the share of rounds in which twice the uncertainty holds the truth, which is 0."""
    held = [abs(c.assigned_value or 0) <= 2 * (c.standard_uncertainty or 0) for c in rounds]
    return float(np.mean(held))


def mean_uncertainty(rounds: list[Comparison]) -> float:
    return float(np.mean([each.standard_uncertainty or 0 for each in rounds]))


def signal_rate(rounds: list[Comparison], labs: slice) -> float:
    return float(np.mean([lab.signal != "none" for each in rounds for lab in each.labs[labs]]))
