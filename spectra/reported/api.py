"""The API routes that take, list and withdraw values without a spectrum."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, parsers, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from labs.models import Band, Quantity
from labs.visibility import Viewpoint, campaign_viewpoint, sending_viewpoint
from sitekit.pagekit.api import FiniteFloatField
from spectra.api.fields import OPTIONAL, UnitFields, entry_field
from spectra.files import File
from spectra.models import ReportedValue
from spectra.reported.conditions import Plan
from spectra.reported.settings import SOLAR
from spectra.reported.storage import describe_outcome, withdraw_values
from spectra.reported.tables import COLUMN_KINDS, SentTable
from spectra.visibility import reported_values_seen_from, sees_file_of


class ResultsTableSerializer(UnitFields):
    axis_unit = None  # type: ignore[assignment]  # a table of results has no axis

    file = serializers.FileField(
        allow_empty_file=True,
        help_text="A table with `sample`, `quantity`, `incidence_deg` and `value`, and optionally "
        "`acceptance_mrad`, `wavelength_nm`, `band`, `uncertainty`, `coverage_factor`, `specimen` "
        "and `lab`. Or a row for each sample, with a column for each spot or lab.",
    )
    lab = serializers.CharField(**OPTIONAL, help_text="A coordinator names the lab, or its code.")
    entry = entry_field()
    columns_are = serializers.ChoiceField(
        COLUMN_KINDS, **OPTIONAL, help_text="If the headings of the values leave that in doubt."
    )
    quantity = serializers.ChoiceField(Quantity.choices, **OPTIONAL)
    incidence_deg = FiniteFloatField(**OPTIONAL, help_text="The true angle from the normal.")
    acceptance_mrad = FiniteFloatField(**OPTIONAL, help_text="Half-angle. Not for hemispherical.")
    wavelength_nm = FiniteFloatField(**OPTIONAL, help_text="For values at one wavelength.")
    band = serializers.ChoiceField([(SOLAR, "Solar-weighted"), *Band.choices], **OPTIONAL)
    uncertainty = FiniteFloatField(
        **OPTIONAL, help_text="A fraction, with `coverage_factor`. By default the instrument's."
    )
    coverage_factor = FiniteFloatField(
        **OPTIONAL,
        help_text="Of `uncertainty`, if that is sent, or else of the table's. By default 1.",
    )

    def validate(self, fields: dict[str, Any]) -> dict[str, Any]:
        given = {name: value for name, value in fields.items() if value not in (None, "")}
        if "band" in given and "wavelength_nm" in given:
            raise serializers.ValidationError({"band": "Name a wavelength or a band, not both."})
        return given


class ReportedValueSerializer(serializers.ModelSerializer[ReportedValue]):
    lab = serializers.CharField(source="entry.participation.lab.name")
    entry = serializers.CharField(source="entry.code")
    sample = serializers.CharField(source="sample.code")
    specimen = serializers.CharField(source="specimen.label", allow_null=True)
    band = serializers.SerializerMethodField(help_text="uv, uva or uvb.")
    is_current = serializers.BooleanField(help_text="It is neither replaced nor withdrawn.")
    in_plan = serializers.SerializerMethodField(help_text="Otherwise it is not compared.")
    file_name = serializers.SerializerMethodField(
        help_text="Null if it was typed. A lab is not shown a coordinator's file."
    )

    class Meta:
        model = ReportedValue
        fields = [
            *("id", "lab", "entry", "sample", "specimen"),
            *("quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm", "band"),
            *("replicate", "value", "uncertainty", "coverage_factor"),
            *("is_current", "in_plan", "after_unblinding", "file_name"),
            *("created_at", "replaced_at", "withdrawn_at", "withdrawal_reason"),
        ]

    def get_band(self, value: ReportedValue) -> str | None:
        return value.band or None

    def get_in_plan(self, value: ReportedValue) -> bool:
        return self.context["plan"].condition_of(value) is not None

    def get_file_name(self, value: ReportedValue) -> str | None:
        is_seen = sees_file_of(self.context["viewpoint"], value)
        return value.file.name if value.file and is_seen else None


class ResultsOutcomeSerializer(serializers.Serializer[object]):
    stored = serializers.IntegerField(help_text="The number of new values.")
    unchanged = serializers.IntegerField(help_text="The number that were stored already.")
    replaced = serializers.IntegerField(help_text="The number of earlier values that gave way.")
    results = ReportedValueSerializer(many=True, help_text="The table's values, as stored.")
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="How it was read, and what filled its gaps."
    )
    warnings = serializers.ListField(child=serializers.CharField())


class ValueWithdrawalSerializer(serializers.Serializer[None]):
    reason = serializers.CharField(max_length=500)


@extend_schema(tags=["results"])
class CampaignResults(generics.GenericAPIView[ReportedValue]):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="list_results", responses=ReportedValueSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The values reported without a spectrum that the caller may see, newest first. Replaced
        and withdrawn ones are among them: see `is_current`."""
        viewpoint = campaign_viewpoint(request.user, slug)
        page = self.paginate_queryset(reported_values_seen_from(viewpoint).described())
        listed = ReportedValueSerializer(page, many=True, context=_context(viewpoint))
        return self.get_paginated_response(listed.data)

    @extend_schema(
        operation_id="report_results",
        request=ResultsTableSerializer,
        responses={201: ResultsOutcomeSerializer, 200: ResultsOutcomeSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Report a table of values. Repeated rows are replicates. The fields give what the table
        lacks, and the plan gives what it leaves no choice about. The values replace an entry's
        earlier ones of the same sample, specimen and setting. The same again gives 200. A bad
        table names its line, and stores nothing for any lab."""
        viewpoint = sending_viewpoint(request.user, slug)
        fields = ResultsTableSerializer(data=request.data)
        fields.is_valid(raise_exception=True)
        given = dict(fields.validated_data)
        sent = SentTable(viewpoint, File.from_upload(given.pop("file")), given)
        submissions = sent.store()
        outcome = {
            "stored": sum(len(each.added) for each in submissions),
            "unchanged": sum(len(each.unchanged) for each in submissions),
            "replaced": sum(len(each.replaced) for each in submissions),
            "results": [value for each in submissions for value in each.values],
            "notes": [*sent.notes(submissions), describe_outcome(submissions)],
            "warnings": sent.warnings(submissions),
        }
        code = status.HTTP_201_CREATED if outcome["stored"] else status.HTTP_200_OK
        return Response(ResultsOutcomeSerializer(outcome, context=_context(viewpoint)).data, code)


class ResultWithdrawal(views.APIView):
    @extend_schema(
        operation_id="withdraw_result",
        tags=["results"],
        request=ValueWithdrawalSerializer,
        responses=ReportedValueSerializer,
    )
    def post(self, request: Request, slug: str, value_id: UUID) -> Response:
        """Stop one reported value from counting. It stays on record. Safe to repeat."""
        viewpoint = campaign_viewpoint(request.user, slug)
        value = get_object_or_404(reported_values_seen_from(viewpoint), id=value_id)
        sent = ValueWithdrawalSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if value.withdrawn_at is None:
            withdraw_values(value.entry, [value], viewpoint.user, sent.validated_data["reason"])
            value.refresh_from_db()
        return Response(ReportedValueSerializer(value, context=_context(viewpoint)).data)


def _context(viewpoint: Viewpoint) -> dict[str, Any]:
    return {"viewpoint": viewpoint, "plan": Plan(viewpoint.campaign)}
