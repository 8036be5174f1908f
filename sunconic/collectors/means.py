"""Means of a log's rows over equal intervals of the clock."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.collectors.log import GAP_STEPS

_LONGEST_HOLE = 0.2  # of an interval: ten minutes may lack single rows of a one-minute log


@dataclass(frozen=True)
class Intervals:
    """The intervals that a log's rows fill. Values run in straight lines from row to row.

    So uneven steps get their true weights, and an interval's ends need not fall on a row.
    """

    rows_s: FloatArray
    starts_s: FloatArray
    length_s: float

    @classmethod
    def filled_by(cls, time: np.ndarray, row_step_s: float, length_s: float) -> Intervals:
        """Return the intervals that lie between the sorted times and hold no part of a gap."""
        rows_s = (time - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        longest_s = max(GAP_STEPS * row_step_s, _LONGEST_HOLE * length_s)
        run = np.cumsum(np.diff(rows_s, prepend=-np.inf) > longest_s)
        starts_s = np.unique(rows_s // length_s) * length_s
        first = np.searchsorted(rows_s, starts_s, "right") - 1
        last = np.searchsorted(rows_s, starts_s + length_s)
        run = np.r_[run, np.nan]  # either index points here if it lies beyond the rows
        return cls(rows_s, starts_s[run[first] == run[last]], length_s)

    @property
    def middles(self) -> np.ndarray:
        return np.round(1000 * (self.starts_s + self.length_s / 2)).astype("datetime64[ms]")

    def holds(self) -> np.ndarray:
        """Return whether each row lies in an interval, or on its end."""
        begun = np.searchsorted(self.starts_s, self.rows_s, "right")
        return self.rows_s <= np.r_[-np.inf, self.starts_s + self.length_s][begun]

    def mean(self, values: FloatArray) -> FloatArray:
        """Return the mean over time of the rows' values in each interval."""
        if not self.starts_s.size:
            return np.empty(0)
        nodes_s = np.union1d(self.rows_s, [self.starts_s, self.starts_s + self.length_s])
        at_nodes = np.interp(nodes_s, self.rows_s, values)
        areas = np.diff(nodes_s) * (at_nodes[1:] + at_nodes[:-1]) / 2
        first, last = np.searchsorted(nodes_s, [self.starts_s, self.starts_s + self.length_s])
        integral = np.r_[0, np.cumsum(areas)]
        return (integral[last] - integral[first]) / self.length_s

    def rate(self, values: FloatArray) -> FloatArray:
        """Return the values' mean change per second, from the start to the end of each interval."""
        if not self.starts_s.size:
            return np.empty(0)
        start, end = np.interp([self.starts_s, self.starts_s + self.length_s], self.rows_s, values)
        return (end - start) / self.length_s
