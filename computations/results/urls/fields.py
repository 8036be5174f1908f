"""The URL patterns of a campaign's reference fields."""

from django.urls import path

from computations.results.views import fields

urlpatterns = [
    path("campaigns/<slug:slug>/fields/", fields.reference_fields, name="reference-fields"),
    path("campaigns/<slug:slug>/fields/new/", fields.add, name="add-reference-field"),
    path(
        "campaigns/<slug:slug>/fields/<uuid:field_id>/remove/",
        fields.remove,
        name="remove-reference-field",
    ),
]
