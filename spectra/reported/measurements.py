"""Reported values as pages list them: one row for the replicates of a measurement."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

from spectra.models import ReportedValue
from spectra.reported.conditions import Plan


@dataclass(frozen=True)
class Measurement:
    replicates: list[ReportedValue]
    is_in_plan: bool

    @property
    def first(self) -> ReportedValue:
        return self.replicates[0]

    @property
    def mean(self) -> float:
        return fmean(each.value for each in self.replicates)

    @property
    def uncertainties(self) -> list[tuple[float, float | None]]:
        """The different uncertainties that are stated, each with its coverage factor."""
        stated = ((r.uncertainty, r.coverage_factor) for r in self.replicates if r.uncertainty)
        return list(dict.fromkeys(stated))


def measurements_of(values: Iterable[ReportedValue], plan: Plan) -> list[Measurement]:
    """Group one entry's values by measurement and by their fate, in the order of their first."""
    grouped = defaultdict(list)
    for value in values:
        grouped[value.measurement_key, value.replaced_at, value.withdrawn_at].append(value)
    return [
        Measurement(
            sorted(replicates, key=lambda each: each.replicate),
            plan.condition_of(replicates[0]) is not None,
        )
        for replicates in grouped.values()
    ]
