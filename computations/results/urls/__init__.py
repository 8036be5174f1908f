"""The URL patterns of spectra, fits and reference fields."""

from computations.results.urls import fields, fits, spectra

urlpatterns = [*spectra.urlpatterns, *fits.urlpatterns, *fields.urlpatterns]
