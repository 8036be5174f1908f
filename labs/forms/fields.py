"""Fields that several of this app's forms need."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils import timezone

from sitekit.pagekit.forms import NumberField

MOST_IN_A_LIST = 12
REGIONS = "Africa America Antarctica Asia Atlantic Australia Europe Indian Pacific"


@cache
def time_zones() -> list[tuple[str, str]]:
    named = sorted(zone for zone in available_timezones() if zone.split("/")[0] in REGIONS.split())
    return [(zone, zone.replace("_", " ")) for zone in ["UTC", *named]]


class LocalTimeField(forms.DateTimeField):
    """A date and time, entered and shown in the time zone `zone`."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
    default_error_messages = {"invalid": "Give a date and a time, such as 2030-03-31 17:00."}
    zone = "UTC"

    def to_python(self, value: Any) -> datetime | None:
        try:
            with timezone.override(ZoneInfo(self.zone)):
                moment = super().to_python(value)
        except ValidationError as error:
            if error.code == "ambiguous_timezone":
                raise ValidationError("The clocks change at this hour. Choose another.") from error
            raise
        if moment is None:
            return None
        if not 2000 <= moment.year < 2200:
            raise ValidationError(self.error_messages["invalid"])
        if re.fullmatch(r"[\d/-]{8,10}", str(value).strip()):  # a bare date means that day's end
            moment = moment.replace(hour=23, minute=59)
        return moment.astimezone(UTC)

    def prepare_value(self, value: Any) -> Any:
        with timezone.override(ZoneInfo(self.zone)):
            return super().prepare_value(value)


class NumbersField(forms.CharField):
    """A list of numbers, separated by spaces, semicolons, or commas that precede a space.

    A number may be followed by the field's `unit`.
    """

    def __init__(self, *, min_value: float, max_value: float, unit: str, **options: Any) -> None:
        super().__init__(max_length=200, **options)
        self.unit = unit
        self.number = NumberField(min_value=min_value, max_value=max_value)

    def clean(self, value: Any) -> list[float]:
        typed = re.split(r"[;\s]+", super().clean(value).lower())
        words = [word.rstrip(",").removesuffix(self.unit) for word in typed]
        words = [word for word in words if word]
        if unclear := [word for word in words if "," in word and not re.fullmatch(r"\d+,\d", word)]:
            raise ValidationError(
                f"“{unclear[0]}” could be one number or several. "
                "Part numbers by spaces, and write decimals with a point."
            )
        if len(words) > MOST_IN_A_LIST or (self.required and not words):
            raise ValidationError(f"Give from 1 to {MOST_IN_A_LIST} numbers.")
        return [abs(self.number.clean(word)) for word in words]  # abs turns -0.0 into 0.0


class RecordField(forms.ModelChoiceField[Any]):
    """A model choice field whose options are labelled by `describe`."""

    def __init__(self, *, describe: Callable[[Any], str] = str, **options: Any) -> None:
        super().__init__(queryset=None, **options)
        self.describe = describe

    def label_from_instance(self, obj: Model) -> str:
        return self.describe(obj)


class RecordsField(RecordField, forms.ModelMultipleChoiceField[Any]):
    """A `RecordField` for several choices, shown as checkboxes."""

    widget = forms.CheckboxSelectMultiple


def offer(form: forms.Form, field: str, records: Any) -> None:
    """Set a `RecordField`'s queryset, and remove the field if it is optional and has no choices."""
    choosing: Any = form.fields[field]
    choosing.queryset = records
    if not choosing.required and not records.exists():
        del form.fields[field]


def reason_field(*, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label="Reason for the change",
        max_length=1000,
        required=required,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text="Every lab sees the change and its reason on the plan, so name no lab.",
    )
