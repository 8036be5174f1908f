"""Serializer fields shared by the routes that upload one file and many."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from rest_framework import serializers

from labs.models import Quantity
from sitekit.pagekit.api import FiniteFloatField
from spectra.description import MOST_REPLICATES
from spectra.models import Polarisation
from spectra.readings import AXIS_UNITS, VALUE_UNITS

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}

_MOST_STRANGE_FIELDS = 10


class UnitFields(serializers.Serializer[None]):
    value_unit = serializers.ChoiceField(VALUE_UNITS, **OPTIONAL)
    axis_unit = serializers.ChoiceField(AXIS_UNITS, **OPTIONAL)

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            if isinstance(field, serializers.ChoiceField):
                choices = ", ".join(field.choices)
                refusal = f'"{{input}}" is not one of {choices}.'
                field.error_messages = {**field.error_messages, "invalid_choice": refusal}
        return fields

    def to_internal_value(self, data: Any) -> Any:
        """A misspelt field is refused: to ignore `polarization` would store another measurement."""
        sent = set(data) if isinstance(data, Mapping) else set()
        unused, strange = self.fields.keys() - sent, sorted(sent - self.fields.keys())
        misspelt = {
            name: [f"There is no such field. Did you mean {meant[0]}?"]
            for name in strange[:_MOST_STRANGE_FIELDS]
            if (meant := get_close_matches(name.lower(), unused, n=1, cutoff=0.8))
        }
        if misspelt:
            raise serializers.ValidationError(misspelt)
        return super().to_internal_value(data)


class DescriptionFields(UnitFields):
    sample = serializers.CharField(**OPTIONAL, max_length=100, help_text="The sample's code.")
    quantity = serializers.ChoiceField(Quantity.choices, **OPTIONAL)
    incidence_deg = FiniteFloatField(**OPTIONAL, help_text="The true angle from the normal.")
    acceptance_mrad = FiniteFloatField(**OPTIONAL, help_text="Half-angle. Not for hemispherical.")
    polarisation = serializers.ChoiceField(Polarisation.choices, **OPTIONAL)
    replicate = serializers.IntegerField(**OPTIONAL, min_value=1, max_value=MOST_REPLICATES)
    specimen = serializers.CharField(**OPTIONAL, max_length=100)
    uncertainty = FiniteFloatField(
        **OPTIONAL, help_text="A fraction, with `coverage_factor`. By default the instrument's."
    )
    coverage_factor = FiniteFloatField(**OPTIONAL)
    beam_divergence_mrad = FiniteFloatField(**OPTIONAL)
    own_solar_weighted = FiniteFloatField(
        **OPTIONAL, help_text="The lab's own figure, to be shown beside the service's."
    )
    reference = serializers.CharField(
        **OPTIONAL, help_text="For a relative scan: the name or id of the lab's reference mirror."
    )


def lab_field() -> serializers.CharField:
    return serializers.CharField(
        **OPTIONAL, help_text="For a coordinator: the name or code of the lab that it is sent for."
    )


def entry_field() -> serializers.CharField:
    return serializers.CharField(**OPTIONAL, help_text="By default the lab's entry that counts.")
