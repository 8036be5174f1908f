"""The mean and the uncertainty of replicate values, which may be of several specimens."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray

_WIDEST_SPREAD = 0.01


@dataclass(frozen=True)
class Replicates:
    """The values at one setting. Those that name no specimen are taken to share one."""

    values: tuple[float, ...]
    specimens: tuple[str, ...]
    """The specimen of each value."""

    @property
    def mean(self) -> float:
        return float(mean_of_specimens(self.values, self.specimens))

    @property
    def by_named_specimen(self) -> dict[str, tuple[float, ...]]:
        return {label: values for label, values in self._by_specimen().items() if label}

    @property
    def standard_error(self) -> float:
        """The standard error of `mean`, or 0 for a single value.

        Spots on one specimen are not independent, so the specimens' means give it. A few means may
        agree by chance, so it is never less than the scatter within the specimens implies.
        """
        groups = list(self._by_specimen().values())
        if len(groups) <= 1:
            return _standard_error(self.values)
        sizes = np.array([len(each) for each in groups])
        pooled = sizes @ [np.var(each) for each in groups] / max(np.sum(sizes - 1), 1)
        within = math.sqrt(pooled * np.sum(1 / sizes)) / len(groups)
        return max(_standard_error([float(np.mean(each)) for each in groups]), within)

    @property
    def warnings(self) -> list[str]:
        groups = self._by_specimen().values()
        if (spread := max(map(np.ptp, groups), default=0)) > _WIDEST_SPREAD:
            differ = f"The replicates differ by {100 * spread:.1f} %-p"
            return [f"{differ}; check that all are of this setting."]
        if groups and (spread := np.ptp([np.mean(each) for each in groups])) > _WIDEST_SPREAD:
            return [f"The specimens differ by {100 * spread:.1f} %-p."]
        return []

    def uncertainty(self, stated: Iterable[float | None]) -> float | None:
        """Return the stated uncertainty combined with the standard error, or None if none is.

        A stated uncertainty is fully correlated, so it is averaged and does not shrink.
        """
        known = [each for each in stated if each]
        return math.hypot(np.mean(known), self.standard_error) if known else None

    def _by_specimen(self) -> dict[str, tuple[float, ...]]:
        groups: dict[str, tuple[float, ...]] = {}
        for label, value in zip(self.specimens, self.values, strict=True):
            groups[label] = (*groups.get(label, ()), value)
        return groups


def mean_of_specimens(rows: ArrayLike, specimens: Sequence[str]) -> FloatArray:
    """Return the mean of the specimens' means, of values or of spectra in rows."""
    table, labels = np.asarray(rows, dtype=float), np.array(specimens)
    return np.mean([table[labels == each].mean(axis=0) for each in dict.fromkeys(specimens)], 0)


def specimen_order(levels: Sequence[float], specimens: Sequence[str]) -> list[int]:
    """Return the indices that put each specimen's replicates together, in their own order.

    The specimens are sorted by their levels, since an archive gives them other labels.
    """
    groups: dict[str, list[int]] = {}
    for index, label in enumerate(specimens):
        groups.setdefault(label, []).append(index)
    ranked = sorted(groups.values(), key=lambda group: [levels[index] for index in group])
    return [index for group in ranked for index in group]


def _standard_error(values: Sequence[float]) -> float:
    return float(np.std(values, ddof=1) / math.sqrt(len(values))) if len(values) > 1 else 0.0
