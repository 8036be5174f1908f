"""Youden's (1959) analysis of two samples, which separates a lab's bias from its scatter."""

import math
import statistics
from dataclasses import dataclass

from sunconic.interlab.comparison import Comparison
from sunconic.interlab.majority import FEWEST_LABS

RADIUS_95 = math.sqrt(-2 * math.log(0.05))


@dataclass(frozen=True)
class YoudenPoint:
    lab: str
    first: float
    """The lab's deviation in the first cell."""
    second: float
    systematic: float
    """The mean of the two deviations: the part that they share."""
    random: float
    """Half the difference of the two deviations."""


@dataclass(frozen=True)
class Youden:
    """The points of a Youden plot, with their random and systematic standard deviations.

    Those two and the radius are None unless three labs count in both cells.
    """

    points: tuple[YoudenPoint, ...]
    random_deviation: float | None = None
    systematic_deviation: float | None = None
    radius: float | None = None
    """The radius of the circle that would hold 95 % of the labs if none had a bias."""


def youden(first: Comparison, second: Comparison) -> Youden:
    """Return the Youden analysis of the labs that have a value in both cells.

    With deviations a and b: s_random^2 = var(a - b) / 2 and s_systematic^2 = max(0, cov(a, b)).
    """
    others = {lab.lab: lab for lab in second.labs}
    points, counting = [], []
    for lab in first.labs:
        other = others.get(lab.lab)
        if other is None or (a := lab.deviation) is None or (b := other.deviation) is None:
            continue
        points.append(YoudenPoint(lab.lab, a, b, (a + b) / 2, (a - b) / 2))
        if lab.counts and other.counts:
            counting.append(points[-1])
    if len(counting) < FEWEST_LABS:
        return Youden(tuple(points))
    random = math.sqrt(2) * statistics.stdev(point.random for point in counting)
    shared = statistics.covariance([p.first for p in counting], [p.second for p in counting])
    return Youden(tuple(points), random, math.sqrt(max(shared, 0.0)), RADIUS_95 * random)
