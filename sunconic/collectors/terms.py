"""The terms of the dynamic collector model, for a log's rows or for means of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.log import CollectorLog
from sunconic.collectors.means import Intervals
from sunconic.collectors.modifier import excess_path, within_b0_model
from sunconic.errors import InputError

NO_BEAM_W_M2 = 5.0  # within a pyranometer's zero offset


@dataclass(frozen=True)
class Points:
    """What one regression is fitted to."""

    time: np.ndarray
    terms: Mapping[str, FloatArray]
    power_w_m2: FloatArray
    step_s: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ModelTerms:
    """The model's terms for one log: what multiplies each parameter, by its name."""

    log: CollectorLog
    b0_breaks_deg: Sequence[float]
    without: Sequence[str]
    max_incidence_deg: float

    def rows(self) -> Points:
        """Return the usable rows as they were logged."""
        used = self._usable & np.isfinite(self._terms.get("capacity", 0))
        return Points(
            self.log.time[used],
            {name: term[used] for name, term in self._terms.items()},
            self.log.power_w_m2[used],
            self.log.step_s,
            self._warnings(used, "a gap or an end of the log leaves no temperature derivative"),
        )

    def means(self, step_s: float) -> Points:
        """Return the usable rows' means over intervals of `step_s`.

        The terms are averaged, and not the readings, since K(theta) Ib and dT^2 are not linear in
        those. The temperature's derivative is taken within each interval.
        """
        log, usable = self.log, self._usable
        if log.logged_warming_k_s is not None:
            usable = usable & np.isfinite(self._terms.get("capacity", 0))
        intervals = Intervals.filled_by(log.time[usable], log.step_s, step_s)
        terms = {
            name: -intervals.rate(log.mean_c[usable])
            if name == "capacity" and log.logged_warming_k_s is None
            else intervals.mean(term[usable])
            for name, term in self._terms.items()
        }
        used = usable.copy()
        used[usable] = intervals.holds()
        why = f"a gap or an end of the log cuts their interval of {step_s / 60:g} min short"
        power_w_m2 = intervals.mean(log.power_w_m2[usable])
        return Points(intervals.middles, terms, power_w_m2, step_s, self._warnings(used, why))

    @cached_property
    def _facing(self) -> np.ndarray:
        return within_b0_model(self.log.incidence_deg, self.max_incidence_deg)

    @cached_property
    def _usable(self) -> np.ndarray:
        """A steep sun spoils only rows that have a beam, so nights and overcast hours stay."""
        return self.log.complete() & (self._facing | (self.log.beam_w_m2 <= NO_BEAM_W_M2))

    @cached_property
    def _terms(self) -> dict[str, FloatArray]:
        log = self.log
        beam = np.where(self._facing, log.beam_w_m2, 0)
        slant = -beam * excess_path(log.incidence_deg)
        angle_deg = np.abs(log.incidence_deg)
        excess_k = log.mean_c - log.ambient_c
        terms = {
            "eta0b": beam,
            **{
                name: np.where((low <= angle_deg) & (angle_deg < high), slant, 0)
                for name, (low, high) in self._b0_ranges().items()
            },
            "eta0d": log.diffuse_w_m2,
            "k1": -excess_k,
            "k2": -(excess_k**2),
            "capacity": -log.warming_k_s(),
        }
        return {name: term for name, term in terms.items() if kind_of(name) not in self.without}

    def _b0_ranges(self) -> dict[str, tuple[float, float]]:
        breaks_deg, max_deg = self.b0_breaks_deg, self.max_incidence_deg
        if not all(0 < angle < max_deg for angle in breaks_deg):
            raise InputError(f"the angles at which b0 changes must lie between 0 and {max_deg:g}°")
        if not len(breaks_deg):
            return {"b0": (0, np.inf)}
        return {
            f"b0_{low:g}_{min(high, max_deg):g}": (low, high)
            for low, high in pairwise([0, *sorted(set(breaks_deg)), np.inf])
        }

    def _warnings(self, used: np.ndarray, why_unused: str) -> tuple[str, ...]:
        log, complete = self.log, self.log.complete()
        too_steep = f"the sun is too steep for the b0 model (above {self.max_incidence_deg:g}°)"
        left_out = {
            "a value is missing or impossible, or nothing flows": ~complete,
            too_steep: complete & ~self._usable,
            why_unused: self._usable & ~used,
        }
        warnings = [
            f"{rows.sum()} of {len(rows)} rows are left out: {reason}"
            for reason, rows in left_out.items()
            if rows.any()
        ]
        if np.any((log.incidence_deg > 90) & (log.beam_w_m2 > 10 * NO_BEAM_W_M2)):
            warnings.append(
                "the log has beam irradiance with the sun above 90 degrees from the normal; check "
                "the clock and the orientation, and that the beam is measured in the collector's "
                "plane"
            )
        return tuple(warnings)


def kind_of(name: str) -> str:
    """Return a parameter's name without its range of angles: b0 for b0_0_40."""
    return name.partition("_")[0]
