"""API views of spectra. They live here, above `spectra`, because they answer with results."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_serializer
from rest_framework import generics, parsers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from computations.results.api.serializers import (
    SpectrumSerializer,
    UploadSerializer,
    WithdrawalSerializer,
)
from computations.results.spectrum_summaries import summaries_of, summary_of
from labs.visibility import campaign_viewpoint, sending_viewpoint
from spectra.api.fields import lab_field
from spectra.files import File, printable
from spectra.models import InputRole, Spectrum
from spectra.uploads import upload_file, withdraw_spectrum
from spectra.views.single import original_file, represented_spectrum
from spectra.visibility import spectra_seen_from, visible_spectra


@extend_schema_serializer(component_name="Upload")
class UploadForLabSerializer(UploadSerializer):
    lab = lab_field()


@extend_schema(tags=["spectra"])
class CampaignSpectra(generics.GenericAPIView[Spectrum]):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="list_spectra", responses=SpectrumSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The campaign's spectra that the caller may see, newest first."""
        viewpoint = campaign_viewpoint(request.user, slug)
        page = self.paginate_queryset(spectra_seen_from(viewpoint).ids()) or []
        summaries = summaries_of(
            viewpoint.campaign, Spectrum.objects.filter(id__in=page).described()
        )
        return self.get_paginated_response(SpectrumSerializer(summaries, many=True).data)

    @extend_schema(
        operation_id="upload_spectrum",
        request=UploadForLabSerializer,
        responses={201: SpectrumSerializer, 200: SpectrumSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Upload one spectrum. The same bytes and fields again give 200 and the same `id`.

        A coordinator names the `lab` that it is from.
        """
        viewpoint = sending_viewpoint(request.user, slug)
        upload = UploadForLabSerializer(data=request.data)
        upload.is_valid(raise_exception=True)
        file = File.from_upload(upload.validated_data.pop("file"))
        spectrum, is_new = upload_file(viewpoint, file, upload.validated_data)
        code = status.HTTP_201_CREATED if is_new else status.HTTP_200_OK
        return Response(SpectrumSerializer(summary_of(spectrum)).data, code)


class SpectrumDetail(views.APIView):
    @extend_schema(operation_id="get_spectrum", tags=["spectra"], responses=SpectrumSerializer)
    def get(self, request: Request, spectrum_id: UUID) -> Response:
        """A spectrum and its results. Ask again while `status` is `pending`."""
        visible = visible_spectra(request.user).described()
        spectrum = get_object_or_404(visible, id=spectrum_id)
        return Response(SpectrumSerializer(summary_of(spectrum)).data)


class SpectrumWithdrawal(views.APIView):
    @extend_schema(
        operation_id="withdraw_spectrum",
        tags=["spectra"],
        request=WithdrawalSerializer,
        responses=SpectrumSerializer,
    )
    def post(self, request: Request, spectrum_id: UUID) -> Response:
        """Stop one of the lab's spectra from counting. It stays on record. Safe to repeat."""
        spectrum = represented_spectrum(request.user, spectrum_id)
        sent = WithdrawalSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if spectrum.withdrawn_at is None:
            by = sending_viewpoint(request.user, spectrum.sample.campaign.slug).user
            withdraw_spectrum(spectrum, by, sent.validated_data["reason"])
            spectrum.refresh_from_db()
        return Response(SpectrumSerializer(summary_of(spectrum)).data)


class SpectrumFile(views.APIView):
    @extend_schema(
        operation_id="get_spectrum_file",
        tags=["spectra"],
        parameters=[
            OpenApiParameter(
                "input", enum=InputRole.values, description="For an input that made it absolute."
            )
        ],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, spectrum_id: UUID) -> HttpResponse:
        """The bytes as they were uploaded."""
        role = printable(request.query_params.get("input", ""))
        return original_file(request.user, spectrum_id, role)
