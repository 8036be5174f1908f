"""A distribution of weighted values, and the interval and uncertainty that it implies."""

import math
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics.sampling import gather

_HELD = 0.95  # the share that twice the standard uncertainty holds
_MARGIN = 1.25  # on an error that all rivals agree on, so that it does not lie at the very edge
_GRID_SDS = np.linspace(-8, 8, 321)


@dataclass(frozen=True, eq=False)
class Spread:
    """A distribution: weighted values, each blurred by the same normal error."""

    values: FloatArray
    weights: FloatArray
    blur: float

    @property
    def rms(self) -> float:
        return math.sqrt(self.weights @ self.values**2 + self.blur**2)

    @property
    def leaning(self) -> float:
        """The mean over the rms: 0 for errors that fall to both sides alike, ±1 for a pure bias."""
        return float(self.weights @ self.values) / self.rms

    def standard_uncertainty(self) -> float:
        """Return half of the distance from zero that holds nearly all of these errors.

        They are lopsided, so twice their rms is too wide for some and too narrow for others.
        """
        return max(self.quantile(_HELD, folded=True), _MARGIN * self.rms) / 2

    def quantile(self, share: float, *, folded: bool = False) -> float:
        """Return the value, or if `folded` the magnitude, below which this share lies."""
        from scipy.optimize import brentq
        from scipy.special import ndtr

        # Thousands of values are gathered on a grid first. Those beyond it weigh next to nothing.
        mean = self.weights @ self.values
        sd = math.sqrt(self.weights @ (self.values - mean) ** 2 + self.blur**2)
        grid = mean + sd * _GRID_SDS
        weights = gather(self.weights, self.values, grid)

        def excess(limit: float) -> float:
            below = ndtr((limit - grid) / self.blur)
            if folded:
                below -= ndtr((-limit - grid) / self.blur)
            return float(weights @ below) - share

        reach = np.abs(grid).max() + 5 * self.blur
        return float(brentq(excess, 0 if folded else -reach, reach, xtol=1e-8))
