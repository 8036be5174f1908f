"""The URL patterns of the fit page and its API."""

from django.urls import path

from computations.results.api import fits as api
from computations.results.views.fits import fits

OF_ENTRY = "api/v1/campaigns/<slug:slug>/entries/<slug:entry>/samples/<slug:sample>"

urlpatterns = [
    path("entries/<uuid:entry_id>/fits/<slug:sample_code>/", fits, name="fits"),
    path(f"{OF_ENTRY}/fits/", api.EntryFits.as_view(), name="api-entry-fits"),
    path(f"{OF_ENTRY}/fits.csv", api.EntryFitsCsv.as_view(), name="api-entry-fits-csv"),
    path(f"{OF_ENTRY}/spectra/", api.EntrySpectra.as_view(), name="api-entry-spectra"),
    path(f"{OF_ENTRY}/spectra.csv", api.EntrySpectraCsv.as_view(), name="api-entry-spectra-csv"),
    path("api/v1/fits/<uuid:fit_id>/", api.FitDetail.as_view(), name="api-fit"),
]
