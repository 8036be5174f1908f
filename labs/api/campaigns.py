"""The API routes for campaigns and their plans, which a script reads before it uploads."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from labs.campaigns import why_closed_to
from labs.models import Campaign, Condition, Entry, Sample
from labs.visibility import campaign_viewpoint, visible_campaigns


class CampaignSerializer(serializers.ModelSerializer[Campaign]):
    class Meta:
        model = Campaign
        fields = ["slug", "title", "state", "deadline", "time_zone", "open_names", "is_simulated"]
        read_only_fields = fields


class PlannedMethodSerializer(serializers.ModelSerializer[Campaign]):
    class Meta:
        model = Campaign
        fields = read_only_fields = Campaign.METHOD_FIELDS


class PlannedSampleSerializer(serializers.ModelSerializer[Sample]):
    name = serializers.CharField(source="public_name", help_text="Without consent, only its type.")

    class Meta:
        model = Sample
        fields = ["code", "name", "exposure_days"]
        read_only_fields = ["code", "exposure_days"]


class PlannedConditionSerializer(serializers.ModelSerializer[Condition]):
    class Meta:
        model = Condition
        fields = read_only_fields = ["quantity", "incidence_deg", "acceptance_mrad"]


class OwnEntrySerializer(serializers.Serializer[Entry]):
    code = serializers.CharField(help_text="What an upload gives as `entry`.")
    label = serializers.CharField()  # type: ignore[assignment]
    instrument = serializers.CharField(allow_null=True)
    model = serializers.CharField(allow_blank=True, help_text="Empty: measured values only.")
    counts = serializers.BooleanField()
    spectra_from = serializers.CharField(allow_null=True, help_text="Another entry's code.")
    repeats = serializers.CharField(allow_null=True, help_text="Another entry's code.")
    deadline = serializers.DateTimeField(
        source="participation.deadline", allow_null=True, help_text="With any extension."
    )
    closed_because = serializers.SerializerMethodField(help_text="Null while it takes uploads.")

    def get_closed_because(self, entry: Entry) -> str | None:
        return why_closed_to(entry.participation)


class PlanSerializer(CampaignSerializer):
    method = PlannedMethodSerializer(source="*")
    samples = serializers.SerializerMethodField()
    conditions = PlannedConditionSerializer(many=True)
    entries = serializers.SerializerMethodField(help_text="The caller's own.")

    class Meta(CampaignSerializer.Meta):
        fields = [
            *CampaignSerializer.Meta.fields,
            *("instructions", "method", "samples", "conditions", "entries"),
        ]

    @extend_schema_field(PlannedSampleSerializer(many=True))
    def get_samples(self, campaign: Campaign) -> Any:
        return PlannedSampleSerializer(campaign.samples.select_related("material"), many=True).data

    @extend_schema_field(OwnEntrySerializer(many=True))
    def get_entries(self, _: Campaign) -> Any:
        related = ("participation__campaign", "instrument", "spectra_from", "repeats")
        entries = self.context["viewpoint"].own_entries().select_related(*related)
        return OwnEntrySerializer(entries, many=True).data


@extend_schema_view(get=extend_schema(operation_id="list_campaigns", tags=["campaigns"]))
class Campaigns(generics.ListAPIView[Campaign]):
    """The campaigns that the caller coordinates or takes part in, newest first."""

    serializer_class = CampaignSerializer

    def get_queryset(self) -> QuerySet[Campaign]:
        return visible_campaigns(self.request.user)


class CampaignPlan(views.APIView):
    @extend_schema(operation_id="get_campaign", tags=["campaigns"], responses=PlanSerializer)
    def get(self, request: Request, slug: str) -> Response:
        """The campaign's plan, and the entries of the caller's lab."""
        viewpoint = campaign_viewpoint(request.user, slug)
        return Response(PlanSerializer(viewpoint.campaign, context={"viewpoint": viewpoint}).data)
