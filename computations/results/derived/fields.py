"""An entry's mean and effective reflectance in each of its campaign's reference fields."""

import math
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet

from computations.plants.models import ReferenceField
from computations.plants.reference_fields import distribution_of
from computations.results.angle_tables import results_table, solar_weighted, sun_conic
from computations.results.models import Measurand, Origin, Reduction, Result
from labs.models import Condition, Quantity, Sample
from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields import (
    DISTRIBUTION_VERSION,
    AngleDistribution,
    FieldReflectance,
    field_reflectance,
)
from sunconic.fields.caveats import OF_EFFECTIVE_ONLY
from sunconic.fields.effective import EffectiveMirror
from sunconic.fields.extrapolation import share_outside

QUANTITY = "field"
EFFECTIVE = "effective"
EFFECTIVE_NOTE = (
    "An effective value here serves to compare labs, and is no number for a plant: its "
    "uncertainty is the measurements' part alone, without that of the angles that were not "
    "measured. The field calculator gives a plant's value with its full uncertainty."
)
NOTABLE_SHARE = 0.01
MUCH_EXTRAPOLATED = 0.1
"""The share of a field's weight above the largest incidence angle that marks it `extrapolated`."""


def inputs(sample: Sample) -> object:
    ready = _ready_fields(sample).values_list("id", flat=True)
    return [(field_id, DISTRIBUTION_VERSION) for field_id in ready] or None


def derive(reduction: Reduction, results: list[Result]) -> list[Result]:
    """Return the entry's unsaved results in each reference field that is ready.

    They rest on the plan's conditions alone. All labs then extrapolate in the same way, so only
    the measurement uncertainty bears on their differences.

    A field that is not ready is left out: its job requests the reductions again when it ends.
    """
    references = list(_ready_fields(reduction.sample)) if sun_conic(results) else []
    if not references:
        return []
    plan = [each for each in reduction.sample.campaign.conditions.all() if each.is_solar_weighted]
    cones = _Sources.of(results, plan, Quantity.SUN_CONIC)
    bounded = _Sources.of(results, plan, Quantity.SUN_CONIC, Quantity.HEMISPHERICAL)
    derived = []
    for reference in references:
        angles = distribution_of(reference)
        kinds = [(reference.key, _mean, cones)]
        if reference.compares_effective:
            kinds.append((reference.effective_key, _effective, bounded))
        for key, compute, sources in kinds:
            try:
                result = compute(reference, angles, sources)
            except InputError as error:
                reduction.missing[key] = str(error)
            else:
                result.reduction, result.key = reduction, key
                derived.append(result)
    return derived


def note_on(shown: Iterable[Measurand]) -> str:
    """Return the note that must stand by these results or cells if one is effective, or else ""."""
    return EFFECTIVE_NOTE if any(each.quantity == EFFECTIVE for each in shown) else ""


def _ready_fields(sample: Sample) -> QuerySet[ReferenceField]:
    return ReferenceField.objects.filter(campaign=sample.campaign_id).exclude(packed=None)


@dataclass(frozen=True)
class _Sources:
    """The results that a derived value rests on, and the planned ones that the entry lacks."""

    used: list[Result]
    lacking: list[Condition]

    @classmethod
    def of(cls, results: list[Result], plan: list[Condition], *quantities: str) -> _Sources:
        used = solar_weighted(results, *quantities)
        keys = {each.key for each in used}
        return cls(used, [c for c in plan if c.quantity in quantities and str(c.id) not in keys])

    @property
    def is_modelled(self) -> bool:
        return any(result.origin == Origin.MODELLED for result in self.used)

    @property
    def origin(self) -> Origin:
        """Modelled if any source is, as that decides who counts; else reported if any is."""
        if self.is_modelled:
            return Origin.MODELLED
        is_reported = any(result.origin == Origin.REPORTED for result in self.used)
        return Origin.REPORTED if is_reported else Origin.MEASURED

    def weighted(self, angles: AngleDistribution) -> FieldReflectance:
        gaps = [f"It lacks a result of the plan: {condition}." for condition in self.lacking]
        return field_reflectance(results_table(self.used, gaps), angles)

    def weighted_model_part(self, angles: AngleDistribution) -> FieldReflectance:
        """Return the field's values with the model's part of each uncertainty for the whole."""
        twins = [copy(result) for result in self.used]
        for twin in twins:
            twin.standard_uncertainty = twin.model_uncertainty or 0.0
        return field_reflectance(results_table(twins), angles)

    def sphere_effect(self, angles: AngleDistribution) -> tuple[float, float]:
        """Return the effective value's sensitivity to the hemispherical level, and its effect."""
        spheres = [each for each in self.used if each.quantity == Quantity.HEMISPHERICAL]
        step = max((each.standard_uncertainty or 0.0 for each in spheres), default=0.0)
        if not step:
            return 0.0, 0.0

        def shifted(by: float) -> float:
            twins = [copy(result) for result in spheres]
            for twin in twins:
                twin.value += by
            table = results_table([*sun_conic(self.used), *twins])
            return EffectiveMirror(table, angles).reflectance

        effect = (shifted(step) - shifted(-step)) / 2
        return effect / step, effect

    def marks(
        self, angles: AngleDistribution, nodes_mrad: FloatArray, weight: FloatArray
    ) -> dict[str, object]:
        """Return the flags and the spectra of the `Result` that has these weights.

        A value that lacks a planned angle would bias the consensus, so it is `partial`. Weight
        outside the plan's acceptance angles is the same for all labs, and so marks none of them.
        """
        used = self.used
        measured_deg = np.unique(np.array([each.incidence_deg for each in sun_conic(used)], float))
        _, above = share_outside(angles.incidence_nodes_deg, weight.sum(axis=1), measured_deg)
        return {
            "origin": self.origin,
            "partial": self._lacks_what_matters(nodes_mrad, weight.sum(axis=0))
            or any(result.partial for result in used),
            "extrapolated": above > MUCH_EXTRAPOLATED or any(each.extrapolated for each in used),
            "poor_fit": any(result.poor_fit for result in used),
            "spectrum_ids": sorted({each for result in used for each in result.spectrum_ids}),
        }

    def _lacks_what_matters(self, nodes_mrad: FloatArray, weight: FloatArray) -> bool:
        """Return whether a lacking condition matters: all do but a cone that has little weight."""
        if any(each.quantity == Quantity.HEMISPHERICAL for each in self.lacking):
            return True
        cones = sun_conic(self.used)
        if {each.incidence_deg for each in self.lacking} - {each.incidence_deg for each in cones}:
            return True
        measured_mrad = np.array([each.acceptance_mrad for each in cones], float)
        lacking_mrad = np.array([each.acceptance_mrad for each in self.lacking], float)
        planned_mrad = np.union1d(measured_mrad, lacking_mrad)
        is_lacking = ~np.isin(planned_mrad, measured_mrad)
        borrowed = np.interp(nodes_mrad, planned_mrad, is_lacking.astype(float))
        return bool(weight @ borrowed > NOTABLE_SHARE)


def _mean(reference: ReferenceField, angles: AngleDistribution, sources: _Sources) -> Result:
    weighted = sources.weighted(angles)
    of_model = sources.weighted_model_part(angles) if sources.is_modelled else None
    return Result(
        label=f"Field: {reference.name}",
        quantity=QUANTITY,
        value=weighted.reflectance,
        standard_uncertainty=weighted.measurement_uncertainty,
        model_uncertainty=of_model.measurement_uncertainty if of_model else None,
        warnings=[text for text in weighted.warnings if not text.startswith(OF_EFFECTIVE_ONLY)],
        **sources.marks(angles, angles.acceptance_nodes_mrad, angles.weight),
    )


def _effective(reference: ReferenceField, angles: AngleDistribution, sources: _Sources) -> Result:
    weighted = sources.weighted(angles)
    of_model = sources.weighted_model_part(angles) if sources.is_modelled else None
    # The library takes all of an entry's errors as one, but a sphere's may be its own. Where the
    # weight lies below the cones, the sensitivity is negative, and the cones' errors are magnified.
    sensitivity, of_sphere = sources.sphere_effect(angles)
    uncertainty = weighted.effective_measurement_uncertainty
    model_part = of_model.effective_measurement_uncertainty if of_model else None
    if uncertainty is not None:
        uncertainty = max(uncertainty, math.hypot((1 - sensitivity) * uncertainty, of_sphere))
    return Result(
        # The label goes into tables and files that have no room for the note.
        label=f"Effective (to compare labs): {reference.name}",
        quantity=EFFECTIVE,
        value=weighted.effective_reflectance,
        standard_uncertainty=uncertainty,
        model_uncertainty=model_part and model_part * max(1, 1 - sensitivity),
        warnings=list(weighted.warnings),
        **sources.marks(angles, angles.effective_nodes_mrad, angles.effective_weight),
    )
