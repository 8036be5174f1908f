from django.urls import path

from spectra.imports import views

urlpatterns = [path("import/", views.import_table, name="import-round")]
