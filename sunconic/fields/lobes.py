"""How a mirror's reflectance changes with acceptance angle, as far as measurements tell.

Scatter is taken as a sum of round Gaussian lobes and a haze. The loss at any angle is linear in
their strengths, so measured ratios give a normal distribution of them. How strong the lobes are on
the whole, whether narrow or broad ones lead, and how noisy the labs are, is not known: the
distributions for a grid of such cases are mixed by how well each explains the measurements.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.checks import require_between
from sunconic.fields.interception import CONES_MRAD, ideal
from sunconic.optics.divergence import gaussians_within
from sunconic.optics.scan import SUN_MRAD

BRIGHTEST_MIRROR = 0.96
"""The hemispherical reflectance that no solar mirror is taken to pass, unless it is measured to."""
UNSTATED_UNCERTAINTY = 0.0035  # as the labs of Sutter et al. (2019) stated

_WIDTHS_MRAD = np.geomspace(1, 400, 14)
_CORE_MRAD = 2.6
_STRENGTHS = np.geomspace(3e-4, 0.5, 12)  # the loss at the customary 15 mrad
# Each with its prior weight. A tilt t makes a lobe's strength go as its width to the power of -t.
_TILTS = {-1.0: 0.3, -0.3: 0.2, 0.3: 0.2, 0.9: 0.17, 1.5: 0.13}
_CORE_STRENGTHS = {0.0: 0.99, 0.5: 0.01}  # of lobes so narrow that wide cones show nothing of them
_NOISES = {0.05: 0.08, 0.2: 0.22, 0.6: 0.5, 1.5: 0.15, 4.0: 0.05}  # over the stated uncertainty
_SPREAD = 1.2  # of a lobe's strength, over its mean
_GROWTH = (0.6, 0.25)  # of the loss up to 60 degrees: a linear and a square term
_APERTURE_ERROR = 0.05  # of a lab's change between cones
_ABSORPTION_AT_60_DEG = 0.015
_LARGEST_EXCESS = 0.015  # of a cone over the sphere: three times what two instruments differ by
_LEAST_NOISE = 1e-4
_DARKEST = 0.01
_ALIKE_DEG = 0.5
_MOST_CONES = 24


@dataclass(frozen=True, order=True)
class Cone:
    """One lab's solar-weighted sun-conic reflectance at the angles at which it measured.

    Only its ratios to that lab's other cones at the same incidence angle are used. The standard
    uncertainty is without the model's part.
    """

    lab: str
    incidence_deg: float
    acceptance_mrad: float
    value: float
    standard_uncertainty: float | None = None
    model_uncertainty: float = 0.0


@dataclass(frozen=True)
class HemisphericalValue:
    """A mirror's solar-weighted hemispherical reflectance: the limit for a wide acceptance angle.

    Parameters
    ----------
    incidence_deg : float
        Incidence angle in degrees, from 0 to 90.
    value : float
        The reflectance as a fraction.
    standard_uncertainty : float, optional
        Its standard uncertainty (k = 1), as a fraction. By default 0.0035.

    Raises
    ------
    InputError
        If a number is outside its range.

    Examples
    --------
    >>> import sunconic
    >>> sphere = sunconic.HemisphericalValue(8, 0.89)
    >>> table = sunconic.ReflectanceTable([10, 60], [0.84, 0.83], 15, hemispherical=[sphere])
    >>> table.hemispherical[0].value
    0.89
    """

    incidence_deg: float
    value: float
    standard_uncertainty: float | None = None

    def __post_init__(self) -> None:
        require_between("incidence angle", self.incidence_deg, 0, 90, "degrees")
        require_between("hemispherical reflectance", self.value, -0.05, 1.1, "as a fraction")
        require_between("uncertainty", self.standard_uncertainty or 0, 0, 1, "as a fraction")


@dataclass(frozen=True, eq=False)
class Lobes:
    """The mean and the covariance of the lobes' strengths, and of their growth with incidence."""

    mean: FloatArray
    covariance: FloatArray

    def loss(self, incidence_deg: float, acceptance_mrad: FloatArray) -> FloatArray:
        """Return -ln(sun-conic / hemispherical) at ascending acceptance angles. It never rises."""
        loss = loss_terms(incidence_deg, acceptance_mrad) @ self.mean
        return np.maximum.accumulate(loss[::-1].clip(0))[::-1]

    def uncertainty(self, terms: FloatArray) -> FloatArray:
        """Return the standard uncertainty of each row of `loss_terms`, or of sums of them."""
        return np.sqrt(((terms @ self.covariance) * terms).sum(axis=1).clip(0))


@dataclass(frozen=True, eq=False)
class _Evidence:
    """Measured sums of losses. Their errors have a known part, and one of unknown size."""

    terms: FloatArray
    value: FloatArray
    known: FloatArray
    noise: FloatArray | float = 0.0


def loss_terms(incidence_deg: float, acceptance_mrad: FloatArray) -> FloatArray:
    """Return the loss at each acceptance angle (rows) for a unit of each of the `Lobes.mean`."""
    at, knots = np.log(acceptance_mrad), np.log(CONES_MRAD)
    outside = np.array([np.interp(at, knots, lobe) for lobe in _outside().T]).T
    return np.hstack([outside * _slant(incidence_deg) ** power for power in range(3)])


def series_of(cones: Iterable[Cone]) -> list[list[Cone]]:
    """Return each lab's cones at each incidence angle, where it has two or more."""
    groups: list[list[Cone]] = []
    for cone in sorted(
        cones, key=lambda each: (each.lab, each.incidence_deg, each.acceptance_mrad)
    ):
        first = groups[-1][0] if groups else None
        if (
            first
            and first.lab == cone.lab
            and cone.incidence_deg - first.incidence_deg <= _ALIKE_DEG
        ):
            groups[-1].append(cone)
        else:
            groups.append([cone])
    by_cone = [sorted(each, key=lambda cone: cone.acceptance_mrad) for each in groups]
    return [each for each in by_cone if each[0].acceptance_mrad < each[-1].acceptance_mrad]


def possible_limits(
    limits: Iterable[HemisphericalValue], cones: Sequence[Cone]
) -> list[HemisphericalValue]:
    """Return the limits that do not lie clearly below the cone beside them."""
    return [
        limit
        for limit in limits
        if _cone_beside(limit, cones).value - limit.value <= _LARGEST_EXCESS
    ]


def fit_lobes(
    series: Sequence[Sequence[Cone]], beside: Sequence[Cone], limits: Sequence[HemisphericalValue]
) -> Lobes:
    """Return what the series' ratios and the hemispherical limits say of the lobes.

    Each limit is set against the widest of the cones `beside` that is nearest in incidence.
    """
    evidence = [*map(_ratios, series), _gaps(beside, limits)]
    prior_mean, prior_covariance, prior_weight = _prior()
    means, narrowings, scores = [], [], []
    for noise, noise_weight in _NOISES.items():
        terms, value, unexplained = _whitened(evidence, noise)
        shared = terms @ prior_covariance
        root = np.linalg.cholesky(shared @ terms.T + np.eye(len(terms)))
        misfit = (value - prior_mean @ terms.T)[..., None]
        solved = np.linalg.solve(root, np.concatenate([shared, misfit], axis=2))
        narrowing, surprise = solved[..., :-1], solved[..., -1:]
        means.append(prior_mean + (narrowing * surprise).sum(axis=1))
        narrowings.append(narrowing)
        deviance = (surprise[..., 0] ** 2 + 2 * np.log(root.diagonal(0, 1, 2))).sum(axis=1)
        scores.append(np.log(prior_weight * noise_weight) - (deviance + unexplained) / 2)
    weight = np.exp(scores - np.max(scores))
    weight /= weight.sum()
    mean = np.tensordot(weight, means)
    apart = (np.sqrt(weight)[..., None] * (means - mean)).reshape(-1, len(mean))
    learnt = (np.sqrt(weight)[..., None, None] * narrowings).reshape(-1, len(mean))
    before = np.tensordot(weight.sum(axis=0), prior_covariance, axes=1)
    covariance = before - learnt.T @ learnt + apart.T @ apart
    if not series and not limits:  # nothing tells of a loss, so a likely one is uncertainty alone
        return Lobes(np.zeros_like(mean), covariance + np.outer(mean, mean))
    return Lobes(mean, covariance)


def _ratios(series: Sequence[Cone]) -> _Evidence:
    """Return the loss of each cone of a series over that of the widest."""
    series = series[:: -(len(series) // -_MOST_CONES)]
    value = np.array([max(cone.value, _DARKEST) for cone in series])
    stated = np.array([cone.standard_uncertainty or UNSTATED_UNCERTAINTY for cone in series])
    of_model = np.array([cone.model_uncertainty for cone in series]) / value
    terms = loss_terms(series[0].incidence_deg, np.array([c.acceptance_mrad for c in series]))
    less_widest = np.hstack([np.eye(len(series) - 1), -np.ones((len(series) - 1, 1))])
    loss = -less_widest @ np.log(value)
    # A model errs alike at all cones of a series, in step with its uncertainty, and a little apart.
    shared = np.array([less_widest @ of_model, _APERTURE_ERROR * loss])
    apart = (less_widest * (_LEAST_NOISE**2 + (of_model / 5) ** 2)) @ less_widest.T
    noise = (less_widest * (stated / value) ** 2) @ less_widest.T
    return _Evidence(less_widest @ terms, loss, shared.T @ shared + apart, noise)


def _gaps(cones: Sequence[Cone], limits: Sequence[HemisphericalValue]) -> _Evidence:
    """Return the loss of a cone against each limit, or against one that any mirror obeys."""
    if not limits:
        top = max(cones, key=lambda cone: cone.value)
        room = max(BRIGHTEST_MIRROR - top.value, 0.01)
        likely = min(top.value + room / 2, 1.1)
        limits = [HemisphericalValue(top.incidence_deg, likely, room / 4)]
    rows = []
    for limit in limits:
        cone = _cone_beside(limit, cones)
        value = max(cone.value, _DARKEST)
        stated = [each.standard_uncertainty or UNSTATED_UNCERTAINTY for each in (cone, limit)]
        slant = _slant(cone.incidence_deg) - _slant(limit.incidence_deg)
        rows.append(
            (
                loss_terms(cone.incidence_deg, np.array([cone.acceptance_mrad]))[0],
                np.log(max(limit.value, _DARKEST) / value),
                math.hypot(*stated) / value,
                _ABSORPTION_AT_60_DEG * slant,
            )
        )
    terms, loss, uncertainty, absorption = map(np.array, zip(*rows, strict=True))
    # One sphere and one reference mirror err alike at all angles.
    known = (np.outer(uncertainty, uncertainty) + np.diag(uncertainty**2)) / 2
    return _Evidence(terms, loss, known + np.diag(absorption**2 + _LEAST_NOISE**2))


def _cone_beside(limit: HemisphericalValue, cones: Sequence[Cone]) -> Cone:
    return min(
        cones, key=lambda c: (abs(c.incidence_deg - limit.incidence_deg), -c.acceptance_mrad)
    )


def _whitened(evidence: Sequence[_Evidence], noise: float) -> tuple[FloatArray, FloatArray, float]:
    """Return as few terms and values as hold the evidence, with errors that are standard normal.

    The third result is the part of -2 ln(likelihood) that no choice of lobes changes.
    """
    terms, values, log_determinant = [], [], 0.0
    for each in evidence:
        root = np.linalg.cholesky(each.known + noise**2 * each.noise)
        terms.append(np.linalg.solve(root, each.terms))
        values.append(np.linalg.solve(root, each.value))
        log_determinant += 2 * np.log(root.diagonal()).sum()
    value = np.concatenate(values)
    basis, fewer = np.linalg.qr(np.vstack(terms))
    held = value @ basis
    return fewer, held, log_determinant + value @ value - held @ held


@cache
def _prior() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return each case's mean strengths, their covariance, and its weight."""
    at_15_mrad = loss_terms(0, np.array([15.0]))[0, : len(_WIDTHS_MRAD) + 1]
    is_core = np.append(_WIDTHS_MRAD < _CORE_MRAD, False)
    cases = []
    for strength, tilt, core in product(_STRENGTHS, _TILTS, _CORE_STRENGTHS):
        shape = np.append(_WIDTHS_MRAD**-tilt, 3 * _WIDTHS_MRAD[-1] ** -tilt)
        mean = np.minimum(strength * shape / (shape @ at_15_mrad), 1)
        own = np.diag((_SPREAD * mean) ** 2 + (core * is_core) ** 2)
        joint = np.outer(mean, mean)
        covariance = np.kron(np.diag([1, *np.square(_GROWTH) / 2]), own)
        covariance += np.kron(np.diag([0.1, *np.square(_GROWTH)]), joint)
        weight = _TILTS[tilt] * _CORE_STRENGTHS[core]
        cases.append((np.kron([1, 0, 0], mean), covariance, weight))
    means, covariances, weights = map(np.array, zip(*cases, strict=True))
    return means, covariances, weights


@cache
def _outside() -> FloatArray:
    """Return the share of each lobe, and of the haze, that each of `CONES_MRAD` misses."""
    inside = gaussians_within(CONES_MRAD, SUN_MRAD, _WIDTHS_MRAD) / ideal(CONES_MRAD)[:, None]
    return np.column_stack([1 - inside, np.ones(len(CONES_MRAD))])


def _slant(incidence_deg: float) -> float:
    """Return a measure of incidence that is 0 at the normal and 1 at 60 degrees."""
    return float(2 * (1 - np.cos(np.radians(incidence_deg))))
