"""Reflectance on a full grid of incidence and acceptance angles."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import interpolation_matrix

ReflectanceModel = Callable[[float, float], float]
"""Reflectance at one incidence angle in degrees and one acceptance angle in mrad."""

MODEL_INCIDENCE_DEG = np.append(np.arange(0.0, 90.0, 2.0), 89.9)
MODEL_ACCEPTANCE_COUNT = 16


@dataclass(frozen=True, eq=False)
class Surface:
    """Reflectance on a grid of angles: bilinear between the knots, and constant outside them."""

    incidence_deg: FloatArray
    acceptance_mrad: FloatArray
    value: FloatArray

    def on(self, incidence_deg: FloatArray, acceptance_mrad: FloatArray) -> FloatArray:
        rows = interpolation_matrix(incidence_deg, self.incidence_deg)
        return rows @ self.value @ interpolation_matrix(acceptance_mrad, self.acceptance_mrad).T

    def continued_by(
        self, model: ReflectanceModel, span_mrad: tuple[float, float], *, in_acceptance: bool
    ) -> Surface:
        """Return the surface, continued outside its knots by a model.

        There it is the nearest value, times the model's ratio to its own value at that edge. So
        the model lends only its shape, and there is no step at the edge of the measurements.
        """
        field_mrad = np.unique(np.geomspace(*span_mrad, MODEL_ACCEPTANCE_COUNT))
        incidence_deg = _widened(self.incidence_deg, MODEL_INCIDENCE_DEG)
        acceptance_mrad = (
            _widened(self.acceptance_mrad, field_mrad) if in_acceptance else field_mrad
        )
        modelled = Surface(
            incidence_deg, acceptance_mrad, _evaluated(model, incidence_deg, acceptance_mrad)
        )
        at_edge = modelled.on(
            incidence_deg.clip(*self.incidence_deg[[0, -1]]),
            acceptance_mrad.clip(*self.acceptance_mrad[[0, -1]]) if in_acceptance else field_mrad,
        )
        if (at_edge <= 0).any():
            raise InputError(
                "the model gives no reflectance at a measured angle, so it cannot fill in"
            )
        held = self.on(incidence_deg, acceptance_mrad)
        filled = np.minimum(held * modelled.value / at_edge, np.maximum(held, 1))
        return Surface(incidence_deg, acceptance_mrad, filled)


def _widened(knots: FloatArray, more: FloatArray) -> FloatArray:
    return np.concatenate([more[more < knots[0]], knots, more[more > knots[-1]]])


def _evaluated(
    model: ReflectanceModel, incidence_deg: FloatArray, acceptance_mrad: FloatArray
) -> FloatArray:
    value = np.array(
        [
            [model(theta, phi) for phi in acceptance_mrad.tolist()]
            for theta in incidence_deg.tolist()
        ],
        dtype=float,
    ).reshape(len(incidence_deg), len(acceptance_mrad))
    for row, column in np.argwhere(~np.isfinite(value) | (value < 0))[:1]:
        raise InputError(
            f"the model gives {value[row, column]:g} at {incidence_deg[row]:g}° and "
            f"{acceptance_mrad[column]:.3g} mrad, which is not a reflectance"
        )
    return value
