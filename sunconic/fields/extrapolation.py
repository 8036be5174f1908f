"""The share of a field's weight outside the measured angles, and the uncertainty it adds."""

import math
from itertools import pairwise

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.binning import INCIDENCE_NODES_DEG, interpolation_matrix
from sunconic.fields.caveats import CHANGE_RESTS_ON, COVERAGE_FACTOR, NOTABLE_EFFECT, Caveat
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


def incidence_moves(surface: Surface, nodes_mrad: FloatArray, weight: FloatArray) -> FloatArray:
    """Return how far the mean moves if reflectance is linear in 1 / cos(incidence) throughout.

    Dust and a cover's absorption go like that. The three moves are those below, between and above
    the measured angles.
    """
    knots_deg = surface.incidence_deg
    at_knots = surface.on(knots_deg, nodes_mrad)
    rival = interpolation_matrix(_path(INCIDENCE_NODES_DEG), _path(knots_deg), extend=True)
    linear = interpolation_matrix(INCIDENCE_NODES_DEG, knots_deg)
    moves = (((rival @ at_knots).clip(0, 1) - (linear @ at_knots).clip(0, 1)) * weight).sum(axis=1)
    part = np.digitize(INCIDENCE_NODES_DEG, knots_deg[[0, -1]])
    return np.abs(np.bincount(part, moves, minlength=3))


def _path(incidence_deg: FloatArray) -> FloatArray:
    """Return 1 / cos(incidence), which goes on by its slope from 80 degrees, so it stays finite."""
    angle = np.radians(incidence_deg)
    steep = np.minimum(angle, np.radians(80))
    return (1 + (angle - steep) * np.tan(steep)) / np.cos(steep)


def acceptance_uncertainty(
    table: ReflectanceTable, error: FloatArray, nodes_mrad: FloatArray, weight: FloatArray
) -> float:
    """Return the mean of the nodes' errors, with narrower and wider cones in quadrature.

    More scatter lowers the one side and raises the other, so their errors do not add up.
    """
    by_cone = (error * weight).sum(axis=0)
    is_narrower = nodes_mrad < (table.near_normal.acceptance_mrad or 0)
    return math.hypot(by_cone[is_narrower].sum(), by_cone[~is_narrower].sum())


def incidence_caveats(
    table: ReflectanceTable, below: float, above: float, moves: FloatArray, *, modelled: bool
) -> list[Caveat]:
    """Return the caveats on incidence angles that were not measured, from `incidence_moves`."""
    theta = table.surface.incidence_deg
    if len(theta) == 1:
        of_below = of_between = of_above = None
    else:
        of_below, of_between, of_above = (COVERAGE_FACTOR * moves).tolist()
    caveats: list[Caveat] = []
    if above >= NOTABLE_SHARE:
        text = (
            f"{100 * above:.1f} % of the weight lies above the largest measured incidence angle, "
            f"{theta[-1]:g}°; there {_treated(modelled)}."
        )
        caveats.append((text, of_above))
    if below >= NOTABLE_SHARE and theta[0] > NEAR_NORMAL_DEG:
        text = (
            f"{100 * below:.1f} % of the weight lies below the smallest measured incidence angle, "
            f"{theta[0]:g}°; there {_treated(modelled)}. The near-normal value is the one at that "
            "angle."
        )
        caveats.append((text, of_below))
    if len(theta) == 1 and not modelled:
        text = (
            "One incidence angle says nothing of the angular loss: neither the result nor its "
            "uncertainty holds it."
        )
        caveats.append((text, None))
    for low, high in pairwise(theta):
        if high - low > WIDEST_STEP_DEG:
            text = f"Nothing was measured between {low:g}° and {high:g}°. Reflectance is taken as"
            caveats.append((f"{text} linear there, and may bend.", of_between))
    return caveats


def acceptance_caveats(
    table: ReflectanceTable, outside: float, uncertainty: float, *, modelled: bool
) -> list[Caveat]:
    """Return the caveat on acceptance angles that were not measured, if they matter.

    `outside` is their share of the angle-weighted mean, and `uncertainty` what they add to that of
    the effective value.
    """
    if table.acceptance_mrad is None:
        return []
    effect = COVERAGE_FACTOR * uncertainty
    low, high = measured_mrad(table)
    uncovered = "" if modelled else ", whose uncertainty does not cover that"
    if table.is_whole or outside < NOTABLE_SHARE:
        if effect < NOTABLE_EFFECT:
            return []
        measured = f"at {low:g} mrad" if low == high else f"from {low:g} to {high:g} mrad"
        text = (
            f"{CHANGE_RESTS_ON} measurements {measured}, and on "
            f"{'the' if table.hemispherical else 'a limit for the'} hemispherical reflectance."
        )
    elif low < high:
        text = (
            f"{100 * outside:.1f} % of the weight lies outside the measured acceptance angles, "
            f"{low:g} to {high:g} mrad; there {_treated(modelled, 'the angle-weighted mean')}."
        )
    else:
        text = (
            f"Only one acceptance angle was measured, {low:g} mrad; at all others "
            f"{_treated(modelled, 'the angle-weighted mean')}{uncovered}."
        )
    return [(text, effect)]


def measured_mrad(table: ReflectanceTable) -> tuple[float, float]:
    """Return the ends of the acceptance angles on which the angle-weighted mean rests."""
    if table.is_whole:
        return table.whole.measured_mrad
    return float(table.surface.acceptance_mrad[0]), float(table.surface.acceptance_mrad[-1])


def _treated(modelled: bool, where: str = "") -> str:
    held = "reflectance is held constant" + (where and f" in {where}")
    return "a fitted model fills in" if modelled else held
