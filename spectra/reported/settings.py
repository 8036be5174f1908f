"""The setting of each reading: from its table, else from the sender, else from the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from labs.models import Band, Condition, Quantity
from spectra.reported.conditions import Plan
from sunconic.results_table import ResultsTable, TableResult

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
    leaders: tuple[Question, ...] = ()
    """For readings off the plan: the like readings on it, whose answers they follow."""

    @property
    def answer(self) -> Condition | None:
        return self.chosen or self.implied

    @property
    def filling(self) -> dict[str, Any] | None:
        """The values of the fields that it lacks, once they are settled."""
        answers = [each.answer for each in self.leaders or (self,)]
        fillings = [_filling(self.lacks, each) if each else None for each in answers]
        return fillings[0] if all(each == fillings[0] for each in fillings) else None

    @property
    def is_beyond_the_plan(self) -> bool:
        """Whether only the sender can say what it lacks."""
        return not self.choices and not self.leaders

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

    results: list[TableResult]
    questions: list[Question]


def complete_settings(
    table: ResultsTable, plan: Plan, given: Mapping[str, Any], chosen: Mapping[str, str]
) -> Settings:
    """Fill in what the table's readings lack.

    `given` holds the sender's fields. `chosen` holds the id of a condition for a question's key.
    """
    stated = [_with_given(result, given) for result in table.results]
    # Where other rows name their wavelength or band, a row without one is solar-weighted.
    light_is_stated = given.get("band") == SOLAR or any(map(names_light, stated))
    clues = _Clues(plan, light_is_stated, has_spots=table.layout == "spots")
    firsts: dict[str, TableResult] = {}
    for result in stated:
        firsts.setdefault(_key(result), result)
    asked = {key: clues.question(key, first, chosen.get(key)) for key, first in firsts.items()}
    on_the_plan = [question for question in asked.values() if question and question.choices]
    for key, first in firsts.items():
        if not plan.at_angles_of(first):
            asked[key] = _following(key, first, on_the_plan) or asked[key]
    questions = {key: question for key, question in asked.items() if question}
    fillings = {key: question.filling or {} for key, question in questions.items()}
    results = [replace(result, **fillings.get(_key(result), {})) for result in stated]
    return Settings(results, list(questions.values()))


@dataclass
class _Clues:
    """What the whole table and the plan say about a reading's setting."""

    plan: Plan
    light_is_stated: bool
    has_spots: bool

    def question(self, key: str, result: TableResult, chosen_id: str | None) -> Question | None:
        lacks = _lacking_angles(result)
        likely = choices = self.plan.at_angles_of(result)
        if self.light_is_stated or self._is_weighted_by_default(result, choices):
            light = result.wavelength_nm, result.band
            in_its_light = [each for each in choices if each.target.is_in_light_of(*light)]
            # An instrument's wavelengths share their angles, whether or not each is in the plan.
            at_others = [each for each in choices if each.wavelength_nm and result.wavelength_nm]
            likely = choices = in_its_light or at_others
        elif not all(condition.is_solar_weighted for condition in choices):
            lacks.append("wavelength_nm")
            likely = self._in_likely_light(result, choices)
        if not lacks:
            return None
        outcomes = {replace(result, **_filling(lacks, condition)) for condition in likely}
        implied = likely[0] if len(outcomes) == 1 else None
        chosen = next((each for each in choices if str(each.id) == chosen_id), None)
        return Question(key, result, tuple(lacks), tuple(choices), implied, chosen)

    def _is_weighted_by_default(self, result: TableResult, choices: list[Condition]) -> bool:
        """Return whether a row is solar-weighted just because it names no wavelength.

        That holds once it states its quantity and angle, except for spots, which portable
        reflectometers read at one wavelength, and where the plan has only wavelengths for it.
        """
        rivals = choices if any(each.wavelength_nm for each in choices) else self.plan.conditions
        return (
            not self.has_spots
            and None not in (result.quantity, result.incidence_deg)
            and any(condition.is_solar_weighted for condition in rivals)
        )

    def _in_likely_light(self, result: TableResult, choices: list[Condition]) -> list[Condition]:
        if self.has_spots and result.quantity is None:
            return [each for each in choices if each.wavelength_nm is not None] or choices
        return choices


def _following(key: str, result: TableResult, on_the_plan: Sequence[Question]) -> Question | None:
    """Return how a reading off the plan follows those that differ from it only in their angles."""
    lacks = _lacking_angles(result)
    leaders = tuple(
        each
        for each in on_the_plan
        if each.first.quantity == result.quantity and _lacking_angles(each.first) == lacks
    )
    if not names_light(result) and any("wavelength_nm" in each.lacks for each in leaders):
        lacks.append("wavelength_nm")
    return (
        Question(key, result, tuple(lacks), (), None, None, leaders) if leaders and lacks else None
    )


def _key(result: TableResult) -> str:
    return "_".join(str(getattr(result, name)) for name in Condition.SETTING_FIELDS)


def _lacking_angles(result: TableResult) -> list[str]:
    needed = _ANGLES[:2] if result.quantity == Quantity.HEMISPHERICAL else _ANGLES
    return [name for name in needed if getattr(result, name) is None]


def _with_given(result: TableResult, given: Mapping[str, Any]) -> TableResult:
    gaps: dict[str, Any] = {
        name: given.get(name) for name in _ANGLES if getattr(result, name) is None
    }
    if not names_light(result) and given.get("band") != SOLAR:
        gaps |= {name: given.get(name) for name in ("wavelength_nm", "band")}
    return replace(result, **gaps)


def names_light(result: TableResult) -> bool:
    return result.wavelength_nm is not None or result.band is not None or result.is_stated_solar


def _filling(lacks: Sequence[str], condition: Condition) -> dict[str, Any]:
    names = [*lacks, "band"] if "wavelength_nm" in lacks else lacks
    return {name: getattr(condition.target, name) for name in names}
