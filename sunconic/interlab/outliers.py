"""Critical values of the outlier tests of ISO 5725-2, for p labs with n replicates each."""

import math
from dataclasses import dataclass

from scipy import special

LEVELS = (0.05, 0.01)
VERDICTS = ("none", "straggler", "outlier")


@dataclass(frozen=True)
class OutlierTest:
    lab: str
    statistic: float
    limits: tuple[float, float]
    """The critical values at 5 % and at 1 %."""
    verdict: str
    """`straggler` beyond the first limit, `outlier` beyond the second, else `none`."""


def outlier_test(lab: str, statistic: float, limits: tuple[float, float]) -> OutlierTest:
    verdict = VERDICTS[sum(abs(statistic) > limit for limit in limits)]
    return OutlierTest(lab, float(statistic), limits, verdict)


def mandel_h_limit(p: int, alpha: float) -> float:
    """Return the critical value of Mandel's h, (p - 1) t / sqrt(p (t^2 + p - 2)).

    t is Student's two-sided quantile on p - 2 degrees of freedom.
    """
    t = float(special.stdtrit(p - 2, 1 - alpha / 2))
    return (p - 1) * t / math.sqrt(p * (t**2 + p - 2))


def mandel_k_limit(p: int, n: int, alpha: float) -> float:
    """Return the critical value of Mandel's k, sqrt(p / (1 + (p - 1) / F)).

    F is the quantile on n - 1 and (p - 1)(n - 1) degrees of freedom.
    """
    f = float(special.fdtri(n - 1, (p - 1) * (n - 1), 1 - alpha))
    return math.sqrt(p / (1 + (p - 1) / f))


def grubbs_limit(p: int, alpha: float) -> float:
    """Return the critical value of Grubbs's statistic, which is the largest |h| of p labs."""
    return mandel_h_limit(p, alpha / p)


def cochran_limit(p: int, n: int, alpha: float) -> float:
    """Return the critical value of Cochran's statistic, which is the largest k^2 / p of p labs."""
    return mandel_k_limit(p, n, alpha / p) ** 2 / p
