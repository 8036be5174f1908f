"""The homogeneity of a sample's specimens, after ISO 13528, Annex B."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.interlab.values import finite, positive

SHARE_OF_SIGMA_PT = 0.3
SIGNIFICANCE = 0.05
_STANDS_APART = 4.0  # standard deviations of a specimen's difference from the rest


@dataclass(frozen=True)
class Homogeneity:
    """How much a sample's specimens differ, as `homogeneity` returns it.

    All figures are in the unit of the readings. `dataclasses.asdict` of it can be written as JSON.

    Attributes
    ----------
    specimens : tuple of str
        The specimens' labels, in the order given.
    means : tuple of float
        Each specimen's mean.
    readings : tuple of int
        The number of readings of each.
    s_x : float
        The standard deviation of the means.
    s_w : float or None
        The pooled standard deviation within specimens. None if each was read only once.
    s_s : float
        The standard deviation between specimens. Give it to `compare` as `extra_uncertainty`.
        Without `s_w` it is `s_x`, which is an upper limit.
    f, p_value : float or None
        The F statistic of the one-way analysis of variance, and its p-value. None without `s_w`.
        If the readings of each specimen are all the same, `f` is None.
    limit : float or None
        0.3 sigma_pt. None if no sigma_pt was given.
    passes : bool or None
        Whether `s_s` is within the limit. Without a limit, whether the F test finds no difference
        at 5 %. None if neither can be told.
    odd : tuple of str
        If the test fails, the specimens that stand apart from a majority that lies close together.
        Empty if all of them scatter.

    Examples
    --------
    >>> import sunconic
    >>> sunconic.homogeneity({"a": [94.0, 94.2], "b": [94.1, 94.3]}, sigma_pt=0.5).passes
    True
    """

    specimens: tuple[str, ...]
    means: tuple[float, ...]
    readings: tuple[int, ...]
    s_x: float
    s_w: float | None
    s_s: float
    f: float | None
    p_value: float | None
    limit: float | None
    passes: bool | None
    odd: tuple[str, ...]


def homogeneity(
    readings: Mapping[str, Sequence[float]], *, sigma_pt: float | None = None
) -> Homogeneity:
    """Test whether the specimens of a sample are alike enough to be sent to different labs.

    Parameters
    ----------
    readings : mapping of str to sequence of float
        One lab's replicate readings of each specimen, keyed by its label, in any one unit.
    sigma_pt : float, optional
        The standard deviation for proficiency assessment, in the same unit.

    Returns
    -------
    Homogeneity
        The standard deviations, the verdict, and any specimen that stands apart.

    Raises
    ------
    InputError
        If there are fewer than two specimens, one has no reading, or a number is not finite.

    Notes
    -----
    For specimens that were read m times each, s_s^2 = max(0, s_x^2 - s_w^2 / m), and they pass if
    s_s <= 0.3 sigma_pt [1]_. With unequal numbers of readings, s_s is the component between groups
    of a one-way analysis of variance, which is the same for equal numbers.

    References
    ----------
    .. [1] ISO 13528:2015, Statistical methods for use in proficiency testing by interlaboratory
       comparison, Annex B.

    Examples
    --------
    >>> import sunconic
    >>> readings = {"a": [94.0, 94.2], "b": [94.1, 94.3], "c": [92.5, 92.7], "d": [93.9, 94.1]}
    >>> result = sunconic.homogeneity(readings, sigma_pt=0.5)
    >>> round(result.s_s, 3), result.passes, result.odd
    (0.748, False, ('c',))
    """
    labels = tuple(map(str, readings))
    groups = [
        np.array([finite(value, f"a reading of {label}") for value in values])
        for label, values in readings.items()
    ]
    if len(groups) < 2 or not all(group.size for group in groups):
        raise InputError("a test of homogeneity needs readings of two specimens or more")
    limit = None if sigma_pt is None else SHARE_OF_SIGMA_PT * positive(sigma_pt, "sigma_pt")
    means = np.array([group.mean() for group in groups])
    counts = np.array([group.size for group in groups])
    s_x = float(means.std(ddof=1))
    s_w, s_s, f, p_value = _analysis(groups) if counts.max() > 1 else (None, s_x, None, None)
    if limit is not None:
        passes: bool | None = s_s <= limit
    else:
        passes = None if p_value is None else p_value >= SIGNIFICANCE
    odd = _standing_apart(means, (s_w or 0.0) / np.sqrt(counts)) if passes is False else []
    return Homogeneity(
        specimens=labels,
        means=tuple(means.tolist()),
        readings=tuple(counts.tolist()),
        s_x=s_x,
        s_w=s_w,
        s_s=s_s,
        f=f,
        p_value=p_value,
        limit=limit,
        passes=passes,
        odd=tuple(labels[place] for place in sorted(odd)),
    )


def _analysis(groups: list[FloatArray]) -> tuple[float, float, float | None, float]:
    """Return s_w, s_s, F and its p-value from a one-way analysis of variance."""
    counts = np.array([group.size for group in groups])
    means = np.array([group.mean() for group in groups])
    between_freedom, within_freedom = counts.size - 1, counts.sum() - counts.size
    between = counts @ (means - np.average(means, weights=counts)) ** 2 / between_freedom
    within = sum(group.size * group.var() for group in groups) / within_freedom
    usual_count = (counts.sum() - counts @ counts / counts.sum()) / between_freedom
    s_s = math.sqrt(max(0.0, between - within) / usual_count)
    if not any(np.ptp(group) for group in groups):  # as on a display with few digits
        is_alike = len({group[0] for group in groups}) == 1
        return 0.0, 0.0 if is_alike else s_s, None, float(is_alike)
    f = float(between / within)
    return math.sqrt(within), s_s, f, float(special.fdtrc(between_freedom, within_freedom, f))


def _standing_apart(means: FloatArray, errors: FloatArray) -> list[int]:
    """Return the places of the fewest specimens that lie far from all the others.

    `errors` are the means' standard errors. Two odd specimens hide each other, so more than one is
    tried, but always a minority.
    """
    farthest_first = np.argsort(-np.abs(means - np.median(means)), kind="stable")
    for count in range(1, (means.size + 1) // 2):
        suspects, rest = farthest_first[:count], means[farthest_first[count:]]
        scatter = np.maximum(rest.std(ddof=1), errors[suspects]) * math.sqrt(1 + 1 / rest.size)
        if (np.abs(means[suspects] - rest.mean()) > _STANDS_APART * scatter).all():
            return [int(place) for place in suspects]
    return []
