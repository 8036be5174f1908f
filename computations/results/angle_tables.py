"""Tables of reflectance by angle for a field to weight, from results or assigned values."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from computations.results.models import Measurand, Origin, Result
from labs.models import Quantity
from sunconic.errors import InputError
from sunconic.fields import HemisphericalValue, ReflectanceTable
from sunconic.fields.caveats import COVERAGE_FACTOR, Effect
from sunconic.fields.lobes import Cone

Sphere = tuple[Measurand, float | None, float | None]
"""A hemispherical measurand, with its value and standard uncertainty."""


def sun_conic[M: Measurand](measurands: Iterable[M]) -> list[M]:
    """Return the solar-weighted sun-conic ones, which alone tell what a field reflects."""
    return solar_weighted(measurands, Quantity.SUN_CONIC)


def solar_weighted[M: Measurand](measurands: Iterable[M], *quantities: str) -> list[M]:
    """Return those of these quantities that name neither one wavelength nor a band."""
    return [each for each in measurands if each.quantity in quantities and each.is_solar_weighted]


def angle_table(
    points: Sequence[Measurand],
    values: Sequence[float | None],
    uncertainties: Sequence[float | None],
    warnings: Iterable[str] = (),
    *,
    warning_effects: Mapping[str, Effect | None] | None = None,
    hemispherical: Iterable[Sphere] = (),
    cones: Sequence[Cone] = (),
) -> ReflectanceTable:
    """Return a `ReflectanceTable` of the values at the points' angles.

    Unless every point has an uncertainty, the table has none, and a warning says so. The keywords
    bear on the effective value and the order of warnings only.
    """
    if not points:
        raise InputError(
            "a field needs sun-conic reflectance, and there is none: other quantities do not "
            "tell how much sunlight reaches the receiver"
        )
    known = None not in uncertainties
    unknown = () if known else ("Not every value has an uncertainty, so the result has none.",)
    incidence_deg, acceptance_mrad, reflectance, uncertainty = np.array(
        [
            [point.incidence_deg for point in points],
            [point.acceptance_mrad for point in points],
            values,
            uncertainties,
        ],
        dtype=float,
    )
    limits, unusable = _limits(hemispherical)
    return ReflectanceTable(
        incidence_deg,
        reflectance,
        acceptance_mrad,
        uncertainty if known else None,
        warnings=(*warnings, *unknown, *unusable),
        warning_effects={k: v for k, v in (warning_effects or {}).items() if v is not None},
        hemispherical=limits,
        cones=cones,
    )


def results_table(
    results: Iterable[Result],
    warnings: Iterable[str] = (),
    *,
    warning_effects: Mapping[str, float] | None = None,
    cones: Sequence[Cone] = (),
) -> ReflectanceTable:
    """Return a `ReflectanceTable` of one reduction's sun-conic results, with their warnings.

    Its hemispherical results, unless they are partial, are the table's upper limit.
    """
    results = list(results)
    used = sun_conic(results)
    own = {f"{each.label}: {text}": _effect(each) for each in used for text in each.warnings}
    return angle_table(
        used,
        [result.value for result in used],
        [result.standard_uncertainty for result in used],
        [*warnings, *own],
        warning_effects={**own, **(warning_effects or {})},
        hemispherical=[
            (each, each.value, each.standard_uncertainty)
            for each in solar_weighted(results, Quantity.HEMISPHERICAL)
            if not each.partial
        ],
        cones=cones,
    )


def _effect(result: Result) -> Effect | None:
    """Return about how far the causes of a result's warnings may move it, or None if unknown."""
    if result.partial or result.poor_fit:
        return None
    modelled = result.origin == Origin.MODELLED
    uncertainty = result.model_uncertainty if modelled else result.standard_uncertainty
    if uncertainty is None or result.incidence_deg is None:
        return None
    return {result.incidence_deg: COVERAGE_FACTOR * uncertainty}


def _limits(spheres: Iterable[Sphere]) -> tuple[list[HemisphericalValue], list[str]]:
    """Return the usable limits by incidence, and a warning for each that no mirror can have.

    Such a value must not refuse a field that the sun-conic values alone can answer.
    """
    limits, warnings = [], []
    for point, value, uncertainty in spheres:
        assert point.incidence_deg is not None
        assert value is not None
        if not point.is_solar_weighted:
            continue
        try:
            limits.append(HemisphericalValue(point.incidence_deg, value, uncertainty))
        except InputError as error:
            warnings.append(f"{point.label} is left out: {error}.")
    return sorted(limits, key=lambda each: each.incidence_deg), warnings
