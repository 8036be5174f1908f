"""API views and serializers for a user's own sites, layouts and weather files."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, parsers, permissions, serializers, views
from rest_framework.request import Request

from computations.plants import storage
from computations.plants.models import FieldFile, SavedSite
from computations.plants.visibility import IsAdmitted, own_files, own_sites
from labs.models import User
from sitekit.pagekit.api import FiniteFloatField
from sitekit.pagekit.downloads import attachment

TAGS = ["sites and files"]


class SiteSerializer(serializers.ModelSerializer[SavedSite]):
    latitude = FiniteFloatField(min_value=-90, max_value=90, help_text="South is negative.")
    longitude = FiniteFloatField(min_value=-180, max_value=180, help_text="West is negative.")
    altitude = FiniteFloatField(min_value=-500, max_value=9000, default=0.0, help_text="In metres.")

    class Meta:
        model = SavedSite
        fields = ["id", "name", "latitude", "longitude", "altitude"]

    def create(self, validated_data: dict[str, Any]) -> SavedSite:
        owner: User = self.context["request"].user
        return storage.save_site(owner, **validated_data)


class FieldFileSerializer(serializers.ModelSerializer[FieldFile]):
    file = serializers.FileField(write_only=True)
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = FieldFile
        read_only_fields = ["name", "summary", "sha256", "size_bytes", "expires_at"]
        fields = ["id", "kind", "file", "shared_by_link", "warnings", *read_only_fields]

    def create(self, validated_data: dict[str, Any]) -> FieldFile:
        return storage.store_file(
            self.context["request"].user,
            validated_data["kind"],
            validated_data["file"],
            shared_by_link=validated_data.get("shared_by_link", False),
        )


@extend_schema_view(
    get=extend_schema(operation_id="list_sites", tags=TAGS),
    post=extend_schema(operation_id="save_site", tags=TAGS),
)
class Sites(generics.ListCreateAPIView[SavedSite]):
    """Your saved sites. Give an `id` as `site`, in place of coordinates."""

    serializer_class = SiteSerializer

    def get_queryset(self) -> QuerySet[SavedSite]:
        return own_sites(self.request.user)


@extend_schema_view(
    get=extend_schema(operation_id="get_site", tags=TAGS),
    delete=extend_schema(operation_id="delete_site", tags=TAGS),
)
class OneSite(generics.RetrieveDestroyAPIView[SavedSite]):
    """One of your saved sites."""

    serializer_class = SiteSerializer
    lookup_url_kwarg = "site_id"

    def get_queryset(self) -> QuerySet[SavedSite]:
        return own_sites(self.request.user)


@extend_schema_view(
    get=extend_schema(operation_id="list_field_files", tags=TAGS),
    post=extend_schema(operation_id="upload_field_file", tags=TAGS),
)
class Files(generics.ListCreateAPIView[FieldFile]):
    """Your layouts and weather files. Give an `id` as `layout` or `weather`.

    An upload needs no account. It is then in no list, serves whoever has its id, and expires.
    """

    serializer_class = FieldFileSerializer
    parser_classes = [parsers.MultiPartParser]

    def get_permissions(self) -> list[permissions.BasePermission]:
        return [IsAdmitted() if self.request.method == "POST" else permissions.IsAuthenticated()]

    def get_queryset(self) -> QuerySet[FieldFile]:
        return own_files(self.request.user)


@extend_schema_view(
    get=extend_schema(operation_id="get_field_file", tags=TAGS),
    delete=extend_schema(operation_id="delete_field_file", tags=TAGS),
)
class OneFile(generics.RetrieveDestroyAPIView[FieldFile]):
    """One of your layouts or weather files."""

    serializer_class = FieldFileSerializer
    lookup_url_kwarg = "file_id"

    def get_queryset(self) -> QuerySet[FieldFile]:
        return own_files(self.request.user)

    def perform_destroy(self, instance: FieldFile) -> None:
        storage.delete_file(instance)


class FileContent(views.APIView):
    @extend_schema(
        operation_id="download_field_file",
        tags=TAGS,
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, file_id: UUID) -> HttpResponse:
        """The uploaded bytes, for their owner alone."""
        file = get_object_or_404(own_files(request.user), id=file_id)
        return attachment(bytes(file.content), file.name)
