"""The share of a field's weight outside the measured angles, and the uncertainty it adds."""

from itertools import pairwise

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.binning import INCIDENCE_NODES_DEG, interpolation_matrix
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.surface import Surface
from sunconic.fields.table import ReflectanceTable

NOTABLE_SHARE = 0.005
NEAR_NORMAL_DEG = 20.0
# Without its point at 30 degrees, a soiled mirror's field value reads 0.5 %-p low.
WIDEST_STEP_DEG = 35.0


def share_outside(nodes: FloatArray, weight: FloatArray, knots: FloatArray) -> tuple[float, float]:
    """Return the shares of the weight below the first knot and above the last.

    A node stands for the span around it.
    """
    low, high = knots[0], knots[-1]
    if len(nodes) == 1:
        return float(nodes[0] < low), float(nodes[0] > high)
    edges = np.concatenate([nodes[:1], (nodes[1:] + nodes[:-1]) / 2, nodes[-1:]])
    below = np.concatenate([[0.0], np.cumsum(weight)])
    below_low, below_high = np.interp([low, high], edges, below / below[-1])
    return float(below_low), float(1 - below_high)


def holding_uncertainty(surface: Surface, distribution: AngleDistribution) -> float:
    """Return how far the result moves if the outermost slopes go on instead of being held.

    Slopes are linear in incidence and logarithmic in acceptance. Each of the four sides counts
    apart, so that a rise on one cannot hide a fall on another, and they add in quadrature.
    """
    nodes_mrad, weight = distribution.acceptance_nodes_mrad, distribution.weight
    rows = interpolation_matrix(INCIDENCE_NODES_DEG, surface.incidence_deg)
    columns = interpolation_matrix(nodes_mrad, surface.acceptance_mrad)
    moves = _moves(
        INCIDENCE_NODES_DEG, surface.incidence_deg, surface.value, weight @ columns
    ) + _moves(
        np.log(nodes_mrad), np.log(surface.acceptance_mrad), surface.value.T, weight.T @ rows
    )
    return float(np.linalg.norm(moves))


def _moves(
    nodes: FloatArray, knots: FloatArray, value: FloatArray, weight: FloatArray
) -> list[float]:
    extended = (interpolation_matrix(nodes, knots, extend=True) @ value).clip(0, 1)
    return [
        float(np.vdot(weight[side], extended[side] - value[edge].clip(0, 1)))
        for side, edge in ((nodes < knots[0], 0), (nodes > knots[-1], -1))
    ]


def coverage_warnings(
    table: ReflectanceTable, below: float, above: float, outside: float, *, modelled: bool
) -> list[str]:
    theta, phi = table.surface.incidence_deg, table.surface.acceptance_mrad
    treated = "a fitted model fills in" if modelled else "reflectance is held constant"
    warnings = []
    if above >= NOTABLE_SHARE:
        warnings.append(
            f"{100 * above:.1f} % of the weight lies above the largest measured incidence angle, "
            f"{theta[-1]:g}°; there {treated}."
        )
    if below >= NOTABLE_SHARE and theta[0] > NEAR_NORMAL_DEG:
        warnings.append(
            f"{100 * below:.1f} % of the weight lies below the smallest measured incidence angle, "
            f"{theta[0]:g}°; there {treated}. The near-normal value is the one at that angle."
        )
    if len(theta) == 1 and not modelled:
        warnings.append(
            "One incidence angle says nothing of the angular loss: neither the result nor its "
            "uncertainty holds it."
        )
    warnings += [
        f"Nothing was measured between {low:g}° and {high:g}°. Reflectance is taken as linear "
        "there, and the uncertainty does not cover a bend."
        for low, high in pairwise(theta)
        if high - low > WIDEST_STEP_DEG
    ]
    if len(phi) > 1 and outside >= NOTABLE_SHARE:
        warnings.append(
            f"{100 * outside:.1f} % of the weight lies outside the measured acceptance angles, "
            f"{phi[0]:g} to {phi[-1]:g} mrad; there {treated}."
        )
    elif outside >= NOTABLE_SHARE:
        consequence = "" if modelled else ", and the uncertainty does not cover that"
        warnings.append(
            f"Only one acceptance angle was measured, {phi[0]:g} mrad; at all others "
            f"{treated}{consequence}."
        )
    return warnings
