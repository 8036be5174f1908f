"""The rival causes of loss, each weighted by how well it explains a mirror's near-specular scans.

A rival is a cause or a mixture of causes, at some strength. Its weight is its likelihood, which
allows for the instruments' offsets and noise, for the rival stacks, and for a smooth departure from
its own law. All of those are Gaussian, so nothing is iterated, and no rival is ever dropped.
"""

import math
from collections.abc import Sequence

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics.bands import Bands, Reading
from sunconic.optics.causes import mixed
from sunconic.optics.spread import Spread

# The least errors that are allowed for, whatever is stated, as standard uncertainties.
_SHARED_OFFSET = 0.003  # between the sphere and the reflectometer
_OWN_OFFSET = 0.0015  # of each setting
_NOISE = 0.001  # of each band
_OFFSET_REACH = 3.0  # in standard uncertainties

_DEPARTURE = 0.15  # of a real loss from its rival's law, as a share of that loss
_UNEVEN = 0.3  # a further departure from one band to the next, as a share of that one
_DEPARTURE_SCALES = np.array([1.0, 0.8, 0.7])  # over which it changes, in `Bands.places`

# Strengths are as likely in one decade as in the next, between these two optical depths.
_FAINT, _STRONG = 0.002, 0.3
_STRENGTHS = 7  # tried for each rival
_MARGIN_ON_LOSS = 1.1  # how far a rival's loss may exceed the measured one
_UNSEEN = 0.0002  # a depth that a reading of no loss still leaves open


class Rivals:
    """The rivals, weighted by one or more readings of a mirror."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        self.readings = readings
        self._places = np.hstack([each.bands.places for each in readings])
        self._depths = np.hstack([each.bands.depths for each in readings])
        self._measured = np.hstack([each.measured for each in readings])
        self._depth = np.hstack([each.depth for each in readings])
        self._stack_errors = np.hstack([each.bands.stack_errors for each in readings])
        self._errors = _offsets(readings) / np.outer(self._measured, self._measured)
        self._errors += self._stack_errors.T @ self._stack_errors
        self._noise = np.hypot(_NOISE, np.hstack([each.fringes for each in readings]))
        self._errors += np.diag((self._noise / self._measured) ** 2)
        # A first fit scales the departures, since scaled by the data they would explain small
        # losses away. A loss beyond any offset may depart from the start: otherwise, if its shape
        # is no rival's, it would be put down to a huge offset.
        beyond_offsets = self._depth - _OFFSET_REACH * np.sqrt(np.diag(self._errors))
        self._fit(_DEPARTURE * beyond_offsets.clip(min=0))
        strength = np.sum(self._strengths * self._weights.reshape(self._strengths.shape), axis=1)
        self._fit(_DEPARTURE * strength @ mixed(self._depths))

    def _fit(self, departure: FloatArray) -> None:
        self._departure = departure
        alike = _alike(self._places) + _UNEVEN**2 * np.eye(departure.size)
        covariance = self._errors + np.outer(departure, departure) * alike
        self._whiten = np.linalg.inv(np.linalg.cholesky(covariance))
        strengths, self._weights, self._surprise = _weigh(
            mixed(self._depths @ self._whiten.T), self._whiten @ self._depth
        )
        self._strengths = np.minimum(strengths, self._strongest()[:, None])

    def _strongest(self) -> FloatArray:
        """Return the strength at which each rival would lose clearly more than was measured.

        An offset may pass for a loss, or hide one. What it hides is an error of measurement, which
        belongs to the stated uncertainty and not to the model's.
        """
        weights = np.hstack([each.bands.weights for each in self.readings]) / len(self.readings)
        doubt = _UNSEEN + 2 * np.linalg.norm(self._stack_errors @ weights)
        seen = _MARGIN_ON_LOSS * max(float(self._depth @ weights), 0)
        return (seen + doubt) / mixed(self._depths @ weights).clip(min=1e-9)

    def reflectance(self, at: Bands) -> Spread:
        """Return the weighted reflectance by the rival causes and stacks, and the calibration."""
        values, light, link, variance = self._predict(at)
        calibration = np.hstack([each.bands.calibration for each in self.readings])
        here = np.vstack([at.stack_errors, at.calibration]) @ light
        link = link - here @ np.vstack([self._stack_errors, calibration])
        return self._given_data(values, link, variance + float(here @ here))

    def errors(self, value: float, at: Bands, pulls: Sequence[FloatArray]) -> Spread:
        """Return how far a model's value lies above each rival's.

        `pulls` is the value's slope against each point of each reading. With it, what a rival puts
        down to offsets and to the stack is taken out, since those have their own terms.
        """
        values, _, link, variance = self._predict(at)
        truths = self._given_data(values, link, variance)
        pairs = zip(pulls, self.readings, strict=True)
        gains = np.hstack([pull @ (each.bands.means > 0) for pull, each in pairs])
        excused = self._expected(-self._errors @ (gains * self._measured))
        blur = math.hypot(truths.blur, np.linalg.norm(self._noise * gains))
        return Spread(value - excused - truths.values, truths.weights, blur)

    def _predict(self, at: Bands) -> tuple[FloatArray, FloatArray, FloatArray, float]:
        """Return each rival's value and their mean light in each band.

        Then the covariance of the value's departure with each measured depth, and its variance.
        """
        depth = self._strengths[..., None] * mixed(at.depths)[:, None]
        depth = depth.reshape(self._weights.size, -1)
        light = np.exp(-depth) * (at.weights * at.scatter_free)
        departure = _DEPARTURE * self._weights @ (light * depth)
        link = -departure @ _alike(at.places, self._places) * self._departure
        variance = float(departure @ _alike(at.places) @ departure)
        return light.sum(axis=1), self._weights @ light, link, variance

    def _given_data(self, values: FloatArray, link: FloatArray, variance: float) -> Spread:
        """Return the values with a Gaussian term added, as each rival's residuals imply it."""
        left = max(variance - np.sum((self._whiten @ link) ** 2), 1e-10)
        return Spread(values + self._expected(link), self._weights, np.sqrt(left * self._surprise))

    def _expected(self, link: FloatArray) -> FloatArray:
        """Return, for each rival, the mean of a term that has this covariance with the depths."""
        gain = self._whiten.T @ (self._whiten @ link)
        explained = self._strengths * mixed(self._depths @ gain)[:, None]
        return (self._depth @ gain - explained).ravel()


def _alike(places: FloatArray, others: FloatArray | None = None) -> FloatArray:
    """Return the correlation of the departures in two sets of bands."""
    apart = places.T[:, None] - (places if others is None else others).T
    return np.exp(-np.sum((apart / _DEPARTURE_SCALES) ** 2, axis=-1) / 2)


def _offsets(readings: Sequence[Reading]) -> FloatArray:
    """Return the covariance of the offsets, in reflectance, between all bands."""
    seen = [each.observation for each in readings]
    scan = np.repeat(np.arange(len(seen)), [each.measured.size for each in readings])
    # As in a fit, half of a stated variance is common to all scans.
    half = np.array([each.scan.standard_uncertainty or 0 for each in seen]) / np.sqrt(2)
    sphere = np.array([each.geometry.source.standard_uncertainty or 0 for each in seen])
    shared = np.hypot(half, sphere).clip(min=_SHARED_OFFSET)[scan]
    own = half.clip(min=_OWN_OFFSET)[scan]
    return np.outer(shared, shared) + np.outer(own, own) * (scan[:, None] == scan)


def _weigh(shapes: FloatArray, data: FloatArray) -> tuple[FloatArray, FloatArray, float]:
    """Return strengths for each shape (rows), their weights in one row, and the surprise.

    The shapes and the data have been whitened. The surprise is the factor, at least 1, by which
    the variances must grow for the best rival to fit.
    """
    square = np.sum(shapes**2, axis=1, keepdims=True).clip(min=1e-3)
    best = (shapes @ data)[:, None] / square

    def chi_squared(strength: FloatArray) -> FloatArray:
        return data @ data + square * strength * (strength - 2 * best)

    surprise = max(1.0, float(chi_squared(best.clip(min=0)).min()) / data.size)
    # The midpoint rule in the logarithm, over the strengths that the data leave open.
    reach = np.sqrt(best.clip(max=0) ** 2 + 9 * surprise / square)
    low, high = (np.log((best + side * reach).clip(min=0) + _FAINT) for side in (-1, 1))
    strengths = np.exp(low + (high - low) * (np.arange(_STRENGTHS) + 0.5) / _STRENGTHS) - _FAINT
    misfit = chi_squared(strengths) / surprise
    weights = np.exp((misfit.min() - misfit) / 2) * (high - low) / (1 + (strengths / _STRONG) ** 2)
    return strengths, weights.ravel() / weights.sum(), surprise
