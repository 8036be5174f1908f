"""The dynamic collector model, fitted to a logged test (Helgesson's thesis, eq. 7.1)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.log import GAP_STEPS, CollectorLog
from sunconic.collectors.modifier import MAX_INCIDENCE_DEG
from sunconic.collectors.regression import (
    Coefficient,
    Regression,
    entangled,
    jackknife,
    regress,
    shares_errors,
)
from sunconic.collectors.terms import ModelTerms, Points, kind_of
from sunconic.errors import InputError

OPTIONAL_PARAMETERS = ("b0", "eta0d", "k2", "capacity")
STEP_S = 600.0
LONGEST_STEP_S = 7200.0
SETTLED_STEP_S = 1800.0  # far above any collector's transit time, so it needs no check
NOTABLE_SHIFT = 0.02  # of eta0b
FEWEST_DAYS, PARTS_OF_A_SHORT_LOG = 5, 8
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
    """The times of the fitted rows, or the middles of the means. The two powers go with them."""
    measured_w_m2: FloatArray
    modelled_w_m2: FloatArray
    step_s: float
    """The time that each fitted point stands for."""
    warnings: tuple[str, ...]
    averaged: bool = False
    """Whether the points are means of the log's rows."""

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
            "step_s": self.step_s,
            "averaged": self.averaged,
            "days": self.days(),
            "warnings": list(self.warnings),
        }


def fit_dynamic_model(
    log: CollectorLog,
    *,
    b0_breaks_deg: Sequence[float] = (),
    without: Sequence[str] = (),
    max_incidence_deg: float = MAX_INCIDENCE_DEG,
    step_s: float | None = None,
) -> DynamicFit:
    """Fit q = eta0b K(theta) Ib + eta0d Id - k1 dT - k2 dT^2 - capacity dTm/dt, in W/m2.

    The model is linear in eta0b b0, so one multiple linear regression gives everything.

    Parameters
    ----------
    log : CollectorLog
        The test's log.
    b0_breaks_deg : sequence of float, optional
        K is the b0 modifier, with a b0 of its own between each pair of these angles.
    without : sequence of str, optional
        The parameters to hold at zero: any of b0, eta0d, k2 and capacity.
    max_incidence_deg : float, default 70
        Rows with a steeper beam are left out.
    step_s : float, optional
        A finer log is averaged over intervals of this length, since the model leaves out the time
        that the fluid takes through the collector. By default 600 s, with a warning where it
        applies. 0 fits the rows as they are.

    Returns
    -------
    DynamicFit
        The parameters and their uncertainties. For means, and for rows whose errors are
        correlated, these include the differences between days and the effect of a longer step.
    """
    if unknown := set(without) - set(OPTIONAL_PARAMETERS):
        raise InputError(
            f"only {', '.join(OPTIONAL_PARAMETERS)} can be left out, not {', '.join(unknown)}"
        )
    wanted_s = STEP_S if step_s is None else step_s
    if not 0 <= wanted_s <= LONGEST_STEP_S:
        raise InputError(
            f"the step must lie between 0 and {_duration(LONGEST_STEP_S)}, "
            f"not {_duration(wanted_s)}"
        )
    terms = ModelTerms(log, b0_breaks_deg, without, max_incidence_deg)
    averaged = wanted_s >= GAP_STEPS * log.step_s
    points = terms.means(wanted_s) if averaged else terms.rows()
    warnings = [*_on_averaging(log, step_s, averaged), *points.warnings]
    _require_enough(points, averaged)
    if names := entangled(points.terms, POORLY_SEPARATED):
        warnings.append(_cannot_separate(names, "can hardly"))
    model = regress(points.terms, points.power_w_m2)
    _require_plausible(model.coefficient("eta0b").value)

    parameters, on_step = _parameters(model), None
    days = points.time.astype("datetime64[D]")
    if averaged or shares_errors(points.terms, points.power_w_m2, days):
        parameters, on_days = _allowing_for_days(parameters, points, days)
        warnings += on_days
        if longer := _at_longer_step(terms, points.step_s):
            on_step = _too_short_a_step(model, parameters["eta0b"], *longer)
            parameters = _allowing_for_step(parameters, _parameters(longer[0]))
    if on_step:
        warnings.append(f"a step of {_duration(points.step_s)} is too short: {on_step}")
    elif model.r_squared < LEAST_R_SQUARED:
        warnings.append(f"the fit is poor (R² {model.r_squared:.2f}); look for faulty periods")
    return DynamicFit(
        parameters,
        model.r_squared,
        model.rms,
        points.time,
        points.power_w_m2,
        model.fitted,
        points.step_s,
        (*log.warnings, *warnings, *_doubts(parameters)),
        averaged,
    )


def _on_averaging(log: CollectorLog, step_s: float | None, averaged: bool) -> list[str]:
    """Return a warning if the fit's step is not one that the caller asked for."""
    logged = f"the log has a row every {_duration(log.step_s)}"
    if averaged and step_s is None:
        return [
            f"{logged}, and is averaged over {_duration(STEP_S)}, since the model leaves out the "
            "fluid's transit time; --step sets another interval"
        ]
    if step_s and not averaged and not np.isclose(step_s, log.step_s, rtol=0.05):
        return [f"{logged}, which is too few for means over {_duration(step_s)}; none are taken"]
    return []


def _require_enough(points: Points, averaged: bool) -> None:
    count, needed = len(points.time), len(points.terms)
    if count <= needed:
        what = f"means over {_duration(points.step_s)}" if averaged else "usable rows"
        remedy = ["log for longer, or give a shorter --step"] if averaged else []
        shortage = f"{count} {what} are too few to fit {needed} parameters"
        raise InputError("; ".join([shortage, *points.warnings, *remedy]))
    if names := entangled(points.terms, INSEPARABLE):
        raise InputError(_cannot_separate(names, "cannot"))


def _parameters(model: Regression) -> dict[str, Coefficient]:
    return {
        name: model.ratio(name, "eta0b") if kind_of(name) == "b0" else model.coefficient(name)
        for name in model.names
    }


def _allowing_for_days(
    parameters: Mapping[str, Coefficient], points: Points, days: np.ndarray
) -> tuple[dict[str, Coefficient], list[str]]:
    """Return the parameters with the uncertainties of leaving out each day, where those are larger.

    A log of few days is also cut into equal parts, and gets a warning.
    """
    count, warnings = len(np.unique(days)), []
    groupings = [days] if count > 1 else []
    if count < FEWEST_DAYS:
        groupings.append(np.arange(len(days)) * PARTS_OF_A_SHORT_LOG // len(days))
        warnings.append(
            f"with fewer than {FEWEST_DAYS} days the uncertainties may be too small, since the log "
            "hardly shows how days differ"
        )
    fits = [parameters]
    fits += [_parameters(jackknife(points.terms, points.power_w_m2, each)) for each in groupings]
    return {
        name: max((fit[name] for fit in fits), key=_uncertainty) for name in parameters
    }, warnings


def _uncertainty(estimate: Coefficient) -> float:
    return estimate.standard_uncertainty or 0.0


def _at_longer_step(terms: ModelTerms, step_s: float) -> tuple[Regression, float] | None:
    """Return the fit at twice the step, or twice the default one, with that step; or None."""
    if step_s > SETTLED_STEP_S:
        return None
    points = terms.means(120 * round(max(step_s, STEP_S) / 60))
    if len(points.time) < 2 * len(points.terms) or entangled(points.terms, INSEPARABLE):
        return None
    return regress(points.terms, points.power_w_m2), points.step_s


def _too_short_a_step(
    model: Regression, eta0b: Coefficient, longer: Regression, longer_s: float
) -> str | None:
    """Return what shows that the step is too short, if the longer one changes or mends the fit."""
    other = longer.coefficient("eta0b").value
    moves = abs(other - eta0b.value) > max(NOTABLE_SHIFT, 2 * _uncertainty(eta0b))
    if not (moves or model.r_squared < LEAST_R_SQUARED <= longer.r_squared):
        return None
    return (
        f"means over {_duration(longer_s)} give an eta0b of {other:.3f} and an R² of "
        f"{longer.r_squared:.2f}. The fluid's transit time is the likely cause; "
        f"try --step {longer_s / 60:g}"
    )


def _allowing_for_step(
    parameters: Mapping[str, Coefficient], others: Mapping[str, Coefficient]
) -> dict[str, Coefficient]:
    """Return the parameters with their differences from `others` added to their uncertainties."""
    return {
        name: replace(
            each,
            standard_uncertainty=math.hypot(_uncertainty(each), others[name].value - each.value),
        )
        for name, each in parameters.items()
    }


def _duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if 0 < seconds < 60 else f"{seconds / 60:.4g} min"


def _cannot_separate(names: Sequence[str], cannot: str) -> str:
    *others, last = names
    what = f"separate {', '.join(others)} and {last}" if others else f"determine {last}"
    kinds = [kind_of(name) for name in names]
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
