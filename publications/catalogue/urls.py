from django.urls import path

from publications.catalogue import views
from publications.catalogue.api import fields, materials
from publications.catalogue.calculator.views import calculator

FIELD_VIEWS = {
    "": fields.Reflectance,
    "months/": fields.Months,
    "heliostats/": fields.Heliostats,
    "soltrace/": fields.SolTrace,
    "soltrace-optics/": fields.SolTraceOptics,
    "sam/": fields.Sam,
}
SOURCES = {
    "api": "api/v1/materials/<slug:slug>",
    "api-entry": "api/v1/campaigns/<slug:slug>/entries/<slug:entry>/samples/<slug:sample>",
}

urlpatterns = [
    path("materials/", views.materials, name="materials"),
    path("materials/<slug:slug>/", views.material, name="material"),
    path("field-reflectance/", calculator, name="field-calculator"),
    path("api/v1/materials/", materials.Materials.as_view(), name="api-materials"),
    path("api/v1/materials/<slug:slug>/", materials.Material.as_view(), name="api-material"),
    *(
        path(f"{start}/field-reflectance/{end}", view.as_view(), name=f"{name}-{view.route}")
        for name, start in SOURCES.items()
        for end, view in FIELD_VIEWS.items()
    ),
]
