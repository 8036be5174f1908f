"""The `robust` consensus: a random-effects model in which any lab may have made a gross error.

With m the median of the labs' uncertainties, and v_i = u_i^2 + tau^2:

    x_i ~ 0.9 Normal(mu, v_i) + 0.1 Cauchy(mu, sqrt(v_i + (10 m)^2))

mu has a flat prior, and tau a half-Cauchy one. The posterior is summed over a grid that moves
smoothly with the labs' values, so the result has no random numbers and no jumps.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.interlab import estimators
from sunconic.interlab.estimators import ConsensusEstimate
from sunconic.interlab.values import LabValue

GROSS_ERROR_SHARE = 0.1
GROSS_ERROR_SCALE = 10.0
"""The scale of a gross error, in units of m.

Its tail is Cauchy's: under a normal one, a single lab that measured the wrong sample would be
taken for a large tau, and would drag the value as it drags a plain mean.
"""
TAU_SCALE = 0.85
"""The scale of tau's prior, in units of m. A larger one widens the interval of labs that agree."""

_REACH = 100.0  # times the labs' range; the posterior of two labs has 1e-4 of its weight beyond
_MU_STEP, _TAU_STEP = 0.07, 0.25  # in the argument of a sinh: even near zero, geometric beyond
_MOST_STEPS = 400  # bounds the work for absurd values
_NEGLIGIBLE = -300.0  # an exponent; lower ones underflow, which is slow


@dataclass(frozen=True, eq=False)
class Posterior:
    """What two or more labs' values say of the true value mu.

    Attributes
    ----------
    x, u : numpy.ndarray
        The labs' values and standard uncertainties.
    scale : float
        m, the uncertainty that is usual among these labs.
    """

    x: FloatArray
    u: FloatArray
    scale: float

    @cached_property
    def estimate(self) -> ConsensusEstimate:
        """The median of mu, a quarter of the 95 % interval around it, and the median of tau."""
        return self._summary(self._joint)

    def without(self, place: int) -> ConsensusEstimate:
        """Return the estimate of all labs but one, under the same m."""
        return self._summary(self._joint - self._log_likelihoods[place])

    @cached_property
    def _origin(self) -> float:
        return float(np.median(self.x))

    @cached_property
    def _standardised(self) -> tuple[FloatArray, FloatArray]:
        """The values about their median, and the uncertainties, both in units of m."""
        return (self.x - self._origin) / self.scale, self.u / self.scale

    @cached_property
    def _reach(self) -> float:
        x, u = self._standardised
        return _REACH * float(np.ptp(x) + u.max())

    @cached_property
    def _mu(self) -> FloatArray:
        """Nodes that crowd around every lab's value, and thin out between and beyond."""
        x, u = self._standardised
        finest = 0.25
        step, count = _steps(self._reach / finest, _MU_STEP)
        offsets = np.sinh(step * np.arange(-count, count + 1))
        around_each = x[:, None] + np.clip(u, finest, 1)[:, None] * offsets
        # One node for every p of them, so that more labs do not make a longer grid.
        return np.asarray(np.median(np.sort(around_each, axis=None).reshape(-1, x.size), axis=1))

    @cached_property
    def _tau_edges(self) -> FloatArray:
        step, count = _steps(2 * self._reach, _TAU_STEP)
        return np.sinh(step * np.arange(count + 1)) / 2

    @cached_property
    def _tau(self) -> FloatArray:
        edges = np.arcsinh(2 * self._tau_edges)
        return np.sinh((edges[1:] + edges[:-1]) / 2) / 2

    @cached_property
    def _log_likelihoods(self) -> list[FloatArray]:
        """Each lab's log-likelihood, with tau along the rows and mu along the columns."""
        return [
            _log_likelihood((x - self._mu) ** 2, u**2 + self._tau[:, None] ** 2)
            for x, u in zip(*self._standardised, strict=True)
        ]

    @cached_property
    def _joint(self) -> FloatArray:
        """The logarithm of the posterior, as a density in mu and a weight in tau."""
        prior = np.diff(self._tau_edges) / (1 + (self._tau / TAU_SCALE) ** 2)
        return np.asarray(sum(self._log_likelihoods, np.log(prior)[:, None]))

    def _summary(self, joint: FloatArray) -> ConsensusEstimate:
        weights, mu = np.exp(np.maximum(joint - joint.max(), _NEGLIGIBLE)), self._mu
        density = weights.sum(axis=0)
        below = _running_share((density[1:] + density[:-1]) * np.diff(mu))
        median = float(np.interp(0.5, below, mu))
        radii = np.sort(np.abs(mu - median))
        within = np.interp(median + radii, mu, below) - np.interp(median - radii, mu, below)
        half_width = float(np.interp(0.95, within, radii))
        tau = float(np.interp(0.5, _running_share(weights @ np.gradient(mu)), self._tau_edges))
        value = self._origin + self.scale * median
        return ConsensusEstimate(value, self.scale * half_width / 2, self.scale * tau, 2.0)


def posterior_of(values: Sequence[LabValue]) -> Posterior | None:
    """Return the posterior of two or more labs, or None if none of them states an uncertainty.

    A lab that states none takes the largest that is stated. The models' errors are taken to be one
    and the same error, so each model's variance s_i^2 becomes s_i sum(s): the mean of k such
    values is then as uncertain as one of them.
    """
    stated = [value.measurement_uncertainty for value in values]
    known = [u for u in stated if u is not None]
    if not known:
        return None
    own = np.array([u or max(known) for u in stated])
    shared = np.array([value.model_uncertainty for value in values])
    x = np.array([value.value for value in values])
    return Posterior(x, np.sqrt(own**2 + shared * shared.sum()), float(np.median(own)))


def median_of_few(values: Sequence[LabValue]) -> ConsensusEstimate:
    """Return the median of labs that state no uncertainty, with a k = 2 interval of 95 %.

    That interval is Student's t times 1.25 s* / sqrt(p), with s* from Algorithm A: the median
    absolute deviation of three or four values is too often near zero.
    """
    x = np.array([value.value for value in values])
    found = estimators.algorithm_a(x)
    shared = float(np.mean([value.model_uncertainty for value in values]))
    uncertainty = math.hypot(found.standard_uncertainty * found.coverage_factor / 2, shared)
    return ConsensusEstimate(float(np.median(x)), uncertainty, found.spread, 2.0)


def _log_likelihood(squared_distance: FloatArray, variance: FloatArray) -> FloatArray:
    normal = np.exp(np.maximum(-squared_distance / (2 * variance), _NEGLIGIBLE))
    normal *= (1 - GROSS_ERROR_SHARE) / np.sqrt(2 * np.pi * variance)
    wide = variance + GROSS_ERROR_SCALE**2
    gross = GROSS_ERROR_SHARE / np.pi * np.sqrt(wide) / (wide + squared_distance)
    return np.asarray(np.log(normal + gross))


def _steps(reach: float, step: float) -> tuple[float, int]:
    """Return the step and the number of steps with which sinh gets from 0 to `reach`."""
    step = max(step, math.asinh(reach) / _MOST_STEPS)
    return step, math.ceil(math.asinh(reach) / step)


def _running_share(parts: FloatArray) -> FloatArray:
    total = np.concatenate([[0.0], np.cumsum(parts)])
    return np.asarray(total / total[-1])
