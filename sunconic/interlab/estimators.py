"""Estimators of a consensus from the values x, and standard uncertainties u, of p >= 2 labs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from sunconic.arrays import FloatArray

NORMAL_95 = float(special.ndtri(0.975))


@dataclass(frozen=True)
class ConsensusEstimate:
    value: float
    standard_uncertainty: float
    spread: float
    """tau for the weighted estimators; a robust standard deviation for the others."""
    coverage_factor: float
    """For an interval of 95 %."""


@dataclass(frozen=True)
class ChiSquared:
    """Whether the labs agree within their stated uncertainties."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    birge_ratio: float


def weighted_mean(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """w = 1 / u^2, m = sum(w x) / sum(w) and u_m^2 = 1 / sum(w)."""
    return _random_effects(x, u, 0.0, NORMAL_95)


def chi_squared(x: FloatArray, u: FloatArray) -> ChiSquared:
    """Q = sum(w (x - m)^2) on p - 1 degrees of freedom, and the Birge ratio sqrt(Q / (p - 1))."""
    q, freedom = _q(x, u**2), len(x) - 1
    return ChiSquared(q, freedom, float(special.chdtrc(freedom, q)), math.sqrt(q / freedom))


def dersimonian_laird(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """tau^2 = max(0, (Q - p + 1) / (sum(w) - sum(w^2) / sum(w))). DerSimonian and Laird, 1986."""
    w = u**-2
    # The same denominator as a sum over pairs, which does not cancel when one lab dominates.
    denominator = 2 * (w[1:] @ np.cumsum(w)[:-1]) / w.sum()
    tau_squared = max(0.0, (_q(x, u**2) - len(x) + 1) / denominator)
    return _random_effects(x, u, math.sqrt(tau_squared), NORMAL_95)


def paule_mandel(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """The tau >= 0 at which Q = p - 1, with w = 1 / (u^2 + tau^2). Paule and Mandel, 1982."""

    def excess(tau: float) -> float:
        return _q(x, u**2 + tau**2) - (len(x) - 1)

    tau = 0.0
    if excess(0.0) > 0:
        from scipy.optimize import brentq

        upper = 2 * float(np.std(x, ddof=1))
        tau = brentq(excess, 0.0, upper, xtol=upper * 1e-14)
    return _random_effects(x, u, tau, _student_95(len(x)))


def median(x: FloatArray) -> ConsensusEstimate:
    """The median, with s* = MADe and u = 1.25 s* / sqrt(p). ISO 13528, C.2.

    Where more than half the values tie MADe is 0; nIQR, and then the plain deviation, stands in.
    """
    spread = scaled_mad(x) or normalised_iqr(x) or standard_deviation(x)
    return _robust(float(np.median(x)), spread, len(x))


def algorithm_a(x: FloatArray) -> ConsensusEstimate:
    """Clip x to x* +- 1.5 s*, take x* = mean and s* = 1.134 sd, and repeat. ISO 13528, C.3."""
    start = median(x)
    centred, centre, spread = x - start.value, 0.0, start.spread
    for _ in range(10_000):
        clipped = np.clip(centred, centre - 1.5 * spread, centre + 1.5 * spread)
        before = centre, spread
        centre, spread = float(clipped.mean()), 1.134 * float(clipped.std(ddof=1))
        if math.dist(before, (centre, spread)) <= 1e-12 * start.spread:
            break
    if spread < 1e-6 * start.spread:  # so many ties that s* shrinks without end
        return start
    return _robust(start.value + centre, spread, len(x))


def scaled_mad(x: FloatArray) -> float:
    """MADe = 1.483 median(|x - median(x)|)."""
    return 1.483 * float(np.median(np.abs(x - np.median(x))))


def normalised_iqr(x: FloatArray) -> float:
    """nIQR = 0.7413 (Q3 - Q1)."""
    lower, upper = np.quantile(x, [0.25, 0.75])
    return 0.7413 * float(upper - lower)


def standard_deviation(x: FloatArray) -> float:
    """Exactly 0 for equal values, whose mean in floating point can differ from them."""
    return float(np.std(x - x[0], ddof=1))


def _q(x: FloatArray, variance: FloatArray) -> float:
    w = 1 / variance
    return float(w @ (x - w @ x / w.sum()) ** 2)


def _random_effects(
    x: FloatArray, u: FloatArray, tau: float, coverage_factor: float
) -> ConsensusEstimate:
    w = 1 / (u**2 + tau**2)
    mean = x[0] + w @ (x - x[0]) / w.sum()
    return ConsensusEstimate(float(mean), float(w.sum() ** -0.5), float(tau), coverage_factor)


def _robust(value: float, spread: float, labs: int) -> ConsensusEstimate:
    return ConsensusEstimate(value, 1.25 * spread / math.sqrt(labs), spread, _student_95(labs))


def _student_95(labs: int) -> float:
    return float(special.stdtrit(labs - 1, 0.975))


Estimate = ConsensusEstimate  # its name in 0.1.0
