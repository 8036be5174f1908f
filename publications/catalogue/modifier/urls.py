from django.urls import path

from publications.catalogue.modifier import api, views

urlpatterns = [
    path("modifier/", views.modifier, name="modifier"),
    path("api/v1/modifier/", api.Modifier.as_view(), name="api-modifier"),
]
