"""The page of an entry's results and fits for one sample."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from computations.results.derived.modifier import B0
from computations.results.models import Overview
from computations.results.sample_results import SampleResults
from computations.results.specularity import describe_test
from computations.results.views import fit_charts
from labs.campaigns import why_closed_to
from labs.models import MaterialKind, Quantity
from labs.visibility import SignedInRequest, Viewpoint, visible_entries
from sitekit.pagekit.charts import Chart
from sitekit.pagekit.pages import render_with_charts
from sunconic.optics import MODEL_NAMES


@require_safe
def fits(request: SignedInRequest, entry_id: UUID, sample_code: str) -> HttpResponse:
    entries = visible_entries(request.user)
    entry = get_object_or_404(entries.select_related("participation__lab"), id=entry_id)
    viewpoint = Viewpoint(request.user, entry.participation.campaign)
    samples = viewpoint.campaign.samples.select_related("material")
    sample_results = SampleResults(entry, get_object_or_404(samples, code=sample_code))
    overview_job, overview = sample_results.ask_for_overview(), sample_results.overview

    singles = [fit for fit in sample_results.fits if fit.is_single_tis_e]
    settings = {str(place): fit for place, fit in enumerate(singles, 1)}
    chosen = settings.get(request.GET.get("setting", ""), settings.get("1"))
    compared = list(overview.fits.all()) if overview else []
    charts: dict[str, Chart | None] = {}
    if chosen:
        charts["spectra"], charts["residuals"] = fit_charts.wavelength_charts(
            chosen, [*sample_results.fits, *compared], viewpoint.campaign
        )
    if overview:
        charts["sigma"] = fit_charts.sigma_chart(singles, overview)
        charts["incidence"] = fit_charts.incidence_chart(overview)
    context = {
        "viewpoint": viewpoint,
        "sample_results": sample_results,
        "pending": "pending" in (sample_results.job.status, overview_job.status),
        "may_upload": entry.participation in viewpoint.represented
        and not why_closed_to(entry.participation),
        "manages": entry.participation in viewpoint.managed(),
        "any_reported": entry.source.reported_values.filter(sample=sample_results.sample).exists(),
        "samples": samples,
        "specularity": sample_results.specularity and describe_test(sample_results.specularity),
        "entries": entries.filter(participation=entry.participation),
        "planned": [each for each in sample_results.results if each.quantity in Quantity.values],
        "any_modelled": any(each.origin == "modelled" for each in sample_results.results),
        "is_cover": sample_results.sample.material.kind == MaterialKind.COLLECTOR_COVER,
        "b0": next((each for each in sample_results.results if each.key == B0), None),
        "settings": [(place, fit_charts.setting_of(fit), fit) for place, fit in settings.items()],
        "chosen": chosen,
        "singles": singles,
        "charts": charts,
        "overview_job": overview_job,
        "compared": compared,
        "used": [fit for fit in sample_results.fits if not fit.is_single_tis_e],
        **(_verdicts(overview) if overview else {}),
    }
    return render_with_charts(request, "computations/fits.html", context, charts.values())


def _verdicts(overview: Overview) -> dict[str, Any]:
    def named(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [row | {"name": MODEL_NAMES[row["model"]]} for row in rows]

    ranked = [each for each in overview.ranking if each["errors"]]
    shown = {each["model"]: round(each["rms"], 4) for each in ranked}  # to 0.01 %-p
    places = {
        model: 1 + sum(other < rms for other in shown.values()) for model, rms in shown.items()
    }
    return {
        "band": overview.band,
        "quantity": overview.get_quantity_display(),
        "undrawn": named([each for each in overview.curves if each["missing"]]),
        "ranking": [row | {"place": places.get(row["model"])} for row in named(overview.ranking)],
        "left_out_deg": [angle_deg for angle_deg, _ in ranked[0]["errors"]] if ranked else [],
    }
