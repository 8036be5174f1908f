"""The conditions of an imported campaign: few enough that labs are compared, and losing nothing."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from sunconic.optics.light import Monochromatic
from sunconic.reduction import Target, Tolerance
from sunconic.reduction.matching import distance, match_target
from sunconic.results_table import TableResult


class Setting(NamedTuple):
    """The fields of `Condition.SETTING_FIELDS`. What a table leaves open is None."""

    quantity: Any
    incidence_deg: Any
    acceptance_mrad: float | None
    wavelength_nm: float | None
    band: Any

    @classmethod
    def of(cls, result: TableResult) -> Self:
        return cls(*(getattr(result, name) for name in cls._fields))

    @property
    def is_complete(self) -> bool:
        needs_cone = self.quantity != "hemispherical" and self.acceptance_mrad is None
        return None not in (self.quantity, self.incidence_deg) and not needs_cone

    @property
    def order(self) -> tuple[str, float, str, float, float]:
        angles = self.incidence_deg or 0, self.acceptance_mrad or 0
        return self.band or "", self.wavelength_nm or 0, self.quantity or "", *angles


def conditions_of(results: Sequence[TableResult], tolerance: Tolerance) -> dict[Setting, Setting]:
    """Return the condition that each of the readings' settings counts for.

    Settings within tolerance of each other share one. But only one of a lab's settings counts for
    a condition, so two at which it measured the same sample stay apart.
    """
    measurers = defaultdict(set)
    for result in results:
        measurers[Setting.of(result)].add((result.lab, result.sample))
    settings = sorted(measurers, key=lambda setting: setting.order)
    use = Counter({setting: len(measurers[setting]) for setting in settings})
    reach = {
        one: {other for other in settings if _suits(other, one, tolerance)} for one in settings
    }
    conditions: list[Setting] = []
    uncovered = set(settings)
    while uncovered:
        best = max(
            (setting for setting in settings if setting in uncovered),
            key=lambda one: (sum(use[other] for other in reach[one] & uncovered), use[one]),
        )
        conditions.append(best)
        uncovered -= reach[best]
    while True:
        matches = {
            setting: _nearest(setting, [c for c in conditions if setting in reach[c]], tolerance)
            for setting in settings
        }
        if (crowded := _crowded_out(matches, measurers)) is None:
            return matches
        conditions.append(crowded)


def _target(setting: Setting) -> Target:
    return Target("", *setting)


def _suits(setting: Setting, condition: Setting, tolerance: Tolerance) -> bool:
    if (setting.quantity, setting.band) != (condition.quantity, condition.band):
        return False
    if not (setting.is_complete and condition.is_complete):
        return setting == condition
    if setting.wavelength_nm is None or condition.wavelength_nm is None:
        same_light = setting.wavelength_nm == condition.wavelength_nm
    else:
        same_light = Monochromatic(condition.wavelength_nm).is_near(setting.wavelength_nm)
    angles = setting.incidence_deg, setting.acceptance_mrad
    return same_light and distance(*angles, _target(condition), tolerance) < float("inf")


def _nearest(setting: Setting, suitable: Sequence[Setting], tolerance: Tolerance) -> Setting:
    if setting in suitable:
        return setting
    targets = {_target(condition): condition for condition in suitable}
    nearest = match_target(*setting[:3], targets, tolerance)
    return targets[nearest] if nearest else setting


def _crowded_out(
    matches: dict[Setting, Setting], measurers: dict[Setting, set[tuple[str, str]]]
) -> Setting | None:
    """Return a setting whose condition the same lab and sample also have at another setting."""
    taken = {condition: set(measurers[condition]) for condition in matches.values()}
    for setting, condition in matches.items():
        if setting != condition:
            if taken[condition] & measurers[setting]:
                return setting
            taken[condition] |= measurers[setting]
    return None
