"""Repeatability, reproducibility and outlier tests of one cell, after ISO 5725-2."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from sunconic.interlab import outliers
from sunconic.interlab.majority import FEWEST_LABS
from sunconic.interlab.outliers import OutlierTest, outlier_test
from sunconic.interlab.values import LabValue, distinct_labs


@dataclass(frozen=True)
class Precision:
    """The precision statistics and outlier tests of one cell.

    What cannot be computed is None or empty. The tests inform: they take no lab out.
    """

    mean: float | None
    """The mean of all single results."""
    repeatability: float | None
    """The repeatability standard deviation s_r. This and the next two need replicates."""
    between_labs: float | None
    """The between-laboratory standard deviation s_L."""
    reproducibility: float | None
    """The reproducibility standard deviation s_R."""
    mandel_h: tuple[OutlierTest, ...]
    """Each lab's mean against the others'. Needs three labs that do not all tie."""
    mandel_k: tuple[OutlierTest, ...]
    """Each lab's scatter against the others'. Needs two labs with replicates."""
    cochran: OutlierTest | None
    """Cochran's test of the lab that scatters most."""
    grubbs_low: OutlierTest | None
    grubbs_high: OutlierTest | None


def precision(values: Iterable[LabValue]) -> Precision:
    """Return the precision among the labs that count. A lab without replicates has one result."""
    counting = [value for value in distinct_labs(values) if value.counts]
    results = [value.replicates or (value.value,) for value in counting]
    mean = statistics.fmean(x for lab in results for x in lab) if results else None
    h, low, high = _tests_of_means(counting)
    k, cochran = _tests_of_scatter([value for value in counting if len(value.replicates) > 1])
    return Precision(mean, *_standard_deviations(results), h, k, cochran, low, high)


def _standard_deviations(
    results: Sequence[Sequence[float]],
) -> tuple[float | None, float | None, float | None]:
    """Return s_r, s_L and s_R.

    s_r is pooled by n_i - 1; s_L^2 = max(0, (s_d^2 - s_r^2) / nbar); s_R^2 = s_L^2 + s_r^2.
    """
    p, total = len(results), sum(map(len, results))
    if total == p:
        return None, None, None
    within = sum(len(lab) * statistics.pvariance(lab) for lab in results) / (total - p)
    if p == 1:
        return math.sqrt(within), None, None
    mean = sum(map(sum, results)) / total
    among = sum(len(lab) * (statistics.fmean(lab) - mean) ** 2 for lab in results) / (p - 1)
    n_bar = (total - sum(len(lab) ** 2 for lab in results) / total) / (p - 1)
    between = max(0.0, (among - within) / n_bar)
    return math.sqrt(within), math.sqrt(between), math.sqrt(between + within)


def _tests_of_means(
    labs: Sequence[LabValue],
) -> tuple[tuple[OutlierTest, ...], OutlierTest | None, OutlierTest | None]:
    """Return Mandel's h of each lab, and Grubbs's tests of the lowest and the highest.

    h = (x - mean) / s, over the labs' values.
    """
    means = [lab.value for lab in labs]
    if len(labs) < FEWEST_LABS or math.isclose(min(means), max(means), rel_tol=1e-12):
        return (), None, None
    centre, spread = statistics.fmean(means), statistics.stdev(means)
    h = {lab.lab: (lab.value - centre) / spread for lab in labs}
    h_limits = _limits(partial(outliers.mandel_h_limit, len(labs)))
    grubbs_limits = _limits(partial(outliers.grubbs_limit, len(labs)))
    low, high = min(h, key=h.__getitem__), max(h, key=h.__getitem__)
    return (
        tuple(outlier_test(lab, score, h_limits) for lab, score in h.items()),
        outlier_test(low, -h[low], grubbs_limits),
        outlier_test(high, h[high], grubbs_limits),
    )


def _tests_of_scatter(
    labs: Sequence[LabValue],
) -> tuple[tuple[OutlierTest, ...], OutlierTest | None]:
    """Return each lab's Mandel k = s / sqrt(mean(s^2)), and Cochran's C = max(s^2) / sum(s^2).

    The critical values are those of the commonest number of replicates.
    """
    variance = {lab.lab: statistics.variance(lab.replicates) for lab in labs}
    p, total = len(labs), sum(variance.values())
    if p < 2 or total == 0:
        return (), None
    n = min(statistics.multimode(len(lab.replicates) for lab in labs))
    k_limits = _limits(partial(outliers.mandel_k_limit, p, n))
    cochran_limits = _limits(partial(outliers.cochran_limit, p, n))
    widest = max(variance, key=variance.__getitem__)
    return (
        tuple(outlier_test(lab, math.sqrt(p * v / total), k_limits) for lab, v in variance.items()),
        outlier_test(widest, variance[widest] / total, cochran_limits),
    )


def _limits(limit_at: Callable[[float], float]) -> tuple[float, float]:
    straggler, outlier = map(limit_at, outliers.LEVELS)
    return straggler, outlier
