"""Whether a fault in a spectrum can move one of the results that are taken from it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import Weighting
from sunconic.optics.light import Light, Sunlight
from sunconic.reduction.records import BANDS_NM, Target

SMALLEST_EFFECT = 0.0005
"""The least shift of a result that is worth a warning. The integration rule moves it as much."""


def span_nm(weighting: Weighting, plan: Sequence[Target]) -> tuple[float, float]:
    """Return the weighting's range, widened to hold the plan's wavelengths and bands."""
    ends = [
        *weighting.range_nm,
        *(end for target in plan if target.band for end in BANDS_NM[target.band]),
        *(target.wavelength_nm for target in plan if target.wavelength_nm),
    ]
    return min(ends), max(ends)


class Effects:
    """The effects of faults on the solar-weighted value, and at the plan's wavelengths and bands.

    Each of these results is a weighted sum of the spectrum's points, and so is a fault's effect.
    """

    def __init__(
        self, wavelength_nm: FloatArray, weighting: Weighting, plan: Sequence[Target]
    ) -> None:
        self.wavelength_nm, self.weighting, self.plan = wavelength_nm, weighting, plan

    def spikes_matter(self, height: FloatArray) -> NDArray[np.bool_]:
        """Return for each point whether an error of its `height` moves a result."""
        return np.asarray(self._weights.max(axis=0) * height >= SMALLEST_EFFECT)

    def step_matters(self, first_after: int, jump: float) -> bool:
        """Return whether a step before this point moves a result.

        The side with less sunlight is taken to be the one that is off.
        """
        before, after = np.hsplit(self._weights, [first_after])
        off = min(before, after, key=lambda side: side[0].sum())
        return bool(off.sum(axis=1).max() * abs(jump) >= SMALLEST_EFFECT)

    def noise_matters(self, points: slice, standard_deviation: float) -> bool:
        """Return whether independent noise on these points moves a result, at k = 2."""
        spread = np.linalg.norm(self._weights[:, points], axis=1).max() * standard_deviation
        return bool(2 * spread >= SMALLEST_EFFECT)

    @cached_property
    def _weights(self) -> FloatArray:
        """The weight of each point (column) in each result (row), the solar-weighted one first."""
        named = {target.light(self.weighting) for target in self.plan}
        return np.array([self._weights_in(each) for each in (Sunlight(self.weighting), *named)])

    def _weights_in(self, light: Light) -> FloatArray:
        try:
            return light.weights(self.wavelength_nm)
        except InputError:  # the spectrum gives no such result
            return np.zeros_like(self.wavelength_nm)
