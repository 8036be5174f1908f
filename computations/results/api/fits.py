"""An entry's values, fits and modelled spectra for one sample."""

from typing import Any
from uuid import UUID

from django.db.models import Q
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
from computations.results.modelling import Modelling
from computations.results.models import Fit
from labs.visibility import viewpoint, visible_entries
from sitekit.pagekit.downloads import Rows, csv_attachment

AS_CSV = {(200, "text/csv"): OpenApiTypes.STR}


def _modelling(request: Request, slug: str, entry: str, sample: str) -> Modelling:
    view = viewpoint(request.user, slug)
    return Modelling(
        get_object_or_404(view.entries(), code=entry),
        get_object_or_404(view.campaign.samples, code=sample),
    )


class EntryFits(views.APIView):
    @extend_schema(operation_id="get_entry_fits", tags=["fits"], responses=ModellingSerializer)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> Response:
        """An entry's values for a sample, what is missing, and the fits.

        The first request starts the comparison of models. Ask again while `status` is `pending`.
        """
        modelling = _modelling(request, slug, entry, sample)
        of_overview = modelling.ask_for_overview()
        progress = of_overview if modelling.progress.status == "done" else modelling.progress
        answer = {
            **vars(progress),
            "simulated": modelling.sample.campaign.is_simulated,
            "model": modelling.entry.model or None,
            "results": modelling.results,
            "missing": modelling.gaps,
            "fits": modelling.fits,
            "overview": modelling.overview,
        }
        return Response(ModellingSerializer(answer).data)


class EntrySpectra(views.APIView):
    @extend_schema(
        operation_id="get_entry_spectra", tags=["fits"], responses=ResultSpectraSerializer
    )
    def get(self, request: Request, slug: str, entry: str, sample: str) -> Response:
        """The spectrum behind each of an entry's values, measured or modelled."""
        modelling = _modelling(request, slug, entry, sample)
        answer = {
            "status": modelling.progress.status,
            "simulated": modelling.sample.campaign.is_simulated,
            "results": modelling.results_with_spectra,
        }
        return Response(ResultSpectraSerializer(answer).data)


class FitDetail(views.APIView):
    @extend_schema(operation_id="get_fit", tags=["fits"], responses=FitDetailSerializer)
    def get(self, request: Request, fit_id: UUID) -> Response:
        """A fit, with data and model at each setting. New spectra give fits with new ids."""
        entries = visible_entries(request.user).values("id")
        visible = Q(reduction__entry__in=entries) | Q(overview__reduction__entry__in=entries)
        return Response(FitDetailSerializer(get_object_or_404(Fit, visible, id=fit_id)).data)


class CsvView(views.APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """The answer is CSV and a refusal is JSON, whatever the caller accepts."""
        return super().perform_content_negotiation(request, force=True)


class EntryFitsCsv(CsvView):
    @extend_schema(operation_id="get_entry_fits_csv", tags=["fits"], responses=AS_CSV)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> HttpResponse:
        """The parameters of the fits so far, with standard uncertainties."""
        modelling = _modelling(request, slug, entry, sample)
        return _download(parameter_table(modelling), modelling, "fits")


class EntrySpectraCsv(CsvView):
    @extend_schema(operation_id="get_entry_spectra_csv", tags=["fits"], responses=AS_CSV)
    def get(self, request: Request, slug: str, entry: str, sample: str) -> HttpResponse:
        """The spectrum behind each value: one row for each condition and wavelength."""
        modelling = _modelling(request, slug, entry, sample)
        return _download(spectra_table(modelling), modelling, "spectra")


def _download(rows: Rows, modelling: Modelling, what: str) -> HttpResponse:
    simulated = "simulated-" if modelling.sample.campaign.is_simulated else ""
    return csv_attachment(rows, f"{simulated}{modelling.entry}-{modelling.sample}-{what}.csv")
