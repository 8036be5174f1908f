"""The API route that lists and registers a lab's reference mirrors."""

from functools import reduce
from operator import or_

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from labs.visibility import sending_viewpoint
from sitekit.pagekit.api import FiniteFloatField
from spectra.api.fields import OPTIONAL, UnitFields, entry_field, lab_field
from spectra.certificates import doubts_about_type
from spectra.files import File, printable
from spectra.models import Polarisation, ReferenceMirror
from spectra.models.reference_mirrors import MirrorKind
from spectra.reference_mirrors import offered_mirrors, register_in_campaign
from spectra.senders import entry_for_upload, labs_named


class NewMirrorSerializer(UnitFields):
    file = serializers.FileField(allow_empty_file=True, help_text="The certified spectrum.")
    name = serializers.CharField(max_length=100)
    kind = serializers.ChoiceField(
        MirrorKind.choices,
        **OPTIONAL,
        help_text="For carrying the certificate to other angles. Without it, that is less certain.",
    )
    certified_on = serializers.DateField()
    valid_until = serializers.DateField(**OPTIONAL)
    incidence_deg = FiniteFloatField(help_text="At which it is certified.")
    polarisation = serializers.ChoiceField(Polarisation.choices, **OPTIONAL)
    series = serializers.CharField(**OPTIONAL, help_text="Name or number, if there are several.")
    uncertainty = FiniteFloatField(
        **OPTIONAL, help_text="The certificate's own: a fraction, with `coverage_factor`."
    )
    coverage_factor = FiniteFloatField(**OPTIONAL)
    uncertainty_is_included = serializers.BooleanField(
        **OPTIONAL,
        help_text="True if the uncertainty that the lab states for its scans holds the "
        "certificate's already. By default it is added.",
    )
    entry = entry_field()
    lab = lab_field()


class MirrorSerializer(serializers.ModelSerializer[ReferenceMirror]):
    sha256 = serializers.CharField(source="file.sha256")
    lab = serializers.CharField(source="lab.name")
    warnings = serializers.SerializerMethodField(help_text="If its curve contradicts its `kind`.")

    class Meta:
        model = ReferenceMirror
        fields = [
            "id",
            "name",
            "certified_on",
            "valid_until",
            "incidence_deg",
            "polarisation",
            "sha256",
            "lab",
            "kind",
            "uncertainty",
            "coverage_factor",
            "uncertainty_is_included",
            "warnings",
        ]

    def get_warnings(self, mirror: ReferenceMirror) -> list[str]:
        return doubts_about_type(mirror)


@extend_schema(tags=["spectra"])
class ReferenceMirrors(generics.GenericAPIView[ReferenceMirror]):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(
        operation_id="list_reference_mirrors",
        parameters=[OpenApiParameter("lab", description="The name or code of one lab.")],
        responses=MirrorSerializer(many=True),
    )
    def get(self, request: Request, slug: str) -> Response:
        """The reference mirrors of the caller's lab, or of the `lab` that a coordinator names.

        A coordinator sees those that were registered or used in this campaign.
        """
        viewpoint = sending_viewpoint(request.user, slug)
        labs = labs_named(viewpoint, printable(request.query_params.get("lab", "")))
        mirrors = reduce(or_, (offered_mirrors(each, viewpoint.user) for each in labs))
        page = self.paginate_queryset(mirrors.select_related("file", "lab").defer("file__content"))
        return self.get_paginated_response(MirrorSerializer(page, many=True).data)

    @extend_schema(
        operation_id="register_reference_mirror",
        request=NewMirrorSerializer,
        responses={201: MirrorSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Register a mirror's certificate. Uploads then name it as their `reference`."""
        viewpoint = sending_viewpoint(request.user, slug)
        sent = NewMirrorSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        fields = dict(sent.validated_data)
        entry = entry_for_upload(viewpoint, *(fields.pop(n, None) or "" for n in ("entry", "lab")))
        file = File.from_upload(fields.pop("file"))
        mirror = register_in_campaign(entry.participation, viewpoint.user, file, fields)
        return Response(MirrorSerializer(mirror).data, status.HTTP_201_CREATED)
