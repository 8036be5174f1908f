"""The acceptance angles at which a mirror must be measured for its effective value in a field."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.effective import SUN_EDGE_MRAD, is_open_downward
from sunconic.fields.extrapolation import share_outside

ROUND_MRAD = (5.0, 7.5, 10.0, 15.0, 20.0, 25.0, 35.0, 45.0, 60.0, 100.0, 150.0)
"""The half-angles that may be advised. The sun's own is 4.7 mrad, so none is under 5."""
MOST = 0.8
"""The share of the weight that `AcceptanceWeight.span_mrad` holds."""
MOST_BELOW = 0.1
"""The share that may lie below the narrowest angle.

A plan that just keeps to `OPEN_SHARE` leaves a diffusive mirror an interval of 4 %-p in a large
tower field. Above the widest angle more may lie, as the hemispherical value bounds it.
"""
MOST_ABOVE = 0.25
MOST_IN_A_STEP = 0.5
WIDEST_STEP = 2.5
"""The ratio of two neighbouring angles beyond which `MOST_IN_A_STEP` applies."""
SMALLEST_STEP = 1.5
"""The ratio to a planned angle within which a further one tells little that is new."""


@dataclass(frozen=True)
class AcceptanceWeight:
    """The weight of a field's effective reflectance by acceptance angle, as plain values."""

    nodes_mrad: Sequence[float]
    weight: Sequence[float]

    @classmethod
    def of(cls, distribution: AngleDistribution) -> Self:
        weight = distribution.effective_weight.sum(axis=0)
        return cls(distribution.effective_nodes_mrad.tolist(), weight.tolist())

    @property
    def span_mrad(self) -> tuple[float, float]:
        """The angles between which `MOST` of the weight lies, with as much below as above."""
        nodes_mrad = np.array(self.nodes_mrad)
        edges_mrad = np.concatenate([(nodes_mrad[1:] + nodes_mrad[:-1]) / 2, nodes_mrad[-1:]])
        below = np.cumsum(self.weight) / sum(self.weight)
        low, high = np.interp([(1 - MOST) / 2, (1 + MOST) / 2], below, edges_mrad)
        return float(low), float(high)

    def outside(self, angles_mrad: Sequence[float]) -> tuple[float, float]:
        """Return the shares below the narrowest of the angles, and above the widest."""
        knots_mrad = np.sort(angles_mrad)
        return share_outside(np.array(self.nodes_mrad), np.array(self.weight), knots_mrad)

    def is_open_below(self, narrowest_mrad: float) -> bool:
        """Return whether the interval is open downward if this is the narrowest measured angle."""
        return is_open_downward(np.array(self.nodes_mrad), np.array(self.weight), narrowest_mrad)


def angles_to_add(
    fields: Sequence[AcceptanceWeight], planned_mrad: Iterable[float]
) -> tuple[float, ...]:
    """Return the few round acceptance half-angles that a plan lacks for all of these fields.

    With them, each field's weight keeps to `MOST_BELOW`, `MOST_ABOVE` and `MOST_IN_A_STEP` as far
    as `ROUND_MRAD` reaches, and no interval is open downward.

    Examples
    --------
    >>> field = AcceptanceWeight([6, 9, 12, 15, 18], [0.05, 0.2, 0.5, 0.2, 0.05])
    >>> angles_to_add([field], [15])
    (7.5,)
    >>> angles_to_add([field], [7.5, 15])
    ()
    """
    planned = set(planned_mrad)
    angles = set(planned)
    while fields and (further := _next_angle(fields, sorted(angles))):
        angles.add(further)
    return tuple(sorted(angles - planned))


def _next_angle(fields: Sequence[AcceptanceWeight], angles: list[float]) -> float | None:
    def below(angle: float) -> float:
        return max(field.outside([angle])[0] for field in fields)

    def above(angle: float) -> float:
        return max(field.outside([angle])[1] for field in fields)

    def between(low: float, high: float) -> list[float]:
        return [each for each in ROUND_MRAD if low * SMALLEST_STEP <= each <= high / SMALLEST_STEP]

    narrowest = min(angles, default=math.inf)
    if not angles or (narrowest > SUN_EDGE_MRAD and below(narrowest) > MOST_BELOW):
        enough = (each for each in between(0, narrowest) if below(each) <= MOST_BELOW)
        return max(enough, default=ROUND_MRAD[0])
    if above(angles[-1]) > MOST_ABOVE and (free := between(angles[-1], math.inf)):
        return min((each for each in free if above(each) <= MOST_ABOVE), default=free[-1])
    for low, high in pairwise(angles):
        inside = max(1 - sum(field.outside([low, high])) for field in fields)
        if high / low > WIDEST_STEP and inside > MOST_IN_A_STEP and (free := between(low, high)):
            return min(free, key=lambda each: abs(math.log(each**2 / (low * high))))
    return None
