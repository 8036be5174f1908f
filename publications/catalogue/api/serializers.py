"""Serializers for the catalogue's responses."""

from rest_framework import serializers

from computations.comparisons.models import Cell, Publication
from sitekit.pagekit.api import FiniteFloatField as Number


class ProvenanceSerializer(serializers.Serializer[object]):
    campaign = serializers.CharField()
    title = serializers.CharField()
    sample = serializers.CharField()
    version = serializers.IntegerField(allow_null=True, help_text="Null for an entry's results.")
    published_at = serializers.DateTimeField(allow_null=True)
    method = serializers.DictField()
    simulated = serializers.BooleanField()


class PublishedValueSerializer(serializers.ModelSerializer[Cell]):
    labs_in_consensus = serializers.IntegerField(help_text="Those that the value rests on.")
    modelled = serializers.BooleanField(help_text="One of their results is, at least.")
    extrapolated = serializers.BooleanField()
    poor_fit = serializers.BooleanField()
    wavelength_nm = Number(
        source="at_wavelength_nm", allow_null=True, help_text="Null if the value is weighted."
    )

    class Meta:
        model = Cell
        fields = [
            "label",
            "quantity",
            "incidence_deg",
            "acceptance_mrad",
            "assigned_value",
            "standard_uncertainty",
            "counting_labs",
            "outcome",
            "indicative",
            "labs_in_consensus",
            "modelled",
            "extrapolated",
            "poor_fit",
            "wavelength_nm",
            "band",
        ]


class MaterialSerializer(serializers.Serializer[object]):
    slug = serializers.CharField(source="listing.slug")
    name = serializers.CharField(help_text="Only the type, unless the supplier consents.")
    supplier = serializers.CharField(allow_null=True)
    kind = serializers.CharField(source="listing.sample.material.kind")
    sample = serializers.CharField(source="listing.sample.code")
    exposure_days = Number(source="listing.sample.exposure_days", allow_null=True)
    values = PublishedValueSerializer(source="cells", many=True)
    warnings = serializers.ListField(source="caveats", child=serializers.CharField())
    provenance = ProvenanceSerializer()


class MaterialVersionSerializer(serializers.ModelSerializer[Publication]):
    published_at = serializers.DateTimeField(source="created_at")

    class Meta:
        model = Publication
        fields = ["version", "published_at", "reason"]


class MaterialWithVersionsSerializer(MaterialSerializer):
    versions = MaterialVersionSerializer(many=True)


class FieldSerializer(serializers.Serializer[object]):
    parameters = serializers.DictField()
    description = serializers.CharField()
    method_version = serializers.IntegerField(help_text="Of the computation of a field's angles.")


class FieldAnswerSerializer(serializers.Serializer[object]):
    effective_reflectance = Number(
        help_text="The year's value for a plant model, with any cleanliness in it."
    )
    effective_uncertainty = Number(allow_null=True, help_text="Its standard uncertainty.")
    effective_upper_limit = Number(allow_null=True, help_text="The interval's upper end at k = 2.")
    effective_open_downward = serializers.BooleanField(
        help_text="The true value may lie far below the interval. Do not rank on it."
    )
    field_cleanliness = Number(allow_null=True, help_text="The year's factor. Null if clean.")
    slope_error_mrad = Number(help_text="As given or assumed.")
    assumed = serializers.DictField(help_text="The typical values taken for what was not given.")
    assumptions = serializers.ListField(child=serializers.CharField(), help_text="In sentences.")
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="Those of unknown effect first, then by effect."
    )
    warning_effects = serializers.ListField(
        child=Number(allow_null=True),
        help_text="About how far each warning's cause may move the effective reflectance.",
    )
    field = FieldSerializer()
    provenance = ProvenanceSerializer()


class NearNormalSerializer(serializers.Serializer[object]):
    incidence_deg = Number()
    acceptance_mrad = Number()
    reflectance = Number()
    standard_uncertainty = Number(allow_null=True)


class FieldReflectanceSerializer(FieldAnswerSerializer):
    effective_measurement_uncertainty = Number(allow_null=True)
    effective_extrapolation_uncertainty = Number()
    reflectance = Number(help_text="The clean mirror's angle-weighted mean.")
    open_downward = serializers.BooleanField(help_text="Of the interval of `reflectance`.")
    standard_uncertainty = Number(allow_null=True, help_text="Of measurement and extrapolation.")
    measurement_uncertainty = Number(allow_null=True)
    extrapolation_uncertainty = Number()
    near_normal = NearNormalSerializer()
    difference_from_near_normal = Number()
    difference_uncertainty = Number(allow_null=True, help_text="A lower bound.")
    mean_incidence_deg = Number()
    acceptance_mrad = serializers.ListField(child=Number(), help_text="The least and the most.")
    share_above_measured = Number()
    share_below_measured = Number()
    share_outside_acceptance = Number()
    outside_measured = serializers.CharField()
    weighting = serializers.CharField()
    weather = serializers.CharField()
    note = serializers.CharField()


class FieldMonthSerializer(serializers.Serializer[object]):
    month = serializers.IntegerField()
    share = Number()
    reflectance = Number(allow_null=True)
    mean_incidence_deg = Number(allow_null=True)
    effective_reflectance = Number(allow_null=True)
    effective_share = Number(help_text="The month's weight in the year's effective reflectance.")


class FieldMonthsSerializer(FieldAnswerSerializer):
    months = FieldMonthSerializer(many=True)


class SamInputsSerializer(FieldAnswerSerializer):
    module = serializers.CharField(help_text="Of PySAM.")
    inputs = serializers.DictField(help_text="For the module's `assign`.")
    slope_error_mrad = Number(help_text="With the tracking and shape errors in it.")
    note = serializers.CharField()


class FieldPendingSerializer(serializers.Serializer[object]):
    status = serializers.CharField()
    url = serializers.URLField(help_text="Ask here again, after Retry-After seconds.")
