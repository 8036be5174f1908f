"""The setting of each reading: from its table, else from the sender, else from the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from labs.models import Band, Condition, Quantity
from spectra.files import File
from spectra.reported.conditions import Plan, is_in_light_of
from sunconic.results_table import ResultsTable, TableResult
from sunconic.results_table.settings import SOLAR as SOLAR_LIGHT
from sunconic.results_table.settings import take_setting, tidy
from sunconic.tables import read_grid

SOLAR = "solar"
"""In place of a band, it says that values are solar-weighted."""

_ANGLES = ("quantity", "incidence_deg", "acceptance_mrad")
_WORDS = {
    "quantity": "quantity",
    "incidence_deg": "angle of incidence",
    "acceptance_mrad": "acceptance angle",
    "wavelength_nm": "wavelength",
}


@dataclass(frozen=True)
class Question:
    """Readings whose setting is stated alike, and not in full."""

    key: str
    first: TableResult
    """The first of them, with all that is stated."""
    lacks: tuple[str, ...]
    """The names of the fields."""
    choices: tuple[Condition, ...]
    implied: Condition | None
    """The one that the plan leaves, if it leaves only one."""
    chosen: Condition | None

    @property
    def answer(self) -> Condition | None:
        return self.chosen or self.implied

    @property
    def stated(self) -> str:
        each = self.first
        parts = [
            each.quantity and Quantity(each.quantity).label,
            each.incidence_deg is not None and f"{each.incidence_deg:g}°",
            each.acceptance_mrad is not None and f"{each.acceptance_mrad:g} mrad",
            each.wavelength_nm is not None and f"{each.wavelength_nm:g} nm",
            each.band and Band(each.band).label,
        ]
        return ", ".join(part for part in parts if part)

    @property
    def gap(self) -> str:
        """A sentence on what is not stated."""
        *others, last = (_WORDS[name] for name in self.lacks)
        lacking = f"{', '.join(others)} or {last}" if others else last
        whose = f" for “{self.stated}”" if self.stated else ""
        return f"The table gives no {lacking}{whose}."


@dataclass
class Settings:
    """A table's readings, with their settings as complete as they can be made."""

    results: list[TableResult] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def complete_settings(
    table: ResultsTable, file: File, plan: Plan, given: Mapping[str, Any], chosen: Mapping[str, str]
) -> Settings:
    """Fill in what the table's readings lack.

    `given` holds the sender's fields. `chosen` holds the id of a condition for a question's key.
    """
    stated = [_with_given(result, given) for result in table.results]
    # Where other rows name their wavelength or band, a row without one is solar-weighted.
    light_is_stated = given.get("band") == SOLAR or any(map(_names_light, stated))
    clues = _Clues(file, plan, light_is_stated, has_spots=table.layout == "spots")
    settings = Settings()
    asked: dict[str, Question | None] = {}
    for result in stated:
        key = "_".join(str(getattr(result, name)) for name in Condition.SETTING_FIELDS)
        if key not in asked:
            asked[key] = clues.question(key, result, chosen.get(key))
        if (question := asked[key]) and question.answer:
            settings.results.append(_filled(result, question.lacks, question.answer))
        else:
            settings.results.append(result)
    settings.questions = [question for question in asked.values() if question]
    return settings


@dataclass
class _Clues:
    """What the whole table and the plan say about a reading's setting."""

    file: File
    plan: Plan
    light_is_stated: bool
    has_spots: bool

    def question(self, key: str, result: TableResult, chosen_id: str | None) -> Question | None:
        needed = _ANGLES[:2] if result.quantity == Quantity.HEMISPHERICAL else _ANGLES
        lacks = [name for name in needed if getattr(result, name) is None]
        likely = choices = self.plan.at_angles_of(result)
        if self.light_is_stated or self._is_weighted_by_default(result):
            in_its_light = [each for each in choices if is_in_light_of(each, result)]
            # An instrument's wavelengths share their angles, whether or not each is in the plan.
            at_others = [each for each in choices if each.wavelength_nm and result.wavelength_nm]
            likely = choices = in_its_light or at_others
        elif not all(condition.is_solar_weighted for condition in choices):
            lacks.append("wavelength_nm")
            likely = self._in_likely_light(result, choices)
        if not lacks:
            return None
        outcomes = {_filled(result, lacks, condition) for condition in likely}
        implied = likely[0] if len(outcomes) == 1 else None
        chosen = next((each for each in choices if str(each.id) == chosen_id), None)
        return Question(key, result, tuple(lacks), tuple(choices), implied, chosen)

    def _is_weighted_by_default(self, result: TableResult) -> bool:
        """Return whether a row is solar-weighted just because it names no wavelength.

        That holds once it states its quantity and angle, except for spots, which portable
        reflectometers read at one wavelength, and for a plan with nothing solar-weighted.
        """
        return (
            not self.has_spots
            and None not in (result.quantity, result.incidence_deg)
            and any(condition.is_solar_weighted for condition in self.plan.conditions)
        )

    def _in_likely_light(self, result: TableResult, choices: list[Condition]) -> list[Condition]:
        if self._speaks_of_solar_weighting:
            return [each for each in choices if each.is_solar_weighted]
        if self.has_spots and result.quantity is None:
            return [each for each in choices if each.wavelength_nm is not None] or choices
        return choices

    @cached_property
    def _speaks_of_solar_weighting(self) -> bool:
        sheets = read_grid(self.file.content, self.file.name)
        texts = {cell for sheet in sheets for row in sheet.rows for cell in row}
        worded = (tidy(text) for text in texts if any(map(str.isalpha, text)))
        return any(take_setting(text)[0].items() >= SOLAR_LIGHT.items() for text in worded)


def _with_given(result: TableResult, given: Mapping[str, Any]) -> TableResult:
    gaps: dict[str, Any] = {
        name: given.get(name) for name in _ANGLES if getattr(result, name) is None
    }
    if not _names_light(result) and given.get("band") != SOLAR:
        gaps |= {name: given.get(name) for name in ("wavelength_nm", "band")}
    return replace(result, **gaps)


def _names_light(result: TableResult) -> bool:
    return result.wavelength_nm is not None or result.band is not None


def _filled(result: TableResult, lacks: Sequence[str], condition: Condition) -> TableResult:
    names = [*lacks, "band"] if "wavelength_nm" in lacks else lacks
    return replace(result, **{name: getattr(condition.target, name) for name in names})
