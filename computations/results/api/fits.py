"""API views of an entry's values, fits and modelled spectra for one sample."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import views
from rest_framework.request import Request
from rest_framework.response import Response

from computations.results.api.fit_serializers import (
    FitDetailSerializer,
    ModellingSerializer,
    ResultSpectraSerializer,
)
from computations.results.fit_tables import parameter_table, spectra_table
from computations.results.sample_results import SampleResults
from computations.results.visibility import visible_fits
from labs.visibility import campaign_viewpoint
from sitekit.pagekit.downloads import Rows, csv_attachment

AS_CSV = {(200, "text/csv"): OpenApiTypes.STR}


def _sample_results(request: Request, slug: str, entry: str, sample: str) -> SampleResults:
    viewpoint = campaign_viewpoint(request.user, slug)
    return SampleResults(
        get_object_or_404(viewpoint.entries(), code=entry),
        get_object_or_404(viewpoint.campaign.samples, code=sample),
    )


class EntryFits(views.APIView):
    @extend_schema(operation_id="get_entry_fits", tags=["fits"], responses=ModellingSerializer)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> Response:
        """An entry's values for a sample, what is missing, and the fits.

        The first request starts the comparison of models. Ask again while `status` is `pending`.
        """
        sample_results = _sample_results(request, slug, entry, sample)
        of_overview = sample_results.ask_for_overview()
        job = of_overview if sample_results.job.status == "done" else sample_results.job
        answer = {
            **vars(job),
            "simulated": sample_results.sample.campaign.is_simulated,
            "model": sample_results.entry.model or None,
            "results": sample_results.results,
            "missing": sample_results.gaps,
            "fits": sample_results.fits,
            "overview": sample_results.overview,
        }
        return Response(ModellingSerializer(answer).data)


class EntrySpectra(views.APIView):
    @extend_schema(
        operation_id="get_entry_spectra", tags=["fits"], responses=ResultSpectraSerializer
    )
    def get(self, request: Request, slug: str, entry: str, sample: str) -> Response:
        """The spectrum behind each solar-weighted value of an entry, measured or modelled."""
        sample_results = _sample_results(request, slug, entry, sample)
        answer = {
            "status": sample_results.job.status,
            "simulated": sample_results.sample.campaign.is_simulated,
            "results": sample_results.results_with_spectra,
        }
        return Response(ResultSpectraSerializer(answer).data)


class FitDetail(views.APIView):
    @extend_schema(operation_id="get_fit", tags=["fits"], responses=FitDetailSerializer)
    def get(self, request: Request, fit_id: UUID) -> Response:
        """A fit, with data and model at each setting. New spectra give fits with new ids."""
        fit = get_object_or_404(visible_fits(request.user), id=fit_id)
        return Response(FitDetailSerializer(fit).data)


class CsvView(views.APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """The answer is CSV and a refusal is JSON, whatever the caller accepts."""
        return super().perform_content_negotiation(request, force=True)


class EntryFitsCsv(CsvView):
    @extend_schema(operation_id="get_entry_fits_csv", tags=["fits"], responses=AS_CSV)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> HttpResponse:
        """The parameters of the fits so far, with standard uncertainties."""
        sample_results = _sample_results(request, slug, entry, sample)
        return _download(parameter_table(sample_results), sample_results, "fits")


class EntrySpectraCsv(CsvView):
    @extend_schema(operation_id="get_entry_spectra_csv", tags=["fits"], responses=AS_CSV)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> HttpResponse:
        """The spectrum behind each value: one row for each condition and wavelength."""
        sample_results = _sample_results(request, slug, entry, sample)
        return _download(spectra_table(sample_results), sample_results, "spectra")


def _download(rows: Rows, sample_results: SampleResults, what: str) -> HttpResponse:
    simulated = "simulated-" if sample_results.sample.campaign.is_simulated else ""
    return csv_attachment(
        rows, f"{simulated}{sample_results.entry}-{sample_results.sample}-{what}.csv"
    )
