"""Effective reflectance: the power that reaches the receiver, over that from a perfect mirror."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields import extrapolation
from sunconic.fields.binning import INCIDENCE_NODES_DEG, interpolation_matrix
from sunconic.fields.caveats import ASSUMED, COVERAGE_FACTOR, Caveat, Effect
from sunconic.fields.cleanliness import Cleanliness, cleanliness_at
from sunconic.fields.distribution import AngleDistribution, layout_warnings
from sunconic.fields.interception import CONES_MRAD, blurred, ideal, over_ideal
from sunconic.fields.layouts import IS_GENERATED
from sunconic.fields.surface import ReflectanceModel, Surface
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weather.quality import CLOCK_SEEMS_SHIFTED
from sunconic.optics.scan import SUN_MRAD

OPEN_SHARE = 1 / 3
"""The share of the weight below the narrowest measured cone from which an interval is open."""
SUN_EDGE_MRAD = 6.0
"""A cone this narrow bounds all below it: there, the share of a perfect mirror's rises again."""
CORE_MRAD, CORE_SHARE = 8.0, 0.075
"""Wider cones hide a core of 2 mrad, which costs 1 %-p from this share of the weight within."""
_RISE_WITHIN_THE_SUN = 0.25  # of the loss at the sun's edge, for Gaussian lobes of 1 to 3 mrad
_NARROWER_NODES = 3  # a receiver 16 % smaller
_ASSUMED = {
    "slope_error_mrad": "a slope error of {:g} mrad",
    "receiver_shape": "a {} receiver",
    "receiver_length_m": "a receiver length of {:.3g} m",
    "receiver_tilt_deg": "no receiver tilt",
    "heliostat_width_m": "a heliostat width of {:.3g} m",
    "heliostat_height_m": "a heliostat height of {:.3g} m",
    "row_width_m": "a row width of {:.3g} m",
}


@dataclass(frozen=True, eq=False)
class EffectiveValue:
    """An effective reflectance, with the parts of its standard uncertainty."""

    reflectance: float
    field_cleanliness: float
    of_measurement: float | None
    of_incidence: FloatArray
    """What is left open below, between and above the measured incidence angles."""
    of_acceptance: float
    of_model: float
    most_by_acceptance: float
    """The most that the acceptance angles can add at k = 2, as a narrower cone never holds more."""
    share_narrower: float
    """The share of the weight below the narrowest measured cone."""
    is_open: bool

    @property
    def of_extrapolation(self) -> float:
        return math.hypot(*self.of_incidence, self.of_acceptance, self.of_model)

    @property
    def standard_uncertainty(self) -> float | None:
        if self.of_measurement is None:
            return None
        return math.hypot(self.of_measurement, self.of_extrapolation)

    @property
    def upper_limit(self) -> float | None:
        if self.of_measurement is None:
            return None
        others = COVERAGE_FACTOR * math.hypot(
            self.of_measurement, *self.of_incidence, self.of_model
        )
        upward = min(self.most_by_acceptance, COVERAGE_FACTOR * self.of_acceptance)
        return self.reflectance + math.hypot(others, upward)


@dataclass(frozen=True, eq=False)
class EffectiveMirror:
    """A clean mirror's reflectance over a perfect one's, on the nodes of a field's kernel."""

    table: ReflectanceTable
    distribution: AngleDistribution
    model: ReflectanceModel | None = None

    @cached_property
    def surface(self) -> Surface:
        """The surface in use: the model's continuation, the whole one, or the table's, held."""
        table = self.table
        knows_more = table.is_whole or table.hemispherical or table.series
        if knows_more and self.model is None and table.acceptance_mrad is not None:
            return table.whole.surface(table.whole.reflectance)
        surface = surface_for(table, self.distribution, self.model)
        if not table.cuts_the_beam:
            return surface
        # A model need not know that a narrow cone cuts the sun's disc, so it is not asked there.
        kept = surface.acceptance_mrad >= min(table.surface.acceptance_mrad[0], SUN_MRAD)
        knots_mrad = surface.acceptance_mrad[kept]
        value = over_ideal(surface.value[:, kept], knots_mrad)
        return Surface(surface.incidence_deg, knots_mrad, value)

    @cached_property
    def value(self) -> FloatArray:
        return self.surface.on(INCIDENCE_NODES_DEG, CONES_MRAD)

    @cached_property
    def reflectance(self) -> float:
        return float(np.vdot(self.value, self.distribution.effective_weight))

    @cached_property
    def acceptance_error(self) -> FloatArray:
        """The standard uncertainty that the change with acceptance angle adds, at each node."""
        if self.table.acceptance_mrad is None:
            return np.zeros_like(self.value)
        whole = self.table.whole
        fitted, error = (
            whole.surface(each).on(INCIDENCE_NODES_DEG, CONES_MRAD)
            for each in (whole.reflectance, whole.change_uncertainty)
        )
        error = np.hypot(error, fitted - self.value)
        if whole.acceptance_mrad[0] == SUN_MRAD:
            loss = 1 - whole.ratio[:, 0].mean()
            error = error + _RISE_WITHIN_THE_SUN * loss * fitted * (CONES_MRAD < SUN_MRAD)
        return error

    def weighted(self, cleanliness: Cleanliness | float | None) -> EffectiveValue:
        """Return the effective reflectance under this much dust, and what is not known of it."""
        table, clean = self.table, self.distribution.effective_weight
        weight = clean * cleanliness_at(cleanliness, INCIDENCE_NODES_DEG)[:, None]
        reflectance = float(np.vdot(self.value, weight))
        held = self if self.model is None else EffectiveMirror(table, self.distribution)
        # Within the sun's disc, the uncertainty shrinks with the value.
        stated = table.uncertainty_surface.on(INCIDENCE_NODES_DEG, CONES_MRAD.clip(min=SUN_MRAD))
        is_stated = table.standard_uncertainty is not None
        narrowest_mrad = 0.0 if table.acceptance_mrad is None else table.whole.measured_mrad[0]
        highest = held.value + COVERAGE_FACTOR * held.acceptance_error
        highest = np.maximum(np.minimum.accumulate(highest[:, ::-1], axis=1)[:, ::-1], held.value)
        return EffectiveValue(
            reflectance=reflectance,
            field_cleanliness=reflectance / self.reflectance if self.reflectance else 1.0,
            of_measurement=abs(float(np.vdot(stated, weight))) if is_stated else None,
            of_incidence=extrapolation.incidence_moves(held.surface, CONES_MRAD, weight),
            of_acceptance=extrapolation.acceptance_uncertainty(
                table, held.acceptance_error, CONES_MRAD, weight
            ),
            of_model=abs(self.reflectance - held.reflectance) / math.sqrt(3),
            most_by_acceptance=float(np.vdot(highest - held.value, weight)),
            share_narrower=_share_below(CONES_MRAD, clean.sum(axis=0), narrowest_mrad),
            is_open=is_open_downward(CONES_MRAD, clean.sum(axis=0), narrowest_mrad),
        )

    def table_caveats(self) -> list[Caveat]:
        """Return the table's doubts. One on some incidence angles counts by their weight."""
        knots_deg = self.table.surface.incidence_deg
        by_node = self.distribution.effective_weight.sum(axis=1)
        shares = by_node @ interpolation_matrix(INCIDENCE_NODES_DEG, knots_deg)

        def weighted(effect: Effect | None) -> float | None:
            if isinstance(effect, Mapping):
                return float(shares @ [effect.get(each, 0.0) for each in knots_deg.tolist()])
            return effect

        effects = self.table.warning_effects
        return [(text, weighted(effects.get(text))) for text in self.table.warnings]

    def field_caveats(self) -> list[Caveat]:
        """Return the doubts about weather and layout, each with its effect on this mirror."""
        weight = self.distribution.effective_weight
        by_angle, share = self.value @ weight.sum(axis=0), weight.sum(axis=1)
        spread = math.sqrt(share @ (by_angle - share @ by_angle) ** 2)
        of_plant = layout_warnings(self.distribution.collector, self.distribution.site)

        def effect(text: str) -> float | None:
            if text in of_plant:
                return abs(self._with_smaller_receiver()) if text.endswith(IS_GENERATED) else None
            # Gaps in a year move the value by as much as it varies with the sun's angle. Half an
            # hour moves a heliostat's mean angle by 2 degrees at most, of a spread of about 15.
            return spread * (2 / 15 if text.startswith(CLOCK_SEEMS_SHIFTED) else 1)

        return [(text, effect(text)) for text in self.distribution.warnings]

    def assumptions(self) -> list[str]:
        """Return a sentence on what was assumed of the plant, and one of the mirror, if any was."""
        sentences = []
        if assumed := self.distribution.collector.assumed():
            *others, last = (_ASSUMED[name].format(value) for name, value in assumed.items())
            listed = f"{', '.join(others)} and {last}" if others else last
            sentences.append(f"{listed.replace('cylinder', 'cylindrical')}, as is typical")
        if self.table.acceptance_mrad is None:
            sentences.append("the same reflectance at every acceptance angle, as none is stated")
        return [f"{ASSUMED}{sentence}." for sentence in sentences]

    def assumption_caveats(self) -> list[Caveat]:
        """Return the typical values that bear on this mirror, with the effect of a worse plant."""
        assumed, kernel = self.distribution.collector.assumed(), self.distribution.kernel
        if not assumed or self.table.acceptance_mrad is None:
            return []
        moves = [self._with_smaller_receiver()] if set(assumed) - {"slope_error_mrad"} else []
        if slope_mrad := assumed.get("slope_error_mrad"):
            once_more_mrad = np.full((1, len(kernel)), 2 * slope_mrad)
            moves.append(self._move_under(blurred(kernel[None], once_more_mrad)))
        return [(self.assumptions()[0], math.hypot(*moves))]

    def _with_smaller_receiver(self) -> float:
        narrower = self.distribution.kernel[:, _NARROWER_NODES:]
        return self._move_under(np.pad(narrower, [(0, 0), (0, _NARROWER_NODES)]))

    def _move_under(self, kernel: FloatArray) -> float:
        """Return how far the effective reflectance moves under another kernel."""
        weight = kernel * ideal(CONES_MRAD)
        return float(np.vdot(self.value, weight) / weight.sum() - self.reflectance)


def is_open_downward(nodes_mrad: FloatArray, weight: FloatArray, narrowest_mrad: float) -> bool:
    """Return whether much weight lies below the narrowest measured cone, and has no bound."""
    if narrowest_mrad > CORE_MRAD and _share_below(nodes_mrad, weight, CORE_MRAD) > CORE_SHARE:
        return True
    is_much = _share_below(nodes_mrad, weight, narrowest_mrad) > OPEN_SHARE
    return bool(is_much and narrowest_mrad > SUN_EDGE_MRAD)


def _share_below(nodes_mrad: FloatArray, weight: FloatArray, acceptance_mrad: float) -> float:
    return extrapolation.share_outside(nodes_mrad, weight, np.array([acceptance_mrad]))[0]


def surface_for(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None
) -> Surface:
    """Return the table's surface, continued over the field's angles by the model if given."""
    if model is None:
        return table.surface
    return table.surface.continued_by(
        model, distribution.acceptance_mrad, in_acceptance=table.acceptance_mrad is not None
    )
