"""The form field for one cell's readings in percent, such as "94.1 94.3 94.2 ± 0.5"."""

import re
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from spectra.reported.checks import (
    LIKE_A_FRACTION,
    require_plausible_uncertainty,
    require_plausible_value,
)

_PLUS_MINUS = re.compile(r"±|\+/?-")
# A comma separates readings if a space follows it, or if it follows a number's decimal point.
_COMMA_AFTER_DECIMALS = re.compile(r"(\.[0-9]+),")
_SEPARATOR = re.compile(r"[;\s]+|,(?:\s+|$)")
_NUMBER = re.compile(r"([0-9]+(?:[.,][0-9]+)?|[.,][0-9]+)(%(?:-?p)?)?")
_MOST_CHARACTERS = 20_000


@dataclass(frozen=True)
class Readings:
    """Fractions. As text they are in percent, in the form that `ReadingsField` reads."""

    values: tuple[float, ...] = ()
    uncertainty: float | None = None

    def __str__(self) -> str:
        spots = (_percent(each) + "%" * (each <= LIKE_A_FRACTION) for each in self.values)
        return "; ".join(spots) + (f" ± {_percent(self.uncertainty)}" if self.uncertainty else "")


class ReadingsField(forms.Field):
    def __init__(self, *, label: str, initial: str) -> None:
        widget = forms.TextInput({"aria-label": label, "autocomplete": "off", "size": 10})
        super().__init__(label=label, initial=initial, required=False, widget=widget)

    def to_python(self, value: Any) -> Readings:
        text = " ".join((value or "").split())
        if len(text) > _MOST_CHARACTERS:
            raise ValidationError("This is too long for one cell.")
        spots, *stated = (_numbers(part) for part in _PLUS_MINUS.split(text))
        if stated and (len(stated) > 1 or len(stated[0]) != 1 or not spots):
            raise ValidationError("Give the readings, and then one ± for all of them.")
        for fraction, has_unit in spots:
            require_plausible_value(fraction, may_be_percent=False)
            if fraction <= LIKE_A_FRACTION and not has_unit:
                raise ValidationError(
                    f"Type percent, as in 94.1. If you do mean {_percent(fraction)} %, add the %."
                )
        values = tuple(fraction for fraction, _ in spots)
        if values and max(values) - min(values) > 0.5:
            raise ValidationError("These readings lie too far apart. Check the decimal marks.")
        uncertainty = stated[0][0][0] if stated else None
        require_plausible_uncertainty(uncertainty)
        return Readings(values, uncertainty)


def _numbers(text: str) -> list[tuple[float, bool]]:
    """Return each number as a fraction, and whether it was typed with its unit."""
    numbers = []
    text = _COMMA_AFTER_DECIMALS.sub(r"\1 ", text.replace(" %", "%"))
    for word in filter(None, _SEPARATOR.split(text)):
        if (number := _NUMBER.fullmatch(word)) is None:
            raise ValidationError(f"“{word[:20]}” is not a reflectance. Separate spots by spaces.")
        numbers.append((round(float(number[1].replace(",", ".")) / 100, 12), bool(number[2])))
    return numbers


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.9f}".rstrip("0").removesuffix(".")
