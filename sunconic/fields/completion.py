"""The completion of scattered measurements to a full grid of angles.

The points of one acceptance angle form a curve over incidence. The fullest curve sets the angular
trend. A sparser one takes the trend of the curves completed before it, shifted to pass through its
own points. On a full grid nothing is left to fill, and every step is linear in the values.
"""

from typing import NamedTuple

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.binning import interpolation_matrix

SAME_INCIDENCE_DEG = 5.0
"""Curves that come this close are compared as if they overlapped, as with 8 and 10 degrees."""
CUSTOMARY_ACCEPTANCE_MRAD = 12.5


class Curve(NamedTuple):
    acceptance_mrad: float
    incidence_deg: FloatArray
    value: FloatArray

    def at(self, incidence_deg: FloatArray) -> FloatArray:
        return np.interp(incidence_deg, self.incidence_deg, self.value)


def curves_fullest_first(
    incidence_deg: FloatArray, acceptance_mrad: FloatArray, value: FloatArray
) -> list[Curve]:
    """Return one curve for each acceptance angle, the fullest first.

    The points must be distinct and in order of incidence.
    """
    curves = [
        Curve(float(phi), incidence_deg[acceptance_mrad == phi], value[acceptance_mrad == phi])
        for phi in np.unique(acceptance_mrad)
    ]
    return sorted(
        curves,
        key=lambda curve: (
            -np.ptp(curve.incidence_deg),
            -len(curve.incidence_deg),
            curve.incidence_deg[0],
            abs(curve.acceptance_mrad - CUSTOMARY_ACCEPTANCE_MRAD),
        ),
    )


def completed_grid(curves: list[Curve], incidence_deg: FloatArray) -> FloatArray:
    """Return the full grid: a row per incidence angle, a column per ascending acceptance angle."""
    trend, *sparser = curves
    for curve in sparser:
        trend = _lengthened(trend, curve)
    done = {trend.acceptance_mrad: trend.at(incidence_deg)}
    for curve in sparser:
        knots = sorted(done)
        shares = interpolation_matrix(np.array([curve.acceptance_mrad]), np.array(knots))[0]
        guide = shares @ np.array([done[phi] for phi in knots])
        offset = curve.value - np.interp(curve.incidence_deg, incidence_deg, guide)
        done[curve.acceptance_mrad] = guide + np.interp(incidence_deg, curve.incidence_deg, offset)
    return np.column_stack([done[phi] for phi in sorted(done)])


def _lengthened(trend: Curve, other: Curve) -> Curve:
    """Return the trend, continued beyond its ends by another curve.

    Where the two do not meet, nothing tells the effect of acceptance from that of incidence. Their
    difference then counts as one of incidence, so that a lone point shifts no other angle.
    """
    ends_deg = trend.incidence_deg[[0, -1]]
    gap_deg = np.abs(ends_deg - ends_deg.clip(*other.incidence_deg[[0, -1]]))
    low_shift, high_shift = np.where(
        gap_deg <= SAME_INCIDENCE_DEG, trend.at(ends_deg) - other.at(ends_deg), 0.0
    )
    low, high = other.incidence_deg < ends_deg[0], other.incidence_deg > ends_deg[1]
    return Curve(
        trend.acceptance_mrad,
        np.concatenate([other.incidence_deg[low], trend.incidence_deg, other.incidence_deg[high]]),
        np.concatenate([other.value[low] + low_shift, trend.value, other.value[high] + high_shift]),
    )
