"""The API view and serializers of the incidence angle modifier's calculator."""

from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, permissions, serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from publications.catalogue.modifier.calculation import TABLE_ROWS, Table, calculate
from sitekit.pagekit.api import FiniteFloatField
from sitekit.pagekit.parsers import JsonParser
from sunconic.collectors.curve_files import MeasuredCurve
from sunconic.collectors.modifier import MAX_INCIDENCE_DEG


class ReflectancePointSerializer(serializers.Serializer[None]):
    incidence_deg = FiniteFloatField()
    reflectance = FiniteFloatField(help_text="A fraction.")


def _points(help_text: str) -> serializers.ListField:
    return serializers.ListField(
        child=ReflectancePointSerializer(),
        required=False,
        max_length=TABLE_ROWS.most,
        help_text=help_text,
    )


class ModifierQuerySerializer(serializers.Serializer[None]):
    points = _points("In JSON. Give these or `file`.")
    file = serializers.FileField(
        required=False, help_text="In multipart: a table of `incidence_deg` and `reflectance`."
    )
    before = _points("The same collector when clean or new, for the loss to dust or age.")
    before_file = serializers.FileField(required=False, help_text="In place of `before`.")
    max_incidence_deg = FiniteFloatField(
        min_value=1, max_value=89, default=MAX_INCIDENCE_DEG, help_text="Steeper are left out."
    )


def _interval() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.FloatField(), allow_null=True, help_text="Student's, at 95 %."
    )


class FittedPointSerializer(serializers.Serializer[object]):
    incidence_deg = serializers.FloatField()
    tau_alpha = serializers.FloatField()
    used = serializers.BooleanField()


class ModifierFitSerializer(serializers.Serializer[object]):
    tau_alpha_normal = serializers.FloatField()
    tau_alpha_normal_uncertainty = serializers.FloatField(allow_null=True, help_text="Standard.")
    tau_alpha_normal_interval = _interval()
    b0 = serializers.FloatField()
    b0_uncertainty = serializers.FloatField(allow_null=True, help_text="Standard.")
    b0_interval = _interval()
    r_squared = serializers.FloatField()
    rms = serializers.FloatField()
    points = FittedPointSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class ChangeSerializer(serializers.Serializer[object]):
    value = serializers.FloatField()
    standard_uncertainty = serializers.FloatField(allow_null=True)
    degrees_of_freedom = serializers.FloatField()
    interval = _interval()


class OpticalLossSerializer(serializers.Serializer[object]):
    absolute = ChangeSerializer(help_text="`tau_alpha_normal` before, less now.")
    relative = ChangeSerializer(help_text="The same as a fraction of the value before.")
    b0_change = ChangeSerializer(help_text="b0 now, less before.")


class ModifierSerializer(ModifierFitSerializer):
    before = ModifierFitSerializer(allow_null=True)
    loss = OpticalLossSerializer(allow_null=True)


class Modifier(views.APIView):
    permission_classes = [permissions.AllowAny]
    parser_classes = [JsonParser, parsers.MultiPartParser]

    @extend_schema(
        operation_id="fit_modifier",
        tags=["collectors"],
        request=ModifierQuerySerializer,
        responses=ModifierSerializer,
    )
    def post(self, request: Request) -> Response:
        """Fit a collector's incidence angle modifier to its reflectance. Nothing is stored."""
        query = ModifierQuerySerializer(data=request.data)
        query.is_valid(raise_exception=True)
        given = query.validated_data
        table = _table(given, "points", "file")
        if table is None:
            raise serializers.ValidationError({"points": ["Give `points`, or a `file`."]})
        before = _table(given, "before", "before_file")
        result = calculate(table, before, given["max_incidence_deg"])
        return Response(ModifierSerializer(result.as_dict()).data)


def _table(given: dict[str, Any], listed: str, uploaded: str) -> Table | None:
    if uploaded in given:
        return Table.read(uploaded, given[uploaded])
    if listed not in given:
        return None
    angle_deg, reflectance = (
        np.array([point[name] for point in given[listed]])
        for name in ("incidence_deg", "reflectance")
    )
    return Table(listed, MeasuredCurve(angle_deg, reflectance))
