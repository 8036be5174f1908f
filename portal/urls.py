from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.generic import TemplateView

from portal import openapi, views
from portal.operations import health, refusals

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
    path("", include("computations.plants.urls")),
    path("", include("computations.results.urls")),
    path("", include("computations.comparisons.urls")),
    path("", include("publications.catalogue.urls")),
    path("", include("publications.reports.urls")),
    path("", include("publications.catalogue.modifier.urls")),
]

handler400 = refusals.bad_request
handler404 = views.not_found
handler500 = refusals.server_error
