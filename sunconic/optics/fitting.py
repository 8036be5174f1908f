"""Fitting any of the scatter models to any number of scans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.observations import observe
from sunconic.optics.problem import UNKNOWNS, Problem
from sunconic.optics.propagation import Propagation, propagate
from sunconic.optics.scan import Scan
from sunconic.optics.scatter import Model, Scatter, check_model
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting

POOR_RMS = 0.01
_SMALLEST_SIGMA_NM = 0.1  # it scatters 1e-5; on flawless data the solver stops short of zero
_VAGUE_UNCERTAINTY = 0.3  # of the exponent or epsilon, which are both of order 1
_WHAT_SHARPENS = {
    "exponent": "acceptance angles further apart",
    "epsilon": "at a larger incidence angle",
}


@dataclass(frozen=True)
class FitParameter:
    """A parameter. It has no uncertainty where none was stated and no point was left to spare."""

    value: float
    standard_uncertainty: float | None = None
    interval: tuple[float, float] | None = None
    """At 95 %."""


@dataclass(frozen=True, eq=False)
class FitCurve:
    """Data and model at one setting, on the data's own wavelengths."""

    incidence_deg: float
    acceptance_mrad: float | None
    wavelength_nm: FloatArray
    measured: FloatArray
    modelled: FloatArray
    hemispherical: FloatArray
    weighted_measured: float
    weighted_modelled: float
    """With the fit's weights: solar for a spectrum, equal for a few wavelengths."""


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    x: FloatArray
    propagation: Propagation


@dataclass(frozen=True, eq=False)
class ScatterFit:
    """An undetermined fit has no numbers. Unless the fit is good, its first warning says why."""

    model: Model
    verdict: Literal["good", "poor", "undetermined"]
    warnings: tuple[str, ...]
    scatter: Scatter | None = None
    parameters: dict[str, FitParameter] = field(default_factory=dict)
    """Those that were fitted, of `sigma_nm`, `exponent`, `epsilon` and `scale`."""
    rms: float | None = None
    curves: tuple[FitCurve, ...] = field(default=(), repr=False)
    solution: Solution | None = field(default=None, repr=False)
    doubts: tuple[str, ...] = ()
    """Those of the warnings that bear on whatever the fit predicts."""
    deconvolved: bool = False

    @property
    def sigma_upper_limit_nm(self) -> float | None:
        """The top of sigma's interval, where the interval reaches zero."""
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
    """Minimise the solar-weighted squared difference between near-specular scans and a model.

    The model is "tis_e", "tis_f" or "coupled", and describes the scans as measured. With
    `deconvolve` it is seen through each scan's beam divergence instead, and describes specular
    reflectance. `scaled` frees the scale in (0, 1].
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
    warnings = []
    if fit.rms is not None and fit.verdict == "poor":
        warnings.append(
            f"This is a poor fit (rms {100 * fit.rms:.1f} %-p, above {100 * POOR_RMS:g}): the "
            "model does not describe these data. It knows nothing of dust, noise or an offset "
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


Estimate = FitParameter  # its name in 0.1.0
