"""The log of an outdoor collector test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError

GAP_STEPS = 1.5  # one missing row makes a gap; a logger's jitter does not


def usual_step_s(time: np.ndarray) -> float:
    steps_s = np.diff(np.sort(time)) / np.timedelta64(1, "s")
    return float(np.quantile(steps_s, 0.5, method="lower"))


@dataclass(frozen=True)
class CollectorLog:
    """A test's log: one row for each time, sorted on creation. NaN marks a missing value.

    Irradiances are in the collector's plane, and `mean_c` is the mean of the inlet and outlet
    temperatures. `logged_warming_k_s` is its derivative, if the logger took one within each step.
    """

    time: np.ndarray
    beam_w_m2: FloatArray
    diffuse_w_m2: FloatArray
    incidence_deg: FloatArray
    mean_c: FloatArray
    ambient_c: FloatArray
    power_w_m2: FloatArray
    logged_warming_k_s: FloatArray | None = None
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # `values` turns pandas' zoned times into UTC, which numpy would only do with a warning.
        time = np.asarray(getattr(self.time, "values", self.time), "datetime64[ms]")
        if time.size < 2 or np.isnat(time).any():
            raise InputError("a log needs at least two rows, each with a time")
        order = np.argsort(time)
        for name, values in vars(self).items():
            if values is None or name == "warnings":
                continue
            if np.shape(values) != time.shape:
                raise InputError(f"{name} needs one value for each of the {len(time)} times")
            column = time if name == "time" else np.asarray(values, float)
            object.__setattr__(self, name, column[order])
        if (repeated := self.time[1:][self._steps_s() == 0]).size:
            raise InputError(f"the time {repeated[0]} stands twice in the log")

    @classmethod
    def joined(cls, logs: Sequence[CollectorLog]) -> CollectorLog:
        """Return the logs as one, such as a logger's daily files. No time may stand in two."""
        columns = {
            name: np.concatenate([getattr(log, name) for log in logs])
            for name in vars(logs[0]).keys() - {"logged_warming_k_s", "warnings"}
        }
        if any(log.logged_warming_k_s is not None for log in logs):
            columns["logged_warming_k_s"] = np.concatenate([log.warming_k_s() for log in logs])
        warnings = dict.fromkeys(warning for log in logs for warning in log.warnings)
        return cls(**columns, warnings=tuple(warnings))

    @property
    def step_s(self) -> float:
        return usual_step_s(self.time)

    def complete(self) -> np.ndarray:
        """Return whether each row has every value."""
        weather = self.beam_w_m2, self.diffuse_w_m2, self.incidence_deg, self.ambient_c
        return np.isfinite(np.sum([*weather, self.mean_c, self.power_w_m2], axis=0))

    def warming_k_s(self) -> FloatArray:
        """Return dTm/dt as logged, or else by central differences.

        Those are NaN beside a gap and at the log's ends.
        """
        if self.logged_warming_k_s is not None:
            return self.logged_warming_k_s
        steps_s = self._steps_s()
        steps_s[steps_s > GAP_STEPS * self.step_s] = np.nan
        inner = (self.mean_c[2:] - self.mean_c[:-2]) / (steps_s[1:] + steps_s[:-1])
        return np.r_[np.nan, inner, np.nan]

    def _steps_s(self) -> FloatArray:
        return np.diff(self.time) / np.timedelta64(1, "s")
