"""A weather file's stamps: their dates, their step, and the part of a step that they mark."""

import re
from collections.abc import Sequence

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.weather.series import Instants

STEPS_TO_MIDDLE = {"start": 0.5, "middle": 0.0, "end": -0.5}
MARK_IS_OPEN = (
    "The header does not say whether a time marks the start, the middle or the end of its step. "
    "It was taken as the {}."
)

_STEP = r"(?:period|interval|step|hour)"
_OF_A_STEP = rf"[ -]of[ -](?:\S+ ){{0,3}}{_STEP}"
_MARKS = {
    "start": rf"(?:start|begin(?:ning)?){_OF_A_STEP}|{_STEP}[ -](?:start|beginning)",
    "end": rf"end{_OF_A_STEP}|{_STEP}[ -]end(?:ing)?|top[ -]of[ -](?:the )?hour",
    "middle": rf"(?:middle|cent(?:er|re)){_OF_A_STEP}|cent(?:e?red)|instantaneous",
}
_DATE = re.compile(r"(\d{1,4})[/.-](\d\d?)[/.-](\d{1,4})")


def stated_mark(text: str) -> str | None:
    """Return "start", "middle" or "end" if a text says which part of a step a stamp marks."""
    found = (mark for mark, words in _MARKS.items() if re.search(rf"(?i)\b(?:{words})", text))
    return next(found, None)


def duration(hours: FloatArray | float) -> np.ndarray:
    return np.rint(np.multiply(hours, 3600)).astype(np.int64).astype("timedelta64[s]")


def usual_step_h(stamps: Instants) -> float:
    """Return the usual time from one row to the next, in hours."""
    gaps_h = np.diff(np.unique(stamps)) / np.timedelta64(1, "h")
    return float(np.quantile(gaps_h, 0.5, method="lower")) if gaps_h.size else 1.0


def middles(stamps: Instants, mark: str) -> Instants:
    """Return the middle of each step, from stamps that mark its start, middle or end."""
    return stamps + duration(STEPS_TO_MIDDLE[mark] * usual_step_h(stamps))


def equation_of_time(instants: Instants) -> np.ndarray:
    """Return true solar time less mean solar time, by NREL's algorithm."""
    import pandas as pd
    from pvlib.solarposition import spa_python

    days = np.unique(instants.astype("datetime64[D]"))
    midnights = np.union1d(days, days + np.timedelta64(1, "D")).astype("datetime64[s]")
    minutes = spa_python(pd.DatetimeIndex(midnights, tz="UTC"), 0, 0)["equation_of_time"]
    return duration(np.interp(instants.astype(float), midnights.astype(float), minutes) / 60)


def calendar_dates(texts: Sequence[str], *, day_first: bool) -> tuple[FloatArray, tuple[str, ...]]:
    """Return rows of years, months and days, and a warning if their order is in doubt.

    The format's own order holds unless a spreadsheet has plainly changed it. A text that is no
    date gives NaN.
    """
    parts = {text: _DATE.fullmatch(text) for text in set(texts)}
    numbers = {text: m.groups() if m else ("nan",) * 3 for text, m in parts.items()}
    first, second, third = np.array([numbers[text] for text in texts], dtype=float).T
    is_iso = first > 31
    year = np.where(is_iso, first, third)
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    month, day = (second, first) if day_first else (first, second)
    month, day = np.where(is_iso, second, month), np.where(is_iso, third, day)
    if (month[~is_iso] > 12).any() and not (day[~is_iso] > 12).any():
        swapped = ~is_iso
    else:
        # A spreadsheet of the other convention swaps what it can, and leaves the rest as text.
        is_mixed = not is_iso.all() and (day[~is_iso] > 12).all() and (day[is_iso] <= 12).all()
        swapped = is_iso & is_mixed
    month, day = np.where(swapped, day, month), np.where(swapped, month, day)
    dates = np.array([year, month, day])
    if (day > 12).any() or (day == month).all():
        return dates, ()
    jumps, jumps_if_swapped = _jumps(month, day), _jumps(day, month)
    is_retyped = not is_iso[0] and ("." if day_first else "/") not in texts[0]
    if jumps_if_swapped < jumps or (is_retyped and jumps_if_swapped == jumps):
        row = int(np.argmax(day != month))
        return dates, (
            f"The date {texts[row]} was read as day {day[row]:g} of month {month[row]:g}. Check "
            "that a spreadsheet has not swapped days and months.",
        )
    return dates, ()


def _jumps(month: FloatArray, day: FloatArray) -> int:
    return int(np.count_nonzero(np.abs(np.diff(31 * month + day)) > 1))
