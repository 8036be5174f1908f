"""A campaign and its plan, as the API gives them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from labs.campaigns import why_closed_to
from labs.models import Band, Campaign, Condition, Entry, MaterialKind, Participation, Sample
from labs.visibility import Viewpoint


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
    kind = serializers.ChoiceField(
        MaterialKind.choices,
        source="material.kind",
        required=False,
        help_text="For coordinators only.",
    )

    class Meta:
        model = Sample
        fields = ["code", "name", "kind", "exposure_days"]
        read_only_fields = ["code", "exposure_days"]

    def to_representation(self, instance: Sample) -> dict[str, Any]:
        sample = super().to_representation(instance)
        if not self.context["viewpoint"].coordinates:
            del sample["kind"]
        return sample


class PlannedConditionSerializer(serializers.ModelSerializer[Condition]):
    """It is solar-weighted, unless it names a wavelength or an ultraviolet band."""

    band = serializers.ChoiceField(Band.choices, source="target.band", allow_null=True)

    class Meta:
        model = Condition
        fields = read_only_fields = Condition.SETTING_FIELDS


class LabEntrySerializer(serializers.Serializer[Entry]):
    code = serializers.CharField(help_text="What an upload gives as `entry`.")
    label = serializers.CharField()  # type: ignore[assignment]
    instrument = serializers.CharField(allow_null=True)
    model = serializers.CharField(allow_blank=True, help_text="Empty: measured values only.")
    counts = serializers.BooleanField()


class OwnEntrySerializer(LabEntrySerializer):
    spectra_from = serializers.CharField(allow_null=True, help_text="Another entry's code.")
    repeats = serializers.CharField(allow_null=True, help_text="Another entry's code.")
    deadline = serializers.DateTimeField(
        source="participation.deadline", allow_null=True, help_text="With any extension."
    )
    closed_because = serializers.SerializerMethodField(help_text="Null while it takes uploads.")

    def get_closed_because(self, entry: Entry) -> str | None:
        return why_closed_to(entry.participation)


class PlannedLabSerializer(serializers.Serializer[Any]):
    """A lab as a coordinator sees it. A blind one gets null for another lab's own records."""

    name = serializers.CharField(help_text="What an upload gives as `lab`.")
    has_account = serializers.BooleanField(help_text="Somebody has joined it.")
    taken_out = serializers.BooleanField()
    code = serializers.CharField(allow_null=True)
    model = serializers.CharField(
        allow_null=True, allow_blank=True, help_text="That of its entry that counts."
    )
    uncertainty = serializers.FloatField(allow_null=True, help_text="Of that entry's instrument.")
    coverage_factor = serializers.FloatField(allow_null=True)
    entries = LabEntrySerializer(many=True, allow_null=True)

    def to_representation(self, instance: Participation) -> dict[str, Any]:
        shown: dict[str, Any] = {
            "name": instance.lab.name,
            "has_account": bool(instance.lab.members.all()),
            "taken_out": instance.taken_out_at is not None,
        }
        if self.context["viewpoint"].sees_setup_of(instance):
            entries = instance.entries.all()
            shown |= {"code": instance.code, "entries": entries}
            if counting := next((entry for entry in entries if entry.counts), None):
                shown["model"] = counting.model
                if instrument := counting.instrument:
                    shown["uncertainty"] = instrument.uncertainty
                    shown["coverage_factor"] = instrument.coverage_factor
        return super().to_representation(shown)


class PlanSerializer(CampaignSerializer):
    method = PlannedMethodSerializer(source="*")
    samples = serializers.SerializerMethodField()
    conditions = PlannedConditionSerializer(many=True)
    entries = serializers.SerializerMethodField(help_text="The caller's own.")
    labs = PlannedLabSerializer(many=True, required=False, help_text="For coordinators only.")

    class Meta(CampaignSerializer.Meta):
        fields = [
            *CampaignSerializer.Meta.fields,
            *("instructions", "method", "samples", "conditions", "entries", "labs"),
        ]

    def to_representation(self, instance: Campaign) -> dict[str, Any]:
        plan = super().to_representation(instance)
        if self.context["viewpoint"].coordinates:
            # By name, since the order of the codes would tell a blind coordinator whose is which.
            labs = instance.participations.select_related("lab").order_by("lab__name", "id")
            labs = labs.prefetch_related("lab__members", "entries__instrument")
            plan["labs"] = self.fields["labs"].to_representation(labs)
        return plan

    @extend_schema_field(PlannedSampleSerializer(many=True))
    def get_samples(self, campaign: Campaign) -> Any:
        samples = campaign.samples.select_related("material")
        return PlannedSampleSerializer(samples, many=True, context=self.context).data

    @extend_schema_field(OwnEntrySerializer(many=True))
    def get_entries(self, _: Campaign) -> Any:
        related = ("participation__campaign", "instrument", "spectra_from", "repeats")
        entries = self.context["viewpoint"].own_entries().select_related(*related)
        return OwnEntrySerializer(entries, many=True).data


class InvitationSerializer(serializers.Serializer[Any]):
    lab = serializers.CharField()
    email = serializers.CharField()
    url = serializers.CharField(
        allow_null=True, help_text="For you to pass on. Null if the site mails it."
    )


class RemarksSerializer(serializers.Serializer[Any]):
    warnings = serializers.ListField(child=serializers.CharField())
    invitations = InvitationSerializer(many=True)


class CreatedPlanSerializer(RemarksSerializer, PlanSerializer):
    class Meta(PlanSerializer.Meta):
        fields = [*PlanSerializer.Meta.fields, "warnings", "invitations"]


class AddedLabSerializer(RemarksSerializer, PlannedLabSerializer):
    """A lab as a coordinator sees it, and what adding it assumed or left to do."""


def plan_seen_from(viewpoint: Viewpoint) -> dict[str, Any]:
    return PlanSerializer(viewpoint.campaign, context={"viewpoint": viewpoint}).data
