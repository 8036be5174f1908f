"""The propagation of noise and stated uncertainties to a fit's unknowns.

The weights of a fit are solar, not statistical, and its grid is finer than most scans. The usual
covariance from the curvature would be far too small, so each measured point is followed instead.
"""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics.problem import Problem, slopes
from sunconic.optics.sampling import gather

# The share of a stated variance that all of an instrument's scans have in common.
_SHARED_VARIANCE = 0.5


@dataclass(frozen=True, eq=False)
class Propagation:
    noise: FloatArray
    """The covariance from the scatter of the residuals."""
    noise_freedom: FloatArray
    """Each unknown's degrees of freedom in `noise`."""
    near_specular: FloatArray
    """The covariance from the stated uncertainties of the near-specular scans."""
    hemispherical_shift: FloatArray
    """The unknowns' shift when the hemispherical spectrum is one standard uncertainty higher."""
    pulls: list[FloatArray]
    """For each scan, d(unknown) / d(measured value), with an unknown in each row."""

    def spread(self, unknown: int) -> tuple[float, float] | None:
        """Return an unknown's standard uncertainty and 95 % half-width.

        Return None if no uncertainty was stated and the residuals have no degree of freedom.
        """
        from scipy.special import stdtrit

        noise, freedom = self.noise[unknown, unknown], self.noise_freedom[unknown]
        stated = self.near_specular[unknown, unknown] + self.hemispherical_shift[unknown] ** 2
        if not freedom and not stated:
            return None
        # Welch-Satterthwaite, with the stated part known exactly.
        effective = freedom * ((noise + stated) / noise) ** 2 if noise > 1e-12 * stated else np.inf
        uncertainty = float(np.sqrt(noise + stated))
        return uncertainty, uncertainty * float(stdtrit(effective, 0.975))


def propagate(problem: Problem, x: FloatArray) -> Propagation:
    observations, scatter = problem.observations, problem.scatter(x)
    ends = np.cumsum([each.weights.size for each in observations])[:-1]
    pulls = np.split(_pull_of_each_point(problem, x), ends, axis=1)
    by_scan = np.zeros((len(observations), x.size))
    hemispherical_shift = np.zeros(x.size)
    for row, each, pull in zip(by_scan, observations, pulls, strict=True):
        row += pull.sum(axis=1) * (each.scan.standard_uncertainty or 0)
        stated = each.geometry.source.standard_uncertainty or 0
        hemispherical_shift -= pull @ scatter.share(each.geometry) * stated
    together = by_scan.sum(axis=0)
    near_specular = _SHARED_VARIANCE * np.outer(together, together)
    near_specular += (1 - _SHARED_VARIANCE) * by_scan.T @ by_scan
    return Propagation(*_noise(problem, x, pulls), near_specular, hemispherical_shift, pulls)


def _pull_of_each_point(problem: Problem, x: FloatArray) -> FloatArray:
    """Return d(unknown) / d(measured value), with an unknown in each row."""
    root_weights = np.sqrt(problem.weights)
    jacobian = -slopes(problem.residuals, x) * root_weights
    norms = np.linalg.norm(jacobian, axis=1, keepdims=True).clip(min=1e-12)
    return np.linalg.pinv((jacobian / norms).T, rtol=1e-9) / norms * root_weights


def _noise(
    problem: Problem, x: FloatArray, pulls: list[FloatArray]
) -> tuple[FloatArray, FloatArray]:
    scatter = problem.scatter(x)
    own_nm = [each.own_geometry.wavelength_nm for each in problem.observations]
    residuals = np.concatenate([each.own_residuals(scatter) for each in problem.observations])
    own_pulls = np.hstack(
        [
            [gather(row, each.geometry.wavelength_nm, wavelength_nm) for row in pull]
            for each, pull, wavelength_nm in zip(problem.observations, pulls, own_nm, strict=True)
        ]
    )
    spare = residuals.size - x.size
    if spare <= 0:
        return np.zeros((x.size, x.size)), np.zeros(x.size)
    if all(each.discrete for each in problem.observations):
        # Too few points for a noise level at each wavelength, so they share one.
        return own_pulls @ own_pulls.T * (residuals @ residuals) / spare, np.full(x.size, spare)
    # A sandwich estimate. Scans share the hemispherical spectrum's noise at each wavelength.
    _, cluster = np.unique(np.concatenate(own_nm).round(), return_inverse=True)
    moves = np.array([np.bincount(cluster, row * residuals) for row in own_pulls])
    leverage = np.array([np.bincount(cluster, row**2) for row in own_pulls])
    freedom = leverage.sum(axis=1) ** 2 / (leverage**2).sum(axis=1).clip(min=1e-300)
    return moves @ moves.T * residuals.size / spare, freedom.clip(min=1)
