"""Serializers for spectra, their upload and withdrawal, and their fits."""

from typing import Any

from rest_framework import serializers

from computations.results.models import Fit
from labs.models import Quantity
from sitekit.pagekit.api import FiniteFloatField
from spectra.api.fields import OPTIONAL, DescriptionFields, entry_field
from spectra.models import Polarisation


class UploadSerializer(DescriptionFields):
    file = serializers.FileField(allow_empty_file=True)
    sample = serializers.CharField(max_length=100, help_text="The sample's code.")
    quantity = serializers.ChoiceField(Quantity.choices)
    incidence_deg = FiniteFloatField(help_text="The true angle from the normal.")
    series = serializers.CharField(**OPTIONAL, help_text="Name or number, if there are several.")
    entry = entry_field()
    replaces = serializers.UUIDField(**OPTIONAL, help_text="The spectrum that this one corrects.")
    zero = serializers.FileField(required=False, help_text="The 0 % baseline scan.")
    full = serializers.FileField(required=False, help_text="The 100 % baseline scan.")
    zero_series = serializers.CharField(**OPTIONAL, help_text="In `zero`, or else in `file`.")
    full_series = serializers.CharField(**OPTIONAL, help_text="In `full`, or else in `file`.")


class WithdrawalSerializer(serializers.Serializer[None]):
    reason = serializers.CharField(max_length=500)


class FitSerializer(serializers.ModelSerializer[Fit]):
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Fit
        exclude = [
            "reduction",
            "overview",
            "position",
            "method_digest",
            "created_at",
            "measurement_keys",
            "hemispherical_keys",
        ]


def _number(source: str, **options: Any) -> serializers.FloatField:
    return serializers.FloatField(source=source, allow_null=True, **options)


class DoubtSerializer(serializers.Serializer[object]):
    cause = serializers.CharField(help_text="A stable name, such as `step` or `flat`.")
    text = serializers.CharField()
    seen = serializers.BooleanField(source="is_seen", help_text="The lab has marked it as seen.")


class SpectrumSerializer(serializers.Serializer[object]):
    id = serializers.UUIDField(source="spectrum.id")
    status = serializers.ChoiceField(["pending", "done", "failed"])
    error = serializers.CharField(allow_blank=True, help_text="Why it failed.")
    entry = serializers.CharField(source="spectrum.entry.code")
    sample = serializers.CharField(source="spectrum.sample.code")
    quantity = serializers.ChoiceField(Quantity.choices, source="spectrum.quantity")
    incidence_deg = serializers.FloatField(source="spectrum.incidence_deg")
    acceptance_mrad = _number("spectrum.acceptance_mrad")
    polarisation = serializers.ChoiceField(Polarisation.choices, source="spectrum.polarisation")
    replicate = serializers.IntegerField(source="spectrum.replicate")
    condition = serializers.CharField(allow_null=True, help_text="Null if it is off the plan.")
    conditions = serializers.ListField(
        child=serializers.CharField(), help_text="All that it counts for; the first is `condition`."
    )
    solar_weighted = _number("weighted.value", help_text="By the campaign's rule.")
    solar_weighted_by_rule = serializers.DictField(
        source="weighted.by_rule", child=serializers.FloatField(), allow_null=True
    )
    own_solar_weighted = _number("spectrum.own_solar_weighted", help_text="The lab's own figure.")
    steps = serializers.ListField(
        source="spectrum.steps", child=serializers.CharField(), help_text="What made it absolute."
    )
    standard_uncertainty = _number("spectrum.standard_uncertainty")
    coverage = _number("weighted.coverage", help_text="The share of the solar weight covered.")
    partial = serializers.BooleanField(source="weighted.partial", allow_null=True)  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())
    doubts = DoubtSerializer(
        source="flagged", many=True, help_text="The `warnings` that may mean a mistake, by cause."
    )
    fits = FitSerializer(many=True)
    file_name = serializers.CharField(source="spectrum.file.name")
    sha256 = serializers.CharField(source="spectrum.file.sha256")
    series = serializers.CharField(source="spectrum.series")
    uploaded_at = serializers.DateTimeField(source="spectrum.created_at")
    current = serializers.BooleanField(
        source="spectrum.is_current", help_text="False once it is replaced or withdrawn."
    )
    replaces = serializers.UUIDField(source="spectrum.replaces_id", allow_null=True)
