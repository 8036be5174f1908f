"""Fitting any of the scatter models to any number of scans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.bands import read_bands
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.observations import observe
from sunconic.optics.problem import UNKNOWNS, Problem
from sunconic.optics.propagation import Propagation, propagate
from sunconic.optics.rivals import Rivals
from sunconic.optics.scan import Scan
from sunconic.optics.scatter import Model, Scatter, check_model
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting

POOR_RMS = 0.01
_SMALLEST_SIGMA_NM = 0.1  # scatters 1e-5 of the light; on exact data the solver stops above zero
_VAGUE_UNCERTAINTY = 0.3  # for the exponent and epsilon, which are both of order 1
_WHAT_SHARPENS = {
    "exponent": "acceptance angles further apart",
    "epsilon": "at a larger incidence angle",
}


@dataclass(frozen=True)
class FitParameter:
    """A fitted parameter of a scatter model, with its uncertainty.

    Attributes
    ----------
    value : float
        The fitted value: in nm for sigma, and dimensionless for the others.
    standard_uncertainty : float or None
        Standard uncertainty (k = 1), in the same unit, from the residuals and the scans' stated
        uncertainties. None if none was stated and there are no more points than parameters.
    interval : tuple of float or None
        The 95 % interval. It is cut off at the parameter's bounds, and need not be symmetric. None
        where `standard_uncertainty` is.

    Examples
    --------
    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> fit = sunconic.fit_scatter("coupled", whole, sunconic.scan("conic.csv", 10, 15))
    >>> sigma = fit.parameters["sigma_nm"]
    >>> round(sigma.value, 1), sigma.interval[0] < sigma.value < sigma.interval[1]
    (6.1, True)
    """

    value: float
    standard_uncertainty: float | None = None
    interval: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class FitCurve:
    """One fitted scan beside the model, for plotting. All reflectances are fractions.

    Attributes
    ----------
    incidence_deg : float
        The scan's incidence angle. [degrees]
    acceptance_mrad : float or None
        The scan's acceptance half-angle. None if the scan states none. [mrad]
    wavelength_nm : numpy.ndarray
        Those of the scan's wavelengths that the hemispherical spectrum covers; or the hemispherical
        wavelengths, if only those are a few separate ones. [nm]
    measured : numpy.ndarray
        The measured near-specular reflectance at each wavelength.
    modelled : numpy.ndarray
        The model's near-specular reflectance at each wavelength.
    hemispherical : numpy.ndarray
        The hemispherical reflectance at each wavelength, measured or predicted at this incidence.
    weighted_measured : float
        The mean measured reflectance with the fit's weights: solar for a spectrum, and equal for a
        few wavelengths.
    weighted_modelled : float
        The mean modelled reflectance with the same weights.

    Examples
    --------
    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> (curve,) = sunconic.fit_scatter("coupled", whole, sunconic.scan("conic.csv", 10, 15)).curves
    >>> round(curve.weighted_measured, 3), round(curve.weighted_modelled, 3)
    (0.896, 0.896)
    """

    incidence_deg: float
    acceptance_mrad: float | None
    wavelength_nm: FloatArray
    measured: FloatArray
    modelled: FloatArray
    hemispherical: FloatArray
    weighted_measured: float
    weighted_modelled: float


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved fit: its problem, the unknowns `x` at the minimum, and their uncertainties."""

    problem: Problem
    x: FloatArray
    propagation: Propagation

    @cached_property
    def rivals(self) -> Rivals:
        """The rival causes of loss, weighted by the same scans."""
        return Rivals([read_bands(each) for each in self.problem.observations])


@dataclass(frozen=True, eq=False)
class ScatterFit:
    """A scatter model fitted to near-specular scans, as `fit_scatter` returns it.

    An undetermined fit has no numbers: only its `model`, `verdict` and `warnings` are filled in.

    Attributes
    ----------
    model : {"coupled", "tis_e", "tis_f"}
        The model that was fitted.
    verdict : {"good", "poor", "undetermined"}
        "good" if `rms` is at most 0.01, and "poor" above that. "undetermined" if the data cannot
        fix the parameters, or the fit did not converge.
    warnings : tuple of str
        Sentences on the fit. Unless the fit is good, the first says why it is not.
    scatter : Scatter or None
        The model with its fitted parameters. None if undetermined.
    parameters : dict of str to FitParameter
        Those that were fitted, of "sigma_nm", "exponent", "epsilon" and "scale". Sigma holds at
        ``scatter.reference_mrad``: 15 mrad, or the nearest measured acceptance angle if the scans
        do not span 15 mrad.
    rms : float or None
        The root mean square of the residuals with the fit's weights, as a fraction. None if
        undetermined.
    curves : tuple of FitCurve
        Data and model for each scan, in the order given.
    solution : Solution or None
        Internal working data, for the uncertainty of predictions. None if undetermined.
    doubts : tuple of str
        Those of the warnings that also apply to any value predicted from the fit.
    deconvolved : bool
        True if the scans' beam divergence was allowed for, so that the parameters describe specular
        reflectance.

    Examples
    --------
    TIS_F needs two incidence angles, so one scan does not determine it.

    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> conic = sunconic.scan("conic.csv", 10, 15)
    >>> fit = sunconic.fit_scatter("tis_e", whole, conic)
    >>> fit.verdict, list(fit.parameters)
    ('good', ['sigma_nm'])
    >>> fit = sunconic.fit_scatter("tis_f", whole, conic)
    >>> fit.verdict, fit.rms
    ('undetermined', None)
    """

    model: Model
    verdict: Literal["good", "poor", "undetermined"]
    warnings: tuple[str, ...]
    scatter: Scatter | None = None
    parameters: dict[str, FitParameter] = field(default_factory=dict)
    rms: float | None = None
    curves: tuple[FitCurve, ...] = field(default=(), repr=False)
    solution: Solution | None = field(default=None, repr=False)
    doubts: tuple[str, ...] = ()
    deconvolved: bool = False

    @property
    def sigma_upper_limit_nm(self) -> float | None:
        """The top of sigma's 95 % interval in nm if that interval reaches zero, and else None."""
        interval = self.parameters["sigma_nm"].interval if self.parameters else None
        return interval[1] if interval and interval[0] == 0 else None


def fit_scatter(
    model: Model,
    hemispherical: Hemispherical,
    scans: Scan | Sequence[Scan],
    *,
    scaled: bool = False,
    deconvolve: bool = False,
    weighting: Weighting = STANDARD_WEIGHTING,
) -> ScatterFit:
    """Fit a total-integrated-scatter model to near-specular scans.

    Parameters
    ----------
    model : {"coupled", "tis_e", "tis_f"}
        The model [1]_; `Scatter` gives the equations. "tis_f" needs two incidence angles.
    hemispherical : Hemispherical
        The same mirror's hemispherical spectra.
    scans : Scan or sequence of Scan
        Near-specular measurements: full spectra, or a few wavelengths. If none of them has an
        acceptance angle, 15 mrad is assumed.
    scaled : bool, default False
        If True, also fit a factor in (0, 1] on the reflectance, which otherwise is 1.
    deconvolve : bool, default False
        If True, the model is smeared over each scan's beam divergence before it is compared, so its
        parameters describe specular reflectance. If False, they describe the scans as measured.
    weighting : Weighting, optional
        The irradiance and range that weight the residuals. The default is ASTM G173 direct from 320
        to 2500 nm. The fit always uses the `native` rule.

    Returns
    -------
    ScatterFit
        The parameters, their uncertainties and a verdict. Data that cannot fix the parameters give
        the verdict "undetermined", not an error. Its warnings are not issued as `InputWarning`.

    Raises
    ------
    InputError
        If the model is unknown.

    Notes
    -----
    The fit minimises the weighted squared difference of reflectances, not of ratios::

        rms² = Σ w (measured - modelled)²,    Σ w = 1

    Within a spectrum the weights are solar, and among a few wavelengths they are equal. Scans count
    equally, or by 1 / u² if each states an uncertainty u above 0.

    Sigma is always fitted, and epsilon (0 to 1.5) for "tis_f". The exponent (0 to 2) is fitted if
    the acceptance angles differ by more than 5 %; for "coupled" these are the angles in the cover,
    which also change with incidence.

    The parameters' uncertainties combine the noise of the residuals with the stated uncertainties.
    Those are taken as fully correlated across wavelength, and half of their variance as common to
    all the near-specular scans.

    References
    ----------
    .. [1] F. Sutter et al., "Advanced measurement techniques to characterize the near-specular
       reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003, 2019, equations 1 to
       3. doi:10.1063/1.5117618

    Examples
    --------
    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> scans = [sunconic.scan("conic_narrow.csv", 10, 7.5), sunconic.scan("conic.csv", 10, 15)]
    >>> fit = sunconic.fit_scatter("coupled", whole, scans)
    >>> fit.verdict, round(fit.parameters["sigma_nm"].value, 1)
    ('good', 6.0)
    """
    check_model(model)
    given = [scans] if isinstance(scans, Scan) else scans
    native = weighting if weighting.rule == "native" else replace(weighting, rule="native")
    try:
        if not given:
            raise InputError("a sun-conic or specular measurement is needed")
        observations = [observe(s, hemispherical, native, deconvolve=deconvolve) for s in given]
        problem = Problem(model, observations, scaled)
        x = problem.solve()
    except InputError as error:
        return ScatterFit(model, "undetermined", (f"Not determined: {error}.",))
    solution = Solution(problem, x, propagate(problem, x))
    rms = math.sqrt(problem.weights @ problem.residuals(x) ** 2)
    parameters = {name: _estimate(solution, index) for index, name in enumerate(problem.names)}
    verdict: Literal["good", "poor"] = "poor" if rms > POOR_RMS else "good"
    fit = ScatterFit(
        model, verdict, (), problem.scatter(x), parameters, rms, _curves(solution), solution
    )
    doubts = tuple(_doubts(fit, problem))
    return replace(fit, warnings=(*doubts, *_remarks(fit)), doubts=doubts, deconvolved=deconvolve)


def _estimate(solution: Solution, index: int) -> FitParameter:
    unknown = UNKNOWNS[solution.problem.names[index]]

    def moved_by(step: float) -> float:
        moved = float(np.clip(solution.x[index] + step, unknown.lowest, unknown.highest))
        return math.sqrt(moved) if unknown.squared else moved

    spread = solution.propagation.spread(index)
    if spread is None:
        return FitParameter(moved_by(0))
    uncertainty, half_width = spread
    if unknown is UNKNOWNS["sigma_nm"] and solution.x[index] < _SMALLEST_SIGMA_NM**2:
        half_width = max(half_width, _SMALLEST_SIGMA_NM**2)
    return FitParameter(
        moved_by(0),
        (moved_by(uncertainty) - moved_by(-uncertainty)) / 2,
        (moved_by(-half_width), moved_by(half_width)),
    )


def _curves(solution: Solution) -> tuple[FitCurve, ...]:
    scatter = solution.problem.scatter(solution.x)
    return tuple(
        FitCurve(
            each.scan.incidence_deg,
            each.scan.acceptance_mrad,
            each.own_geometry.wavelength_nm,
            each.own_measured,
            scatter.reflectance(each.own_geometry),
            each.own_geometry.hemispherical,
            float(each.weights @ each.measured),
            float(each.weights @ scatter.reflectance(each.geometry)),
        )
        for each in solution.problem.observations
    )


def _doubts(fit: ScatterFit, problem: Problem) -> list[str]:
    """Return the warnings that also apply to any value predicted from the fit."""
    warnings = []
    if fit.rms is not None and fit.verdict == "poor":
        warnings.append(
            f"This is a poor fit (rms {100 * fit.rms:.1f} %-p, above {100 * POOR_RMS:g}): the "
            "model does not describe these data. It does not include dust, noise or an offset "
            "between two instruments."
        )
    excess = max(e.weights @ (e.measured - e.geometry.hemispherical) for e in problem.observations)
    if excess > POOR_RMS:
        warnings.append(
            f"Near-specular lies {100 * excess:.1f} %-p above hemispherical reflectance, which "
            "no mirror does. Check whether the two are swapped, and their calibration."
        )
    if sum(curve.measured.size for curve in fit.curves) <= len(fit.parameters):
        warnings.append(
            "The model is unchecked: it passes through so few points whether it is right or not. "
            "Measure more wavelengths."
        )
    return warnings


def _remarks(fit: ScatterFit) -> list[str]:
    """Return the warnings that concern only the parameters' uncertainties."""
    warnings = []
    if fit.parameters["sigma_nm"].interval is None:
        warnings.append("Sigma has no uncertainty: state one, or measure more wavelengths.")
    if (limit_nm := fit.sigma_upper_limit_nm) is not None:
        warnings.append(f"Sigma cannot be told from zero; its upper limit is {limit_nm:.2g} nm.")
        return warnings
    return warnings + [
        f"The {name} is barely determined; measure {advice}."
        for name, advice in _WHAT_SHARPENS.items()
        if name in fit.parameters
        and (fit.parameters[name].standard_uncertainty or 0) > _VAGUE_UNCERTAINTY
    ]


Estimate = FitParameter  # the name that release 0.1.0 gave this class
