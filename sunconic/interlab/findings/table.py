"""The results of one quantity as arrays, and each entry's distance from the other labs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunconic.arrays import FloatArray
from sunconic.interlab.observations import Observation

Mask = NDArray[np.bool_]

SMALLEST_ESTIMATED_UNCERTAINTY = 1e-4


@dataclass(frozen=True, eq=False)
class Residuals:
    """One entry minus the other labs' weighted mean, by sample, acceptance and incidence."""

    value: FloatArray
    variance: FloatArray
    own_variance: FloatArray
    """The part of `variance` that is the entry's own."""
    own_model: FloatArray
    """The entry's model uncertainty, whose square is a part of `own_variance`."""
    others_model: FloatArray
    """The model uncertainty of the other labs' mean, whose square is a part of `variance`."""
    known: Mask
    """The cells that have a residual. Elsewhere the arrays hold finite but meaningless numbers."""
    observations: np.ndarray
    samples: Sequence[str]
    incidence_deg: FloatArray

    @property
    def off_normal(self) -> Mask:
        """All cells but the one of least incidence in each series."""
        return self.known & (self.known.cumsum(axis=-1) > 1)

    def by_sample(self, cells: Mask) -> tuple[NDArray[np.intp], FloatArray, FloatArray]:
        """Return the samples that have such cells, with their mean residuals and uncertainties.

        A sample's cells may share all their error, so the uncertainty does not average down.
        """
        rows = np.flatnonzero(cells.any(axis=(1, 2)))
        u = self.sample_means(np.sqrt(self.variance), cells)
        return rows, self.sample_means(self.value, cells), u

    def sample_means(self, terms: FloatArray, cells: Mask) -> FloatArray:
        """Return the weighted mean of `terms` over such cells, for each sample that has any."""
        weight = cells / self.variance
        total = weight.sum(axis=(1, 2))
        return (weight * terms).sum(axis=(1, 2))[total > 0] / total[total > 0]

    def largest(self, score: FloatArray, cells: Mask) -> Observation:
        return self.observations.flat[np.where(cells, score, -np.inf).argmax()]

    def only(self, row: int) -> Mask:
        return self.known & (np.arange(len(self.samples)) == row)[:, None, None]


class Table:
    """One quantity's results as arrays, by entry, sample, acceptance angle and incidence angle."""

    def __init__(
        self, observations: Sequence[Observation], extra_uncertainty: Mapping[str, float]
    ) -> None:
        self.labs = sorted({o.lab for o in observations})
        self.samples = sorted({o.sample for o in observations})
        cones = sorted({o.acceptance_mrad or 0.0 for o in observations})
        angles = sorted({o.incidence_deg for o in observations})
        self.incidence_deg = np.array(angles, dtype=float)
        shape = (len(self.labs), len(self.samples), len(cones), len(angles))
        places = (
            _places((o.lab for o in observations), self.labs),
            _places((o.sample for o in observations), self.samples),
            _places((o.acceptance_mrad or 0.0 for o in observations), cones),
            _places((o.incidence_deg for o in observations), angles),
        )

        self._cell_of = {o.cell: at for o, _, *at in zip(observations, *places, strict=True)}

        def spread_out(items: Sequence[object], empty: object) -> np.ndarray:
            array = np.full(shape, empty)
            array[places] = items
            return array

        self.observations = spread_out(observations, None)
        self.present = spread_out([True] * len(observations), False)
        self.counts = spread_out([o.counts for o in observations], False)
        self.value = spread_out([o.value for o in observations], 0.0)
        self.modelled = spread_out([o.modelled for o in observations], False)
        self.model = spread_out([o.model_uncertainty for o in observations], 0.0)
        whole = spread_out([o.standard_uncertainty or 0.0 for o in observations], 0.0)
        stated = np.sqrt(np.maximum(whole**2 - self.model**2, 0))
        self.stated = stated > 0
        extra = np.array([extra_uncertainty.get(sample, 0.0) for sample in self.samples])
        own = np.where(self.stated, stated, self._typical_uncertainty(stated))
        self._unshared = own**2 + extra[:, None, None] ** 2
        self.variance = self._unshared + self.model**2

        group_of = {o.lab: o.group or o.lab for o in observations}
        groups = np.array([group_of[lab] for lab in self.labs])
        self._others = (groups[:, None] != groups).astype(float)
        # Of two labs that differ, nothing says which is off.
        self.testable = self.present & (self._sum_of_others(self.counts) >= 2)

    def residuals(self, trust: FloatArray) -> list[Residuals]:
        """Return each entry's residuals from the weighted mean of the other labs.

        `trust`, from 0 to 1, scales a result's weight in the others' means. Labs that model
        share the model's error. So it does not average down in a mean, and however many they are,
        they together weigh no more than that error allows.
        """
        modelling = (self.counts & (self.model > 0) & (trust > 0)).sum(axis=0)
        diluted = self._unshared + modelling * self.model**2
        weight = self.counts * trust / diluted
        total = self._sum_of_others(weight)
        known = self.testable & (total > 0)
        total = np.where(known, total, 1.0)
        value = self.value - self._sum_of_others(weight * self.value) / total
        model = self._sum_of_others(weight * self.model) / total
        unshared = self._sum_of_others(weight * self._unshared / diluted) / total**2
        variance = self.variance + unshared + model**2
        return [
            Residuals(
                value[lab],
                variance[lab],
                self.variance[lab],
                self.model[lab],
                model[lab],
                known[lab],
                self.observations[lab],
                self.samples,
                self.incidence_deg,
            )
            for lab in range(len(self.labs))
        ]

    def from_median(self, seen: Observation) -> float:
        """Return a result minus the median of those that count in its cell.

        No one lab can move that median. The modelled values have one vote in it between them.
        """
        sample, cone, angle = self._cell_of[seen.cell]
        values, counts, modelled = (
            each[:, sample, cone, angle] for each in (self.value, self.counts, self.modelled)
        )
        votes = list(values[counts & ~modelled])
        if (counts & modelled).any():
            votes.append(np.median(values[counts & modelled]))
        return seen.value - float(np.median(votes))

    def _sum_of_others(self, terms: FloatArray | Mask) -> FloatArray:
        return np.tensordot(self._others, terms, axes=1)

    def _typical_uncertainty(self, stated: FloatArray) -> float:
        """Return the uncertainty for results that state none.

        It is the median of those stated, or else the scatter among labs.
        """
        if self.stated.any():
            return float(np.median(stated[self.stated]))
        cells = self.counts.sum(axis=0) > 1
        if not cells.any():
            return SMALLEST_ESTIMATED_UNCERTAINTY
        scatter = self.value[:, cells].std(axis=0, ddof=1, where=self.counts[:, cells])
        return max(float(np.median(scatter)), SMALLEST_ESTIMATED_UNCERTAINTY)


def _places[Key: Hashable](keys: Iterable[Key], axis: Sequence[Key]) -> list[int]:
    place = {key: index for index, key in enumerate(axis)}
    return [place[key] for key in keys]
