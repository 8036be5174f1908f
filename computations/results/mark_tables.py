"""The coordinator's marks for each lab, sample and condition, in tables that fit the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby
from typing import Any

from computations.results.progress import PlanCell
from labs.models import Condition, Quantity, Sample
from spectra.plan_fit import lights_of

_MOST_COLUMNS = 20
_SHORT_NAMES: dict[str, str] = {
    Quantity.HEMISPHERICAL: "Hemi",
    Quantity.SUN_CONIC: "Conic",
    Quantity.SPECULAR: "Spec",
}

Line = Mapping[str, Any]
"""A lab's line on the page, with its `progress`."""


@dataclass(frozen=True)
class Column:
    condition: Condition
    starts_a_light: bool

    @property
    def quantity(self) -> str:
        return _SHORT_NAMES[self.condition.quantity]


@dataclass(frozen=True)
class MarkTable:
    samples: Sequence[Sample]
    lights: list[tuple[str, int]]
    """The name of each run of conditions in one light, and its length."""
    columns: list[Column]
    """Those of one sample."""
    rows: list[tuple[Line, list[tuple[PlanCell, Column]]]]


def mark_tables(
    samples: Sequence[Sample], conditions: Sequence[Condition], lines: Sequence[Line]
) -> list[MarkTable]:
    """Return tables that each hold as many samples as fit side by side, and at least one."""
    runs = [(light, list(run)) for light, run in groupby(conditions, _light)]
    lights = [(light, len(run)) for light, run in runs]
    columns = [Column(each, each == run[0]) for _, run in runs for each in run]
    abreast = max(1, _MOST_COLUMNS // max(1, len(columns)))

    def table(shown: slice) -> MarkTable:
        def marks(line: Line) -> list[tuple[PlanCell, Column]]:
            cells = (cell for row in line["progress"].cells[shown] for cell in row)
            return list(zip(cells, cycle(columns)))

        return MarkTable(samples[shown], lights, columns, [(line, marks(line)) for line in lines])

    return [table(slice(start, start + abreast)) for start in range(0, len(samples), abreast)]


def _light(condition: Condition) -> str:
    return "Solar" if condition.is_solar_weighted else lights_of([condition.target])
