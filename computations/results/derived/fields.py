"""An entry's reflectance in each of its campaign's reference fields."""

import numpy as np
from django.db.models import QuerySet

from computations.plants.models import ReferenceField
from computations.plants.reference_fields import distribution_of
from computations.results.angle_tables import angle_table, results_table, sun_conic
from computations.results.models import Origin, Reduction, Result
from labs.models import Condition, Quantity, Sample
from sunconic.errors import InputError
from sunconic.fields import DISTRIBUTION_VERSION, AngleDistribution, field_reflectance

QUANTITY = "field"
NOTABLE_SHARE = 0.01
MUCH_EXTRAPOLATED = 0.1
"""The share of a field's weight above the largest incidence angle that marks it `extrapolated`."""


def inputs(sample: Sample) -> object:
    ready = _ready_fields(sample).values_list("id", flat=True)
    return [(field_id, DISTRIBUTION_VERSION) for field_id in ready] or None


def derive(reduction: Reduction, results: list[Result]) -> list[Result]:
    """Return the entry's unsaved result in each reference field that is ready.

    A field that is not ready is left out: its job requests the reductions again when it ends.
    """
    used = sun_conic(results)
    references = list(_ready_fields(reduction.sample)) if used else []
    if not references:
        return []
    planned = reduction.sample.campaign.conditions.filter(quantity=Quantity.SUN_CONIC)
    measured = {result.key for result in used}
    lacking = [condition for condition in planned if str(condition.id) not in measured]
    derived = []
    for reference in references:
        angles = distribution_of(reference)
        try:
            derived.append(_weighted(reduction, reference, angles, used, lacking))
        except InputError as error:
            reduction.missing[reference.key] = str(error)
    return derived


def _ready_fields(sample: Sample) -> QuerySet[ReferenceField]:
    return ReferenceField.objects.filter(campaign=sample.campaign_id).exclude(packed=None)


def _weighted(
    reduction: Reduction,
    reference: ReferenceField,
    angles: AngleDistribution,
    used: list[Result],
    lacking: list[Condition],
) -> Result:
    """Return the entry's unsaved result in one reference field.

    All labs extrapolate in the same way, so only the measurement uncertainty bears on their
    differences. A curve that lacks a planned angle would bias the consensus, so it is `partial`.
    """
    gaps = [f"It lacks a result of the plan: {condition}." for condition in lacking]
    weighted = field_reflectance(results_table(used, gaps), angles)
    is_modelled = any(result.origin == Origin.MODELLED for result in used)
    return Result(
        reduction=reduction,
        key=reference.key,
        label=f"Field: {reference.name}",
        quantity=QUANTITY,
        value=weighted.reflectance,
        standard_uncertainty=weighted.measurement_uncertainty,
        origin=Origin.MODELLED if is_modelled else Origin.MEASURED,
        model_uncertainty=_model_uncertainty(used, angles) if is_modelled else None,
        partial=_lacks_an_angle(used, lacking, angles) or any(result.partial for result in used),
        extrapolated=weighted.share_above_measured > MUCH_EXTRAPOLATED
        or any(result.extrapolated for result in used),
        poor_fit=any(result.poor_fit for result in used),
        spectrum_ids=sorted({each for result in used for each in result.spectrum_ids}),
        warnings=list(weighted.warnings),
    )


def _lacks_an_angle(
    used: list[Result], lacking: list[Condition], angles: AngleDistribution
) -> bool:
    """Return whether the curve lacks a planned angle that matters.

    Every incidence angle matters, and an acceptance angle only if this field needs it.
    """
    if {each.incidence_deg for each in lacking} - {each.incidence_deg for each in used}:
        return True
    measured_mrad = np.array([each.acceptance_mrad for each in used], float)
    lacking_mrad = np.array([each.acceptance_mrad for each in lacking], float)
    planned_mrad = np.union1d(measured_mrad, lacking_mrad)
    is_lacking = ~np.isin(planned_mrad, measured_mrad)
    borrowed = np.interp(angles.acceptance_nodes_mrad, planned_mrad, is_lacking.astype(float))
    return bool(angles.weight.sum(axis=0) @ borrowed > NOTABLE_SHARE)


def _model_uncertainty(used: list[Result], angles: AngleDistribution) -> float | None:
    values = [result.value for result in used]
    table = angle_table(used, values, [result.model_uncertainty or 0.0 for result in used])
    return field_reflectance(table, angles).measurement_uncertainty
