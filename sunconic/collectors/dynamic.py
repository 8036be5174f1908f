"""The dynamic collector model, fitted to a logged test (Helgesson's thesis, eq. 7.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.log import CollectorLog
from sunconic.collectors.modifier import MAX_INCIDENCE_DEG, excess_path, within_b0_model
from sunconic.collectors.regression import Coefficient, entangled, regress
from sunconic.errors import InputError

OPTIONAL_PARAMETERS = ("b0", "eta0d", "k2", "capacity")
NO_BEAM_W_M2 = 5.0  # within a pyranometer's zero offset
# Belsley's condition index: above 30 a dependence is strong; at 1000 only rounding breaks it.
POORLY_SEPARATED, INSEPARABLE = 30.0, 1000.0
LEAST_R_SQUARED = 0.95
REMEDIES = {
    "eta0b": "sunny periods",
    "b0": "sun at both small and large incidence angles",
    "eta0d": "both clear and cloudy periods",
    "k1": "several inlet temperatures",
    "k2": "several inlet temperatures",
    "capacity": "periods of warming and cooling",
}


@dataclass(frozen=True)
class DynamicFit:
    parameters: Mapping[str, Coefficient]
    """eta0b, b0, eta0d, k1 in W/(m2 K), k2 in W/(m2 K2) and capacity in J/(m2 K).

    A piecewise b0 has one entry for each range of angles, named like `b0_0_40`.
    """
    r_squared: float
    rms_w_m2: float
    time: np.ndarray
    """The times of the rows that were fitted. The two powers hold the same rows."""
    measured_w_m2: FloatArray
    modelled_w_m2: FloatArray
    step_s: float
    warnings: tuple[str, ...]

    def days(self) -> list[dict[str, Any]]:
        """Return each day's measured and modelled energy over its fitted rows."""
        dates, day = np.unique(self.time.astype("datetime64[D]"), return_inverse=True)
        measured, modelled = (
            (np.bincount(day, power) * self.step_s / 3.6e6).tolist()
            for power in (self.measured_w_m2, self.modelled_w_m2)
        )
        return [
            {"date": str(date), "measured_kwh_m2": measured[i], "modelled_kwh_m2": modelled[i]}
            for i, date in enumerate(dates)
        ]

    def as_dict(self) -> dict[str, Any]:
        return {
            "parameters": {name: value.as_dict() for name, value in self.parameters.items()},
            "r_squared": self.r_squared,
            "rms_w_m2": self.rms_w_m2,
            "rows_used": len(self.time),
            "days": self.days(),
            "warnings": list(self.warnings),
        }


def fit_dynamic_model(
    log: CollectorLog,
    *,
    b0_breaks_deg: Sequence[float] = (),
    without: Sequence[str] = (),
    max_incidence_deg: float = MAX_INCIDENCE_DEG,
) -> DynamicFit:
    """Fit q = eta0b K(theta) Ib + eta0d Id - k1 dT - k2 dT^2 - capacity dTm/dt, in W/m2.

    K is the b0 modifier, with a b0 of its own between each pair of `b0_breaks_deg`. The model is
    linear in eta0b b0, so one multiple linear regression gives everything. Parameters named in
    `without` are held at zero.
    """
    if unknown := set(without) - set(OPTIONAL_PARAMETERS):
        raise InputError(
            f"only {', '.join(OPTIONAL_PARAMETERS)} can be left out, not {', '.join(unknown)}"
        )
    facing = within_b0_model(log.incidence_deg, max_incidence_deg)
    terms = _terms(log, facing, _b0_ranges(b0_breaks_deg, max_incidence_deg))
    terms = {name: term for name, term in terms.items() if _kind(name) not in without}
    used, warnings = _usable_rows(log, facing, "capacity" in terms, max_incidence_deg)
    if used.sum() <= len(terms):
        shortage = f"{used.sum()} usable rows are too few to fit {len(terms)} parameters"
        raise InputError("; ".join([shortage, *warnings]))

    terms = {name: term[used] for name, term in terms.items()}
    if names := entangled(terms, INSEPARABLE):
        raise InputError(_cannot_separate(names, "cannot"))
    if names := entangled(terms, POORLY_SEPARATED):
        warnings.append(_cannot_separate(names, "can hardly"))
    model = regress(terms, log.power_w_m2[used])
    _require_plausible(model.coefficient("eta0b").value)
    if model.r_squared < LEAST_R_SQUARED:
        warnings.append(f"the fit is poor (R² {model.r_squared:.2f}); look for faulty periods")
    parameters = {
        name: model.ratio(name, "eta0b") if _kind(name) == "b0" else model.coefficient(name)
        for name in terms
    }
    return DynamicFit(
        parameters,
        model.r_squared,
        model.rms,
        log.time[used],
        log.power_w_m2[used],
        model.fitted,
        log.step_s,
        (*log.warnings, *warnings, *_doubts(parameters)),
    )


def _usable_rows(
    log: CollectorLog, facing: np.ndarray, needs_rate: bool, max_incidence_deg: float
) -> tuple[np.ndarray, list[str]]:
    """Return which rows can be fitted, and warnings about the others.

    A steep sun spoils only rows that have a beam, so nights and overcast hours stay.
    """
    steep = ~facing & (log.beam_w_m2 > NO_BEAM_W_M2)
    complete = log.complete()
    has_rate = np.isfinite(log.warming_k_s()) | (not needs_rate)
    used = complete & ~steep & has_rate
    left_out = {
        "a value is missing or impossible, or nothing flows": ~complete,
        f"the sun is too steep for the b0 model (above {max_incidence_deg:g}°)": complete & steep,
        "a gap or an end of the log leaves no temperature derivative": complete & ~steep & ~used,
    }
    warnings = [
        f"{rows.sum()} of {len(rows)} rows are left out: {reason}"
        for reason, rows in left_out.items()
        if rows.any()
    ]
    if np.any((log.incidence_deg > 90) & (log.beam_w_m2 > 10 * NO_BEAM_W_M2)):
        warnings.append(
            "the log has beam irradiance with the sun above 90 degrees from the normal; check the "
            "clock and the orientation, and that the beam is measured in the collector's plane"
        )
    return used, warnings


def _terms(
    log: CollectorLog, facing: np.ndarray, b0_ranges: Mapping[str, tuple[float, float]]
) -> dict[str, FloatArray]:
    beam = np.where(facing, log.beam_w_m2, 0)
    slant = -beam * excess_path(log.incidence_deg)
    angle_deg = np.abs(log.incidence_deg)
    excess_k = log.mean_c - log.ambient_c
    return {
        "eta0b": beam,
        **{
            name: np.where((low <= angle_deg) & (angle_deg < high), slant, 0)
            for name, (low, high) in b0_ranges.items()
        },
        "eta0d": log.diffuse_w_m2,
        "k1": -excess_k,
        "k2": -(excess_k**2),
        "capacity": -log.warming_k_s(),
    }


def _b0_ranges(breaks_deg: Sequence[float], max_deg: float) -> dict[str, tuple[float, float]]:
    if not all(0 < angle < max_deg for angle in breaks_deg):
        raise InputError(f"the angles at which b0 changes must lie between 0 and {max_deg:g}°")
    if not len(breaks_deg):
        return {"b0": (0, np.inf)}
    return {
        f"b0_{low:g}_{min(high, max_deg):g}": (low, high)
        for low, high in pairwise([0, *sorted(set(breaks_deg)), np.inf])
    }


def _kind(name: str) -> str:
    return name.partition("_")[0]


def _cannot_separate(names: Sequence[str], cannot: str) -> str:
    *others, last = names
    what = f"separate {', '.join(others)} and {last}" if others else f"determine {last}"
    kinds = [_kind(name) for name in names]
    remedy = "log " + ", and ".join(dict.fromkeys(REMEDIES[kind] for kind in kinds))
    if optional := [kind for kind in OPTIONAL_PARAMETERS if kind in kinds]:
        remedy += f", or fit without {' or '.join(optional)}"
    return f"the log {cannot} {what}; {remedy}"


def _require_plausible(eta0b: float) -> None:
    if not 0.02 < eta0b < 1.2:
        raise InputError(
            f"the log gives an efficiency eta0b of {eta0b:.3g}, which no collector has; check the "
            "area, the units of power or flow, and which temperature is the inlet's"
        )


def _doubts(parameters: Mapping[str, Coefficient]) -> list[str]:
    return [
        f"{name} cannot be told from zero"
        if estimate.may_be_zero
        else f"{name} is negative, so the model does not describe this log well"
        for name, estimate in parameters.items()
        if estimate.may_be_zero or estimate.value < 0
    ]
