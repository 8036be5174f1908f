"""The rules on who may use the public pages and routes, and which sites and files."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from computations.plants.models import FieldFile, SavedSite
from computations.plants.spec import FieldSpec
from labs.models import User
from labs.visibility import Visitor
from sitekit.pagekit.api import Absent

View = Callable[..., HttpResponse]


def is_admitted(user: Visitor) -> bool:
    """Return whether the visitor may use the public pages: anyone, unless they are closed."""
    return settings.PUBLIC_CATALOGUE or user.is_authenticated


class IsAdmitted(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return is_admitted(request.user)


def public_page(view: View) -> View:
    """Open a view to everyone, or require a login if the operator has closed the catalogue."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not is_admitted(request.user):
            return redirect_to_login(request.get_full_path())
        return view(request, **arguments)

    return login_not_required(guarded)


def own_sites(user: Visitor) -> QuerySet[SavedSite]:
    return user.sites.all() if isinstance(user, User) else SavedSite.objects.none()


def own_files(user: Visitor) -> QuerySet[FieldFile]:
    files = user.field_files.all() if isinstance(user, User) else FieldFile.objects.none()
    return files.defer("content")


def usable_files(user: Visitor) -> QuerySet[FieldFile]:
    """Return the unexpired files that the visitor owns or that are shared by link.

    Never list these: knowing the random id is what lets someone use a shared file.
    """
    usable = Q(shared_by_link=True) | Q(id__in=own_files(user).values("id"))
    return FieldFile.objects.filter(usable).exclude(expires_at__lte=timezone.now()).defer("content")


def permitted_spec(spec: FieldSpec, user: Visitor) -> FieldSpec:
    """Check access to a spec's files and site, and return it with the site as coordinates.

    Another user's site or private file gives a 404.
    """
    for kind, file_id in spec.file_ids.items():
        if not usable_files(user).filter(id=file_id, kind=kind).exists():
            raise Absent(f"No {kind} file has this id: it is private, was deleted or has expired.")
    if "site" not in spec.parameters:
        return spec
    site = own_sites(user).filter(id=spec.parameters["site"]).first()
    if site is None:
        raise Absent("None of your saved sites has this id.")
    place = {"latitude": site.latitude, "longitude": site.longitude, "altitude": site.altitude}
    return FieldSpec.of({**spec.parameters, **place, "site": None})
