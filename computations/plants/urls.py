from django.urls import path

from computations.plants import api, views

urlpatterns = [
    path("sites/", views.sites, name="sites"),
    path("sites/<uuid:site_id>/delete/", views.delete_site, name="delete-site"),
    path("sites/files/<uuid:file_id>/share/", views.share_file, name="share-field-file"),
    path("sites/files/<uuid:file_id>/delete/", views.delete_file, name="delete-field-file"),
    path("api/v1/sites/", api.Sites.as_view(), name="api-sites"),
    path("api/v1/sites/<uuid:site_id>/", api.OneSite.as_view(), name="api-site"),
    path("api/v1/field-files/", api.Files.as_view(), name="api-field-files"),
    path("api/v1/field-files/<uuid:file_id>/", api.OneFile.as_view(), name="api-field-file"),
    path(
        "api/v1/field-files/<uuid:file_id>/file/",
        api.FileContent.as_view(),
        name="api-field-file-content",
    ),
]
