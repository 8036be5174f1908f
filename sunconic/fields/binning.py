"""Weight shared between the nodes of a grid of angles.

A value gives its weight to its two neighbouring nodes in proportion to nearness. Unlike a plain
histogram, this keeps the mean of any function that is linear between the nodes.
"""

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray

INCIDENCE_STEP_DEG = 0.5
INCIDENCE_NODES_DEG = np.linspace(0.0, 90.0, 181)
INCIDENCE_NODES_DEG.flags.writeable = False
ACCEPTANCE_NODE_COUNT = 96

Floats = NDArray[np.floating]


def acceptance_nodes(low_mrad: float, high_mrad: float) -> FloatArray:
    """Return the acceptance nodes, closest at small angles, where reflectance changes fastest."""
    if high_mrad - low_mrad < 1e-6:
        return np.array([low_mrad])
    return np.geomspace(low_mrad, high_mrad, ACCEPTANCE_NODE_COUNT)


def incidence_histograms(cos_incidence: Floats, weight: Floats) -> Floats:
    """Return the weight at the incidence nodes, for each row of cosines."""
    position = np.arccos(np.clip(cos_incidence, 0, 1))
    position *= 180 / np.pi / INCIDENCE_STEP_DEG
    rows = np.arange(len(position))[:, None]
    return shared_histograms(rows, position, weight, len(rows), len(INCIDENCE_NODES_DEG))


def acceptance_histograms(
    group: NDArray[np.intp], acceptance_mrad: FloatArray, nodes_mrad: FloatArray
) -> Floats:
    """Return the count of equal mirror elements at the acceptance nodes, for each group."""
    position = np.interp(acceptance_mrad, nodes_mrad, np.arange(len(nodes_mrad)))
    return shared_histograms(group, position, np.ones(1), int(group.max()) + 1, len(nodes_mrad))


def shared_histograms(
    row: NDArray[np.intp], position: Floats, weight: Floats, row_count: int, node_count: int
) -> Floats:
    """Return each row's weight at the nodes, from positions that count in nodes."""
    width = node_count + 1  # the spare column takes the empty share of a value on the last node
    below = np.floor(position)
    upper_weight = (position - below) * weight
    index = below.astype(np.intp)
    index += row * width
    total = np.zeros(row_count * width, dtype=upper_weight.dtype)
    np.add.at(total, index.ravel(), (weight - upper_weight).ravel())
    np.add.at(total[1:], index.ravel(), upper_weight.ravel())
    return total.reshape(row_count, width)[:, :node_count]


def interpolation_matrix(at: FloatArray, knots: FloatArray, *, extend: bool = False) -> FloatArray:
    """Return M such that M @ values is linear between the knots, and held or extended outside."""
    if len(knots) == 1:
        return np.ones((len(at), 1))
    below = np.searchsorted(knots[1:-1], at)
    part = (at - knots[below]) / (knots[below + 1] - knots[below])
    if not extend:
        part = part.clip(0, 1)
    matrix = np.zeros((len(at), len(knots)))
    rows = np.arange(len(at))
    matrix[rows, below] = 1 - part
    matrix[rows, below + 1] = part
    return matrix
