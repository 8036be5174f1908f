"""The JSON in which a script describes a new campaign.

Only its keys and types are checked here. The pages' forms and functions judge the values.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from rest_framework import serializers

from labs.enrolment import CODES
from labs.forms.specimens import MOST_AT_ONCE
from labs.models import (
    IRRADIANCE_CHOICES,
    MODEL_CHOICES,
    Band,
    Consensus,
    MaterialKind,
    Quantity,
    Rule,
)
from labs.plan_templates import TEMPLATES
from labs.plans import MOST_CONDITIONS
from sitekit.pagekit.api import FiniteFloatField

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}
OPTIONAL_TEXT: dict[str, Any] = {**OPTIONAL, "allow_blank": True}

MOST_SAMPLES = 200
_MOST_UNKNOWN_KEYS = 10


def _list_of(item: serializers.Serializer[None], at_most: int) -> Any:
    """Return the field for a list that may be null, though none of its items may."""
    options = {**OPTIONAL, "max_length": at_most}
    return serializers.ListSerializer(child=item, **options)


class Number(FiniteFloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool):
            self.fail("invalid")
        return super().to_internal_value(data)


class Choice(serializers.ChoiceField):
    """A choice whose refusal lists what may be chosen."""

    def __init__(self, choices: list[Any], **options: Any) -> None:
        super().__init__(choices, **options)
        refusal = f"Choose one of: {', '.join(self.choices)}."
        self.error_messages = {**self.error_messages, "invalid_choice": refusal}


class StrictSerializer(serializers.Serializer[None]):
    """Refuses a key that it does not know, since a misspelt one would leave a default in force."""

    ignored: tuple[str, ...] = ()
    """Keys that `GET` gives and that cannot be set, so that a plan can be posted back."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        keys = data if isinstance(data, Mapping) else ()
        unknown = [key for key in keys if key not in (*self.fields, *self.ignored)]
        if unknown:
            # JSON can hold half a surrogate pair, which no answer could be encoded with.
            shown = [
                key[:50].encode(errors="replace").decode() for key in unknown[:_MOST_UNKNOWN_KEYS]
            ]
            raise serializers.ValidationError({key: [self._refusal_of(key)] for key in shown})
        return super().to_internal_value(data)

    def _refusal_of(self, key: str) -> str:
        if meant := get_close_matches(key.lower(), self.fields, n=1):
            return f"There is no such field. Did you mean {meant[0]}?"
        return f"There is no such field. The fields are: {', '.join(self.fields)}."


class NewMethodSerializer(StrictSerializer):
    """What is left out stays as the template, the copied campaign or the defaults have it."""

    irradiance = Choice(list(IRRADIANCE_CHOICES.items()), required=False)
    range_start_nm = Number(required=False)
    range_end_nm = Number(required=False)
    rule = Choice(Rule.choices, required=False)
    incidence_tolerance_deg = Number(required=False)
    acceptance_tolerance_mrad = Number(required=False)
    consensus = Choice(Consensus.choices, required=False)
    sigma_pt = Number(**OPTIONAL, help_text="A fraction. Null for no z-scores.")


class NewSampleSerializer(StrictSerializer):
    """Give its material's `name` and `kind`, or else `material_of`."""

    code = serializers.CharField(help_text="What labs call it, such as `glass`.")
    name = serializers.CharField(required=False, help_text="The product's name.")
    kind = Choice(MaterialKind.choices, required=False)
    supplier = serializers.CharField(**OPTIONAL_TEXT)
    name_is_public = serializers.BooleanField(
        **OPTIONAL, help_text="The supplier consents. Otherwise only the type is shown."
    )
    cover_thickness_mm = Number(**OPTIONAL)
    cover_index = Number(**OPTIONAL, help_text="The cover's refractive index.")
    material_of = serializers.CharField(
        **OPTIONAL, help_text="The code of an earlier sample, as in a series of exposure times."
    )
    exposure_days = Number(**OPTIONAL)
    specimens = serializers.ListField(
        **OPTIONAL,
        child=serializers.CharField(max_length=40),
        max_length=MOST_AT_ONCE,
        help_text="The labels on its pieces.",
    )


class NewConditionSerializer(StrictSerializer):
    """It is solar-weighted, unless it names a wavelength or an ultraviolet band."""

    quantity = Choice(Quantity.choices)
    incidence_deg = Number()
    acceptance_mrad = Number(**OPTIONAL, help_text="The half-angle. Not for hemispherical.")
    wavelength_nm = Number(**OPTIONAL)
    band = Choice(Band.choices, **OPTIONAL_TEXT)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("band") and attrs.get("wavelength_nm") is not None:
            raise serializers.ValidationError({"band": "Name a wavelength or a band, not both."})
        return attrs


class NewLabSerializer(StrictSerializer):
    """Without an address a lab has no account, and a coordinator acts for it."""

    ignored = ("code", "has_account", "taken_out", "entries")

    name = serializers.CharField()
    email = serializers.CharField(
        **OPTIONAL_TEXT,
        help_text="Somebody from your campaigns is in it at once. Anybody else is invited.",
    )
    uncertainty = Number(
        **OPTIONAL,
        help_text="For data that state none. A fraction, by default at k = 1.",
    )
    coverage_factor = Number(**OPTIONAL)
    model = Choice(
        list(MODEL_CHOICES.items()),
        **OPTIONAL_TEXT,
        help_text="It fills in conditions that the lab has not measured in full.",
    )


class NewCampaignSerializer(StrictSerializer):
    """A plan that `GET` gives can be posted back. Its `state` and `entries` are then ignored."""

    ignored = ("state", "entries", "warnings", "invitations")

    slug = serializers.CharField(**OPTIONAL_TEXT, help_text="By default it follows the title.")
    title = serializers.CharField()
    template = Choice(
        [(key, each.label) for key, each in TEMPLATES.items()],
        **OPTIONAL,
        help_text="A ready-made plan to start from.",
    )
    copy_of = serializers.CharField(
        **OPTIONAL, help_text="The slug of a campaign of yours, whose plan and samples to copy."
    )
    deadline = serializers.CharField(
        **OPTIONAL_TEXT,
        help_text="ISO 8601. Without an offset it is in `time_zone`. A date means that day's end.",
    )
    time_zone = serializers.CharField(**OPTIONAL, help_text="Such as `Europe/Madrid`. Default UTC.")
    open_names = serializers.BooleanField(
        **OPTIONAL, help_text="Labs see each other's names from review on."
    )
    is_simulated = serializers.BooleanField(
        **OPTIONAL, help_text="Marks all of its results as simulated data, for good."
    )
    instructions = serializers.CharField(**OPTIONAL_TEXT, help_text="How to handle the samples.")
    method = NewMethodSerializer(**OPTIONAL)
    samples = _list_of(NewSampleSerializer(), MOST_SAMPLES)
    conditions = _list_of(NewConditionSerializer(), MOST_CONDITIONS)
    labs = _list_of(NewLabSerializer(), len(CODES))
