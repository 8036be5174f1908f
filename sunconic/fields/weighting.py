"""A mirror's reflectance, weighted over a field's angles."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.extrapolation import coverage_warnings, holding_uncertainty, share_outside
from sunconic.fields.surface import ReflectanceModel, Surface
from sunconic.fields.table import NearNormal, ReflectanceTable

NOT_MODELLED = "Shading, blocking, atmospheric attenuation and stow are not modelled."


@dataclass(frozen=True)
class FieldReflectance:
    """Reflectances, uncertainties and shares are fractions.

    The uncertainties that rest on the table's own are None where the table states none.
    """

    reflectance: float
    standard_uncertainty: float | None
    """Of measurement and extrapolation together."""
    measurement_uncertainty: float | None
    extrapolation_uncertainty: float
    near_normal: NearNormal
    difference_from_near_normal: float
    difference_uncertainty: float | None
    mean_incidence_deg: float
    acceptance_mrad: tuple[float, float]
    share_above_measured: float
    share_below_measured: float
    share_outside_acceptance: float | None
    outside_measured: str
    """How reflectance goes on outside the measured angles: `held constant` or `model`."""
    weighting: str
    weather: str
    warnings: tuple[str, ...]

    def as_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON."""
        return {
            **vars(self),
            "near_normal": asdict(self.near_normal),
            "acceptance_mrad": list(self.acceptance_mrad),
            "warnings": list(self.warnings),
            "note": NOT_MODELLED,
        }


def field_reflectance(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> FieldReflectance:
    """The mean of reflectance(incidence, acceptance) under the distribution.

    Outside the measured angles reflectance is held constant, or follows the shape of
    `model(incidence_deg, acceptance_mrad)`, which is called with one pair of numbers at a time.
    The table's uncertainties are taken as fully correlated across angles.
    """
    reflectance = held = _mean(table.surface, distribution)
    if model is None:
        extrapolation = holding_uncertainty(table.surface, distribution)
    else:
        reflectance = _mean(surface_for(table, distribution, model), distribution)
        extrapolation = abs(reflectance - held) / math.sqrt(3)

    measurement = combined = of_difference = None
    if table.near_normal.standard_uncertainty is not None:
        measurement = abs(_mean(table.uncertainty_surface, distribution))
        combined = math.hypot(measurement, extrapolation)
        of_difference = math.hypot(
            measurement - table.near_normal.standard_uncertainty, extrapolation
        )

    weight, knots = distribution.weight, table.surface
    below, above = share_outside(INCIDENCE_NODES_DEG, weight.sum(axis=1), knots.incidence_deg)
    outside = None
    if table.acceptance_mrad is not None:
        nodes_mrad = distribution.acceptance_nodes_mrad
        outside = sum(share_outside(nodes_mrad, weight.sum(axis=0), knots.acceptance_mrad))
    coverage = coverage_warnings(table, below, above, outside or 0.0, modelled=model is not None)

    return FieldReflectance(
        reflectance=reflectance,
        standard_uncertainty=combined,
        measurement_uncertainty=measurement,
        extrapolation_uncertainty=extrapolation,
        near_normal=table.near_normal,
        difference_from_near_normal=reflectance - table.near_normal.reflectance,
        difference_uncertainty=of_difference,
        mean_incidence_deg=distribution.mean_incidence_deg,
        acceptance_mrad=distribution.acceptance_mrad,
        share_above_measured=above,
        share_below_measured=below,
        share_outside_acceptance=outside,
        outside_measured="held constant" if model is None else "model",
        weighting=distribution.weighting,
        weather=distribution.label,
        warnings=(*distribution.warnings, *table.warnings, *coverage),
    )


def surface_for(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None
) -> Surface:
    if model is None:
        return table.surface
    return table.surface.continued_by(
        model, distribution.acceptance_mrad, in_acceptance=table.acceptance_mrad is not None
    )


def _mean(surface: Surface, distribution: AngleDistribution) -> float:
    value = surface.on(INCIDENCE_NODES_DEG, distribution.acceptance_nodes_mrad)
    return float(np.vdot(value, distribution.weight))
