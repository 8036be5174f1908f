"""A scatter fit as a least-squares problem: its unknowns, and whether the data can fix them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.observations import Observation
from sunconic.optics.scan import same_incidence
from sunconic.optics.scatter import REFERENCE_MRAD, SCATTER_MODELS, Geometry, Model, Scatter

ALIKE_CONES = 1.05
"""The ratio within which acceptance angles are too close to show how sigma depends on them."""
_UNSEEN = 1e-4  # a change of reflectance that no instrument resolves


@dataclass(frozen=True)
class Unknown:
    start: float
    lowest: float
    highest: float
    squared: bool = False
    """Whether it is fitted as its square, in which the model stays linear down to zero."""


UNKNOWNS = {
    "sigma_nm": Unknown(0, 0, 2000.0**2, squared=True),
    "exponent": Unknown(0.5, 0, 2),
    "epsilon": Unknown(0.5, 0, 1.5**2, squared=True),
    "scale": Unknown(0.99, 1e-6, 1),
}


def cone_mrad(model: Model, geometry: Geometry, acceptance_mrad: float) -> float:
    """Return the acceptance angle at which a model looks up sigma."""
    in_cover = SCATTER_MODELS[model].in_cover
    return acceptance_mrad * (float(geometry.narrowing.mean()) if in_cover else 1)


@dataclass(frozen=True, eq=False)
class Problem:
    model: Model
    observations: Sequence[Observation]
    scaled: bool

    @cached_property
    def cones_mrad(self) -> list[float]:
        return [
            cone_mrad(self.model, each.geometry, each.scan.acceptance_mrad or REFERENCE_MRAD)
            for each in self.observations
        ]

    @cached_property
    def names(self) -> list[str]:
        wanted = {
            "sigma_nm": True,
            "exponent": max(self.cones_mrad) > ALIKE_CONES * min(self.cones_mrad),
            "scale": self.scaled,
            **dict.fromkeys(SCATTER_MODELS[self.model].parameters, True),
        }
        return [name for name in UNKNOWNS if wanted.get(name)]

    @cached_property
    def reference_mrad(self) -> float:
        """The angle at which sigma is quoted: 15 mrad if the data span it, else the nearest."""
        angles = [each.scan.acceptance_mrad or REFERENCE_MRAD for each in self.observations]
        return float(np.clip(REFERENCE_MRAD, min(angles), max(angles)))

    @cached_property
    def weights(self) -> FloatArray:
        """The weight of every point, adding up to 1.

        Scans count equally, or by their stated uncertainties if all have one.
        """
        stated = [each.scan.standard_uncertainty or 0 for each in self.observations]
        shares = 1 / np.square(stated) if all(stated) else np.ones(len(stated))
        weights = [each.weights * s for each, s in zip(self.observations, shares, strict=True)]
        return np.concatenate(weights) / shares.sum()

    def scatter(self, x: FloatArray) -> Scatter:
        values = {
            name: float(np.sqrt(value) if UNKNOWNS[name].squared else value)
            for name, value in zip(self.names, x, strict=True)
        }
        return Scatter(self.model, reference_mrad=self.reference_mrad, **values)

    def residuals(self, x: FloatArray) -> FloatArray:
        scatter = self.scatter(x)
        return np.concatenate([each.residuals(scatter) for each in self.observations])

    def solve(self) -> FloatArray:
        """Return the least-squares unknowns. Raise InputError if the data do not fix them."""
        from scipy.optimize import least_squares

        self._check_design()
        unknowns = [UNKNOWNS[name] for name in self.names]
        root_weights = np.sqrt(self.weights)
        others = [each.start for each in unknowns[1:]]
        starts = [np.array([sigma_nm**2, *others]) for sigma_nm in (1, 3, 9, 27, 81, 243)]
        result = least_squares(
            lambda x: root_weights * self.residuals(x),
            min(starts, key=lambda x: self.weights @ self.residuals(x) ** 2),
            bounds=([each.lowest for each in unknowns], [each.highest for each in unknowns]),
            x_scale="jac",
            gtol=1e-14,
            max_nfev=300,
        )
        if not result.success:
            raise InputError("the fit did not converge; check the angles, and measure at more")
        self._check_sigma_is_bounded(result.x)
        return np.asarray(result.x)

    def _check_sigma_is_bounded(self, x: FloatArray) -> None:
        """Raise InputError if any larger sigma fits as well, as when no specular light is left."""
        roughest = np.array([UNKNOWNS["sigma_nm"].highest, *x[1:]])
        if self.weights @ (self.residuals(roughest) - self.residuals(x)) ** 2 < _UNSEEN**2:
            raise InputError(
                "the sample is too dark or too diffuse for this model; measure at a wider "
                "acceptance angle or at longer wavelengths"
            )

    def _check_design(self) -> None:
        scans = [each.scan for each in self.observations]
        angles_deg = [scan.incidence_deg for scan in scans]
        if len({scan.acceptance_mrad is None for scan in scans}) > 1:
            raise InputError("a joint fit needs the acceptance angle of every measurement")
        if self.model == "tis_f" and same_incidence(min(angles_deg), max(angles_deg)):
            raise InputError(
                "TIS_F needs two incidence angles for its epsilon; measure at a second one, "
                "such as 60 degrees" + (" and near normal" if min(angles_deg) > 45 else "")
            )
        settings = {(scan.incidence_deg, scan.acceptance_mrad) for scan in scans}
        if len(settings) < len(set(self.names) - {"scale"}):
            raise InputError(
                "the effects of incidence and acceptance cannot be told apart; measure two "
                "acceptance angles at one incidence angle"
            )
        if self.weights.size < len(self.names):
            raise InputError("the scale and sigma cannot be told apart; measure more wavelengths")
        if any(each.weights @ each.geometry.hemispherical < 1e-3 for each in self.observations):
            raise InputError("the hemispherical reflectance is zero; check the file and its unit")
        if all(each.weights @ each.measured < 1e-3 for each in self.observations):
            raise InputError("no light is near-specular; measure at a wider acceptance angle")


def slopes(function: Callable[[FloatArray], FloatArray], x: FloatArray) -> FloatArray:
    """Return the derivatives by each unknown, one in each row, by steps up and away from zero."""
    at_x = function(x)
    steps = 1e-5 * np.maximum(x, 1)
    return np.array([(function(x + step) - at_x) / step.sum() for step in np.diag(steps)])
