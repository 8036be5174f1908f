from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.generic import TemplateView

from operations import health, refusals
from portal import openapi, views

urlpatterns = [
    path("", views.home, name="home"),
    path("glossary/", views.glossary, name="glossary"),
    path("healthz", views.health, name="health"),
    path("readyz", health.ready, name="ready"),
    path("api/schema/", openapi.Schema.as_view(), name="api-schema"),
    path(
        "api/docs/",
        login_not_required(TemplateView.as_view(template_name="api_docs.html")),
        name="api-docs",
    ),
    path("admin/", admin.site.urls),
    path("", include("labs.urls")),
    path("", include("spectra.urls")),
    path("", include("plants.urls")),
    path("", include("computations.urls")),
    path("", include("comparisons.urls")),
    path("", include("catalogue.urls")),
    path("", include("reports.urls")),
    path("", include("catalogue.modifier.urls")),
]

handler400 = refusals.bad_request
handler404 = views.not_found
handler500 = refusals.server_error
