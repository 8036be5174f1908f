"""The three total-integrated-scatter (TIS) models.

They are equations 1 to 3 of Sutter et al., "Advanced measurement techniques to characterize the
near-specular reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003 (2019).
"""

from collections.abc import Callable
from copy import copy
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
    """The inputs of a scatter model at one setting that do not depend on its parameters."""

    def __init__(
        self,
        hemispherical: Hemispherical,
        incidence_deg: float,
        acceptance_mrad: float,
        divergence_mrad: float = 0.0,
        wavelength_nm: FloatArray | None = None,
    ) -> None:
        check_angles(incidence_deg, acceptance_mrad, divergence_mrad)
        self.mirror = hemispherical
        self.incidence_deg = incidence_deg
        self.acceptance_mrad = acceptance_mrad
        self.source = hemispherical.at(incidence_deg)
        self.wavelength_nm = self.source.wavelength_nm if wavelength_nm is None else wavelength_nm
        self.hemispherical = np.interp(
            self.wavelength_nm, self.source.wavelength_nm, self.source.value
        )
        self.cones_mrad, self.cone_weights = smear(acceptance_mrad, divergence_mrad, _BEAM_NODES)

    def with_beam(self, divergence_mrad: float) -> Geometry:
        """Return the same setting under a beam of this half-angle."""
        other = copy(self)
        beam = smear(self.acceptance_mrad, divergence_mrad, _BEAM_NODES)
        other.cones_mrad, other.cone_weights = beam
        return other

    @cached_property
    def cover_index(self) -> FloatArray:
        return self._from_stack(self.mirror.stack.cover_index)

    @cached_property
    def cos_in_cover(self) -> FloatArray:
        return cos_in_cover(self.incidence_deg, self.cover_index)

    @cached_property
    def narrowing(self) -> FloatArray:
        """The ratio of the acceptance angle inside the cover to its value at normal incidence."""
        return np.cos(np.radians(self.incidence_deg)) / self.cos_in_cover

    def share_left(self, at_metal: FloatArray) -> FloatArray:
        """Return the share of the stack's reflectance left when the metal's is times `at_metal`."""
        front, back, whole = self._layers
        return add_bounces(front, back * at_metal).sum(axis=0) / whole

    @cached_property
    def _layers(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        front, back = (
            np.array([self._from_stack(polarised) for polarised in layer])
            for layer in self.mirror.stack.layers(self.incidence_deg)
        )
        return front, back, add_bounces(front, back).sum(axis=0)

    def _from_stack(self, values: FloatArray) -> FloatArray:
        return np.interp(self.wavelength_nm, self.mirror.stack.wavelength_nm, values)


@dataclass(frozen=True)
class Scatter:
    """A total-integrated-scatter (TIS) model with values for its parameters.

    `fit_scatter` gives one as `ScatterFit.scatter`. The parameters are kept as attributes of the
    same names.

    Parameters
    ----------
    model : {"coupled", "tis_e", "tis_f"}
        The model; see the Notes.
    sigma_nm : float
        The equivalent roughness sigma at the acceptance half-angle `reference_mrad`. For the same
        mirror, that of "coupled" is smaller than the others' by about the cover's index. [nm]
    exponent : float, default 0.0
        The power q by which sigma falls as the acceptance angle grows. With 0, sigma is constant.
    epsilon : float, default 1.0
        The factor ε on the incidence angle. Only "tis_f" uses it.
    scale : float, default 1.0
        A factor on the reflectance at all wavelengths and angles.
    reference_mrad : float, default 15.0
        The acceptance half-angle at which `sigma_nm` holds. [mrad]

    Raises
    ------
    InputError
        If the model is unknown.

    Notes
    -----
    Near-specular reflectance is scale times hemispherical reflectance times TIS. With the incidence
    angle θ and the acceptance half-angle φ, equations 1, 3 and 2 of [1]_ are::

        tis_e      TIS = exp(-(4π sigma(φ) cos(θ) / λ)²)
        tis_f      TIS = exp(-(4π sigma(φ) cos(ε θ) / λ)²)
        coupled    TIS = exp(-(4π sigma(φ') n cos(θ') / λ)²)

    In the coupled model, TIS multiplies only the metal's reflectance inside the mirror stack. n is
    the cover's index and θ' the angle in the cover. φ' = φ cos(θ) / cos(θ') is the acceptance angle
    that gives the same cone in the cover at normal incidence. The cone really narrows only in the
    plane of incidence; the model assumes that it narrows all round.

    Across acceptance angles, Sunconic assumes one power law::

        sigma(φ) = sigma_nm (φ / reference_mrad)^-q

    References
    ----------
    .. [1] F. Sutter et al., "Advanced measurement techniques to characterize the near-specular
       reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003, 2019.
       doi:10.1063/1.5117618

    Examples
    --------
    At normal incidence and 500 nm, TIS_E is exp(-(4π 10 / 500)²) = 0.9388.

    >>> import sunconic
    >>> scatter = sunconic.Scatter("tis_e", sigma_nm=10, exponent=0.5)
    >>> perfect = sunconic.Hemispherical(sunconic.Scan([500], [1.0], incidence_deg=0))
    >>> scatter.near_specular(perfect, 0, 15).value.round(4).tolist()
    [0.9388]
    >>> scatter.sigma_at([15, 60]).tolist()
    [10.0, 5.0]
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
        """Calculate the equivalent roughness at an acceptance angle, by the power law.

        Parameters
        ----------
        acceptance_mrad : array-like
            Acceptance half-angles, above 0. [mrad]

        Returns
        -------
        numpy.ndarray
            Sigma at each angle. [nm]
        """
        return self.sigma_nm * (np.asarray(acceptance_mrad) / self.reference_mrad) ** -self.exponent

    def near_specular(
        self,
        hemispherical: Hemispherical,
        incidence_deg: float,
        acceptance_mrad: float,
        divergence_mrad: float = 0.0,
    ) -> Scan:
        """Calculate the near-specular spectrum of a mirror under this model.

        Parameters
        ----------
        hemispherical : Hemispherical
            The mirror's hemispherical spectra.
        incidence_deg : float
            Incidence angle, at least 0 and below 90. The stack predicts up to 85. [degrees]
        acceptance_mrad : float
            Acceptance half-angle, above 0. [mrad]
        divergence_mrad : float, default 0.0
            Half-angle of a beam to smear the model over. Give one only if the parameters describe
            specular reflectance, as those of a deconvolved fit do. [mrad]

        Returns
        -------
        Scan
            The spectrum at the wavelengths of ``hemispherical.at(incidence_deg)``. It has no
            uncertainty, and its `divergence_mrad` is the default of `Scan` whichever was given.

        Raises
        ------
        InputError
            If an angle is out of range.
        """
        geometry = Geometry(hemispherical, incidence_deg, acceptance_mrad, divergence_mrad)
        value = self.reflectance(geometry)
        return Scan(geometry.wavelength_nm, value, incidence_deg, acceptance_mrad)

    def reflectance(self, geometry: Geometry) -> FloatArray:
        """Calculate the near-specular reflectance at a prepared setting.

        Parameters
        ----------
        geometry : Geometry
            The setting, as the fit prepares it. This type is internal; `near_specular` takes
            plain angles.

        Returns
        -------
        numpy.ndarray
            The reflectance as a fraction, at the geometry's wavelengths.
        """
        return geometry.hemispherical * self.share(geometry)

    def share(self, geometry: Geometry) -> FloatArray:
        """Calculate the ratio of near-specular to hemispherical reflectance at a prepared setting.

        Parameters
        ----------
        geometry : Geometry
            The setting, as the fit prepares it. This type is internal.

        Returns
        -------
        numpy.ndarray
            The ratio, including `scale`, at the geometry's wavelengths.
        """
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
