"""A collector cover's b0, from an entry's solar-weighted hemispherical values."""

from statistics import fmean

from computations.results.angle_tables import solar_weighted
from computations.results.models import Origin, Reduction, Result
from labs.models import MaterialKind, Quantity, Sample
from spectra.models import ReportedValue, Spectrum
from sunconic.collectors.modifier import (
    MAX_INCIDENCE_DEG,
    NO_SPARE_POINT,
    POOR_RMS,
    b0_uncertainty,
    fit_modifier,
)
from sunconic.errors import InputError

B0 = "b0"
LABEL = "Incidence angle modifier b0"


def inputs(sample: Sample) -> bool:
    return sample.material.kind == MaterialKind.COLLECTOR_COVER


def derive(reduction: Reduction, results: list[Result]) -> list[Result]:
    if not inputs(reduction.sample):
        return []
    points = _at_true_angles(results)
    try:
        fit = fit_modifier([angle for angle, _ in points], [each.value for _, each in points])
    except InputError:
        return []
    used = [each for angle_deg, each in points if angle_deg <= MAX_INCIDENCE_DEG]
    stated = [each.standard_uncertainty for each in used if each.standard_uncertainty]
    doubts = [text for text in fit.warnings if not (stated and text == NO_SPARE_POINT)]
    doubts += _lacking(reduction.sample, used)
    warnings = [f"{text[0].upper()}{text[1:]}." for text in doubts]
    is_reported = any(each.origin == Origin.REPORTED for each in used)
    return [
        Result(
            reduction=reduction,
            key=B0,
            label=LABEL,
            quantity=B0,
            value=fit.b0.value,
            standard_uncertainty=b0_uncertainty(fit, fmean(stated) if stated else None) or None,
            origin=Origin.REPORTED if is_reported else Origin.MEASURED,
            partial=any(each.partial for each in used),
            poor_fit=fit.rms > POOR_RMS,
            spectrum_ids=[key for each in used for key in each.spectrum_ids],
            warnings=warnings + list(dict.fromkeys(w for each in used for w in each.warnings)),
        )
    ]


def _at_true_angles(results: list[Result]) -> list[tuple[float, Result]]:
    """Return each hemispherical result that is not modelled with its true angle, sorted by angle.

    A result holds only the planned angle, so the true one is read from its spectra or reported
    values, which share it.
    """
    spheres = solar_weighted(results, Quantity.HEMISPHERICAL)
    points = []
    for origin, model in ((Origin.MEASURED, Spectrum), (Origin.REPORTED, ReportedValue)):
        by_source = {each.spectrum_ids[0]: each for each in spheres if each.origin == origin}
        angles = model.objects.filter(id__in=by_source).values_list("incidence_deg", "id")
        points += [(angle_deg, by_source[str(source_id)]) for angle_deg, source_id in angles]
    return sorted(points, key=lambda point: point[0])


def _lacking(sample: Sample, used: list[Result]) -> list[str]:
    """Return a warning, in a list, if b0 was fitted to fewer angles than the plan has.

    No real cover follows the line exactly, so b0 depends on the angles that it is fitted to.
    """
    planned = sample.campaign.conditions.filter(
        quantity=Quantity.HEMISPHERICAL,
        incidence_deg__lte=MAX_INCIDENCE_DEG,
        wavelength_nm=None,
        band="",
    ).count()
    if len(used) >= planned:
        return []
    return [f"it rests on {len(used)} of the plan's {planned} angles"]
