"""Estimators of a consensus from the values x, and standard uncertainties u, of p >= 2 labs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from sunconic.arrays import FloatArray

NORMAL_95 = float(special.ndtri(0.975))


@dataclass(frozen=True)
class ConsensusEstimate:
    """One estimator's consensus of the values of p labs, such as `Comparison.algorithm_a`.

    Attributes
    ----------
    value : float
        The consensus value, in the unit of the labs' values.
    standard_uncertainty : float
        Its standard uncertainty (k = 1), in the same unit. For Algorithm A, 1.25 s* / sqrt(p).
    spread : float
        The robust standard deviation s* for Algorithm A and the median. For the weighted means,
        tau: the standard deviation between labs beyond their stated uncertainties.
    coverage_factor : float
        The factor on `standard_uncertainty` that gives a 95 % interval. For Algorithm A,
        Student's t on p - 1 degrees of freedom.

    Examples
    --------
    No value is clipped here, so s* is 1.134 times the standard deviation, sqrt(6):

    >>> import sunconic
    >>> labs = [sunconic.LabValue(f"L{value}", value) for value in range(91, 99)]
    >>> estimate = sunconic.compare(labs).algorithm_a
    >>> round(estimate.value, 6), round(estimate.spread, 3)
    (94.5, 2.778)
    """

    value: float
    standard_uncertainty: float
    spread: float
    coverage_factor: float


@dataclass(frozen=True)
class ChiSquared:
    """The chi-squared test of whether p labs agree within their stated uncertainties.

    Attributes
    ----------
    statistic : float
        Q = sum((x - m)^2 / u^2), for the labs' values x, their standard uncertainties u and
        their weighted mean m.
    degrees_of_freedom : int
        p - 1.
    p_value : float
        The probability of a Q at least this large if the labs agree. Below 0.05 they are taken
        to disagree.
    birge_ratio : float
        sqrt(Q / (p - 1)), which is near 1 if the labs scatter as much as they state.

    Examples
    --------
    Q = 1 + 0 + 1, and on two degrees of freedom the p-value is exp(-Q / 2):

    >>> import sunconic
    >>> labs = [sunconic.LabValue(f"L{value}", value, 1.0) for value in (93, 94, 95)]
    >>> test = sunconic.compare(labs).chi_squared
    >>> round(test.statistic, 6), round(test.p_value, 4), round(test.birge_ratio, 6)
    (2.0, 0.3679, 1.0)
    """

    statistic: float
    degrees_of_freedom: int
    p_value: float
    birge_ratio: float


def weighted_mean(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """Return the weighted mean m = sum(w x) / sum(w), with w = 1 / u^2 and u_m^2 = 1 / sum(w)."""
    return _random_effects(x, u, 0.0, NORMAL_95)


def chi_squared(x: FloatArray, u: FloatArray) -> ChiSquared:
    """Test Q = sum(w (x - m)^2) against chi-squared on p - 1 degrees of freedom.

    The Birge ratio is sqrt(Q / (p - 1)).
    """
    q, freedom = _q(x, u**2), len(x) - 1
    return ChiSquared(q, freedom, float(special.chdtrc(freedom, q)), math.sqrt(q / freedom))


def dersimonian_laird(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """Return the random-effects mean of DerSimonian and Laird (1986).

    tau^2 = max(0, (Q - p + 1) / (sum(w) - sum(w^2) / sum(w))).
    """
    w = u**-2
    # The same denominator as a sum over pairs, which does not cancel when one lab dominates.
    denominator = 2 * (w[1:] @ np.cumsum(w)[:-1]) / w.sum()
    tau_squared = max(0.0, (_q(x, u**2) - len(x) + 1) / denominator)
    return _random_effects(x, u, math.sqrt(tau_squared), NORMAL_95)


def paule_mandel(x: FloatArray, u: FloatArray) -> ConsensusEstimate:
    """Return the random-effects mean of Paule and Mandel (1982).

    Its tau >= 0 is that at which Q = p - 1, with w = 1 / (u^2 + tau^2).
    """

    def excess(tau: float) -> float:
        return _q(x, u**2 + tau**2) - (len(x) - 1)

    tau = 0.0
    if excess(0.0) > 0:
        from scipy.optimize import brentq

        upper = 2 * float(np.std(x, ddof=1))
        tau = brentq(excess, 0.0, upper, xtol=upper * 1e-14)
    return _random_effects(x, u, tau, _student_95(len(x)))


def median(x: FloatArray) -> ConsensusEstimate:
    """Return the median, with s* = MADe and u = 1.25 s* / sqrt(p). ISO 13528, C.2.

    Where more than half the values tie MADe is 0; nIQR, and then the plain deviation, stands in.
    """
    spread = scaled_mad(x) or normalised_iqr(x) or standard_deviation(x)
    return _robust(float(np.median(x)), spread, len(x))


def algorithm_a(x: FloatArray) -> ConsensusEstimate:
    """Return the robust mean of Algorithm A. ISO 13528, C.3.

    Clip x to x* +- 1.5 s*, take x* = mean and s* = 1.134 sd, and repeat.
    """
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
    """Return the scaled median absolute deviation, MADe = 1.483 median(|x - median(x)|)."""
    return 1.483 * float(np.median(np.abs(x - np.median(x))))


def normalised_iqr(x: FloatArray) -> float:
    """Return the normalised interquartile range, nIQR = 0.7413 (Q3 - Q1)."""
    lower, upper = np.quantile(x, [0.25, 0.75])
    return 0.7413 * float(upper - lower)


def standard_deviation(x: FloatArray) -> float:
    """Return the sample standard deviation.

    It is exactly 0 for equal values, whose mean in floating point can differ from them.
    """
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
