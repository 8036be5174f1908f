"""The API route that lists and registers a lab's reference mirrors."""

from drf_spectacular.utils import extend_schema
from rest_framework import generics, parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from labs.visibility import lab_viewpoint
from sitekit.pagekit.api import FiniteFloatField
from spectra.api.fields import OPTIONAL, UnitFields, entry_field
from spectra.files import File
from spectra.models import Polarisation, ReferenceMirror
from spectra.reference_mirrors import register_mirror
from spectra.senders import entry_for_upload


class NewMirrorSerializer(UnitFields):
    file = serializers.FileField(allow_empty_file=True, help_text="The certified spectrum.")
    name = serializers.CharField(max_length=100)
    certified_on = serializers.DateField()
    valid_until = serializers.DateField(**OPTIONAL)
    incidence_deg = FiniteFloatField(help_text="At which it is certified.")
    polarisation = serializers.ChoiceField(Polarisation.choices, **OPTIONAL)
    series = serializers.CharField(**OPTIONAL, help_text="Name or number, if there are several.")
    entry = entry_field()


class MirrorSerializer(serializers.ModelSerializer[ReferenceMirror]):
    sha256 = serializers.CharField(source="file.sha256")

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
        ]


@extend_schema(tags=["spectra"])
class ReferenceMirrors(generics.GenericAPIView[ReferenceMirror]):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="list_reference_mirrors", responses=MirrorSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The reference mirrors of the caller's lab. They serve in all of its campaigns."""
        labs = [each.lab_id for each in lab_viewpoint(request.user, slug).own]
        in_use = ReferenceMirror.objects.filter(lab__in=labs, retired_at=None)
        page = self.paginate_queryset(in_use.select_related("file").defer("file__content"))
        return self.get_paginated_response(MirrorSerializer(page, many=True).data)

    @extend_schema(
        operation_id="register_reference_mirror",
        request=NewMirrorSerializer,
        responses={201: MirrorSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Register a mirror's certificate. Uploads then name it as their `reference`."""
        viewpoint, sent = lab_viewpoint(request.user, slug), NewMirrorSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        fields = dict(sent.validated_data)
        lab = entry_for_upload(viewpoint, fields.pop("entry", None) or "").participation.lab
        mirror = register_mirror(lab, File.from_upload(fields.pop("file")), fields)
        return Response(MirrorSerializer(mirror).data, status.HTTP_201_CREATED)
