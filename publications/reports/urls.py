from django.urls import path

from publications.reports import api, views

urlpatterns = [
    path("publications/<slug:slug>/<int:version>/", views.publication, name="publication"),
    path("api/v1/campaigns/<slug:slug>/publish/", api.Publish.as_view(), name="api-publish"),
    path(
        "api/v1/campaigns/<slug:slug>/publications/",
        api.Publications.as_view(),
        name="api-publications",
    ),
    path(
        "api/v1/campaigns/<slug:slug>/publications/<int:version>/files/<str:name>",
        api.PublicationFile.as_view(),
        name="api-publication-file",
    ),
]
