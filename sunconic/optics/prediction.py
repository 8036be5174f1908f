"""Predictions from a scatter fit, with their uncertainty and the limits of extrapolation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.fitting import ScatterFit, Solution
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.problem import ALIKE_CONES, Problem, cone_mrad, slopes
from sunconic.optics.scan import Scan, same_incidence
from sunconic.optics.scatter import SCATTER_MODELS, Geometry
from sunconic.optics.weighting import Weighting, solar_weighted_many

# Above this uncertainty the linear propagation fails, and the value is meaningless.
_LARGEST_FIT_UNCERTAINTY = 0.1
_END_OF_VISIBLE_NM = 780.0


@dataclass(frozen=True, eq=False)
class Prediction:
    scan: Scan
    """The predicted spectrum. Its standard uncertainty is the one stated for the fitted scans."""
    model_uncertainty: float
    warnings: tuple[str, ...]
    poor_fit: bool = False
    extrapolated: bool = False


def predict(
    fit: ScatterFit,
    hemispherical: Hemispherical,
    incidence_deg: float,
    acceptance_mrad: float,
    weighting: Weighting,
    divergence_mrad: float = 0.0,
) -> Prediction:
    """Return the fit's spectrum at these angles, with the model's uncertainty.

    If the fit does not determine it, raise InputError and name the measurement that is lacking.
    """
    solution = solved(fit)
    problem = solution.problem
    geometry = Geometry(hemispherical, incidence_deg, acceptance_mrad, divergence_mrad)
    beyond = check_reach(problem, geometry, acceptance_mrad) + _from_infrared(problem)
    poor = fit.verdict == "poor"
    warnings = (*fit.doubts, *beyond)
    stated = [u for each in problem.observations if (u := each.scan.standard_uncertainty)]
    typical = float(np.mean(stated)) if stated else None
    changes = slopes(lambda x: problem.scatter(x).reflectance(geometry), solution.x)
    slope = _weigh(geometry, changes, weighting)
    variance = _fit_variance(solution, geometry, slope, weighting, typical or 0)
    if variance > _LARGEST_FIT_UNCERTAINTY**2:
        raise InputError(
            f"the measurements say too little of {incidence_deg:g} degrees and "
            f"{acceptance_mrad:g} mrad; measure nearer to that, and in the visible range"
        )
    variance += _stack_variance(solution, hemispherical, geometry, slope, weighting)
    variance += _misfit(fit) ** 2
    value = problem.scatter(solution.x).reflectance(geometry)
    scan = Scan(geometry.wavelength_nm, value, incidence_deg, acceptance_mrad, typical)
    return Prediction(scan, math.sqrt(variance), warnings, poor, bool(beyond))


def solved(fit: ScatterFit) -> Solution:
    if fit.solution is None:
        raise InputError(fit.warnings[0].removeprefix("Not determined: ").removesuffix("."))
    return fit.solution


def check_reach(problem: Problem, geometry: Geometry, acceptance_mrad: float) -> list[str]:
    """Return warnings on extrapolation. Raise InputError if sigma(φ) is needed but unknown."""
    wanted_mrad = cone_mrad(problem.model, geometry, acceptance_mrad)
    narrowest, widest = min(problem.cones_mrad), max(problem.cones_mrad)
    inside = narrowest / ALIKE_CONES <= wanted_mrad <= widest * ALIKE_CONES
    smeared = any(
        each.cones_mrad.size > 1 for each in [geometry, *(o.geometry for o in problem.observations)]
    )
    where = " near normal incidence" if SCATTER_MODELS[problem.model].in_cover else ""
    if "exponent" not in problem.names and (smeared or not inside):
        example = "" if inside else f", such as {wanted_mrad:.2g} mrad{where}"
        raise InputError(
            "one acceptance angle does not say how sigma changes with it; "
            f"measure at a second one{example}"
        )
    warnings = []
    if not inside:
        warnings.append(
            f"Sigma is extrapolated to {wanted_mrad:.3g} mrad{where}, from measurements at "
            f"{narrowest:.3g} to {widest:.3g} mrad."
        )
    scans = [each.scan for each in problem.observations]
    return warnings + beyond_incidence(geometry.incidence_deg, scans)


def beyond_incidence(incidence_deg: float, scans: Sequence[Scan]) -> list[str]:
    """Return a warning if the incidence angle lies outside those that were measured."""
    angles_deg = [scan.incidence_deg for scan in scans]
    nearest_deg = min(max(incidence_deg, min(angles_deg)), max(angles_deg))
    if same_incidence(incidence_deg, nearest_deg):
        return []
    side = "up to" if incidence_deg > nearest_deg else "no less than"
    return [f"Extrapolated from measurements at {side} {nearest_deg:g} degrees."]


def _from_infrared(problem: Problem) -> list[str]:
    """Return a warning if only infrared wavelengths were fitted.

    Scatter falls as 1 / wavelength², so a small offset there is mistaken for a large sigma.
    """
    shortest_nm = min(each.geometry.wavelength_nm[0] for each in problem.observations)
    if shortest_nm <= _END_OF_VISIBLE_NM:
        return []
    return [
        f"Extrapolated from wavelengths of {shortest_nm:g} nm and more, which show little scatter; "
        "measure in the visible range."
    ]


def _fit_variance(
    solution: Solution, geometry: Geometry, slope: FloatArray, weighting: Weighting, stated: float
) -> float:
    """Return the variance from the fit's noise and its magnification of the stated uncertainty."""
    problem, errors = solution.problem, solution.propagation
    (share,) = _weigh(geometry, problem.scatter(solution.x).share(geometry)[None], weighting)
    direct = share * (geometry.source.standard_uncertainty or 0)
    carried = slope @ errors.near_specular @ slope
    carried += (direct + slope @ errors.hemispherical_shift) ** 2
    return max(float(slope @ errors.noise @ slope), 0) + max(float(carried) - stated**2, 0)


def _stack_variance(
    solution: Solution,
    hemispherical: Hemispherical,
    geometry: Geometry,
    slope: FloatArray,
    weighting: Weighting,
) -> float:
    """Return the variance from the rival stacks, less what refitting would compensate for."""
    scatter = solution.problem.scatter(solution.x)

    def shifts(at: Geometry) -> FloatArray:
        predicted = hemispherical.measured_at(at.incidence_deg) is None
        # Rivals agree at the angle of calibration, as they must wherever a scan is used.
        angle_deg = at.incidence_deg if predicted else hemispherical.scans[0].incidence_deg
        return hemispherical.rival_shifts(angle_deg, at.wavelength_nm) * scatter.share(at)

    change = _weigh(geometry, shifts(geometry), weighting)
    for each, pull in zip(solution.problem.observations, solution.propagation.pulls, strict=True):
        change -= shifts(each.geometry) @ pull.T @ slope
    return float(change @ change)


def _weigh(geometry: Geometry, spectra: FloatArray, weighting: Weighting) -> FloatArray:
    return solar_weighted_many(geometry.wavelength_nm, spectra, weighting).values


def _misfit(fit: ScatterFit) -> float:
    """Return the rms error of the fit's weighted values; for a poor fit, the rms of its points."""
    if fit.verdict == "poor" and fit.rms:
        return fit.rms
    misses = [curve.weighted_modelled - curve.weighted_measured for curve in fit.curves]
    return math.sqrt(np.mean(np.square(misses)))
