"""The three scatter models side by side on one entry's sample: the numbers of a fit page."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import MODELS, Cover, Mirror, MirrorType, Model, Scan, Weighting
from sunconic.optics.hemispherical import LARGEST_INCIDENCE_DEG
from sunconic.optics.light import Sunlight
from sunconic.optics.observations import observe
from sunconic.optics.prediction import check_reach, solved
from sunconic.optics.scan import same_incidence
from sunconic.optics.scatter import REFERENCE_MRAD, Geometry
from sunconic.optics.weighting import STANDARD_WEIGHTING, solar_weighted
from sunconic.reduction.band import RivalBand, rival_band
from sunconic.reduction.fits import families, mirror_of, record_of
from sunconic.reduction.records import FitRecord, Measurement, Quantity, error_sentence
from sunconic.reduction.settings import combine

_ANGLES_DEG = np.arange(0, LARGEST_INCIDENCE_DEG + 1, 5)


@dataclass(frozen=True)
class SettingPoint:
    """One setting, with the sigma that TIS_E gives there."""

    incidence_deg: float
    acceptance_mrad: float | None
    sigma_nm: float | None
    sigma_uncertainty_nm: float | None
    reflectance: float | None
    """The solar-weighted reflectance: as measured, or for a few wavelengths through that sigma."""
    measured: bool


@dataclass(frozen=True, eq=False)
class ModelCurves:
    """A model's joint fit. Where it does not reach, the arrays are empty; see `missing`."""

    model: Model
    incidence_deg: FloatArray
    reflectance: FloatArray
    """The solar-weighted reflectance at the overview's acceptance angle."""
    acceptance_mrad: FloatArray
    sigma_nm: FloatArray
    """The fitted sigma at each of `acceptance_mrad`.

    The coupled model's is inside the cover, so it is smaller by about the cover's index.
    """
    missing: str | None


@dataclass(frozen=True)
class LeftOut:
    """How well a model predicts each incidence angle when fitted to the others."""

    model: Model
    errors: tuple[tuple[float, float], ...]
    """Each angle in degrees with its error: predicted minus measured, weighted as in the fit."""
    rms: float | None
    """The rms error of all left-out settings. None if one cannot be predicted: see `missing`."""
    missing: str | None


@dataclass(frozen=True, eq=False)
class ModelOverview:
    quantity: Quantity
    acceptance_mrad: float
    """The acceptance angle of the curves against incidence: the measured one nearest that asked."""
    points: tuple[SettingPoint, ...]
    curves: tuple[ModelCurves, ...]
    ranking: tuple[LeftOut, ...]
    """The models' leave-one-out errors, the best first. Empty with only one incidence angle."""
    fits: tuple[FitRecord, ...]
    """Each model's fit to all of the settings."""
    band: RivalBand | None = None
    """What the rival causes of loss span. None where no reflectance can be solar-weighted."""


def compare_models(
    measurements: Iterable[Measurement],
    *,
    weighting: Weighting = STANDARD_WEIGHTING,
    mirror: MirrorType = "silvered-glass",
    cover: Cover | None = None,
    acceptance_mrad: float = REFERENCE_MRAD,
) -> ModelOverview | None:
    """Compare the scatter models on the near-specular quantity with the most settings.

    Return None where nothing can be fitted.
    """
    settings, _ = combine(measurements, Sunlight(weighting))
    family = max(families(settings), key=len, default=[])
    optics = mirror_of(settings, "tis_e", weighting, mirror, cover)
    if optics is None or not family:
        return None
    scans = [each.scan for each in family]
    apertures = [scan.acceptance_mrad for scan in scans if scan.acceptance_mrad]
    nearest_mrad = min(apertures, key=lambda each: abs(each - acceptance_mrad))
    angles_deg = _distinct_angles_deg(scans)
    ranking = [_left_out(optics, m, scans, angles_deg) for m in MODELS if len(angles_deg) > 1]
    return ModelOverview(
        family[0].quantity,
        nearest_mrad,
        tuple(_point(optics, scan) for scan in scans),
        tuple(_curves(optics, model, scans, nearest_mrad) for model in MODELS),
        tuple(sorted(ranking, key=lambda each: math.inf if each.rms is None else each.rms)),
        tuple(record_of(optics.fit(model, scans), family, optics, settings) for model in MODELS),
        _band(optics, scans, family[0].quantity, nearest_mrad),
    )


def _band(
    mirror: Mirror, scans: Sequence[Scan], quantity: Quantity, acceptance_mrad: float
) -> RivalBand | None:
    try:
        return rival_band(mirror.hemispherical, scans, quantity, acceptance_mrad, mirror.weighting)
    except InputError:  # each model's `missing` says why
        return None


def _point(mirror: Mirror, scan: Scan) -> SettingPoint:
    sigma = mirror.fit("tis_e", [scan]).parameters.get("sigma_nm")
    try:
        value = mirror.reflectance(scan.incidence_deg, scan.acceptance_mrad, scan.divergence_mrad)
    except InputError:
        value = None
    return SettingPoint(
        scan.incidence_deg,
        scan.acceptance_mrad,
        sigma.value if sigma else None,
        sigma.standard_uncertainty if sigma else None,
        value.value if value else None,
        value.measured if value else False,
    )


def _curves(
    mirror: Mirror, model: Model, scans: Sequence[Scan], acceptance_mrad: float
) -> ModelCurves:
    none = np.empty(0)
    try:
        solution = solved(mirror.fit(model, scans))
        scatter, cones_mrad = solution.problem.scatter(solution.x), solution.problem.cones_mrad
        values = []
        for angle_deg in _ANGLES_DEG:
            geometry = Geometry(mirror.hemispherical, angle_deg, acceptance_mrad)
            check_reach(solution.problem, geometry, acceptance_mrad)
            spectrum = scatter.reflectance(geometry)
            values.append(solar_weighted(geometry.wavelength_nm, spectrum, mirror.weighting).value)
    except InputError as error:
        return ModelCurves(model, none, none, none, none, error_sentence(error))
    fitted_mrad = np.unique(np.geomspace(min(cones_mrad), max(cones_mrad), 30).round(6))
    sigma_nm = scatter.sigma_at(fitted_mrad)
    return ModelCurves(model, _ANGLES_DEG.copy(), np.array(values), fitted_mrad, sigma_nm, None)


def _distinct_angles_deg(scans: Sequence[Scan]) -> list[float]:
    angles_deg: list[float] = []
    for angle_deg in sorted(scan.incidence_deg for scan in scans):
        if not angles_deg or not same_incidence(angles_deg[-1], angle_deg):
            angles_deg.append(angle_deg)
    return angles_deg


def _left_out(
    mirror: Mirror, model: Model, scans: Sequence[Scan], angles_deg: Sequence[float]
) -> LeftOut:
    by_angle, every = [], []
    for angle_deg in angles_deg:
        held_back = [scan for scan in scans if same_incidence(scan.incidence_deg, angle_deg)]
        rest = [scan for scan in scans if scan not in held_back]
        try:
            errors = [_error(mirror, model, rest, scan) for scan in held_back]
        except InputError as error:
            return LeftOut(model, (), None, f"Without {angle_deg:g} degrees, {error}.")
        by_angle.append((angle_deg, float(np.mean(errors))))
        every += errors
    return LeftOut(model, tuple(by_angle), math.sqrt(np.mean(np.square(every))), None)


def _error(mirror: Mirror, model: Model, fitted: Sequence[Scan], held_back: Scan) -> float:
    solution = solved(mirror.fit(model, fitted))
    seen = observe(held_back, mirror.hemispherical, mirror.weighting, deconvolve=False)
    check_reach(solution.problem, seen.geometry, held_back.acceptance_mrad or REFERENCE_MRAD)
    return -float(seen.weights @ seen.residuals(solution.problem.scatter(solution.x)))
