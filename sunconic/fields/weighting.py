"""A mirror's reflectance, weighted over a field's angles."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields import extrapolation as beyond
from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.caveats import IS_OPEN, Caveat, by_effect
from sunconic.fields.cleanliness import Cleanliness
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.effective import (
    SUN_EDGE_MRAD,
    EffectiveMirror,
    EffectiveValue,
    is_open_downward,
    surface_for,
)
from sunconic.fields.surface import ReflectanceModel, Surface
from sunconic.fields.table import NearNormal, ReflectanceTable
from sunconic.optics.scan import SUN_MRAD

NOT_MODELLED = "Shading, blocking, atmospheric attenuation and stow are not modelled."


@dataclass(frozen=True)
class FieldReflectance:
    """A mirror's reflectance in a solar field, averaged over a year and over the mirror area.

    `field_reflectance` returns one. Reflectances, uncertainties and shares are fractions, and
    every uncertainty is standard (k = 1). A plant model wants `effective_reflectance`;
    `reflectance` is the angle-weighted mean of the literature.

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
        For a published surface, also what its change with acceptance angle leaves open.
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
        They are in the order of `warning_effects`.
    effective_reflectance : float
        The year's power on the receiver, over that from a lossless mirror that does not scatter
        and has the same optical errors. It includes `field_cleanliness`.
    effective_uncertainty : float or None
        The next two in quadrature. None if the table states no uncertainty.
    effective_measurement_uncertainty : float or None
        The weighted mean of the table's uncertainties. None if the table states none.
    effective_extrapolation_uncertainty : float
        What the incidence and acceptance angles that were not measured leave open.
    open_downward, effective_open_downward : bool
        Whether much of that value's weight lies below the smallest measured acceptance
        angle, where reflectance can only fall. The truth may then lie below the interval.
    field_cleanliness : float or None
        The factor by which dust lowers the effective value. None if no cleanliness was given.
    slope_error_mrad : float or None
        The slope error with which the effective value holds, given or typical.
    assumed : dict
        The typical values that were taken for the collector, by its parameter's name.
    warning_effects : tuple of float or None
        For each warning, about how far its cause may move the effective value, largest first.
        None, which comes before all, where that cannot be told.
    assumptions : tuple of str
        What was assumed, in sentences. One that can move the value is among the `warnings` too.
    effective_upper_limit : float or None
        The upper end of the effective value's interval at k = 2. Where that is open downward, it
        lies closer than twice the uncertainty. None if the table states no uncertainty.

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
    effective_reflectance: float = math.nan
    effective_uncertainty: float | None = None
    effective_measurement_uncertainty: float | None = None
    effective_extrapolation_uncertainty: float = 0.0
    open_downward: bool = False
    effective_open_downward: bool = False
    field_cleanliness: float | None = None
    slope_error_mrad: float | None = None
    assumed: dict[str, Any] = field(default_factory=dict, hash=False)
    warning_effects: tuple[float | None, ...] = ()
    assumptions: tuple[str, ...] = ()
    effective_upper_limit: float | None = None

    def as_dict(self) -> dict[str, Any]:
        """Return the fields as plain values for JSON, with a `note` on what is not modelled."""
        return {
            **vars(self),
            "near_normal": asdict(self.near_normal),
            "acceptance_mrad": list(self.acceptance_mrad),
            "warnings": list(self.warnings),
            "warning_effects": list(self.warning_effects),
            "assumptions": list(self.assumptions),
            "note": NOT_MODELLED,
        }


def field_reflectance(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
) -> FieldReflectance:
    """Return the effective reflectance, and the mean reflectance under the distribution.

    Outside the measured angles reflectance is held constant, or follows the shape of
    `model(incidence_deg, acceptance_mrad)`, which is called with one pair of numbers at a time.
    The table's uncertainties are taken as fully correlated across angles.
    """
    mean = _angle_weighted(table, distribution, model)
    mirror = EffectiveMirror(table, distribution, model)
    effective = mirror.weighted(cleanliness)
    ranked = by_effect(_caveats(mirror, effective, mean))
    return FieldReflectance(
        **mean,
        effective_reflectance=effective.reflectance,
        effective_uncertainty=effective.standard_uncertainty,
        effective_measurement_uncertainty=effective.of_measurement,
        effective_extrapolation_uncertainty=effective.of_extrapolation,
        effective_upper_limit=effective.upper_limit,
        effective_open_downward=effective.is_open,
        field_cleanliness=None if cleanliness is None else effective.field_cleanliness,
        assumptions=tuple(mirror.assumptions()),
        near_normal=table.near_normal,
        mean_incidence_deg=distribution.mean_incidence_deg,
        acceptance_mrad=distribution.acceptance_mrad,
        outside_measured="held constant" if model is None else "model",
        weighting=distribution.weighting,
        weather=distribution.label,
        slope_error_mrad=distribution.collector.completed().slope_error_mrad,
        assumed=distribution.collector.assumed(),
        warnings=tuple(text for text, _ in ranked),
        warning_effects=tuple(effect and round(effect, 6) for _, effect in ranked),
    )


def _angle_weighted(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None
) -> dict[str, Any]:
    """Return the fields of the result that belong to the angle-weighted mean."""
    weight, nodes_mrad = distribution.weight, distribution.acceptance_nodes_mrad
    reflectance = held = _mean(table.surface, nodes_mrad, weight)
    if model is None:
        extrapolation = beyond.holding_uncertainty(table.surface, distribution)
    else:
        reflectance = _mean(surface_for(table, distribution, model), nodes_mrad, weight)
        extrapolation = abs(reflectance - held) / math.sqrt(3)
    if table.is_whole:
        error = table.whole.surface(table.whole.change_uncertainty)
        extrapolation = math.hypot(
            max(
                extrapolation,
                math.hypot(*beyond.incidence_moves(table.surface, nodes_mrad, weight)),
            ),
            beyond.acceptance_uncertainty(
                table, error.on(INCIDENCE_NODES_DEG, nodes_mrad), nodes_mrad, weight
            ),
        )

    measurement = combined = of_difference = None
    if table.near_normal.standard_uncertainty is not None:
        measurement = abs(_mean(table.uncertainty_surface, nodes_mrad, weight))
        combined = math.hypot(measurement, extrapolation)
        of_difference = math.hypot(
            measurement - table.near_normal.standard_uncertainty, extrapolation
        )

    knots_deg = table.surface.incidence_deg
    below, above = beyond.share_outside(INCIDENCE_NODES_DEG, weight.sum(axis=1), knots_deg)
    outside, is_open = None, False
    if table.acceptance_mrad is not None:
        ends_mrad = np.array(beyond.measured_mrad(table))
        narrower, wider = beyond.share_outside(nodes_mrad, weight.sum(axis=0), ends_mrad)
        outside = narrower + wider
        is_open = is_open_downward(nodes_mrad, weight.sum(axis=0), ends_mrad[0])
    return {
        "reflectance": reflectance,
        "standard_uncertainty": combined,
        "measurement_uncertainty": measurement,
        "extrapolation_uncertainty": extrapolation,
        "difference_from_near_normal": reflectance - table.near_normal.reflectance,
        "difference_uncertainty": of_difference,
        "share_above_measured": above,
        "share_below_measured": below,
        "share_outside_acceptance": outside,
        "open_downward": is_open,
    }


def _caveats(
    mirror: EffectiveMirror, effective: EffectiveValue, mean: dict[str, Any]
) -> list[Caveat]:
    table, distribution, modelled = mirror.table, mirror.distribution, mirror.model is not None
    below, above = mean["share_below_measured"], mean["share_above_measured"]
    outside = mean["share_outside_acceptance"] or 0
    return [
        *_open_caveat(effective, mean["open_downward"]),
        *mirror.field_caveats(),
        *mirror.table_caveats(),
        *beyond.incidence_caveats(table, below, above, effective.of_incidence, modelled=modelled),
        *beyond.acceptance_caveats(table, outside, effective.of_acceptance, modelled=modelled),
        *_spillage_caveat(distribution),
        *mirror.assumption_caveats(),
    ]


def _open_caveat(effective: EffectiveValue, mean_is_open: bool) -> list[Caveat]:
    where = "below the smallest measured acceptance angle, where reflectance can only fall"
    if effective.is_open:
        text = (
            f"{IS_OPEN}: {100 * effective.share_narrower:.0f} % of the weight "
            f"lies {where}. Measurements down to {SUN_EDGE_MRAD:g} mrad would close it."
        )
        return [(text, None)]
    text = f"The angle-weighted mean's interval is open downward: much of its weight lies {where}."
    return [(text, 0.0)] if mean_is_open else []


def _spillage_caveat(distribution: AngleDistribution) -> list[Caveat]:
    collector = distribution.collector
    has_errors = collector.tracking_error_mrad or collector.shape_error_mrad
    if not has_errors or distribution.acceptance_mrad[0] >= SUN_MRAD:
        return []
    text = (
        "The tracking and shape errors leave some mirrors less acceptance than the sun needs, or "
        "none. The angle-weighted mean may then book spillage as the mirror's loss; use the "
        "effective value."
    )
    return [(text, 0.0)]


def _mean(surface: Surface, nodes_mrad: FloatArray, weight: FloatArray) -> float:
    return float(np.vdot(surface.on(INCIDENCE_NODES_DEG, nodes_mrad), weight))
