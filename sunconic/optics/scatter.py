"""The three total-integrated-scatter (TIS) models.

They are equations 1 to 3 of Sutter et al., "Advanced measurement techniques to characterize the
near-specular reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003 (2019).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.divergence import smear
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.scan import Scan, check_angles
from sunconic.optics.stack import add_bounces, cos_in_cover

Model = Literal["tis_e", "tis_f", "coupled"]

REFERENCE_MRAD = 15.0
_BEAM_NODES = 12  # enough for a power law


class Geometry:
    """All that a model needs at one setting and does not depend on its parameters."""

    def __init__(
        self,
        hemispherical: Hemispherical,
        incidence_deg: float,
        acceptance_mrad: float,
        divergence_mrad: float = 0.0,
        wavelength_nm: FloatArray | None = None,
    ) -> None:
        check_angles(incidence_deg, acceptance_mrad, divergence_mrad)
        self._mirror = hemispherical
        self.incidence_deg = incidence_deg
        self.source = hemispherical.at(incidence_deg)
        self.wavelength_nm = self.source.wavelength_nm if wavelength_nm is None else wavelength_nm
        self.hemispherical = np.interp(
            self.wavelength_nm, self.source.wavelength_nm, self.source.value
        )
        self.cones_mrad, self.cone_weights = smear(acceptance_mrad, divergence_mrad, _BEAM_NODES)

    @cached_property
    def cover_index(self) -> FloatArray:
        return self._from_stack(self._mirror.stack.cover_index)

    @cached_property
    def cos_in_cover(self) -> FloatArray:
        return cos_in_cover(self.incidence_deg, self.cover_index)

    @cached_property
    def narrowing(self) -> FloatArray:
        """The acceptance angle inside the cover, over what it is there at normal incidence."""
        return np.cos(np.radians(self.incidence_deg)) / self.cos_in_cover

    def share_left(self, at_metal: FloatArray) -> FloatArray:
        """The share of the stack's reflectance that is left when the metal keeps `at_metal`."""
        front, back, whole = self._layers
        return add_bounces(front, back * at_metal).sum(axis=0) / whole

    @cached_property
    def _layers(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        front, back = (
            np.array([self._from_stack(polarised) for polarised in layer])
            for layer in self._mirror.stack.layers(self.incidence_deg)
        )
        return front, back, add_bounces(front, back).sum(axis=0)

    def _from_stack(self, values: FloatArray) -> FloatArray:
        return np.interp(self.wavelength_nm, self._mirror.stack.wavelength_nm, values)


@dataclass(frozen=True)
class Scatter:
    """A model with its parameters: near-specular = scale x hemispherical x TIS.

    - `tis_e`: TIS = exp(-(4π sigma(φ) cos θ / λ)²).
    - `tis_f`: the same with cos(ε θ).
    - `coupled`: exp(-(4π sigma(φ') n cos θ' / λ)²) multiplies the metal's reflectance inside the
      mirror stack. θ' is the angle in the cover, and φ' = φ cos θ / cos θ' is the acceptance
      angle that gives the same cone in the cover at normal incidence.

    sigma(φ) = `sigma_nm` (φ / `reference_mrad`)^-`exponent`.
    """

    model: Model
    sigma_nm: float
    exponent: float = 0.0
    epsilon: float = 1.0
    scale: float = 1.0
    reference_mrad: float = REFERENCE_MRAD

    def __post_init__(self) -> None:
        check_model(self.model)

    def sigma_at(self, acceptance_mrad: ArrayLike) -> FloatArray:
        return self.sigma_nm * (np.asarray(acceptance_mrad) / self.reference_mrad) ** -self.exponent

    def near_specular(
        self,
        hemispherical: Hemispherical,
        incidence_deg: float,
        acceptance_mrad: float,
        divergence_mrad: float = 0.0,
    ) -> Scan:
        """The modelled spectrum. With a divergence, the model is smeared over such a beam."""
        geometry = Geometry(hemispherical, incidence_deg, acceptance_mrad, divergence_mrad)
        value = self.reflectance(geometry)
        return Scan(geometry.wavelength_nm, value, incidence_deg, acceptance_mrad)

    def reflectance(self, geometry: Geometry) -> FloatArray:
        return geometry.hemispherical * self.share(geometry)

    def share(self, geometry: Geometry) -> FloatArray:
        """Near-specular over hemispherical reflectance."""
        share_within = SCATTER_MODELS[self.model].share_within
        shares = [share_within(self, cone_mrad, geometry) for cone_mrad in geometry.cones_mrad]
        return self.scale * (geometry.cone_weights @ shares)


@dataclass(frozen=True)
class ScatterModel:
    """One row of `SCATTER_MODELS`, from which fits, forms, options and charts take the models.

    Attributes
    ----------
    label : str
        The model's name on pages and in reports.
    share_within : callable
        Near-specular over hemispherical reflectance, within a cone whose half-angle is in mrad.
    colour : int
        Its place in the charts' palette.
    parameters : tuple of str
        The fields of `Scatter` that it fits besides sigma, its exponent and the scale.
    in_cover : bool
        Whether it looks up sigma at the acceptance angle inside the cover.
    """

    label: str
    share_within: Callable[[Scatter, float, Geometry], FloatArray]
    colour: int
    parameters: tuple[str, ...] = ()
    in_cover: bool = False


def _tis(height_nm: FloatArray, wavelength_nm: FloatArray) -> FloatArray:
    return np.exp(-((4 * np.pi * height_nm / wavelength_nm) ** 2))


def _tis_at(angle_deg: float, scatter: Scatter, cone_mrad: float, geometry: Geometry) -> FloatArray:
    cosine = np.cos(np.radians(min(angle_deg, 90)))
    return _tis(scatter.sigma_at(cone_mrad) * cosine, geometry.wavelength_nm)


def _tis_e(scatter: Scatter, cone_mrad: float, geometry: Geometry) -> FloatArray:
    return _tis_at(geometry.incidence_deg, scatter, cone_mrad, geometry)


def _tis_f(scatter: Scatter, cone_mrad: float, geometry: Geometry) -> FloatArray:
    return _tis_at(scatter.epsilon * geometry.incidence_deg, scatter, cone_mrad, geometry)


def _coupled(scatter: Scatter, cone_mrad: float, geometry: Geometry) -> FloatArray:
    sigma_nm = scatter.sigma_at(cone_mrad * geometry.narrowing)
    height_nm = sigma_nm * geometry.cover_index * geometry.cos_in_cover
    return geometry.share_left(_tis(height_nm, geometry.wavelength_nm))


SCATTER_MODELS: dict[Model, ScatterModel] = {
    "tis_e": ScatterModel("TIS_E", _tis_e, colour=1),
    "tis_f": ScatterModel("TIS_F", _tis_f, colour=3, parameters=("epsilon",)),
    "coupled": ScatterModel("Coupled", _coupled, colour=2, in_cover=True),
}
MODELS = tuple(SCATTER_MODELS)
MODEL_NAMES: dict[str, str] = {name: model.label for name, model in SCATTER_MODELS.items()}


def check_model(model: str) -> None:
    if model not in MODELS:
        raise InputError(f"the model must be one of {', '.join(MODELS)}, not {model!r}")
