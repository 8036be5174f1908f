"""A past round robin's conditions and numbers, arranged for a coordinator to check."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from labs.models import Band, Quantity
from spectra.imports.conditions import Setting
from spectra.imports.rounds import PastRound
from sunconic.results_table import TableResult

MOST_ROWS = 200


@dataclass(frozen=True)
class GridCell:
    value: float
    """The mean of the replicates."""
    uncertainty: float | None
    replicates: int


@dataclass(frozen=True)
class GridGroup:
    condition: str
    joined: list[str]
    """The other settings that count for this condition, each with its labs."""
    rows: dict[str, list[GridCell | None]]
    """By sample, a cell for each lab."""


def grid_of(past: PastRound) -> tuple[list[GridGroup], int]:
    """Return the values by condition, sample and lab, and the number of rows that are not shown."""
    readings: dict[Setting, dict[str, dict[str, list[TableResult]]]] = defaultdict(dict)
    labs_at: dict[Setting, dict[str, None]] = defaultdict(dict)
    for result in past.results:
        setting = Setting.of(result)
        by_lab = readings[past.conditions[setting]].setdefault(result.sample, {})
        by_lab.setdefault(result.lab, []).append(result)
        labs_at[setting][result.lab] = None
    groups, room = [], MOST_ROWS
    for condition in sorted(readings, key=lambda setting: setting.order):
        joined = [
            f"{_angles_and_light(setting)} ({', '.join(labs_at[setting])})"
            for setting, counts_for in past.conditions.items()
            if counts_for == condition != setting
        ]
        shown = list(readings[condition].items())[: max(room, 0)]
        rows = {name: [_cell(by_lab.get(lab)) for lab in past.labs] for name, by_lab in shown}
        groups.append(GridGroup(_describe(condition), joined, rows))
        room -= len(readings[condition])
    return groups, max(-room, 0)


def _cell(replicates: list[TableResult] | None) -> GridCell | None:
    if not replicates:
        return None
    stated = [each.uncertainty for each in replicates if each.uncertainty]
    mean = fmean(each.value for each in replicates)
    return GridCell(mean, fmean(stated) if stated else None, len(replicates))


def _describe(setting: Setting) -> str:
    """Return as much of a setting as is known, which may be nothing."""
    quantity = Quantity(setting.quantity).label if setting.quantity else ""
    known = ", ".join(filter(None, [quantity, _angles_and_light(setting)]))
    is_solar = setting.is_complete and not (setting.wavelength_nm or setting.band)
    return f"{known}, solar-weighted" if is_solar else known


def _angles_and_light(setting: Setting) -> str:
    numbers = zip(setting[1:4], ("°", " mrad", " nm"), strict=True)
    parts = [f"{number:g}{unit}" for number, unit in numbers if number is not None]
    return ", ".join([*parts, Band(setting.band).label] if setting.band else parts)
