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
    """A mirror's reflectance in a solar field, averaged over a year and over the mirror area.

    `field_reflectance` returns one. Reflectances, uncertainties and shares are fractions, and
    every uncertainty is standard (k = 1).

    Attributes
    ----------
    reflectance : float
        The weighted mean of the reflectance over the field's incidence and acceptance angles.
    standard_uncertainty : float or None
        The next two in quadrature. None if the table states no uncertainty.
    measurement_uncertainty : float or None
        The weighted mean of the table's uncertainties, which are taken as fully correlated.
        None if the table states none.
    extrapolation_uncertainty : float
        The change in the result if the outermost slopes went on instead of being held, with the
        four sides of the measured range in quadrature. With a model, its effect over sqrt(3).
    near_normal : NearNormal
        The measured value that a data sheet would quote.
    difference_from_near_normal : float
        `reflectance` minus the near-normal reflectance.
    difference_uncertainty : float or None
        The uncertainty of that difference, in which the correlated part largely cancels. It is a
        lower bound, since it leaves out errors that differ between angles. None if the table
        states no uncertainty.
    mean_incidence_deg : float
        The field's weighted mean incidence angle, in degrees.
    acceptance_mrad : tuple of float
        The field's smallest and largest acceptance half-angle, in mrad.
    share_above_measured : float
        The share of the weight above the largest measured incidence angle.
    share_below_measured : float
        The share of the weight below the smallest measured incidence angle.
    share_outside_acceptance : float or None
        The share of the weight outside the measured acceptance angles. None if the table states
        no acceptance angle.
    outside_measured : {"held constant", "model"}
        How the reflectance was continued outside the measured angles.
    weighting : {"energy", "dni", "time"}
        How the time steps were weighted.
    weather : str
        Where sun and DNI came from: "clear sky", or a weather file's name and format.
    warnings : tuple of str
        Doubts about the weather, the layout, the table, and how far it covers the field's angles.

    Examples
    --------
    A flat curve weighs to itself, and its uncertainty does not average away:

    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94, standard_uncertainty=0.003)
    >>> result = sunconic.field_reflectance(flat, angles)
    >>> round(result.reflectance, 6), round(result.standard_uncertainty, 6)
    (0.94, 0.003)
    """

    reflectance: float
    standard_uncertainty: float | None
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
    weighting: str
    weather: str
    warnings: tuple[str, ...]

    def as_dict(self) -> dict[str, Any]:
        """Return the fields as plain values for JSON, with a `note` on what is not modelled."""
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
    """Return the mean of reflectance(incidence, acceptance) under the distribution.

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
    """Return the table's surface, continued over the field's angles by the model if given."""
    if model is None:
        return table.surface
    return table.surface.continued_by(
        model, distribution.acceptance_mrad, in_acceptance=table.acceptance_mrad is not None
    )


def _mean(surface: Surface, distribution: AngleDistribution) -> float:
    value = surface.on(INCIDENCE_NODES_DEG, distribution.acceptance_nodes_mrad)
    return float(np.vdot(value, distribution.weight))
