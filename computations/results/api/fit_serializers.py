"""Serializers for an entry's results, fits and comparison of models."""

from typing import Any

from rest_framework import serializers

from computations.results.api.serializers import FitSerializer
from computations.results.models import Fit, Overview, Result
from labs.models import MODEL_CHOICES, Band, Quantity


def _numbers(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), **options)


class BandField(serializers.ChoiceField):
    """An ultraviolet band, which is null where none is named."""

    def __init__(self, **options: Any) -> None:
        super().__init__(Band.choices, allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class EntryResultSerializer(serializers.ModelSerializer[Result]):
    wavelength_nm: Any = serializers.FloatField(
        source="at_wavelength_nm", allow_null=True, help_text="Null if the value is weighted."
    )
    band = BandField(help_text="Null unless the value is weighted over an ultraviolet band.")
    warnings = serializers.ListField(child=serializers.CharField())
    spectrum_ids = serializers.ListField(
        child=serializers.UUIDField(), help_text="Or the ids of the reported values."
    )

    class Meta:
        model = Result
        fields = [
            "label",
            "quantity",
            "incidence_deg",
            "acceptance_mrad",
            "value",
            "standard_uncertainty",
            "origin",
            "model_uncertainty",
            "partial",
            "poor_fit",
            "extrapolated",
            "warnings",
            "spectrum_ids",
            "wavelength_nm",
            "band",
        ]


class ResultSpectrumSerializer(EntryResultSerializer):
    wavelength_nm = _numbers()
    reflectance = _numbers()

    class Meta(EntryResultSerializer.Meta):
        fields = [*EntryResultSerializer.Meta.fields, "reflectance"]


class ResultSpectraSerializer(serializers.Serializer[object]):
    status = serializers.ChoiceField(["pending", "done", "failed"])
    simulated = serializers.BooleanField()
    results = ResultSpectrumSerializer(many=True)


class GapSerializer(serializers.Serializer[object]):
    quantity = serializers.ChoiceField(Quantity.choices, source="condition.quantity")
    incidence_deg = serializers.FloatField(source="condition.incidence_deg")
    acceptance_mrad = serializers.FloatField(source="condition.acceptance_mrad", allow_null=True)
    wavelength_nm = serializers.FloatField(source="condition.wavelength_nm", allow_null=True)
    band = BandField(source="condition.band")
    reason = serializers.CharField(allow_blank=True, help_text="And what would help.")


class FitCurveSerializer(serializers.Serializer[object]):
    incidence_deg = serializers.FloatField()
    acceptance_mrad = serializers.FloatField(allow_null=True)
    wavelength_nm = _numbers()
    measured = _numbers()
    modelled = _numbers()
    hemispherical = _numbers()


class FitDetailSerializer(FitSerializer):
    curves = FitCurveSerializer(many=True)
    spectrum_ids = serializers.ListField(child=serializers.UUIDField())

    class Meta(FitSerializer.Meta):
        model = Fit


class SettingPointSerializer(serializers.Serializer[object]):
    incidence_deg = serializers.FloatField()
    acceptance_mrad = serializers.FloatField()
    sigma_nm = serializers.FloatField(allow_null=True, help_text="By TIS_E.")
    sigma_uncertainty_nm = serializers.FloatField(allow_null=True)
    reflectance = serializers.FloatField(allow_null=True, help_text="Solar-weighted.")
    measured = serializers.BooleanField(help_text="False where TIS_E completed the spectrum.")


class ModelCurvesSerializer(serializers.Serializer[object]):
    model = serializers.ChoiceField(list(MODEL_CHOICES.items()))
    incidence_deg = _numbers()
    reflectance = _numbers(help_text="Solar-weighted, at each of `incidence_deg`.")
    acceptance_mrad = _numbers()
    sigma_nm = _numbers(help_text="At each of `acceptance_mrad`.")
    missing = serializers.CharField(allow_null=True, help_text="Why the lists are empty.")


class LeftOutSerializer(serializers.Serializer[object]):
    model = serializers.ChoiceField(list(MODEL_CHOICES.items()))
    errors = serializers.ListField(  # type: ignore[assignment]
        child=_numbers(), help_text="Pairs of an angle left out, and predicted less measured."
    )
    rms = serializers.FloatField(allow_null=True)
    missing = serializers.CharField(allow_null=True, help_text="Why it has no rank.")


class AdviceSerializer(serializers.Serializer[object]):
    quantity = serializers.ChoiceField(Quantity.choices)
    incidence_deg = serializers.FloatField()
    wavelength_nm = serializers.FloatField(allow_null=True, help_text="Null for a full spectrum.")
    half_width = serializers.FloatField(help_text="Expected at `widest_deg`, once it is measured.")


class RivalBandSerializer(serializers.Serializer[object]):
    incidence_deg = _numbers()
    low = _numbers(help_text="Solar-weighted, at each of `incidence_deg`.")
    high = _numbers()
    widest_deg = serializers.FloatField(help_text="Where it is widest, up to 60 degrees.")
    half_width = serializers.FloatField(help_text="At `widest_deg`.")
    advice = AdviceSerializer(allow_null=True, help_text="The measurement that narrows it most.")


class OverviewSerializer(serializers.ModelSerializer[Overview]):
    fits = FitSerializer(many=True, help_text="Each model's fit to all settings.")
    points = SettingPointSerializer(many=True)
    curves = ModelCurvesSerializer(many=True)
    ranking = LeftOutSerializer(many=True, help_text="The best first.")
    band = RivalBandSerializer(allow_null=True, help_text="95 % of the rival causes of loss.")

    class Meta:
        model = Overview
        fields = ["quantity", "acceptance_mrad", "fits", "points", "curves", "ranking", "band"]


class ModellingSerializer(serializers.Serializer[object]):
    status = serializers.ChoiceField(["pending", "done", "failed"])
    error = serializers.CharField(allow_blank=True, help_text="Why it failed.")
    simulated = serializers.BooleanField()
    model = serializers.CharField(allow_null=True, help_text="The entry's, if it names one.")
    results = EntryResultSerializer(many=True)
    missing = GapSerializer(many=True)
    fits = FitSerializer(many=True, help_text="TIS_E at each setting, then what results rest on.")
    overview = OverviewSerializer(
        allow_null=True, help_text="The models side by side. Null while there is nothing to fit."
    )
