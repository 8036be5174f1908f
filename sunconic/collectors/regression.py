"""Least squares with no implied constant, and diagnoses of collinear terms and shared errors."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray

CONFIDENCE = 0.95
_BY_CHANCE = 0.01


@dataclass(frozen=True)
class Coefficient:
    """A coefficient fitted by least squares, with its uncertainty.

    Attributes
    ----------
    value : float
        The fitted value.
    standard_uncertainty : float or None
        Its standard uncertainty (k = 1) in the same unit, from the scatter about the fit. None if
        the fit has no more points than parameters.
    degrees_of_freedom : float
        The degrees of freedom of that uncertainty: the fit's points minus its parameters, or the
        days minus one where it comes from leaving out each day of a collector's log.

    Examples
    --------
    >>> import sunconic
    >>> b0 = sunconic.fit_modifier([0, 30, 45, 60], [0.0850, 0.0880, 0.0931, 0.1046]).b0
    >>> round(b0.value, 4), b0.degrees_of_freedom, b0.may_be_zero
    (0.0214, 2, False)
    """

    value: float
    standard_uncertainty: float | None
    degrees_of_freedom: float

    @property
    def interval(self) -> tuple[float, float] | None:
        """Student's 95 % confidence interval as (low, high), or None without an uncertainty."""
        if self.standard_uncertainty is None:
            return None
        from scipy.special import stdtrit

        factor = float(stdtrit(self.degrees_of_freedom, (1 + CONFIDENCE) / 2))
        half_width = factor * self.standard_uncertainty
        return self.value - half_width, self.value + half_width

    @property
    def may_be_zero(self) -> bool:
        """Whether zero lies inside the 95 % interval. False if there is no interval."""
        interval = self.interval
        return interval is not None and interval[0] < 0 < interval[1]

    def as_dict(self) -> dict[str, Any]:
        """Return the fields and `interval` as plain values for JSON."""
        return asdict(self) | {"interval": self.interval and list(self.interval)}


@dataclass(frozen=True)
class Regression:
    names: tuple[str, ...]
    coefficients: FloatArray
    covariance: FloatArray | None
    fitted: FloatArray
    degrees_of_freedom: int
    r_squared: float
    """R^2 about the mean of the observations, whether or not the model has a constant."""
    rms: float

    def coefficient(self, name: str) -> Coefficient:
        return self._estimate(self._value(name), {name: 1.0})

    def ratio(self, numerator: str, denominator: str) -> Coefficient:
        """The quotient of two coefficients, with their covariance propagated to first order."""
        top, bottom = self._value(numerator), self._value(denominator)
        return self._estimate(top / bottom, {numerator: 1 / bottom, denominator: -top / bottom**2})

    def _value(self, name: str) -> float:
        return float(self.coefficients[self.names.index(name)])

    def _estimate(self, value: float, derivatives: Mapping[str, float]) -> Coefficient:
        if self.covariance is None:
            return Coefficient(value, None, 0)
        gradient = np.array([derivatives.get(name, 0.0) for name in self.names])
        variance = max(float(gradient @ self.covariance @ gradient), 0.0)
        return Coefficient(value, variance**0.5, self.degrees_of_freedom)


def regress(terms: Mapping[str, FloatArray], observed: FloatArray) -> Regression:
    """Fit `observed` as a weighted sum of `terms`, which must be linearly independent."""
    design, lengths = _unit_columns(terms)
    inverse = np.linalg.pinv(design) / lengths[:, None]
    coefficients = inverse @ observed
    fitted = design @ (coefficients * lengths)
    residual_squares = float(np.sum((observed - fitted) ** 2))
    total_squares = float(np.sum((observed - observed.mean()) ** 2))
    spare = len(observed) - len(terms)
    return Regression(
        names=tuple(terms),
        coefficients=coefficients,
        covariance=inverse @ inverse.T * residual_squares / spare if spare else None,
        fitted=fitted,
        degrees_of_freedom=spare,
        r_squared=1 - residual_squares / total_squares if np.ptp(observed) else 1.0,
        rms=(residual_squares / len(observed)) ** 0.5,
    )


def jackknife(
    terms: Mapping[str, FloatArray], observed: FloatArray, groups: np.ndarray
) -> Regression:
    """Fit as `regress` does, but take the covariance from leaving out each group in turn.

    It allows for errors of any size and correlation within a group. `groups` labels each point.
    """
    model = regress(terms, observed)
    design, lengths = _unit_columns(terms)
    residuals = observed - model.fitted
    others = (groups != label for label in np.unique(groups))
    shifts = np.array([np.linalg.lstsq(design[kept], residuals[kept])[0] for kept in others])
    shifts /= lengths
    spare = len(shifts) - 1
    covariance = shifts.T @ shifts * spare / len(shifts)
    return replace(model, covariance=covariance, degrees_of_freedom=spare)


def shares_errors(
    terms: Mapping[str, FloatArray], observed: FloatArray, groups: np.ndarray
) -> bool:
    """Return whether neighbouring points, or those of a group, err alike beyond chance.

    The tests are on the residuals' correlation at lag 1, and Fisher's on an offset for each group.
    """
    from scipy.special import fdtrc, ndtr

    model = regress(terms, observed)
    residuals = observed - model.fitted
    if model.rms <= 1e-9 * np.abs(observed).max():  # only rounding is left
        return False
    squares = residuals @ residuals
    lag_score = residuals[1:] @ residuals[:-1] / squares * len(observed) ** 0.5
    _, group, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    *within, rest = (
        column - (np.bincount(group, column) / sizes)[group]
        for column in (*_unit_columns(terms)[0].T, residuals)
    )
    design = np.column_stack(within)
    solution, _, rank, _ = np.linalg.lstsq(design, rest, rcond=1e-10)
    left = np.sum((rest - design @ solution) ** 2)
    spare = len(observed) - len(sizes) - rank
    added = model.degrees_of_freedom - spare
    chances = [2 * ndtr(-abs(lag_score))]
    if min(spare, added, left) > 0:
        chances.append(fdtrc(added, spare, (squares - left) / added / (left / spare)))
    return bool(min(chances) < _BY_CHANCE)


def entangled(terms: Mapping[str, FloatArray], condition_index: float) -> list[str]:
    """Return the terms that are nearly a combination of other terms, or zero throughout.

    These are Belsley's variance proportions: a term is named if most of its coefficient's variance
    comes from directions whose singular value is `condition_index` times below the largest.
    """
    _, singular, directions = np.linalg.svd(_unit_columns(terms)[0], full_matrices=False)
    singular = np.maximum(singular, 1e-10)  # keeps rounding error from naming an unrelated term
    variance = (directions / singular[:, None]) ** 2
    weak = singular * condition_index < max(singular[0], 1.0)
    share = variance[weak].sum(axis=0) / variance.sum(axis=0)
    return [name for name, part in zip(terms, share, strict=True) if part > 0.5]


def _unit_columns(terms: Mapping[str, FloatArray]) -> tuple[FloatArray, FloatArray]:
    design = np.column_stack(list(terms.values()))
    lengths = np.linalg.norm(design, axis=0)
    lengths[lengths == 0] = 1
    return design / lengths, lengths


Estimate = Coefficient  # its name in 0.1.0
