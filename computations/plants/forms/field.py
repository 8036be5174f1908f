"""The form for a solar field's parameters, which both pages and the API use."""

from typing import Any
from uuid import UUID

from django import forms

from computations.plants.spec import CLEANLINESS, FieldSpec
from sitekit.pagekit.forms import NumberField, errors_shown_on
from sunconic.fields.collectors import fresnel, tower, trough
from sunconic.fields.collectors.named import (
    COLLECTORS,
    SIZES,
    Size,
    missing_sizes,
    named_collector,
    surplus_sizes,
)

WEIGHTINGS = {"energy": "Energy on the mirror", "dni": "Direct irradiance (DNI)", "time": "Time"}
COORDINATES = ("latitude", "longitude", "altitude")
NOT_A_CLEANLINESS = "Give a fraction above 0 and at most 1, such as 0.95."


def _number(label: str, low: float, high: float, help_text: str = "") -> NumberField:
    outside = f"Give a number from {low:g} to {high:g}."
    return NumberField(
        label=label,
        min_value=low,
        max_value=high,
        required=False,
        help_text=help_text,
        error_messages=dict.fromkeys(("invalid", "min_value", "max_value"), outside),
    )


def _choice(
    label: str, choices: dict[str, str], help_text: str = "", *, required: bool
) -> forms.ChoiceField:
    unknown = f"Give one of {', '.join(filter(None, choices))}."
    return forms.ChoiceField(
        label=label,
        choices=choices,
        required=required,
        help_text=help_text,
        error_messages=dict.fromkeys(("required", "invalid_choice"), unknown),
    )


def _size(size: Size) -> forms.Field:
    if size.choices:
        choices = {"": "Typical", **{choice: choice.capitalize() for choice in size.choices}}
        return _choice(size.label, choices, size.hint, required=False)
    if size.unit:
        return _number(f"{size.label}, {size.unit}", *size.limits, size.hint)
    low, high = map(int, size.limits)
    return forms.IntegerField(label=size.label, min_value=low, max_value=high, required=False)


def _stored(label: str) -> forms.UUIDField:
    messages = {"invalid": "Give the id that it got when it was stored."}
    return forms.UUIDField(
        label=label, required=False, widget=forms.Select, error_messages=messages
    )


class CoordinatesForm(forms.Form):
    latitude = _number("Latitude, °", -90, 90, "South is negative.")
    longitude = _number("Longitude, °", -180, 180, "West is negative.")
    altitude = _number("Altitude, m", -500, 9000)


class FieldForm(CoordinatesForm):
    """A solar field: its site, collector and weighting. A valid form has a `spec`.

    It makes no database query.
    """

    spec: FieldSpec

    collector = _choice(
        "Collector", {name: each.label for name, each in COLLECTORS.items()}, required=True
    )
    layout = _stored("Layout")
    locals().update({name: _size(size) for name, size in SIZES.items()})  # one field for each size
    site = _stored("Saved site")
    weather = _stored("Weather file")
    weighting = _choice("Weighted by", WEIGHTINGS, required=False)
    tracking_error = _number("Tracking error, mrad", 0, 100, "Of the reflected ray.")
    shape_error = _number(
        "Shape error, mrad", 0, 100, "Of the reflected ray. Both add to the slope error."
    )
    slope_error = _number(
        "Slope error, mrad",
        0,
        50,
        f"Of the mirror's normal, per axis. By default {trough.TYPICAL_SLOPE_ERROR_MRAD} for a "
        f"trough, {fresnel.TYPICAL_SLOPE_ERROR_MRAD} for linear Fresnel and "
        f"{tower.TYPICAL_SLOPE_ERROR_MRAD} for a tower.",
    )

    def clean(self) -> None:
        if "collector" not in self.cleaned_data:
            return
        given = self.given()
        for name, reason in self.surplus(given).items():
            self.refuse_surplus(name, reason)
            given[name] = None
        for name, reason in _missing(given).items():
            if name not in self.errors:
                self.add_error(name, reason)
        if not self.errors and given["collector"] != "layout":
            with errors_shown_on(self):
                named_collector(given["collector"], given)
        self.spec = FieldSpec.of(
            {name: str(v) if isinstance(v, UUID) else v for name, v in given.items()}
        )

    def given(self) -> dict[str, Any]:
        """Return the field's parameters, with None for one that is empty or invalid."""
        cleaned = {name: self.cleaned_data.get(name) for name in FieldForm.base_fields}
        return {name: None if value == "" else value for name, value in cleaned.items()}

    def surplus(self, given: dict[str, Any]) -> dict[str, str]:
        """Return the given parameters that would have no effect, each with the reason."""
        kind = given["collector"]
        typed = {name: self.data.get(name) or None for name in given}
        unused = [*surplus_sizes(kind, typed), *(["layout"] if kind != "layout" else [])]
        reasons = dict.fromkeys(unused, f"The collector “{kind}” has no use for this.")
        if given["weather"]:
            reasons |= dict.fromkeys([*COORDINATES, "site"], "A weather file names its own site.")
        elif given["site"]:
            reasons |= dict.fromkeys(COORDINATES, "A saved site has its own coordinates.")
        return {name: reason for name, reason in reasons.items() if typed[name] is not None}

    def refuse_surplus(self, name: str, reason: str) -> None:
        self.add_error(name, f"{reason} Leave it out.")


class SoiledFieldForm(FieldForm):
    """A solar field whose mirrors may be soiled."""

    cleanliness = NumberField(
        label="Cleanliness",
        min_value=0,
        max_value=1,
        required=False,
        help_text="Soiled over clean reflectance, as a fraction. By default the mirrors are clean.",
        error_messages=dict.fromkeys(("invalid", "min_value", "max_value"), NOT_A_CLEANLINESS),
    )
    cleanliness_angle = _number(
        "Angle of that reading, °", 0, 80, "The reflectometer's incidence angle. By default 15."
    )

    def clean_cleanliness(self) -> float | None:
        reading: float | None = self.cleaned_data["cleanliness"]
        if reading == 0:
            raise forms.ValidationError(NOT_A_CLEANLINESS)
        return reading

    def given(self) -> dict[str, Any]:
        return super().given() | {name: self.cleaned_data.get(name) for name in CLEANLINESS}

    def surplus(self, given: dict[str, Any]) -> dict[str, str]:
        reasons = super().surplus(given)
        is_clean = given["cleanliness"] is None and "cleanliness" not in self.errors
        if is_clean and self.data.get("cleanliness_angle"):
            reasons["cleanliness_angle"] = "Without a cleanliness it has no effect."
        return reasons


def _missing(given: dict[str, Any]) -> dict[str, str]:
    reasons = dict.fromkeys(missing_sizes(given["collector"], given), "This collector needs it.")
    if given["collector"] == "layout" and not given["layout"]:
        reasons["layout"] = "Upload a layout, or name one that is stored."
    if not (given["weather"] or given["site"]):
        for name in ("latitude", "longitude"):
            if given[name] is None:
                reasons[name] = "Give the site's coordinates, or a weather file."
    return reasons
