"""The admin pages for accounts."""

from typing import Any

from django.db.models import Model
from django.http import HttpRequest

from labs.models import User
from portal.operations.admin.records import ReadOnlyAdmin

ROLES = ("is_active", "is_coordinator", "is_staff")


class UserAdmin(ReadOnlyAdmin):
    """The admin that edits a user's roles.

    An account is deactivated, never deleted, so that its uploads keep their author. One that its
    owner has closed stays closed.
    """

    list_display = ["email", "name", *ROLES, "last_login"]
    list_filter = ROLES
    search_fields = ["email", "name"]
    ordering = ["email"]
    readonly_fields = ["email", "name", "created_at", "last_login", "closed_at"]

    def get_fields(self, request: HttpRequest, obj: Model | None = None) -> Any:
        return [*self.readonly_fields, *ROLES]

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        is_closed = isinstance(obj, User) and obj.closed_at is not None
        return self.admin_site.has_permission(request) and not is_closed
