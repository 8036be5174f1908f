"""Predictions from a scatter fit, with their uncertainty and the limits of extrapolation."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.bands import Reading, bands_in
from sunconic.optics.fitting import ScatterFit, Solution
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.light import Light, Sunlight
from sunconic.optics.narrow_light import (
    borrowed_angle_shifts,
    check_films,
    front_face_error,
    moved_fringes,
)
from sunconic.optics.problem import ALIKE_CONES, Problem, cone_mrad, slopes
from sunconic.optics.scan import Scan, same_incidence
from sunconic.optics.scatter import SCATTER_MODELS, Geometry

# Above this uncertainty the linear propagation fails, and the value is meaningless.
_LARGEST_FIT_UNCERTAINTY = 0.1
_END_OF_VISIBLE_NM = 780.0
_LARGEST_NOISE = 0.004  # larger residuals are misfit, which the rival causes and stacks account for
_ANY_REFLECTANCE = 0.5  # twice this spans all that a reflectance can be
# Beyond these a value is marked as extrapolated, which keeps it out of an assigned value.
_LARGEST_RIVAL_UNCERTAINTY = 0.015
_LARGEST_LOSS_FROM_ONE_WAVELENGTH = 0.05
_FARTHEST_FROM_ONE_WAVELENGTH = 0.1  # as a share of that wavelength
# One wavelength leaves every slope open. Far from it, the common flat loss is the farthest rival.
_OPEN_SLOPE_FACTOR = 1.3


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
    light: Light,
    divergence_mrad: float = 0.0,
) -> Prediction:
    """Return the fit's spectrum at these angles, with the model's uncertainty in this light.

    `divergence_mrad` is the beam asked for. Unless the fit is deconvolved, it is that of the scans.
    If the fit does not determine the spectrum, raise InputError and name what is lacking.
    """
    check_films(hemispherical, incidence_deg, light)
    solution = solved(fit)
    problem = solution.problem
    beam_mrad = divergence_mrad if fit.deconvolved else 0.0
    geometry = Geometry(hemispherical, incidence_deg, acceptance_mrad, beam_mrad)
    beyond = check_reach(problem, geometry, acceptance_mrad) + _from_infrared(problem)
    poor = fit.verdict == "poor"
    stated = [u for each in problem.observations if (u := each.scan.standard_uncertainty)]
    typical = float(np.mean(stated)) if stated else None
    changes = slopes(lambda x: problem.scatter(x).reflectance(geometry), solution.x)
    weights = light.weights(geometry.wavelength_nm)
    slope = changes @ weights
    noise = max(float(slope @ solution.propagation.noise @ slope), 0)
    magnified = _magnified_variance(solution, geometry, slope, weights, typical or 0)
    if noise + magnified > _LARGEST_FIT_UNCERTAINTY**2:
        raise InputError(
            f"the measurements say too little of {incidence_deg:g} degrees and "
            f"{acceptance_mrad:g} mrad; measure nearer to that, and in the visible range"
        )
    by_stack = _stack_changes(_unmeasured_shifts, solution, geometry, slope, weights)
    variance = magnified + float(by_stack @ by_stack)
    value = problem.scatter(solution.x).reflectance(geometry)
    if hemispherical.rivals:
        pulls = [slope @ pull for pull in solution.propagation.pulls]
        bands = bands_in(light, geometry.with_beam(divergence_mrad))
        errors = solution.rivals.errors(float(value @ weights), bands, pulls)
        by_causes = min(errors.standard_uncertainty(), _ANY_REFLECTANCE)
        if not isinstance(light, Sunlight) and (
            lone := _from_elsewhere(problem, geometry, weights)
        ):
            by_causes *= _OPEN_SLOPE_FACTOR
            beyond += lone
        # Where the stack and the scatter model err to the same side, their errors add linearly.
        together = -errors.leaning * by_causes * float(hemispherical.mean_shift @ by_stack)
        variance += by_causes**2 + 2 * max(together, 0)
        variance += min(noise, _LARGEST_NOISE**2 * np.sum(np.hstack(pulls) ** 2))
        beyond += _cause_unknown(solution.rivals.readings, by_causes)
    else:
        variance += noise + _misfit(fit) ** 2
    if not isinstance(light, Sunlight):
        variance += _unaveraged_variance(solution, geometry, slope, light)
    scan = Scan(geometry.wavelength_nm, value, incidence_deg, acceptance_mrad, typical)
    return Prediction(scan, math.sqrt(variance), (*fit.doubts, *beyond), poor, bool(beyond))


def predict_hemispherical(
    hemispherical: Hemispherical, incidence_deg: float, light: Light
) -> Prediction:
    """Return the stack's spectrum at this angle, with the stack's uncertainty in this light."""
    check_films(hemispherical, incidence_deg, light)
    scan = hemispherical.predict(incidence_deg)
    shifts = hemispherical.rival_shifts(incidence_deg, scan.wavelength_nm)
    by_rivals = np.linalg.norm(shifts @ light.weights(scan.wavelength_nm))
    uncertainty = math.hypot(by_rivals, moved_fringes(hemispherical, incidence_deg, light))
    beyond = beyond_incidence(incidence_deg, hemispherical.scans)
    return Prediction(scan, uncertainty, tuple(beyond), extrapolated=bool(beyond))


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


def _from_elsewhere(problem: Problem, geometry: Geometry, weights: FloatArray) -> list[str]:
    """Return a warning if only one wavelength was fitted, and these weights lie away from it."""
    only_nm, *others = {nm for each in problem.observations for nm in each.geometry.wavelength_nm}
    away = abs(weights @ geometry.wavelength_nm / only_nm - 1)
    if others or away <= _FARTHEST_FROM_ONE_WAVELENGTH:
        return []
    return [f"Extrapolated from {only_nm:g} nm, the only wavelength that was measured."]


def _cause_unknown(readings: Sequence[Reading], by_causes: float) -> list[str]:
    """Return a warning if the value depends too much on a cause that the scans do not show."""
    if by_causes > _LARGEST_RIVAL_UNCERTAINTY:
        return [
            f"Other causes of loss that fit these measurements leave the value open by "
            f"±{200 * by_causes:.1f} %-p (k = 2); measure a full spectrum at these angles."
        ]
    wavelengths_nm = np.unique(np.hstack([r.observation.geometry.wavelength_nm for r in readings]))
    loss = _largest_loss(readings)
    if wavelengths_nm.size > 1 or loss <= _LARGEST_LOSS_FROM_ONE_WAVELENGTH:
        return []
    return [
        f"Extrapolated from {wavelengths_nm[0]:g} nm alone, which does not show what causes a loss "
        f"of {100 * loss:.1f} %; measure more wavelengths."
    ]


def _largest_loss(readings: Sequence[Reading]) -> float:
    return -math.expm1(-max(each.depth.max() for each in readings))


def _magnified_variance(
    solution: Solution, geometry: Geometry, slope: FloatArray, weights: FloatArray, stated: float
) -> float:
    """Return the variance that the fit adds by magnifying the stated uncertainty."""
    problem, errors = solution.problem, solution.propagation
    share = problem.scatter(solution.x).share(geometry) @ weights
    direct = share * (geometry.source.standard_uncertainty or 0)
    carried = slope @ errors.near_specular @ slope
    carried += (direct + slope @ errors.hemispherical_shift) ** 2
    return max(float(carried) - stated**2, 0)


def _unaveraged_variance(
    solution: Solution, geometry: Geometry, slope: FloatArray, light: Light
) -> float:
    """Return the variance that one wavelength or band has, and sunlight averages away."""
    weights = light.weights(geometry.wavelength_nm)
    by_angle = _stack_changes(borrowed_angle_shifts, solution, geometry, slope, weights)
    modelled_loss = 1 - float(solution.problem.scatter(solution.x).share(geometry) @ weights)
    measured_loss = _largest_loss(solution.rivals.readings)
    by_front = front_face_error(geometry, weights, max(modelled_loss, measured_loss))
    by_fringes = moved_fringes(geometry.mirror, geometry.incidence_deg, light)
    return float(by_angle @ by_angle) + by_front**2 + by_fringes**2


def _unmeasured_shifts(at: Geometry) -> FloatArray:
    return at.mirror.unmeasured_shifts(at.incidence_deg, at.wavelength_nm)


def _stack_changes(
    shifts_at: Callable[[Geometry], FloatArray],
    solution: Solution,
    geometry: Geometry,
    slope: FloatArray,
    weights: FloatArray,
) -> FloatArray:
    """Return the value's change under each shift of the stack, less what a new fit makes up for."""
    scatter = solution.problem.scatter(solution.x)

    def shifts(at: Geometry) -> FloatArray:
        return shifts_at(at) * scatter.share(at)

    change = shifts(geometry) @ weights
    for each, pull in zip(solution.problem.observations, solution.propagation.pulls, strict=True):
        change -= shifts(each.geometry) @ pull.T @ slope
    return change


def _misfit(fit: ScatterFit) -> float:
    """Return what release 0.1.0 allowed in place of the rival causes: the fit's rms error."""
    if fit.verdict == "poor" and fit.rms:
        return fit.rms
    misses = [curve.weighted_modelled - curve.weighted_measured for curve in fit.curves]
    return math.sqrt(np.mean(np.square(misses)))
