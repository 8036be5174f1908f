"""The URL patterns of spectra and progress, for pages and the API."""

from django.urls import path

from computations.results.api import spectra as spectra_api
from computations.results.views import progress, seen_marks, spectra, spectrum

urlpatterns = [
    path("campaigns/<slug:slug>/progress/", progress.progress, name="progress"),
    path(
        "campaigns/<slug:slug>/progress/<uuid:participation_id>/remind/",
        progress.remind,
        name="remind-lab",
    ),
    path(
        "campaigns/<slug:slug>/entries/<uuid:entry_id>/seen/",
        seen_marks.mark_seen,
        name="mark-seen",
    ),
    path("campaigns/<slug:slug>/spectra/", spectra.spectra, name="spectra"),
    path("spectra/<uuid:spectrum_id>/", spectrum.spectrum, name="spectrum"),
    path(
        "api/v1/campaigns/<slug:slug>/spectra/",
        spectra_api.CampaignSpectra.as_view(),
        name="api-spectra",
    ),
    path(
        "api/v1/spectra/<uuid:spectrum_id>/",
        spectra_api.SpectrumDetail.as_view(),
        name="api-spectrum",
    ),
    path(
        "api/v1/spectra/<uuid:spectrum_id>/file/",
        spectra_api.SpectrumFile.as_view(),
        name="api-spectrum-file",
    ),
    path(
        "api/v1/spectra/<uuid:spectrum_id>/withdrawal/",
        spectra_api.SpectrumWithdrawal.as_view(),
        name="api-spectrum-withdrawal",
    ),
]
