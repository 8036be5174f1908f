"""API views and serializers of a campaign's publications and their files."""

from typing import Any

from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import generics, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from computations.comparisons.models import Publication
from computations.comparisons.publication import obstacle_to_publishing, publish
from computations.plants.visibility import IsAdmitted
from labs.campaigns import locked
from labs.visibility import Visitor, coordinator_viewpoint, visible_campaigns
from publications.reports.citations import citation_of
from publications.reports.downloads import (
    Download,
    download_for,
    downloads_for,
    jobs_of,
)
from publications.reports.files import CONTENT_TYPES
from publications.reports.models import Output
from publications.reports.visibility import (
    readable_publications,
    withholder,
)
from sitekit.jobs.kinds import wait_for
from sitekit.pagekit.api import Conflict
from sitekit.pagekit.downloads import attachment

# Long enough that a script which has just published usually gets its file at the first try.
WAIT_FOR_FILE_S = 10


class PublicationFileSerializer(serializers.Serializer[Download]):
    name = serializers.CharField(source="file.name")
    title = serializers.CharField(source="file.title")
    content_type = serializers.CharField(source="file.content_type")
    status = serializers.ChoiceField(["pending", "done", "failed"])
    size_bytes = serializers.IntegerField(source="output.size_bytes", allow_null=True)
    sha256 = serializers.CharField(source="output.sha256", allow_null=True)
    url = serializers.CharField(help_text="From the root of the site.")


class PublishedVersionSerializer(serializers.Serializer[object]):
    version = serializers.IntegerField()
    published_at = serializers.DateTimeField()
    reason = serializers.CharField(allow_blank=True, help_text="What this version corrects.")
    simulated = serializers.BooleanField()
    citation = serializers.CharField()
    files = PublicationFileSerializer(many=True)


class Publications(generics.GenericAPIView[Any]):
    permission_classes = [IsAdmitted]
    serializer_class = PublishedVersionSerializer

    @extend_schema(
        operation_id="list_publications",
        tags=["publications"],
        responses=PublishedVersionSerializer(many=True),
    )
    def get(self, request: Request, slug: str) -> Response:
        """A campaign's published versions, newest first, with the files that you may fetch."""
        found = readable_publications().filter(campaign__slug=slug)
        if not (found.exists() or visible_campaigns(request.user).filter(slug=slug).exists()):
            raise Http404
        page = [_described(each, request.user) for each in self.paginate_queryset(found) or []]
        return self.get_paginated_response(PublishedVersionSerializer(page, many=True).data)


class PublishSerializer(serializers.Serializer[None]):
    reason = serializers.CharField(
        default="", allow_blank=True, help_text="For a correction: what it corrects."
    )


class Publish(views.APIView):
    @extend_schema(
        operation_id="publish_campaign",
        tags=["campaigns"],
        request=PublishSerializer,
        responses={
            201: PublishedVersionSerializer,
            409: OpenApiResponse(OpenApiTypes.OBJECT, "It cannot be yet. `detail` says why."),
        },
    )
    def post(self, request: Request, slug: str) -> Response:
        """Publish a campaign that is in review, as its next version. This cannot be undone.

        While results are being computed, the answer is 409 with `Retry-After`.
        """
        viewpoint = coordinator_viewpoint(request.user, slug)
        sent = PublishSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        with transaction.atomic():
            if obstacle := obstacle_to_publishing(locked(viewpoint.campaign)):
                raise Conflict(obstacle.text, wait=1 if obstacle.kind == "pending" else None)
            publication = publish(viewpoint.campaign, viewpoint.user, sent.validated_data["reason"])
        described = PublishedVersionSerializer(_described(publication, request.user))
        return Response(described.data, status.HTTP_201_CREATED)


class PublicationFile(views.APIView):
    permission_classes = [IsAdmitted]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A file has one type, whatever the caller accepts."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="get_publication_file",
        tags=["publications"],
        responses={
            **{(200, content_type): OpenApiTypes.BINARY for content_type in CONTENT_TYPES},
            409: OpenApiResponse(OpenApiTypes.OBJECT, "The file is not ready. `detail` says why."),
        },
    )
    def get(self, request: Request, slug: str, version: int, name: str) -> HttpResponse:
        """One file of a version. A lab's sheet is open to that lab and to the coordinators."""
        publication = get_object_or_404(
            readable_publications(), campaign__slug=slug, version=version
        )
        download = download_for(request.user, publication, name)
        if download.status == "pending":
            wait_for(jobs_of(publication, download.file.batch), WAIT_FOR_FILE_S)
            download = download_for(request.user, publication, name)
        if download.status == "failed":
            raise Conflict("This file could not be made. The operator's log says why.")
        output = download.output and Output.objects.filter(id=download.output.id).first()
        if output is None:
            raise Conflict("This file is being made. Try again in a moment.")
        saved_as = f"{slug}-v{version}-{name}"
        response = attachment(bytes(output.content), saved_as, download.file.content_type)
        response["Cache-Control"] = "private, no-store"  # a consent may be withdrawn
        return response


def _described(publication: Publication, user: Visitor) -> dict[str, Any]:
    return {
        "version": publication.version,
        "published_at": publication.created_at,
        "reason": publication.reason and withholder(publication.campaign)(publication.reason),
        "simulated": publication.campaign.is_simulated,
        "citation": citation_of(publication),
        "files": downloads_for(user, publication),
    }
