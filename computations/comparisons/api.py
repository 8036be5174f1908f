"""The API view and serializers of a campaign's comparison."""

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from computations.comparisons.blinded_records import (
    ShownCell,
    ShownDecision,
    ShownFinding,
    ShownHomogeneity,
    ShownScore,
    ShownSpecularity,
)
from computations.comparisons.models import FindingKind
from computations.comparisons.publication import result_jobs
from computations.comparisons.standing import LeftOut
from computations.comparisons.visibility import shown_to
from computations.results.derived.fields import EFFECTIVE_NOTE
from labs.models import Band
from labs.visibility import comparing_viewpoint
from sitekit.jobs.kinds import wait_for
from sitekit.jobs.models import Status
from sunconic.interlab.completion import Completion

# Long enough that a script which has just uploaded usually finds its own value.
WAIT_FOR_RESULTS_S = 3


class ExclusionSerializer(serializers.Serializer[ShownDecision]):
    reason = serializers.CharField()
    author = serializers.CharField()
    at = serializers.DateTimeField()


class AdmissionSerializer(ExclusionSerializer):
    """A coordinator's decision that a modelled value counts although two labs have better."""


class CompletionSerializer(serializers.Serializer[Completion]):
    """What completing a spectrum added. The value and its uncertainty hold it already."""

    shift = serializers.FloatField()
    standard_uncertainty = serializers.FloatField()


class LabScoreSerializer(serializers.Serializer[ShownScore]):
    code = serializers.CharField(source="entry.code")
    name = serializers.CharField(source="entry.name", allow_null=True, help_text="Null if coded.")
    own = serializers.BooleanField(source="entry.own")
    value = serializers.FloatField()
    standard_uncertainty = serializers.FloatField(allow_null=True)
    model_uncertainty = serializers.FloatField(
        allow_null=True, help_text="The model's part of `standard_uncertainty`."
    )
    deviation = serializers.FloatField(allow_null=True)
    deviation_uncertainty = serializers.FloatField(allow_null=True, help_text="Standard.")
    replicates = serializers.ListField(child=serializers.FloatField())
    modelled = serializers.BooleanField()
    extrapolated = serializers.BooleanField()
    poor_fit = serializers.BooleanField()
    partial = serializers.BooleanField()  # type: ignore[assignment]
    reported = serializers.BooleanField(help_text="The lab gave the value, and no spectrum.")
    completed = serializers.BooleanField(
        help_text="Its spectrum lacked a little, which the other labs' spectra made up for."
    )
    completion = CompletionSerializer(allow_null=True)
    revised = serializers.BooleanField(help_text="After the lab saw the others' values.")
    exclusion = ExclusionSerializer(allow_null=True)
    admission = AdmissionSerializer(allow_null=True)
    counts = serializers.BooleanField(help_text="Whether it may enter a consensus of the labs.")
    in_consensus = serializers.BooleanField(help_text="Whether it is in the assigned value.")
    left_out = serializers.ChoiceField(
        LeftOut.choices, allow_null=True, help_text="Why it is not in the assigned value."
    )
    en = serializers.FloatField(
        allow_null=True, help_text="(value - en_centre) / (2 en_uncertainty)."
    )
    en_centre = serializers.FloatField(
        allow_null=True, help_text="The other labs' value, or the reference."
    )
    en_uncertainty = serializers.FloatField(
        allow_null=True, help_text="Standard, of the difference from `en_centre`."
    )
    z = serializers.FloatField(allow_null=True)
    z_prime = serializers.FloatField(allow_null=True)
    zeta = serializers.FloatField(allow_null=True)
    signal = serializers.ChoiceField(["none", "warning", "action"])
    warnings = serializers.ListField(child=serializers.CharField())


class CellSerializer(serializers.Serializer[ShownCell]):
    sample = serializers.CharField(source="cell.sample.code")
    key = serializers.CharField(source="cell.key")
    label = serializers.CharField(source="cell.label")  # type: ignore[assignment]
    quantity = serializers.CharField(
        source="cell.quantity",
        help_text="One of the plan's, or the derived `field`, `effective` or `b0`. "
        + EFFECTIVE_NOTE,
    )
    incidence_deg = serializers.FloatField(source="cell.incidence_deg", allow_null=True)
    acceptance_mrad = serializers.FloatField(source="cell.acceptance_mrad", allow_null=True)
    wavelength_nm = serializers.FloatField(
        source="cell.at_wavelength_nm", allow_null=True, help_text="Null if the value is weighted."
    )
    band = serializers.ChoiceField(
        Band.choices,
        source="cell.band",
        allow_blank=True,
        help_text="The ultraviolet band that it is weighted over. Empty for all sunlight.",
    )
    assigned_value = serializers.FloatField(source="cell.assigned_value", allow_null=True)
    standard_uncertainty = serializers.FloatField(
        source="cell.standard_uncertainty", allow_null=True
    )
    all_lab_value = serializers.FloatField(source="cell.all_lab_value", allow_null=True)
    standard_deviation = serializers.FloatField(source="cell.standard_deviation", allow_null=True)
    z_centre = serializers.FloatField(
        source="cell.z_centre",
        allow_null=True,
        help_text="z = (value - z_centre) / sqrt(sigma_pt² + extra_uncertainty²).",
    )
    sigma_pt = serializers.FloatField(source="cell.sigma_pt", allow_null=True)
    extra_uncertainty = serializers.FloatField(
        source="cell.extra_uncertainty",
        help_text="Standard, from the sample's drift and its specimens' differences.",
    )
    specimen_uncertainty = serializers.FloatField(
        source="cell.specimen_uncertainty", help_text="The specimens' part of it, s_s."
    )
    consensus = serializers.CharField(source="cell.consensus")
    outcome = serializers.CharField(source="cell.outcome")
    outcome_text = serializers.CharField(source="cell.outcome_text")
    indicative = serializers.BooleanField(source="cell.indicative")
    caveats = serializers.ListField(
        child=serializers.CharField(), help_text="What values within the assigned value rest on."
    )
    warnings = serializers.ListField(
        source="cell.warnings",
        child=serializers.CharField(),
        help_text="Says if the `robust` consensus shows this one's uncertainty to be too small.",
    )
    labs_in_consensus = serializers.IntegerField()
    labs = LabScoreSerializer(source="scores", many=True)


class FindingSerializer(serializers.Serializer[ShownFinding]):
    code = serializers.CharField(source="entry.code")
    kind = serializers.ChoiceField(FindingKind.choices)
    text = serializers.CharField()
    size = serializers.FloatField(
        help_text="A signed fraction; nm for a shift; a factor for too small an uncertainty."
    )
    p_value = serializers.FloatField(help_text="Allows for every test of this kind.")
    sample = serializers.CharField(source="cell.sample.code")
    key = serializers.CharField(source="cell.key", help_text="Of the cell that shows it best.")


class HomogeneitySerializer(serializers.Serializer[ShownHomogeneity]):
    """A pilot's test of a sample's specimens under one condition (ISO 13528, Annex B)."""

    sample = serializers.CharField()
    key = serializers.CharField(help_text="That of the cell.")
    label = serializers.CharField()  # type: ignore[assignment]
    specimens = serializers.ListField(source="figures.specimens", child=serializers.CharField())
    means = serializers.ListField(source="figures.means", child=serializers.FloatField())
    readings = serializers.ListField(source="figures.readings", child=serializers.IntegerField())
    s_x = serializers.FloatField(source="figures.s_x", help_text="Of the specimens' means.")
    s_w = serializers.FloatField(source="figures.s_w", allow_null=True, help_text="Within them.")
    s_s = serializers.FloatField(source="figures.s_s", help_text="Between them.")
    f = serializers.FloatField(source="figures.f", allow_null=True)
    p_value = serializers.FloatField(source="figures.p_value", allow_null=True)
    limit = serializers.FloatField(
        source="figures.limit", allow_null=True, help_text="0.3 sigma_pt."
    )
    passes = serializers.BooleanField(source="figures.passes", allow_null=True)
    odd = serializers.ListField(
        source="figures.odd", child=serializers.CharField(), help_text="Those that stand apart."
    )
    verdict = serializers.CharField()


class SpecularitySerializer(serializers.Serializer[ShownSpecularity]):
    """The first condition of the SolarPACES Guideline's test for a highly specular mirror (A.4)."""

    sample = serializers.CharField()
    summary = serializers.CharField()


class ComparisonSerializer(serializers.Serializer[object]):
    version = serializers.IntegerField(allow_null=True, help_text="Null before publication.")
    up_to_date = serializers.BooleanField(help_text="False while results are being computed.")
    simulated = serializers.BooleanField()
    cells = CellSerializer(many=True)
    findings = FindingSerializer(many=True)
    homogeneity = HomogeneitySerializer(many=True)
    specularity = SpecularitySerializer(many=True)


class Comparison(views.APIView):
    @extend_schema(
        operation_id="get_comparison",
        tags=["comparisons"],
        parameters=[OpenApiParameter("version", int, description="A published version.")],
        responses=ComparisonSerializer,
    )
    def get(self, request: Request, slug: str) -> Response:
        """Each lab's value and the consensus, for every sample and condition.

        Open to coordinators, and to the labs once the campaign is closed.
        """
        viewpoint = comparing_viewpoint(request.user, slug)
        jobs = result_jobs(viewpoint.campaign)
        wait_for(jobs, WAIT_FOR_RESULTS_S)
        settled = not jobs.exclude(status=Status.DONE).exists()
        shown = shown_to(viewpoint, request.query_params.get("version"))
        comparison = {
            "version": shown.publication.version if shown.publication else None,
            "up_to_date": settled or shown.publication is not None,
            "simulated": viewpoint.campaign.is_simulated,
            "cells": shown.cells(),
            "findings": shown.findings(),
            "homogeneity": shown.homogeneity(),
            "specularity": shown.specularity(),
        }
        return Response(ComparisonSerializer(comparison).data)
