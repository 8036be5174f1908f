"""The scatter fits that a sample's settings allow, as records to store."""

from collections.abc import Iterable, Sequence

from sunconic.optics import Cover, Hemispherical, Mirror, MirrorType, Model, Weighting
from sunconic.optics.fitting import FitParameter, ScatterFit
from sunconic.reduction.records import FitRecord
from sunconic.reduction.settings import Setting

_DECONVOLVED = "Fitted through the beam's divergence, so this sigma is that of specular light."


def mirror_of(
    settings: Sequence[Setting],
    model: Model,
    weighting: Weighting,
    mirror: MirrorType,
    cover: Cover | None,
    *,
    rivals: bool = True,
) -> Mirror | None:
    """Return the `Mirror` of these settings, or None without a hemispherical measurement.

    It is built on the fullest hemispherical ones: complete spectra, else partial, else any.
    """
    spheres = [each for each in settings if each.quantity == "hemispherical"]
    fullest = (
        [each for each in spheres if each.complete]
        or [each for each in spheres if each.weighted]
        or spheres
    )
    if not fullest:
        return None
    hemispherical = Hemispherical([each.scan for each in fullest], mirror, cover, rivals=rivals)
    scans = [each.scan for each in settings if each.quantity != "hemispherical"]
    return Mirror(hemispherical, scans, model, weighting)


def families(settings: Sequence[Setting]) -> list[list[Setting]]:
    """Group the near-specular settings that one model describes: one quantity and one beam."""
    groups: dict[tuple[str, float], list[Setting]] = {}
    for each in settings:
        if each.quantity != "hemispherical":
            groups.setdefault((each.quantity, each.scan.divergence_mrad), []).append(each)
    return list(groups.values())


def single_fits(
    mirror: Mirror, settings: Sequence[Setting], known: Iterable[FitRecord]
) -> list[FitRecord]:
    """Fit TIS_E at each near-specular setting. A fit in `known` is not made again."""
    by_subject = {fit.subject: fit for fit in known}
    sphere_keys = _sphere_keys(mirror, settings)
    return [
        by_subject.get(("tis_e", False, each.keys, sphere_keys))
        or record_of(mirror.fit("tis_e", [each.scan]), [each], mirror, settings)
        for family in families(settings)
        for each in family
    ]


def record_of(
    fit: ScatterFit, fitted: Sequence[Setting], mirror: Mirror, settings: Sequence[Setting]
) -> FitRecord:
    """Return the record of a fit to `fitted`, which is a subset of `settings`."""
    first, joint = fitted[0], len(fitted) > 1 or fit.deconvolved
    own_mrad = None if joint else first.scan.acceptance_mrad
    sigma, exponent, epsilon = (
        _numbers(fit.parameters.get(name)) for name in ("sigma_nm", "exponent", "epsilon")
    )
    return FitRecord(
        model=fit.model,
        joint=joint,
        quantity=first.quantity,
        incidence_deg=None if joint else first.scan.incidence_deg,
        acceptance_mrad=fit.scatter.reference_mrad if fit.scatter else own_mrad,
        measurement_keys=tuple(key for each in fitted for key in each.keys),
        hemispherical_keys=_sphere_keys(mirror, settings),
        verdict=fit.verdict,
        warnings=(*fit.warnings, _DECONVOLVED) if fit.deconvolved else fit.warnings,
        sigma_nm=sigma[0],
        sigma_uncertainty_nm=sigma[1],
        sigma_upper_limit_nm=fit.sigma_upper_limit_nm,
        exponent=exponent[0],
        exponent_uncertainty=exponent[1],
        epsilon=epsilon[0],
        epsilon_uncertainty=epsilon[1],
        rms=fit.rms,
        curves=fit.curves,
    )


def _sphere_keys(mirror: Mirror, settings: Sequence[Setting]) -> tuple[str, ...]:
    used = mirror.hemispherical.scans
    return tuple(key for each in settings if each.scan in used for key in each.keys)


def _numbers(estimate: FitParameter | None) -> tuple[float | None, float | None]:
    return (estimate.value, estimate.standard_uncertainty) if estimate else (None, None)
