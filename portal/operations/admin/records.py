"""The read-only admin pages for all other models."""

from typing import Any

from django.contrib import admin
from django.db.models import Field, Model, QuerySet
from django.http import HttpRequest

SECRET_FIELDS = {"password", "digest", "body"}
"""Fields never shown: hashes of secrets, and mail bodies, which may hold an invitation's link."""


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    """A read-only admin for any model and every operator. It hides binary and secret fields."""

    list_per_page = 50
    show_full_result_count = False

    def get_fields(self, request: HttpRequest, obj: Model | None = None) -> Any:
        return [field.name for field in self.opts.fields if not _is_hidden(field)]

    def get_list_display(self, request: HttpRequest) -> Any:
        dated = self.list_display == ("__str__",) and hasattr(self.model, "created_at")
        return ["__str__", "created_at"] if dated else self.list_display

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        bulk = [field.name for field in self.opts.fields if _is_bulk(field)]
        return super().get_queryset(request).defer(*bulk)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.admin_site.has_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return self.admin_site.has_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False


def _is_bulk(field: Field[Any, Any]) -> bool:
    return field.get_internal_type() == "BinaryField"


def _is_hidden(field: Field[Any, Any]) -> bool:
    return _is_bulk(field) or field.name in SECRET_FIELDS
